package vitae.syntax;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.generated.VitaeBaseVisitor;
import vitae.syntax.generated.VitaeParser;

/**
 * Builds one statement from ANTLR's tree, or null for {@code language}. It has a method for each
 * alternative of the grammar's {@code statement}, which {@code SyntaxTreeTest} checks.
 */
final class DeclBuilder extends VitaeBaseVisitor<@Nullable Decl> {
  private final ExprBuilder build;
  private final VitaeParser.WholeStatementContext whole;
  private final List<Decl> members;
  private final Span span;

  DeclBuilder(
      StatementSplitter text,
      List<Diagnostic> errors,
      VitaeParser.WholeStatementContext whole,
      List<Decl> members) {
    this.build = new ExprBuilder(text, errors);
    this.whole = whole;
    this.members = members;
    this.span = build.span(whole.statement());
  }

  private Decl.Head head(VitaeParser.NameContext name) {
    return new Decl.Head(build.name(name), build.text().doc(whole.start), whole.override != null);
  }

  @Override
  public @Nullable Decl visitLanguage(VitaeParser.LanguageContext tree) {
    if (!tree.NUMBER().getText().equals("1")) {
      build.error(
          span,
          "this file is written in language "
              + tree.NUMBER().getText()
              + ", and this Vitae reads language 1",
          "use a newer Vitae");
    }
    return null;
  }

  @Override
  public Decl visitImport_(VitaeParser.Import_Context tree) {
    boolean quoted = tree.TEXT() != null;
    return new Decl.Import(
        span,
        quoted ? ExprBuilder.unquote(tree.TEXT().getSymbol()) : tree.path().getText(),
        quoted,
        tree.alias == null ? null : build.name(tree.alias));
  }

  @Override
  public Decl visitEnumeration(VitaeParser.EnumerationContext tree) {
    return new Decl.Enumeration(
        span, head(tree.name(0)), tree.name().stream().skip(1).map(build::name).toList());
  }

  @Override
  public Decl visitProduct(VitaeParser.ProductContext tree) {
    return new Decl.Product(
        span,
        head(tree.name()),
        tree.path() == null ? List.of() : build.path(tree.path()),
        members);
  }

  @Override
  public Decl visitTest(VitaeParser.TestContext tree) {
    return new Decl.Test(span, ExprBuilder.unquote(tree.TEXT().getSymbol()), members);
  }

  @Override
  public Decl visitInput(VitaeParser.InputContext tree) {
    return new Decl.Input(
        span,
        head(tree.name()),
        build.typed(tree.typed()),
        inputDomain(tree),
        build.optional(tree.expr()));
  }

  private Expr.@Nullable Domain inputDomain(VitaeParser.InputContext tree) {
    if (tree.domain() != null && tree.domain().range() != null) {
      return build.closedRange(
          tree.domain().range(),
          "an input",
          "write `..`, and add a line `require " + tree.name().getText() + " < %s`");
    }
    return build.domain(tree.domain());
  }

  @Override
  public Decl visitRequired(VitaeParser.RequiredContext tree) {
    return new Decl.Required(
        span, head(tree.name()), build.params(tree.params()), build.typed(tree.typed()));
  }

  @Override
  public Decl visitTimeline(VitaeParser.TimelineContext tree) {
    return new Decl.Timeline(
        span,
        head(tree.name()),
        build.typed(tree.typed()),
        build.closedRange(tree.range(), "a timeline", "end it a step earlier, with `..%s - 1`"),
        build.optional(tree.expr()));
  }

  @Override
  public Decl visitAccount(VitaeParser.AccountContext tree) {
    Expr opening = null;
    List<Decl.Step> steps = new ArrayList<>();
    for (VitaeParser.StepContext step : tree.step()) {
      if (step.kind != null) {
        steps.add(
            new Decl.Step(
                build.span(step),
                new Decl.Head(build.name(step.name()), build.text().doc(step.start), false),
                step.kind.getText().equals("credit"),
                build.expr(step.expr())));
      } else if (opening == null) {
        opening = build.expr(step.expr());
      } else {
        build.error(build.span(step), "`opening` is given twice", "leave one out");
      }
    }
    return new Decl.Account(span, head(tree.name(0)), build.name(tree.name(1)), opening, steps);
  }

  @Override
  public Decl visitSchedule(VitaeParser.ScheduleContext tree) {
    List<Decl.Row> rows =
        tree.row().stream()
            .map(
                row ->
                    new Decl.Row(
                        build.span(row),
                        row.key().stream().map(this::key).toList(),
                        row.file() == null
                            ? build.expr(row.expr())
                            : new Expr.MortalityFile(build.span(row.file()), file(row.file()))))
            .toList();
    return new Decl.Schedule(
        span,
        head(tree.name()),
        build.params(tree.params()),
        build.typed(tree.typed()),
        tree.layout != null && tree.layout.getText().equals("interpolate"),
        tree.layout != null && tree.layout.getText().equals("discrete"),
        rows);
  }

  private Decl.Key key(VitaeParser.KeyContext tree) {
    Expr low = bound(tree.low);
    return new Decl.Key(
        build.span(tree),
        low,
        tree.dots == null ? low : bound(tree.high),
        ExprBuilder.excludesHigh(tree.dots));
  }

  private @Nullable Expr bound(VitaeParser.@Nullable BoundContext tree) {
    if (tree == null) {
      return null;
    }
    Expr value = build.postfix(tree.postfix());
    return tree.minus == null ? value : new Expr.Unary(build.span(tree), "-", value);
  }

  @Override
  public Decl visitTable(VitaeParser.TableContext tree) {
    return new Decl.Table(
        span,
        head(tree.name()),
        build.params(tree.params()),
        build.typed(tree.typed()),
        file(tree.file()));
  }

