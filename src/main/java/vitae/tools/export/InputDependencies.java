package vitae.tools.export;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Timeline;

/** Finds what a tree rests on, through all the formulas that it calls. */
final class InputDependencies {
  /** A formula in a policy whose {@code replaced} inputs are not those of the exported one. */
  private record Visit(Formula formula, Set<Formula> replaced) {}

  private final Set<Formula> settings;
  private final Map<Formula, Set<Formula>> ofFormulas = new HashMap<>();
  private final IdentityHashMap<Node, Set<Formula>> ofNodes = new IdentityHashMap<>();

  /** The defaults of the inputs that are set play no part. */
  InputDependencies(Set<Formula> settings) {
    this.settings = settings;
  }

  /** The formula and all that it may need. */
  Set<Formula> of(Formula formula) {
    return ofFormulas.computeIfAbsent(formula, f -> gather(seen -> visit(f, Set.of(), seen)));
  }

  Set<Formula> of(Node node) {
    return ofNodes.computeIfAbsent(node, n -> gather(seen -> visit(n, Set.of(), seen)));
  }

  /** The node and all those within it. */
  static Stream<Node> within(Node node) {
    return Stream.concat(
        Stream.of(node), node.children().stream().flatMap(InputDependencies::within));
  }

  private static Set<Formula> gather(Consumer<Set<Visit>> walk) {
    Set<Visit> seen = new HashSet<>();
    walk.accept(seen);
    return seen.stream().map(Visit::formula).collect(Collectors.toSet());
  }

  private void visit(Formula formula, Set<Formula> replaced, Set<Visit> seen) {
    if (replaced.contains(formula)
        || !seen.add(new Visit(formula, replaced))
        || settings.contains(formula)) {
      return;
    }
    visit(formula.definition().timeline(), replaced, seen);
    for (Formula.Clause clause : formula.definition().clauses()) {
      clause.points().forEach(point -> visit(point.value(), replaced, seen));
      visit(clause.body(), replaced, seen);
    }
  }

  private void visit(@Nullable Timeline timeline, Set<Formula> replaced, Set<Visit> seen) {
    if (timeline != null) {
      Stream.of(timeline.low(), timeline.high(), timeline.until())
          .filter(Objects::nonNull)
          .forEach(formula -> visit(formula, replaced, seen));
    }
  }

  private void visit(Node node, Set<Formula> replaced, Set<Visit> seen) {
    node.children().forEach(child -> visit(child, replaced, seen));
    if (node instanceof Node.Bound bound) {
      visit(bound.timeline(), replaced, seen);
    } else if (node instanceof Node.Call call) {
      Set<Formula> inner = new HashSet<>(replaced);
      if (call.policy() instanceof Node.NewPolicy policy) {
        inner.addAll(policy.inputs().keySet());
      }
      visit(call.formula(), inner, seen);
    }
  }
}
