package vitae.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import vitae.eval.Policy;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;

/** All that a run shows. Each table is led by the column of its timeline. */
public record Results(
    String product, List<Column> inputs, List<Column> values, List<List<Column>> tables) {
  /** One value, or one for each time step. */
  public record Column(String name, Type type, List<Object> cells) {
    /** At full precision. */
    public List<String> texts() {
      return cells.stream().map(cell -> Values.text(type, cell)).toList();
    }
  }

  /** The source of one policy's values: the interpreter, or compiled code. */
  public interface Cells {
    List<Object> steps(Timeline timeline);

    /** One for a scalar, and for a series one for each step. */
    List<Object> values(Formula formula);

    static Cells of(Policy policy) {
      return new Interpreted(policy);
    }
  }

  private record Interpreted(Policy policy) implements Cells {
    @Override
    public List<Object> steps(Timeline timeline) {
      return IntStream.rangeClosed(policy.first(timeline), policy.last(timeline))
          .<Object>mapToObj(t -> (double) t)
          .toList();
    }

    @Override
    public List<Object> values(Formula formula) {
      Timeline timeline = formula.definition().timeline();
      return timeline == null
          ? List.of(policy.value(formula))
          : steps(timeline).stream().map(t -> policy.value(formula, (Double) t)).toList();
    }
  }

  public static Results of(Product product, Policy policy) {
    policy.expect(product.outputs().stream().map(Product.Output::formula).toList());
    return of(product, Cells.of(policy));
  }

  public static Results of(Product product, Cells policy) {
    List<Column> inputs =
        product.inputs().stream()
            .map(input -> column(policy, input.formula().name(), input.formula()))
            .toList();
    List<List<Column>> tables = new ArrayList<>();
    for (Timeline timeline : product.timelines()) {
      List<Product.Output> series =
          product.outputs().stream()
              .filter(o -> timeline.equals(o.formula().definition().timeline()))
              .toList();
      if (!series.isEmpty()) {
        List<Column> table = new ArrayList<>(List.of(steps(policy, timeline)));
        series.forEach(output -> table.add(column(policy, output.name(), output.formula())));
        tables.add(table);
      }
    }
    return new Results(
        product.name(),
        inputs,
        product.outputs().stream()
            .filter(o -> o.formula().definition().timeline() == null)
            .map(o -> column(policy, o.name(), o.formula()))
            .toList(),
        tables);
  }

  public static Column steps(Policy policy, Timeline timeline) {
    return steps(Cells.of(policy), timeline);
  }

  private static Column steps(Cells policy, Timeline timeline) {
    return new Column(timeline.name(), timeline.type(), policy.steps(timeline));
  }

  /** A scalar, or a series over its whole timeline. */
  public static Column column(Policy policy, String name, Formula formula) {
    return column(Cells.of(policy), name, formula);
  }

  private static Column column(Cells policy, String name, Formula formula) {
    return new Column(name, formula.type(), policy.values(formula));
  }
}
