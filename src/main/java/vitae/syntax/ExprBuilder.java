package vitae.syntax;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.generated.VitaeBaseVisitor;
import vitae.syntax.generated.VitaeLexer;
import vitae.syntax.generated.VitaeParser;

/** Builds expressions, and the pieces that statements share with them, from ANTLR's tree. */
record ExprBuilder(StatementSplitter text, List<Diagnostic> errors) {
  private static final List<String> COMPARISONS = List.of("==", "!=", "<", "<=", ">", ">=");

  private static final int MOST_PARAMETERS = 250;
  private static final int LONGEST_NUMBER = 1000;

  Span span(ParserRuleContext tree) {
    return text.span(tree.start, tree.stop);
  }

  void error(Span span, String message, String help) {
    errors.add(Diagnostic.error(span, message, help));
  }

  Name name(VitaeParser.NameContext tree) {
    return new Name(span(tree), tree.getText());
  }

  List<Name> path(VitaeParser.PathContext tree) {
    return tree.name().stream().map(this::name).toList();
  }

  static String unquote(Token token) {
    return unquote(token.getText());
  }

  static String unquote(String quoted) {
    return quoted.substring(1, quoted.length() - 1).replaceAll("\\\\([\"\\\\])", "$1");
  }

  @Nullable TypeName typed(VitaeParser.@Nullable TypedContext tree) {
    return tree == null ? null : type(tree.type());
  }

  private TypeName type(VitaeParser.TypeContext tree) {
    return tree.path() != null
        ? named(tree)
        : new TypeName.Function(
            span(tree),
            tree.type().subList(0, tree.type().size() - 1).stream().map(this::type).toList(),
            type(tree.result));
  }

  private TypeName named(VitaeParser.TypeContext tree) {
    TypeName.Named base = new TypeName.Named(span(tree.path()), path(tree.path()));
    Name scale = null;
    Name period = null;
    for (VitaeParser.PerContext per : tree.per()) {
      Name word = new Name(text.span(per.stop, per.stop), per.stop.getText());
      if (per.name() == null && scale == null) {
        scale = word;
      } else if (per.name() != null && period == null) {
        period = word;
      } else {
        error(
            span(per),
            "a type has one period and one scale at most",
            "write it as in `rate per 1000 per month`");
      }
    }
    return tree.per().isEmpty() ? base : new TypeName.Per(span(tree), base, scale, period);
  }

  List<Param> params(VitaeParser.@Nullable ParamsContext tree) {
    if (tree != null && tree.param().size() > MOST_PARAMETERS) {
      error(span(tree), "there are more than 250 parameters here", "make some of them inputs");
      return List.of();
    }
    return tree == null
        ? List.of()
        : tree.param().stream()
            .map(
                p ->
                    new Param(
                        span(p),
                        p.name() == null ? null : name(p.name()),
                        typed(p.typed()),
                        p.value() == null ? null : value(p.value())))
            .toList();
  }

  List<Expr.Field> fields(VitaeParser.FieldsContext tree) {
    return tree.field().stream()
        .map(
            f ->
                new Expr.Field(
                    span(f),
                    name(f.name()),
                    params(f.params()),
                    expr(f.expr()),
                    f.upper == null ? null : value(f.upper)))
        .toList();
  }

  static boolean excludesHigh(@Nullable Token dots) {
    return dots != null && dots.getText().equals("..<");
  }

  private Expr.Range range(VitaeParser.RangeContext tree) {
    return new Expr.Range(value(tree.value(0)), value(tree.value(1)), excludesHigh(tree.dots));
  }

  /** A range that must include both ends; {@code %s} in the help stands for the upper one. */
  Expr.Range closedRange(VitaeParser.RangeContext tree, String owner, String help) {
    Expr.Range range = range(tree);
    if (range.excludesHigh()) {
      error(
          text.span(tree.dots, tree.dots),
          "the range of " + owner + " includes both its ends",
          help.formatted(span(tree.value(1)).text()));
    }
    return range;
  }