  @Override
  public Decl visitBook(VitaeParser.BookContext tree) {
    Decl.Head head = head(tree.name(0));
    List<Decl.BookCase> cases = new ArrayList<>();
    Name column = null;
    if (tree.bookCases() != null) {
      column = tree.header == null ? build.name(tree.chooser) : unquoted(tree.header);
      for (VitaeParser.BookCaseContext one : tree.bookCases().bookCase()) {
        List<Name> values = one.bookValue().stream().map(value -> unquoted(value.start)).toList();
        cases.add(new Decl.BookCase(values, build.path(one.path())));
      }
    }
    List<FileRef.Option> options = tree.bookOption().stream().map(this::option).toList();
    FileRef file =
        tree.source == null
            ? new FileRef(head.name().span(), "", options)
            : new FileRef(
                build.text().span(tree.source, tree.source),
                ExprBuilder.unquote(tree.source),
                options);
    return new Decl.Book(span, head, build.path(tree.path()), column, cases, file);
  }

  private Name unquoted(Token token) {
    String text = token.getText();
    return new Name(
        build.text().span(token, token), text.startsWith("\"") ? ExprBuilder.unquote(text) : text);
  }

  private FileRef.Option option(VitaeParser.BookOptionContext option) {
    return option.option() != null
        ? option(option.option())
        : new FileRef.Option(
            build.span(option),
            option.word == null ? "key" : option.word.getText(),
            option.word == null ? option.name().getText() : "",
            unquoted(option.argument).text(),
            option.NUMBER() != null);
  }

  private FileRef file(VitaeParser.FileContext tree) {
    return new FileRef(
        build.span(tree),
        ExprBuilder.unquote(tree.TEXT().getSymbol()),
        tree.option().stream().map(this::option).toList());
  }

  private FileRef.Option option(VitaeParser.OptionContext option) {
    String keyword = option.keyword.getText();
    String value =
        keyword.equals("otherwise")
            ? option.getText().substring("otherwise".length())
            : option.argument != null
                ? unquoted(option.argument).text()
                : option.name() != null ? option.name().getText() : "";
    return new FileRef.Option(
        build.span(option),
        keyword,
        keyword.equals("key") ? option.name().getText() : "",
        value,
        option.NUMBER() != null);
  }

  @Override
  public Decl visitAssumption(VitaeParser.AssumptionContext tree) {
    Span keyword = build.text().span(tree.kind, tree.kind);
    Span name = build.span(tree.name());
    Expr body;
    if (tree.expr() != null) {
      body = build.expr(tree.expr());
    } else if (tree.file() != null) {
      body = new Expr.MortalityFile(build.span(tree.file()), file(tree.file()));
    } else if (keyword.text().equals("basis")) {
      if (tree.closed != null) {
        build.error(name, "a basis cannot be `closed`", "write it after the mortality");
      }
      body = new Expr.BasisBlock(name, null, build.fields(tree.fields()));
    } else {
      body = new Expr.MortalityBlock(name, build.fields(tree.fields()), tree.closed != null);
    }
    return new Decl.Formula(
        span,
        head(tree.name()),
        build.params(tree.params()),
        new TypeName.Named(keyword, List.of(new Name(keyword, keyword.text()))),
        body,
        false);
  }

  @Override
  public Decl visitDecrements(VitaeParser.DecrementsContext tree) {
    Expr body = new Expr.DecrementsBlock(build.span(tree.name()), build.fields(tree.fields()));
    return new Decl.Formula(
        span, head(tree.name()), build.params(tree.params()), null, body, false);
  }

  @Override
  public Decl visitStates(VitaeParser.StatesContext tree) {
    Expr body =
        new Expr.StatesBlock(
            build.span(tree.name()), tree.transition().stream().map(this::transition).toList());
    return new Decl.Formula(
        span, head(tree.name()), build.params(tree.params()), null, body, false);
  }

  private Expr.Transition transition(VitaeParser.TransitionContext tree) {
    return new Expr.Transition(
        build.name(tree.origin),
        new Expr.Field(
            build.span(tree),
            build.name(tree.destination),
            build.params(tree.params()),
            build.expr(tree.expr()),
            null));
  }

  @Override
  public Decl visitFormula(VitaeParser.FormulaContext tree) {
    return new Decl.Formula(
        span,
        head(tree.name()),
        build.params(tree.params()),
        build.typed(tree.typed()),
        build.expr(tree.expr()),
        tree.rule_ != null);
  }

  @Override
  public Decl visitUsing(VitaeParser.UsingContext tree) {
    return new Decl.Using(span, build.expr(tree.expr()));
  }

  @Override
  public Decl visitRequire(VitaeParser.RequireContext tree) {
    return new Decl.Require(
        span,
        build.expr(tree.expr()),
        tree.TEXT() == null ? null : ExprBuilder.unquote(tree.TEXT().getSymbol()));
  }

  @Override
  public Decl visitOutput(VitaeParser.OutputContext tree) {
    return new Decl.Output(
        span,
        tree.item().stream()
            .map(
                item ->
                    new Decl.OutputItem(
                        build.postfix(item.postfix()),
                        item.name() == null ? null : build.name(item.name())))
            .toList());
  }

  @Override
  public Decl visitExpect(VitaeParser.ExpectContext tree) {
    Expr actual = build.expr(tree.expr(0));
    Expr within = build.optional(tree.within);
    if (tree.file() != null) {
      return new Decl.Matches(span, actual, file(tree.file()), within);
    }
    if (within != null && tree.expected == null) {
      build.error(
          within.span(),
          "`within` goes with `~=` or `matches`",
          "write `expect a ~= b within ...`");
    }
    return new Decl.Expect(span, actual, build.optional(tree.expected), within);
  }
}
