package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;

/** Analyses the call graph: the inputs that each formula can read, and the recursive groups. */
final class Reachability {
  private record Uses(Set<Formula> formulas, boolean usesThis) {}

  /** For each reachable formula: the inputs it can read, and whether it can use {@code this}. */
  private final Map<Formula, Uses> all = new LinkedHashMap<>();

  /** The formulas that can lead to a reduction over a book or a computed set. */
  private final Set<Formula> aggregating;

  private final Map<Formula, Set<Formula>> ownPolicy = new HashMap<>();

  Reachability(Program program) {
    this(
        Stream.concat(program.scope().formulas().stream(), program.settings().values().stream())
            .toList());
  }

  Reachability(List<Formula> roots) {
    Map<Formula, List<Formula>> users = new HashMap<>();
    List<Formula> makers = new ArrayList<>();
    List<Formula> aggregates = new ArrayList<>();

    for (Formula formula : Reachable.from(roots)) {
      all.put(formula, new Uses(new HashSet<>(), false));
      Reachable.usedBy(formula)
          .forEach(target -> users.computeIfAbsent(target, f -> new ArrayList<>()).add(formula));
      List<Node> nodes = formula.definition().nodes().toList();
      if (nodes.stream().anyMatch(Reachability::isThis)) {
        makers.add(formula);
      }
      if (nodes.stream().anyMatch(Node.Aggregate.class::isInstance)) {
        aggregates.add(formula);
      }
    }
    aggregating = transitiveUsers(aggregates, users);
    transitiveUsers(makers, users)
        .forEach(formula -> all.put(formula, new Uses(new HashSet<>(), true)));
    all.keySet().stream()
        .map(Formula::owner)
        .distinct()
        .flatMap(product -> product.inputs().stream())
        .map(Product.Input::formula)
        .filter(all::containsKey)
        .forEach(
            input ->
                transitiveUsers(List.of(input), users)
                    .forEach(formula -> found(formula).formulas().add(input)));
  }

  private static Set<Formula> transitiveUsers(
      List<Formula> targets, Map<Formula, List<Formula>> users) {
    return Reachable.closure(targets, formula -> users.getOrDefault(formula, List.of()).stream());
  }

  private Uses found(Formula formula) {
    return requireNonNull(all.get(formula));
  }

  /** Every formula that the program can reach. */
  Set<Formula> formulas() {
    return all.keySet();
  }

  boolean hasAggregate() {
    return !aggregating.isEmpty();
  }

  boolean leadsToAggregate(Formula formula) {
    return aggregating.contains(formula);
  }

  private static boolean isThis(Node node) {
    return node instanceof Node.NewPolicy policy && policy.likeThis();
  }

  private Uses closure(Uses start) {
    return new Uses(
        start.formulas().stream()
            .flatMap(formula -> found(formula).formulas().stream())
            .collect(Collectors.toSet()),
        start.usesThis()
            || start.formulas().stream().anyMatch(formula -> found(formula).usesThis()));
  }

  /** The policy without the inputs that a formula cannot read, so that more calls are shared. */
  SymbolicPolicy narrow(SymbolicPolicy policy, Formula formula) {
    return policy.given().isEmpty() && !policy.checked() ? policy : narrow(policy, found(formula));
  }

  SymbolicPolicy narrow(SymbolicPolicy policy, Timeline timeline) {
    return narrow(policy, closure(new Uses(Set.copyOf(timeline.formulas()), false)));
  }

  SymbolicPolicy narrow(SymbolicPolicy policy, Node node) {
    Set<Formula> used = node.descendants().flatMap(Reachable::usedBy).collect(Collectors.toSet());
    boolean usesThis = node.descendants().anyMatch(Reachability::isThis);
    return narrow(policy, closure(new Uses(used, usesThis)));
  }

  private SymbolicPolicy narrow(SymbolicPolicy policy, Uses found) {
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>(policy.given());
    // Under paths, the policies of a book take their scenario from the policy that asks for a
    // total.
    Formula scenario = hasAggregate() ? policy.product().scenarioInput() : null;
    given.keySet().removeIf(input -> !found.formulas().contains(input) && !input.equals(scenario));
    return found.usesThis() ? policy : new SymbolicPolicy(policy.product(), given, false);
  }

  private Set<Formula> inOwnPolicy(Formula start) {
    return ownPolicy.computeIfAbsent(
        start,
        f -> Reachable.closure(recursiveCallees(f).toList(), Reachability::recursiveCallees));
  }

  private static Stream<Formula> recursiveCallees(Formula formula) {
    return formula.dependencies().stream()
        .filter(use -> use.call().policy() == null && use.target().isRecursive())
        .map(Dependency::target);
  }

  /** The formula's strongly connected component within one policy; empty if it is not recursive. */
  Set<Formula> recursion(Formula formula) {
    return inOwnPolicy(formula).stream()
        .filter(other -> inOwnPolicy(other).contains(formula))
        .collect(Collectors.toSet());
  }

  /** Whether a recursion looks only to later steps, and so is swept from the last to the first. */
  static boolean isBackward(Set<Formula> recursion) {
    Set<Integer> signs =
        recursion.stream()
            .flatMap(formula -> formula.dependencies().stream())
            .filter(use -> use.call().policy() == null && recursion.contains(use.target()))
            .map(use -> Integer.signum(use.offset().orElse(0)))
            .collect(Collectors.toSet());
    if (signs.contains(1) && signs.contains(-1)) {
      throw new NotCompilableException("its recursion looks both to earlier and to later steps");
    }
    return signs.contains(1);
  }
}
