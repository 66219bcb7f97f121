package vitae.repl;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results;
import vitae.output.Results.Column;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.Param;
import vitae.syntax.Syntax;
import vitae.syntax.TextSplitter;
import vitae.syntax.TypeName;

/** Works out the columns of {@code :table}, {@code :plot} and {@code :sweep}. */
final class SweepTable {
  private static final Pattern CLAUSE =
      Pattern.compile("(?s)(" + EntrySplitter.DOTTED_NAME + ")(?:(?:\\s+in\\s|\\s*=)(.+))?");

  private final ReplSession session;
  private final SessionState state;
  private final ReplCommandName command;
  private final Consumer<Diagnostic> warnings;
  private final Consumer<ReplException> omissions;

  /** Rows that have no value are left out, and {@code omissions} is told of them. */
  SweepTable(
      ReplSession session,
      ReplCommandName command,
      Consumer<Diagnostic> warnings,
      Consumer<ReplException> omissions) {
    this.session = session;
    this.state = session.state();
    this.command = command;
    this.warnings = warnings;
    this.omissions = omissions;
  }

  /** The variable's column, and then one for each expression. */
  List<Column> of(String argument) {
    List<String> parts = TextSplitter.split(" " + argument, Set.of("for", "over"), 2);
    List<String> items = parts.get(0).isEmpty() ? List.of() : TextSplitter.list(parts.get(0));
    if (parts.size() == 1 && command != ReplCommandName.SWEEP) {
      return series(items);
    }
    Matcher clause = CLAUSE.matcher(parts.get(parts.size() - 1));
    if (parts.size() == 1 || !clause.matches() || items.isEmpty()) {
      throw command.needs("an expression and a range");
    }
    String variable = clause.group(1);
    String range = clause.group(2);
    if (variable.contains(".")) {
      return overAssumption(items, variable, range);
    }
    Formula varied =
        state.find(variable).filter(f -> f.definition().parameters().isEmpty()).orElse(null);
    if (varied == null) {
      if (command != ReplCommandName.SWEEP) {
        return overRange(items, variable, range);
      } else if (BasisField.named(variable).isEmpty()) {
        throw state.noInput(variable);
      }
      return overAssumption(items, variable, range);
    }
    List<Formula> formulas = state.check(items).expressions();
    if (FormulaUses.of(formulas).stream().noneMatch(used -> FormulaUses.same(used, varied))) {
      return overAssumption(items, variable, range);
    }
    session.warnOfUnchangedBases(formulas);
    return sweep(items, range(variable, varied.type(), range), value -> state.give(varied, value));
  }

  private SweepRange range(String variable, @Nullable Type type, @Nullable String text) {
    if (text == null) {
      throw command.needs("a range for `" + variable + "`");
    }
    return SweepRange.of(variable, type, text.strip(), texts -> values(state, texts));
  }

  /** The expressions do not use the variable, so it must name a field of their basis. */
  private List<Column> overAssumption(List<String> items, String variable, @Nullable String text) {
    BasisField assumption = BasisField.named(variable).orElseThrow(() -> unused(items, variable));
    Formula basis =
        BasisEditor.resolve(variable, assumption, state.check(items).expressions())
            .orElseThrow(() -> unused(items, variable));
    return sweep(
        items,
        range(variable, assumption.type(), text),
        value ->
            BasisEditor.change(state, basis, assumption.field(), assumption.fieldValue(value)));
  }

  private ReplException unused(List<String> items, String variable) {
    Program program = state.attempt(items);
    List<String> names =
        FormulaUses.of(program.expressions()).stream()
            .filter(Formula::isInput)
            .map(Formula::name)
            .collect(Collectors.toCollection(ArrayList::new));
    BasisEditor.basesOf(program.expressions(), "interest")
        .forEach(basis -> names.add(BasisEditor.path(basis, "interest")));
    return new ReplException(
        "nothing in `%s` uses `%s`, so every row would be the same; %s"
            .formatted(
                String.join(", ", items),
                variable,
                names.isEmpty()
                    ? "write it in the expression, as in `f(" + variable + ")`"
                    : "write it in the expression, or vary one of " + String.join(", ", names)));
  }

  private List<Column> values(SessionState in, List<String> expressions) {
    Program program = in.check(expressions);
    Policy policy = new Session(program, warnings).start();
    return IntStream.range(0, expressions.size())
        .mapToObj(k -> Results.column(policy, expressions.get(k), program.expressions().get(k)))
        .toList();
  }

  /** Series of one timeline; with none named, the outputs on the first timeline that has any. */
  private List<Column> series(List<String> items) {
    Program program = state.check(items);
    session.warnOfUnchangedBases(
        items.isEmpty() ? program.scope().formulas() : program.expressions());
    Policy policy = new Session(program, warnings).start();
    if (items.isEmpty()) {
      return Results.of(program.scope(), policy).tables().stream()
          .findFirst()
          .orElseThrow(() -> command.needs("a series, or an expression and a range"));
    }
    Timeline timeline = program.expressions().get(0).definition().timeline();
    List<Column> columns = new ArrayList<>();
    for (int k = 0; k < items.size(); k++) {
      Formula formula = program.expressions().get(k);
      if (timeline == null || !timeline.equals(formula.definition().timeline())) {
        throw new ReplException(
            "`%s` is not a series%s; give a range, as in `%s f(k) for k in 1..10`"
                .formatted(
                    items.get(k),
                    timeline == null ? "" : " of `" + timeline.name() + "`",
                    command.word()));
      }
      if (k == 0) {
        columns.add(Results.steps(policy, timeline));
      }
      columns.add(Results.column(policy, items.get(k), formula));
    }
    return columns;
  }

