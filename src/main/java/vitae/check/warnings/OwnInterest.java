package vitae.check.warnings;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.check.dependencies.Reachable;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.check.warnings.AbstractValue.Interest;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;

/**
 * Finds a user's own {@code i}, {@code v}, {@code d} or {@code delta} in one formula with values on
 * a basis whose interest has nothing to do with it.
 */
final class OwnInterest implements AbstractEvaluator.Observer {
  private static final Set<String> NAMES = Set.of("i", "v", "d", "delta");

  private final Map<Formula, Diagnostic> warnings = new LinkedHashMap<>();
  private final List<Meeting> meetings = new ArrayList<>();
  private final Set<List<?>> seen = new HashSet<>();

  private record Meeting(Node.Call own, Valuation valuation, Interest interest) {}

  /** Whether a formula hides a function of interest, and looks like one. */
  static boolean isOwnRate(Formula formula, Amount value) {
    if (!NAMES.contains(formula.name()) || !value.valuations().isEmpty()) {
      return false;
    }
    double estimate = value.form().estimate();
    return formula.type() instanceof Type.Quantity quantity
        && quantity.power() == 0
        && !quantity.isTime()
        && (Double.isNaN(estimate)
            ? formula.name().equals("v") || quantity.is(Type.Unit.RATE)
            : estimate > 0 && estimate < 1);
  }

  @Override
  public void operation(Node.Operation node, Amount left, Amount right) {
    meet(node, left, right);
    meet(node, right, left);
  }

  private void meet(Node.Operation node, Amount rates, Amount values) {
    for (Node.Call own : rates.ownRates()) {
      // On an amount of money, `d` and `delta` are as likely a discount or a shock.
      if (own.formula().name().startsWith("d") && node.type().is(Type.Unit.MONEY)) {
        continue;
      }
      for (Valuation valuation : values.valuations()) {
        Interest interest = valuation.basis.interest;
        if (interest != null
            && valuation.function().needsInterest()
            && !valuation.function().symbol().equals(own.formula().name())
            && seen.add(List.of(own.formula(), valuation.basis))) {
          meetings.add(new Meeting(own, valuation, interest));
        }
      }
    }
  }

  Collection<Diagnostic> warnings(AbstractEvaluator evaluator) {
    Set<Formula> inSomeBasis = new HashSet<>();
    for (Meeting meeting : meetings) {
      Formula own = meeting.own().formula();
      if (!(evaluator.general(own) instanceof Amount value)
          || agrees(own, value.form(), meeting.interest())) {
        inSomeBasis.add(own);
      } else if (!own.span().source().isStandard()) {
        warnings.putIfAbsent(own, warning(meeting));
      }
    }
    warnings.keySet().removeAll(inSomeBasis);
    return warnings.values();
  }

  /** Whether the two come from one source, or are one fixed rate. */
  private static boolean agrees(Formula own, AffineForm value, Interest interest) {
    if (!Collections.disjoint(value.sources(), interest.rate().sources())) {
      return true;
    }
    double x = new DefaultValueEstimator().of(own);
    double rate =
        switch (own.name()) {
          case "v" -> 1 / x - 1;
          case "d" -> x / (1 - x);
          case "delta" -> Math.expm1(x);
          case "i" -> x;
          default -> throw new IllegalArgumentException(own.name() + " is not a rate of interest");
        };
    if (value.sources().isEmpty()
        && interest.rate().isConstant()
        && !(Math.abs(rate - interest.rate().constant) > 1e-4)) {
      return true;
    }
    List<Formula> inBasis = interest.node().descendants().flatMap(Reachable::usedBy).toList();
    return !Collections.disjoint(Reachable.from(inBasis), Reachable.from(List.of(own)));
  }

  private static Diagnostic warning(Meeting meeting) {
    String name = meeting.own().formula().name();
    String basis = meeting.valuation().basisName();
    return Diagnostic.warning(
            WarningKind.OWN_INTEREST,
            meeting.own().span(),
            "this `%s` is your own, but `%s` is valued at the interest of `%s`"
                .formatted(name, meeting.valuation().node.span().text(), basis),
            ("for the basis's rate, remove your `%s` or write `%s.%1$s`; to value at your rate, put"
                    + " it in the basis, as in `%2$s with { interest = ... }`; if it is another"
                    + " rate, give it another name")
                .formatted(name, basis))
        .withNote(meeting.own().formula().span(), "your `" + name + "` is declared here")
        .withNote(meeting.interest().node().span(), "the interest of `" + basis + "`");
  }
}
