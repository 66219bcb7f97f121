package vitae.output;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.Totals;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Period;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * The outputs that a run of many policies shows.
 *
 * @param calendar the period that the steps of the series number, if they are by calendar period
 */
public record OutputSelection(
    List<Product.Output> singles, List<Product.Output> series, @Nullable Period calendar) {
  public OutputSelection(List<Product.Output> singles, List<Product.Output> series) {
    this(singles, series, null);
  }

  /** Every scalar output. */
  public static OutputSelection ofRows(Product product) {
    return new OutputSelection(
        product.outputs().stream()
            .filter(output -> output.formula().definition().timeline() == null)
            .toList(),
        List.of());
  }

  /** The outputs that can be added up. */
  public static OutputSelection ofTotals(Product product, boolean singles, boolean series) {
    Map<Boolean, List<Product.Output>> bySeries =
        product.outputs().stream()
            .filter(output -> Totals.adds(output.formula().type()))
            .collect(
                Collectors.partitioningBy(
                    output -> output.formula().definition().timeline() != null));
    return new OutputSelection(
        singles ? requireNonNull(bySeries.get(false)) : List.of(),
        series ? requireNonNull(bySeries.get(true)) : List.of());
  }

  /** Without the ages, whose sum over several policies means nothing. */
  public OutputSelection withoutAges() {
    return new OutputSelection(
        singles.stream().filter(output -> !isAge(output)).toList(),
        series.stream().filter(output -> !isAge(output)).toList());
  }

  /** The timelines of the series, each of which has a table. */
  List<Timeline> timelines() {
    return series.stream()
        .map(output -> requireNonNull(output.formula().definition().timeline()))
        .distinct()
        .toList();
  }

  /** The formula that an output merely names, or else the output's own. */
  public static Formula namedBy(Product.Output output) {
    Formula own = output.formula();
    return own.origin() == Formula.Origin.EXPRESSION
            && own.definition().clauses().get(0).body() instanceof Node.Call call
            && call.children().isEmpty()
        ? call.formula()
        : own;
  }

  public static boolean isAge(Product.Output output) {
    return output.formula().type().is(Type.Unit.AGE);
  }

  /** The names of the outputs that are rates. */
  public List<String> rates() {
    return Stream.concat(singles.stream(), series.stream())
        .filter(output -> output.formula().type().is(Type.Unit.RATE))
        .map(Product.Output::name)
        .distinct()
        .toList();
  }

  public boolean has(Product.Output output) {
    return singles.contains(output) || series.contains(output);
  }

  /** The note that names outputs which are in no total. */
  public static String notAdded(List<Product.Output> outputs) {
    return "the totals leave out what cannot be added: "
        + outputs.stream()
            .map(output -> "`" + output.name() + "` (" + output.formula().type() + ")")
            .distinct()
            .collect(Collectors.joining(", "));
  }

  public boolean isEmpty() {
    return singles.isEmpty() && series.isEmpty();
  }

  public ValuationTask task(Program program, List<Formula> given) {
    return new ValuationTask(
        program,
        given,
        singles.stream().map(Product.Output::formula).toList(),
        series.stream().map(Product.Output::formula).toList());
  }
}