  Expr.@Nullable Domain domain(VitaeParser.@Nullable DomainContext tree) {
    if (tree == null) {
      return null;
    }
    return tree.range() != null
        ? range(tree.range())
        : set(tree.set(), tree.path(), tree.computed());
  }

  /** Whichever of the three forms of a set is written. */
  private Expr.Domain set(
      VitaeParser.@Nullable SetContext listed,
      VitaeParser.PathContext named,
      VitaeParser.@Nullable ComputedContext computed) {
    if (computed != null) {
      Expr start = new Expr.Ref(span(computed.name()), computed.name().getText());
      return new Expr.Computed(suffixed(computed.start, start, computed.suffix()));
    }
    return listed != null
        ? listed(listed)
        : new Expr.NamedSet(new TypeName.Named(span(named), path(named)));
  }

  private Expr.Domain listed(VitaeParser.SetContext tree) {
    if (tree.expr().isEmpty()) {
      error(span(tree), "this set is empty", "list its values, as in `{10, 15, 20}`");
    }
    return new Expr.Listed(span(tree), tree.expr().stream().map(this::expr).toList());
  }

  @Nullable Expr optional(VitaeParser.@Nullable ExprContext tree) {
    return tree == null ? null : expr(tree);
  }

  Expr expr(VitaeParser.ExprContext tree) {
    Expr result = value(tree.value(0));
    for (VitaeParser.ValueContext basis : tree.value().subList(1, tree.value().size())) {
      result = new Expr.On(text.span(tree.start, basis.stop), result, value(basis));
    }
    return result;
  }

  private Expr value(VitaeParser.ValueContext tree) {
    return tree.accept(new ValueBuilder());
  }

  /** Has a method for each alternative of the grammar's {@code value}, as a test checks. */
  final class ValueBuilder extends VitaeBaseVisitor<Expr> {
    @Override
    public Expr visitBinary(VitaeParser.BinaryContext e) {
      if (COMPARISONS.contains(e.op.getText())
          && e.value(0) instanceof VitaeParser.BinaryContext left
          && COMPARISONS.contains(left.op.getText())) {
        error(
            span(e),
            "comparisons cannot be chained",
            "join them with `and`, as in `a < b and b < c`");
        return value(left);
      }
      return new Expr.Binary(span(e), e.op.getText(), value(e.value(0)), value(e.value(1)));
    }

    @Override
    public Expr visitInSet(VitaeParser.InSetContext e) {
      return new Expr.Membership(
          span(e), value(e.value()), e.negated != null, set(e.set(), e.path(), e.computed()));
    }

    @Override
    public Expr visitInRange(VitaeParser.InRangeContext e) {
      return new Expr.Membership(
          span(e),
          value(e.value(0)),
          e.negated != null,
          new Expr.Range(lowEnd(e.lowEnd()), value(e.value(1)), excludesHigh(e.dots)));
    }

    @Override
    public Expr visitUnary(VitaeParser.UnaryContext e) {
      return new Expr.Unary(span(e), e.op.getText(), value(e.value()));
    }

    @Override
    public Expr visitConditional(VitaeParser.ConditionalContext e) {
      return new Expr.If(span(e), expr(e.expr(0)), expr(e.expr(1)), value(e.value()));
    }

    @Override
    public Expr visitSolve(VitaeParser.SolveContext e) {
      Expr.Range range =
          e.range() == null
              ? null
              : closedRange(e.range(), "`solve`", "write `..`, up to %s or a little below it");
      return new Expr.Solve(
          span(e), e.least != null, name(e.name()), typed(e.typed()), range, value(e.value()));
    }

    @Override
    public Expr visitOperand(VitaeParser.OperandContext e) {
      return postfix(e.postfix());
    }
  }

  private Expr lowEnd(VitaeParser.LowEndContext tree) {
    if (tree.postfix() != null) {
      return postfix(tree.postfix());
    }
    Expr first = lowEnd(tree.lowEnd(0));
    return tree.lowEnd().size() == 1
        ? new Expr.Unary(span(tree), tree.op.getText(), first)
        : new Expr.Binary(span(tree), tree.op.getText(), first, lowEnd(tree.lowEnd(1)));
  }

