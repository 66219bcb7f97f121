package vitae.check.dependencies;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Timeline;

/** The formulas that checked formulas can lead to, in any policy. */
public final class Reachable {
  private Reachable() {}

  /** The roots and all that they may need, including the checks on policies that they create. */
  public static Set<Formula> from(Collection<Formula> roots) {
    Set<Formula> reached = new LinkedHashSet<>();
    Deque<Formula> open = new ArrayDeque<>(roots);
    for (Formula formula = open.poll(); formula != null; formula = open.poll()) {
      if (reached.add(formula)) {
        addBounds(formula.definition().timeline(), open);
        for (Node node : nodes(formula)) {
          if (node instanceof Node.Call call) {
            open.add(call.formula());
          } else if (node instanceof Node.Bound bound) {
            addBounds(bound.timeline(), open);
          } else if (node instanceof Node.NewPolicy policy) {
            open.addAll(checks(policy.product()));
          }
        }
      }
    }
    return reached;
  }

  /** All that the single outputs and the requirements of a product may need. */
  public static Set<Formula> fromSingleOutputs(Product product) {
    List<Formula> roots = new ArrayList<>();
    product.requirements().forEach(requirement -> roots.add(requirement.condition()));
    product.outputs().stream()
        .map(Product.Output::formula)
        .filter(output -> output.definition().timeline() == null)
        .forEach(roots::add);
    return from(roots);
  }

  private static void addBounds(@Nullable Timeline timeline, Deque<Formula> open) {
    if (timeline != null) {
      open.add(timeline.low());
      open.add(timeline.high());
      if (timeline.until() != null) {
        open.add(timeline.until());
      }
    }
  }

  /** The requirements, inputs and input ranges of a product. */
  private static List<Formula> checks(Product product) {
    List<Formula> checks = new ArrayList<>();
    for (Product.Requirement requirement : product.requirements()) {
      checks.add(requirement.condition());
    }
    for (Product.Input input : product.inputs()) {
      checks.add(input.formula());
      if (input.low() != null && input.high() != null) {
        checks.add(input.low());
        checks.add(input.high());
      }
    }
    return checks;
  }

  /** Every node of a formula's clauses. */
  public static List<Node> nodes(Formula formula) {
    List<Node> nodes = new ArrayList<>();
    for (Formula.Clause clause : formula.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        nodes.add(point.value());
      }
      nodes.add(clause.body());
    }
    for (int k = 0; k < nodes.size(); k++) {
      nodes.addAll(nodes.get(k).children());
    }
    return nodes;
  }
}
