package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;

/** What formulas can lead to, read from their trees. */
final class Reachability {
  private record Found(Set<Formula> formulas, boolean usesThis) {}

  /**
   * For every formula that the program can reach: the inputs that it can lead to, and whether to
   * {@code this}.
   */
  private final Map<Formula, Found> all = new LinkedHashMap<>();

  private final Map<Formula, Set<Formula>> ownPolicy = new HashMap<>();

  Reachability(Program program) {
    Map<Formula, List<Formula>> users = new HashMap<>();
    List<Formula> makers = new ArrayList<>();
    Deque<Formula> open = new ArrayDeque<>(program.scope().formulas());
    open.addAll(program.settings().values());
    for (Formula formula = open.poll(); formula != null; formula = open.poll()) {
      if (all.putIfAbsent(formula, new Found(new HashSet<>(), false)) == null) {
        Found direct = used(nodes(formula), formulas(formula.definition().timeline()));
        for (Formula target : direct.formulas()) {
          users.computeIfAbsent(target, f -> new ArrayList<>()).add(formula);
          open.add(target);
        }
        makers.addAll(direct.usesThis() ? List.of(formula) : List.of());
      }
    }
    leadingTo(makers, users).forEach(formula -> all.put(formula, new Found(new HashSet<>(), true)));
    all.keySet().stream()
        .map(Formula::owner)
        .distinct()
        .flatMap(product -> product.inputs().stream())
        .map(Product.Input::formula)
        .filter(all::containsKey)
        .forEach(
            input ->
                leadingTo(List.of(input), users)
                    .forEach(formula -> found(formula).formulas().add(input)));
  }

  private static Set<Formula> leadingTo(List<Formula> targets, Map<Formula, List<Formula>> users) {
    Set<Formula> reached = new HashSet<>(targets);
    Deque<Formula> open = new ArrayDeque<>(targets);
    while (!open.isEmpty()) {
      users.getOrDefault(open.pop(), List.of()).stream().filter(reached::add).forEach(open::add);
    }
    return reached;
  }

  private Found found(Formula formula) {
    return requireNonNull(all.get(formula));
  }

  /** Every formula that the program can reach. */
  Set<Formula> formulas() {
    return all.keySet();
  }

  static Stream<Node> nodes(Node node) {
    List<Node> nodes = new ArrayList<>(List.of(node));
    for (int k = 0; k < nodes.size(); k++) {
      nodes.addAll(nodes.get(k).children());
    }
    return nodes.stream();
  }

  static Stream<Node> nodes(Formula formula) {
    return formula.definition().clauses().stream()
        .flatMap(
            clause ->
                Stream.concat(
                    clause.points().stream().map(Formula.Point::value), Stream.of(clause.body())))
        .flatMap(Reachability::nodes);
  }

  static List<Formula> formulas(@Nullable Timeline timeline) {
    return timeline == null
        ? List.of()
        : Stream.concat(
                Stream.of(timeline.low(), timeline.high()), Stream.ofNullable(timeline.until()))
            .toList();
  }

  /** The formulas that check a policy. */
  static List<Formula> checks(Product product) {
    return Stream.concat(
            product.requirements().stream().map(Product.Requirement::condition),
            product.inputs().stream()
                .flatMap(input -> Stream.of(input.formula(), input.low(), input.high()))
                .filter(Objects::nonNull))
        .toList();
  }

  private static Found used(Stream<Node> nodes, List<Formula> besides) {
    Set<Formula> formulas = new HashSet<>(besides);
    boolean usesThis = false;
    for (Node node : nodes.toList()) {
      if (node instanceof Node.Call call) {
        formulas.add(call.formula());
      } else if (node instanceof Node.Bound bound) {
        formulas.addAll(formulas(bound.timeline()));
      } else if (node instanceof Node.NewPolicy policy) {
        usesThis |= policy.likeThis();
        formulas.addAll(checks(policy.product()));
      }
    }
    return new Found(formulas, usesThis);
  }

  private Found closure(Found start) {
    return new Found(
        start.formulas().stream()
            .flatMap(formula -> found(formula).formulas().stream())
            .collect(Collectors.toSet()),
        start.usesThis()
            || start.formulas().stream().anyMatch(formula -> found(formula).usesThis()));
  }

  /**
   * The policy with only the inputs that the formulas can read, so that policies share what they
   * can.
   */
  Holder narrow(Holder policy, Formula formula) {
    return policy.given().isEmpty() && !policy.checked() ? policy : narrow(policy, found(formula));
  }

  Holder narrow(Holder policy, Timeline timeline) {
    return narrow(policy, closure(new Found(Set.copyOf(formulas(timeline)), false)));
  }

  Holder narrow(Holder policy, Node node) {
    return narrow(policy, closure(used(nodes(node), List.of())));
  }

  private static Holder narrow(Holder policy, Found found) {
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>(policy.given());
    given.keySet().retainAll(found.formulas());
    return found.usesThis() ? policy : new Holder(policy.product(), given, false);
  }

  private Set<Formula> inOwnPolicy(Formula start) {
    return ownPolicy.computeIfAbsent(
        start,
        f -> {
          Set<Formula> reached = new HashSet<>();
          Deque<Formula> open = new ArrayDeque<>(List.of(f));
          while (!open.isEmpty()) {
            open.pop().dependencies().stream()
                .filter(use -> use.call().policy() == null && use.target().isRecursive())
                .map(Dependency::target)
                .filter(reached::add)
                .forEach(open::add);
          }
          return reached;
        });
  }

  /** The formulas that lead to this one and back within one policy; empty if it does not recur. */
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
