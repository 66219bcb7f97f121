package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;

/**
 * Finds {@code this(load = 115%).margin} where the premium is an input whose default depends on the
 * assumption that is changed, so that the premium moves with the cost that it should be held
 * against. A change to the contract, and a policy whose new premium is read, reprice on purpose.
 */
final class RepricedStress implements AbstractEvaluator.Observer {
  private final IdentityHashMap<Node.NewPolicy, Set<Formula>> members = new IdentityHashMap<>();
  private final List<Node.NewPolicy> policies = new ArrayList<>();
  private final Map<Formula, Set<Formula>> used = new HashMap<>();

  @Override
  public void member(Node.NewPolicy policy, Node.Call member) {
    if (policy.likeThis()
        && !policy.holdsDefaults()
        && !policy.span().source().isStandard()
        && policy.inputs().keySet().stream().allMatch(RepricedStress::isAssumption)) {
      if (members.putIfAbsent(policy, new LinkedHashSet<>()) == null) {
        policies.add(policy);
      }
      requireNonNull(members.get(policy)).add(member.formula());
    }
  }

  private static boolean isAssumption(Formula input) {
    return input.type() instanceof Type.Quantity quantity
        ? quantity.power() == 0 && !quantity.isTime() && !quantity.is(Type.Unit.INTEGER)
        : input.type() == Type.Simple.BASIS || input.type() == Type.Simple.MORTALITY;
  }

  List<Diagnostic> warnings() {
    Map<Set<Formula>, Set<Formula>> read = new HashMap<>();
    members.forEach(
        (policy, formulas) ->
            read.computeIfAbsent(policy.inputs().keySet(), k -> new HashSet<>()).addAll(formulas));
    List<Diagnostic> warnings = new ArrayList<>();
    for (Node.NewPolicy policy : policies) {
      Set<Formula> changed = policy.inputs().keySet();
      for (Product.Input input : policy.product().inputs()) {
        Formula premium = input.formula();
        if (isPrice(premium)
            && !changed.contains(premium)
            && !Collections.disjoint(usedBy(premium), changed)
            && !requireNonNull(read.get(changed)).contains(premium)
            && requireNonNull(members.get(policy)).stream()
                .anyMatch(member -> setsAgainst(member, premium, changed))) {
          warnings.add(warning(policy, premium));
          break;
        }
      }
    }
    return warnings;
  }

  private static boolean isPrice(Formula input) {
    return !input.dependencies().isEmpty()
        && (input.type().is(Type.Unit.MONEY)
            || input.definition().nodes().anyMatch(Node.Actuarial.class::isInstance));
  }

  /** Whether a member depends on the premium, and on the change by some other way too. */
  private boolean setsAgainst(Formula member, Formula premium, Set<Formula> changed) {
    return usedBy(member).contains(premium)
        && !Collections.disjoint(
            Reachable.closure(List.of(member), f -> f.equals(premium) ? Stream.empty() : direct(f)),
            changed);
  }

  private Set<Formula> usedBy(Formula formula) {
    return used.computeIfAbsent(
        formula, f -> Reachable.closure(List.of(f), RepricedStress::direct));
  }

  private static Stream<Formula> direct(Formula formula) {
    return formula.dependencies().stream()
        .filter(use -> use.call().policy() == null)
        .map(Dependency::target);
  }

  private static Diagnostic warning(Node.NewPolicy policy, Formula premium) {
    String changes =
        policy.inputs().entrySet().stream()
            .map(change -> change.getKey().name() + " = " + change.getValue().span().text())
            .collect(Collectors.joining("; "));
    String stress = "this with { " + changes + " }";
    return Diagnostic.warning(
            WarningKind.REPRICED_STRESS,
            policy.span(),
            "`%s` prices the policy afresh, so `%s` moves with the change unless it was given"
                .formatted(policy.span().text(), premium.name()))
        .withNote(premium.span(), "its default depends on what is changed")
        .withHelp(
            ("for a stress, which holds `%s` as it is, write `(%s)`; to price afresh, add `# allow"
                    + " repriced-stress: reason`")
                .formatted(premium.name(), stress))
        .withFix("Write " + stress, policy.span(), "(" + stress + ")");
  }
}
