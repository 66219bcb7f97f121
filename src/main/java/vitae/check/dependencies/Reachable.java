package vitae.check.dependencies;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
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
    Set<Formula> reached = new LinkedHashSet<>(roots);
    Deque<Formula> open = new ArrayDeque<>(reached);
    Consumer<Formula> reach =
        formula -> {
          if (reached.add(formula)) {
            open.add(formula);
          }
        };
    while (!open.isEmpty()) {
      forEachUse(open.remove(), reach);
    }
    return reached;
  }

  /** All that some nodes, and those within them, may need. */
  public static Set<Formula> fromNodes(List<Node> nodes) {
    List<Formula> roots = new ArrayList<>();
    for (Node node : nodes) {
      node.descendants().forEach(part -> forEachUse(part, roots::add));
    }
    return from(roots);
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
    Stream.Builder<Formula> used = Stream.builder();
    forEachUse(formula, used);
    return used.build();
  }

  /** The formulas that a node needs directly, leaving its children aside. */
  public static Stream<Formula> usedBy(Node node) {
    Stream.Builder<Formula> used = Stream.builder();
    forEachUse(node, used);
    return used.build();
  }

  private static void forEachUse(Formula formula, Consumer<Formula> action) {
    formula.definition().timelineFormulas().forEach(action);
    formula.definition().nodes().forEach(node -> forEachUse(node, action));
  }

  private static void forEachUse(Node node, Consumer<Formula> action) {
    if (node instanceof Node.Call call) {
      action.accept(call.formula());
    } else if (node instanceof Node.Bound bound) {
      bound.timeline().formulas().forEach(action);
    } else if (node instanceof Node.Aggregate total && total.book() != null) {
      total.book().type().variants().forEach(product -> checks(product).forEach(action));
    } else if (node instanceof Node.NewPolicy policy) {
      checks(policy.product()).forEach(action);
    }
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