  /** The variable is a new name, or a timeline's, which then needs no range. */
  private List<Column> overRange(List<String> items, String variable, @Nullable String text) {
    List<Decl> helpers = new ArrayList<>();
    for (int k = 0; k < items.size(); k++) {
      boolean function =
          state.find(items.get(k)).filter(f -> f.definition().parameters().size() == 1).isPresent();
      String expression = items.get(k) + (function ? "(" + variable + ")" : "");
      helpers.add(helper("column " + (k + 1), variable, expression));
    }
    Program program = state.define(helpers).check();
    List<Formula> formulas =
        program.scope().formulas().stream().filter(f -> f.name().matches("column \\d+")).toList();
    if (formulas.stream().noneMatch(FormulaUses::firstParameter)) {
      return overAssumption(items, variable, text);
    }
    session.warnOfUnchangedBases(formulas);
    Policy policy = new Session(program, warnings).start();
    Timeline timeline =
        program.scope().timelines().stream()
            .filter(t -> t.name().equals(variable))
            .findFirst()
            .orElse(null);
    SweepRange range;
    if (text != null) {
      range = range(variable, timeline == null ? null : timeline.type(), text);
    } else if (timeline != null) {
      range = SweepRange.of(Results.steps(policy, timeline));
    } else {
      throw command.needs("a range for `" + variable + "`, which is not a timeline");
    }
    warnOfFixedBasis(range.column(), formulas);
    return rows(
        range,
        row -> {
          double at = (Double) range.column().cells().get(row);
          List<Column> cells = new ArrayList<>();
          for (int k = 0; k < items.size(); k++) {
            Formula formula = formulas.get(k);
            cells.add(new Column(items.get(k), formula.type(), List.of(policy.value(formula, at))));
          }
          return cells;
        });
  }

  /** In {@code i * A(40) for i in 2%..6%}, the first factor varies and the second does not. */
  private void warnOfFixedBasis(Column variable, List<Formula> formulas) {
    boolean counts = variable.cells().stream().allMatch(x -> x instanceof Double k && k % 1 == 0);
    if (counts || BasisField.named(variable.name()).isEmpty()) {
      return;
    }
    for (Formula basis : BasisEditor.basesOf(formulas, "interest")) {
      if (basis.definition().parameters().isEmpty()) {
        warnings.accept(
            Diagnostic.warning(
                WarningKind.UNCHANGED_BASIS,
                formulas.get(0).span(),
                "`%s` varies only where it is written here: %s keeps its own interest"
                    .formatted(variable.name(), BasisEditor.describe(basis)),
                "to vary the basis, write `over %s in ...`"
                    .formatted(BasisEditor.path(basis, "interest"))));
      }
    }
  }

  /** The parameter's type keeps it from being a series, which could not reach a boundary clause. */
  private static Decl helper(String name, String variable, String expression) {
    List<Diagnostic> errors = new ArrayList<>();
    Expr body = Syntax.parseExpression(SessionState.entry(expression), errors);
    if (body == null) {
      throw new ReplException("", errors);
    }
    Span span = body.span();
    TypeName number = new TypeName.Named(span, List.of(new Name(span, "number")));
    Param parameter = new Param(span, new Name(span, variable), number, null);
    return new Decl.Formula(
        span,
        new Decl.Head(new Name(span, name), "", false),
        List.of(parameter),
        null,
        body,
        false);
  }

  /** Each row is another policy, so all that depends on the varied name follows it. */
  private List<Column> sweep(
      List<String> items, SweepRange range, Function<String, SessionState> withValue) {
    for (Formula formula : state.check(items).expressions()) {
      if (formula.definition().timeline() != null) {
        throw new ReplException(
            "`%s` is a series; name one step of it, as in `%s(10)`"
                .formatted(formula.name(), formula.name()));
      }
    }
    return rows(range, row -> values(withValue.apply(range.texts().get(row)), items));
  }

  private List<Column> rows(SweepRange range, IntFunction<List<Column>> rowAt) {
    Column variable = range.column();
    List<Column> table = new ArrayList<>();
    List<String> failed = new ArrayList<>();
    List<Diagnostic> cause = new ArrayList<>();
    for (int row = 0; row < range.texts().size(); row++) {
      if (Thread.interrupted()) {
        throw new CancellationException();
      }
      List<Column> cells = new ArrayList<>();
      cells.add(new Column(variable.name(), variable.type(), List.of(variable.cells().get(row))));
      try {
        cells.addAll(rowAt.apply(row));
      } catch (EvaluationException e) {
        failed.add(range.texts().get(row));
        cause.add(e.diagnostic());
        continue;
      }
      for (int k = 0; k < cells.size(); k++) {
        if (k == table.size()) {
          table.add(new Column(cells.get(k).name(), cells.get(k).type(), new ArrayList<>()));
        }
        table.get(k).cells().addAll(cells.get(k).cells());
      }
    }
    if (!failed.isEmpty()) {
      String more = failed.size() > 5 ? " and " + (failed.size() - 5) + " more" : "";
      ReplException failure =
          new ReplException(
              "there is no row for "
                  + variable.name()
                  + " = "
                  + String.join(", ", failed.subList(0, Math.min(5, failed.size())))
                  + more,
              cause.subList(0, 1));
      if (table.isEmpty()) {
        throw failure;
      }
      omissions.accept(failure);
    }
    if (table.isEmpty()) {
      throw new ReplException(
          "`"
              + variable.name()
              + "` has no steps in this policy; change the inputs, or give a range");
    }
    return table;
  }
}
