package vitae.serve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import vitae.book.GridKey;
import vitae.book.GridKeyResolver;
import vitae.check.CheckRequest;
import vitae.data.DataException;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.output.Results;
import vitae.source.Warning;
import vitae.syntax.TextSplitter;

/**
 * The outputs of the form's policy as one input varies.
 *
 * @param settings for each row, the text that would be typed for the input
 * @param columns the input's values, each scalar output, and then each series at one step
 * @param failures for each row, why it has no results, or else empty
 */
record InputSweep(
    List<String> settings,
    List<ShownColumn> columns,
    int scalars,
    List<String> failures,
    List<ReportedProblem> warnings) {
  private static final int MOST_ROWS = 200;

  /** One value of the input, and the policy that has it. */
  private record Row(Object value, String setting, Program program, Map<Formula, Object> given) {}

  /** The body has the {@code input}, its {@code values}, and perhaps a {@code step}. */
  static InputSweep of(CheckedSource file, RequestBody body) {
    String name = body.text("input");
    String product = body.optionalText("product").orElse(null);
    Map<String, String> typed = body.textsByName("inputs");
    typed.remove(name);
    FormPolicy form = new FormPolicy(file, product, typed);
    Formula input =
        form.input(name)
            .orElseThrow(() -> new DataException("there is no input `" + name + "`", "choose one"));
    Set<ReportedProblem> warnings = new LinkedHashSet<>();
    List<Row> rows = new ArrayList<>();
    if (input.type().isScalar()) {
      Program program = form.programWithout(name);
      String values = body.text("values");
      form.doubt(input, List.of(values.split("\\.\\.|,| step "))).ifPresent(warnings::add);
      GridKey key =
          key(form.request(), program, name, FormText.sweep(input.type(), values), warnings);
      for (Object value : limited(key.values())) {
        String setting = value.equals("") ? "\"\"" : FormText.of(input.type(), value);
        rows.add(new Row(value, setting, program, Map.of(key.input(), value)));
      }
    } else {
      for (String value : limited(TextSplitter.list(body.text("values")))) {
        typed.put(name, value);
        rows.add(new Row(value, value, new FormPolicy(file, product, typed).program(), Map.of()));
      }
    }
    return run(form.unset().scope(), input, rows, body.optionalInteger("step"), warnings);
  }

  /** Reads the values as {@code --over} does, whose name is no part of the page's messages. */
  private static GridKey key(
      CheckRequest request,
      Program program,
      String name,
      String values,
      Set<ReportedProblem> warnings) {
    UnaryOperator<String> plain = text -> text.replaceAll("--over (\"[^=]*=([^\"]*)\")?", "$2");
    try {
      return new GridKeyResolver(
              request,
              program,
              w ->
                  warnings.add(
                      ReportedProblem.of(
                          new Warning(w.kind(), plain.apply(w.message()), plain.apply(w.help())))))
          .resolve(List.of(new GridKey.Request(name, values)))
          .get(0);
    } catch (DataException e) {
      throw new DataException(plain.apply(String.valueOf(e.getMessage())), plain.apply(e.remedy()));
    }
  }

  private static <T> List<T> limited(List<T> values) {
    if (values.size() > MOST_ROWS) {
      throw new DataException(
          "the sweep has " + values.size() + " values, and the page shows at most " + MOST_ROWS,
          "give a larger `step`, or make a rate book with `vitae run --over`");
    }
    return values;
  }

  private static InputSweep run(
      Product product,
      Formula input,
      List<Row> rows,
      Optional<Integer> step,
      Set<ReportedProblem> warnings) {
    List<Product.Output> outputs = outputs(product, step.isPresent());
    List<Results.Column> columns = new ArrayList<>();
    columns.add(
        new Results.Column(
            input.name(),
            input.type().isScalar() ? input.type() : Type.Simple.TEXT,
            rows.stream().map(Row::value).toList()));
    outputs.forEach(
        o -> columns.add(new Results.Column(o.name(), o.formula().type(), new ArrayList<>())));
    List<String> failures = new ArrayList<>();
    IdentityHashMap<Program, Session> sessions = new IdentityHashMap<>();
    for (Row row : rows) {
      Session session =
          sessions.computeIfAbsent(
              row.program,
              program -> new Session(program, w -> warnings.add(ReportedProblem.of(w))));
      List<Object> cells = Collections.nCopies(outputs.size(), "");
      try {
        Policy policy = session.start(row.given);
        cells =
            outputs(row.program.scope(), step.isPresent()).stream()
                .map(output -> cell(policy, output.formula(), step.orElse(0)))
                .toList();
        failures.add("");
      } catch (EvaluationException e) {
        failures.add(e.diagnostic().message());
      }
      for (int k = 0; k < cells.size(); k++) {
        columns.get(k + 1).cells().add(cells.get(k));
      }
    }
    return new InputSweep(
        rows.stream().map(Row::setting).toList(),
        columns.stream().map(column -> ShownColumn.of(column, "")).toList(),
        outputs(product, false).size(),
        failures,
        List.copyOf(warnings));
  }

  private static List<Product.Output> outputs(Product product, boolean withSeries) {
    return Stream.concat(
            OutputSelection.ofRows(product).singles().stream(),
            product.outputs().stream()
                .filter(output -> withSeries && output.formula().definition().timeline() != null))
        .toList();
  }

  /** Empty for a series whose timeline lacks the step. */
  private static Object cell(Policy policy, Formula formula, int step) {
    Timeline timeline = formula.definition().timeline();
    if (timeline == null) {
      return policy.value(formula);
    }
    return step < policy.first(timeline) || step > policy.last(timeline)
        ? ""
        : policy.value(formula, step);
  }
}
