package vitae.check.warnings;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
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
  private static final int MOST_PRICES = 16;

  private final IdentityHashMap<Node.NewPolicy, Set<Formula>> members = new IdentityHashMap<>();
  private final List<Node.NewPolicy> policies = new ArrayList<>();
  private final Map<Product, Map<Formula, List<Formula>>> usersByProduct = new HashMap<>();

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
    Map<Set<Formula>, List<Node.NewPolicy>> byChange = new LinkedHashMap<>();
    for (Node.NewPolicy policy : policies) {
      byChange.computeIfAbsent(policy.inputs().keySet(), k -> new ArrayList<>()).add(policy);
    }
    List<Diagnostic> warnings = new ArrayList<>();
    byChange.forEach((changed, alike) -> check(changed, alike, warnings));
    return warnings;
  }

  /** Checks the policies in which the same inputs are changed. */
  private void check(Set<Formula> changed, List<Node.NewPolicy> alike, List<Diagnostic> warnings) {
    Product product = alike.get(0).product();
    List<Formula> prices =
        product.inputs().stream()
            .map(Product.Input::formula)
            .filter(RepricedStress::isPrice)
            .toList();
    if (prices.isEmpty()) {
      return;
    }
    Map<Formula, List<Formula>> users =
        usersByProduct.computeIfAbsent(product, RepricedStress::users);
    Set<Formula> moved = affected(changed, null, users);
    moved.removeAll(changed);
    alike.forEach(policy -> requireNonNull(members.get(policy)).forEach(moved::remove));
    List<Node.NewPolicy> open = new ArrayList<>(alike);
    for (Formula premium : prices.stream().filter(moved::contains).limit(MOST_PRICES).toList()) {
      // These depend on the premium, and on the change by some other way too.
      Set<Formula> margins = affected(Set.of(premium), null, users);
      margins.retainAll(affected(changed, premium, users));
      List<Node.NewPolicy> sound = new ArrayList<>();
      for (Node.NewPolicy policy : open) {
        if (requireNonNull(members.get(policy)).stream().noneMatch(margins::contains)) {
          sound.add(policy);
        } else {
          warnings.add(warning(policy, premium));
        }
      }
      open = sound;
    }
  }

  private static boolean isPrice(Formula input) {
    return !input.dependencies().isEmpty()
        && (input.type().is(Type.Unit.MONEY)
            || input.definition().nodes().anyMatch(Node.Actuarial.class::isInstance));
  }

  /** For each formula of a product, those that use it within the same policy. */
  private static Map<Formula, List<Formula>> users(Product product) {
    Map<Formula, List<Formula>> users = new HashMap<>();
    for (Formula formula : product.formulas()) {
      for (Dependency use : formula.dependencies()) {
        if (use.call().policy() == null) {
          users.computeIfAbsent(use.target(), f -> new ArrayList<>()).add(formula);
        }
      }
    }
    return users;
  }

  /** The formulas that change with some inputs, while another may be held. */
  private static Set<Formula> affected(
      Set<Formula> inputs, @Nullable Formula held, Map<Formula, List<Formula>> users) {
    return Reachable.closure(
        inputs, f -> users.getOrDefault(f, List.of()).stream().filter(user -> !user.equals(held)));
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
                .formatted(policy.span().text(), premium.name()),
            ("for a stress, which holds `%s` as it is, write `(%s)`; to price afresh, add `# allow"
                    + " repriced-stress: reason`")
                .formatted(premium.name(), stress))
        .withNote(premium.span(), "its default depends on what is changed")
        .withFix("Write " + stress, policy.span(), "(" + stress + ")");
  }
}
