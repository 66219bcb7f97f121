package vitae.check.warnings;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.check.warnings.AbstractValue.Life;
import vitae.life.LifeFunction;
import vitae.model.Operator;

/**
 * Tells from arithmetic what actuarial functions are for: a premium, a reserve, a comparison, or
 * the two ends of a term in commutation columns.
 */
final class ValuationRoles {
  private ValuationRoles() {}

  /** What the result of a binary operation rests on. New valuations are added to {@code all}. */
  static Amount combine(Operator operator, Amount left, Amount right, List<Valuation> all) {
    Amount both = left.restingOn(right);
    if (operator == Operator.SUBTRACT && left.form().equals(AffineForm.of(1))) {
      markAnnuityRatio(right.priced());
    }
    if (left.direct().isEmpty() && left.priced().isEmpty()) {
      return operator == Operator.DIVIDE && dividesIntoPremiums(right) ? both.asPremium() : both;
    }
    Valuation forTerm = operator == Operator.SUBTRACT ? columnForTerm(left, right) : null;
    if (forTerm != null) {
      all.add(forTerm);
      return new Amount(both.form(), List.of(forTerm), both.priced(), both.ownRates());
    }
    if (operator != Operator.MULTIPLY && isComparison(left, right)) {
      for (Valuation one : left.direct()) {
        for (Valuation other : right.direct()) {
          boolean compared = one.isAtAgeOf(other) && !isSameValue(one, other);
          one.compared |= compared;
          other.compared |= compared;
        }
      }
    } else {
      markSelection(left.direct(), right.direct());
      markSelection(right.direct(), left.direct());
      if (operator == Operator.SUBTRACT || operator == Operator.ADD) {
        markReserve(operator, left, right);
        markReserve(operator, right, left);
      }
    }
    if (operator == Operator.DIVIDE && dividesIntoPremiums(right)) {
      markFreshPrice(both, left, right);
      return both.asPremium();
    }
    return both;
  }

  /** Whether two amounts are made of the same functions, with no premium between them. */
  static boolean isComparison(Amount left, Amount right) {
    return left.priced().isEmpty()
        && right.priced().isEmpty()
        && functions(left).equals(functions(right));
  }

  /** One rate used twice, as in {@code q * S + (1 - q) * V}, is not compared with anything. */
  private static boolean isSameValue(Valuation one, Valuation other) {
    return one.node.span().equals(other.node.span())
        && one.basis.equals(other.basis)
        && one.lives.equals(other.lives)
        && Objects.equals(one.horizon(), other.horizon());
  }

  /** Notes that a condition chooses between two amounts. */
  static void choose(Amount first, Amount second) {
    for (Valuation one : first.direct()) {
      for (Valuation other : second.direct()) {
        if (one.function() == other.function()
            && !one.lives.isEmpty()
            && !other.lives.isEmpty()
            && (one.lives.get(0).selected() != other.lives.get(0).selected()
                || (one.isAtAgeOf(other) && differInSelection(one, other)))) {
          one.chosen = true;
          other.chosen = true;
        }
      }
    }
  }

  private static Set<LifeFunction> functions(Amount amount) {
    Set<LifeFunction> functions = EnumSet.noneOf(LifeFunction.class);
    for (Valuation valuation : amount.direct()) {
      functions.add(valuation.function());
    }
    return functions;
  }

  /** Dividing by a chance of survival or a discount factor only moves a value in time. */
  private static boolean dividesIntoPremiums(Amount divisor) {
    for (Valuation valuation : divisor.direct()) {
      LifeFunction function = valuation.function();
      if (function.needsInterest()
          && !function.isInterest()
          && function != LifeFunction.E
          && function != LifeFunction.D) {
        return true;
      }
    }
    return false;
  }

  /** {@code N(x) - N(x + n)} is a value for the term n. */
  private static @Nullable Valuation columnForTerm(Amount left, Amount right) {
    if (left.direct().size() != 1 || right.direct().size() != 1) {
      return null;
    }
    Valuation from = left.direct().get(0);
    Valuation to = right.direct().get(0);
    AffineForm years = to.yearsAfter(from);
    if (!from.isCommutation()
        || from.function() != to.function()
        || from.term != null
        || years == null
        || years.isZero()) {
      return null;
    }
    Valuation.Term term = new Valuation.Term(years, to.lives.get(0).node());
    return new Valuation(from.node, from.site, from.basis, from.lives, term, null);
  }

  private static boolean differInSelection(Valuation one, Valuation other) {
    Life first = one.lives.get(0);
    Life second = other.lives.get(0);
    return first.selected() != second.selected()
        || (first.selected() && !first.start().equals(second.start()));
  }

  private static void markSelection(List<Valuation> these, List<Valuation> others) {
    for (Valuation one : these) {
      for (Valuation other : others) {
        AffineForm gap = one.yearsAfter(other);
        if (gap != null
            && gap.isConstant()
            && Math.abs(gap.constant) <= 1
            && other.lives.get(0).selected()
            && one.basis.mortality.equals(other.basis.mortality)
            && differInSelection(one, other)) {
          one.selectedOtherwise = other.lives.get(0);
        }
      }
    }
  }

  private static void markReserve(Operator operator, Amount benefits, Amount premiums) {
    if (operator == Operator.ADD && premiums.priced().isEmpty()) {
      return;
    }
    for (Valuation annuity : premiums.direct()) {
      if (annuity.isAnnuity()) {
        for (Valuation benefit : benefits.direct()) {
          if (benefit.isAtAgeOf(annuity)) {
            markReserve(annuity, benefit, premiums.priced());
            markReserve(benefit, annuity, premiums.priced());
          }
        }
      }
    }
  }

  private static void markReserve(Valuation valuation, Valuation opposite, List<Valuation> issue) {
    valuation.opposite = opposite;
    if (!issue.isEmpty()) {
      valuation.issue = issue;
    }
  }

  /** {@code 1 - ä(x + t) / ä(x)} is a reserve. */
  private static void markAnnuityRatio(List<Valuation> ratio) {
    if (ratio.size() == 2
        && ratio.get(0).isAnnuity()
        && ratio.get(1).isAnnuity()
        && !ratio.get(0).isAtAgeOf(ratio.get(1))) {
      markReserve(ratio.get(0), ratio.get(1), List.of(ratio.get(1)));
    }
  }

  private static void markFreshPrice(Amount quotient, Amount benefits, Amount annuity) {
    if (!quotient.priced().isEmpty()) {
      return;
    }
    for (Valuation benefit : benefits.direct()) {
      AffineForm gap = benefit.yearsAfter(annuity.direct().get(0));
      if (gap != null && gap.variesByStep()) {
        return;
      }
    }
    for (Valuation valuation : quotient.direct()) {
      valuation.pricesAfresh = true;
    }
  }
}