  Expr postfix(VitaeParser.PostfixContext tree) {
    return suffixed(tree.start, primary(tree.primary()), tree.suffix());
  }

  private Expr suffixed(Token start, Expr primary, List<VitaeParser.SuffixContext> suffixes) {
    Expr result = primary;
    for (VitaeParser.SuffixContext suffix : suffixes) {
      Span span = text.span(start, suffix.stop);
      VitaeParser.LoopContext loop = suffix.loop();
      if (suffix.name() != null) {
        result = new Expr.Member(span, result, name(suffix.name()));
      } else if (suffix.fields() != null) {
        result = new Expr.BasisBlock(span, result, fields(suffix.fields()));
      } else if (loop != null) {
        if (suffix.given(0).name() != null) {
          error(span(suffix.given(0)), "`=` cannot stand before `for`", "to compare, write `==`");
        }
        result =
            new Expr.Loop(
                span,
                new Name(result.span(), result.span().text()),
                argument(suffix.given(0)),
                name(loop.name()),
                domain(loop.domain()),
                optional(loop.expr()));
      } else {
        result =
            new Expr.Call(
                span,
                result,
                suffix.given().stream()
                    .map(
                        a ->
                            new Expr.Argument(
                                a.name() == null ? null : name(a.name()), argument(a)))
                    .toList());
      }
    }
    return result;
  }

  /** The value of an argument, which may be the {@code :n} of an annuity certain. */
  private Expr argument(VitaeParser.GivenContext tree) {
    Expr value = expr(tree.expr());
    return tree.termOnly == null
        ? value
        : new Expr.Unary(text.span(tree.termOnly, tree.stop), ":", value);
  }

  private Expr primary(VitaeParser.PrimaryContext tree) {
    Span span = span(tree);
    if (tree.name() != null) {
      return new Expr.Ref(span, tree.getText());
    }
    if (tree.expr() != null) {
      return tree.selected == null ? expr(tree.expr()) : new Expr.Selected(span, expr(tree.expr()));
    }
    return switch (tree.literal.getType()) {
      case VitaeLexer.TEXT -> new Expr.Text(span, unquote(tree.literal));
      case VitaeLexer.NUMBER -> numeral(span);
      case VitaeLexer.DATE -> date(span);
      default ->
          switch (tree.getText()) {
            case "true" -> new Expr.Bool(span, true);
            case "false" -> new Expr.Bool(span, false);
            default -> throw new IllegalStateException("unhandled literal " + tree.getText());
          };
    };
  }

  private Expr numeral(Span span) {
    String digits = span.text().replace("_", "").replace("%", "").replace("‰", "");
    String before = span.source().text().substring(Math.max(0, span.start() - 2), span.start());
    if (before.endsWith(",") && before.matches("\\d,") && digits.matches("0\\d\\d(\\.\\d+)?")) {
      error(span, "a number cannot hold a comma", "write 100_000 for thousands");
    }
    int places = span.text().endsWith("%") ? 2 : span.text().endsWith("‰") ? 3 : 0;
    if (digits.length() > LONGEST_NUMBER
        || Double.isInfinite(Double.parseDouble(digits))
        || ((digits.contains("e") || digits.contains("E"))
            && digits.matches(".*[eE][-+]?\\d{4,}"))) {
      error(span, "this number is beyond what can be held", "check its digits and exponent");
      digits = "0";
    }
    return new Expr.Numeral(span, new BigDecimal(digits).scaleByPowerOfTen(-places), places > 0);
  }

  private Expr date(Span span) {
    try {
      return new Expr.Date(span, LocalDate.parse(span.text()));
    } catch (DateTimeParseException e) {
      error(
          span, "there is no such date", "write year-month-day, or put spaces round a minus sign");
      return new Expr.Date(span, LocalDate.EPOCH);
    }
  }
}
