package vitae.tools.export;

import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Formula;
import vitae.model.Node;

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
    return ofFormulas.computeIfAbsent(formula, f -> from(Stream.of(new Visit(f, Set.of()))));
  }

  Set<Formula> of(Node node) {
    return ofNodes.computeIfAbsent(
        node, n -> from(n.descendants().flatMap(inner -> visits(inner, Set.of()))));
  }

  private Set<Formula> from(Stream<Visit> roots) {
    return Reachable.closure(roots.toList(), this::next).stream()
        .map(Visit::formula)
        .collect(Collectors.toSet());
  }

  private Stream<Visit> next(Visit visit) {
    Formula.Definition definition = visit.formula().definition();
    return settings.contains(visit.formula())
        ? Stream.empty()
        : Stream.concat(
            visits(definition.timelineFormulas(), visit.replaced()),
            definition.nodes().flatMap(node -> visits(node, visit.replaced())));
  }

  private static Stream<Visit> visits(Node node, Set<Formula> replaced) {
    if (node instanceof Node.Call call) {
      Set<Formula> inner = new HashSet<>(replaced);
      if (call.policy() instanceof Node.NewPolicy policy && !policy.holdsDefaults()) {
        inner.addAll(policy.inputs().keySet());
      }
      return visits(List.of(call.formula()), inner);
    }
    return node instanceof Node.Bound bound
        ? visits(bound.timeline().formulas(), replaced)
        : Stream.empty();
  }

  private static Stream<Visit> visits(List<Formula> formulas, Set<Formula> replaced) {
    return formulas.stream()
        .filter(formula -> !replaced.contains(formula))
        .map(formula -> new Visit(formula, replaced));
  }
}
