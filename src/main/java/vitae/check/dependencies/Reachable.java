package vitae.check.dependencies;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;

/** The formulas that checked formulas can lead to, in any policy. */
public final class Reachable {
  private Reachable() {}

  /** The roots and all that they may need, including the checks on policies that they create. */
  public static Set<Formula> from(Collection<Formula> roots) {
    return closure(roots, Reachable::usedBy);
  }

  /** All that some nodes, and those within them, may need. */
  public static Set<Formula> fromNodes(List<Node> nodes) {
    return from(nodes.stream().flatMap(Node::descendants).flatMap(Reachable::usedBy).toList());
  }

  /** Whether a node's value can differ between the scenarios of a run under paths. */
  public static boolean followsPaths(Node node) {
    return fromNodes(List.of(node)).stream()
        .flatMap(formula -> formula.dependencies().stream())
        .anyMatch(use -> use.target().name().equals(Product.SCENARIO));
  }

  /** The roots and all that {@code next} leads to from them, nearest first. */
  public static <T> Set<T> closure(Collection<T> roots, Function<T, Stream<T>> next) {
    Set<T> reached = new LinkedHashSet<>(roots);
    Deque<T> open = new ArrayDeque<>(reached);
    while (!open.isEmpty()) {
      next.apply(open.remove()).filter(reached::add).forEach(open::add);
    }
    return reached;
  }

  /** The formulas that a formula needs directly. */
  public static Stream<Formula> usedBy(Formula formula) {
    return Stream.concat(
        formula.definition().timelineFormulas().stream(),
        formula.definition().nodes().flatMap(Reachable::usedBy));
  }

  /** The formulas that a node needs directly, leaving its children aside. */
  public static Stream<Formula> usedBy(Node node) {
    if (node instanceof Node.Call call) {
      return Stream.of(call.formula());
    } else if (node instanceof Node.Bound bound) {
      return bound.timeline().formulas().stream();
    } else if (node instanceof Node.Aggregate total && total.book() != null) {
      return total.book().type().variants().stream().flatMap(product -> checks(product).stream());
    }
    return node instanceof Node.NewPolicy policy
        ? checks(policy.product()).stream()
        : Stream.empty();
  }

  /** All that some results of a product, and its requirements, may need. */
  public static Set<Formula> fromResults(Product product, Collection<Formula> results) {
    List<Formula> roots = new ArrayList<>();
    product.requirements().forEach(requirement -> roots.add(requirement.condition()));
    roots.addAll(results);
    return from(roots);
  }

  /** The requirements, inputs and input ranges of a product. */
  public static List<Formula> checks(Product product) {
    List<Formula> checks = new ArrayList<>();
    for (Product.Requirement requirement : product.requirements()) {
      checks.add(requirement.condition());
    }
    for (Product.Input input : product.inputs()) {
      checks.add(input.formula());
      checks.addAll(input.limits());
    }
    return checks;
  }
}
