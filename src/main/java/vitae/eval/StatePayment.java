package vitae.eval;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Thiele;
import vitae.life.Variation;

/**
 * A payment of a reserve: a formula of age for each state or transition, or none at all. Payments
 * that are certain to give the same amounts are equal, so that a policy's reserves at all durations
 * share one solution.
 */
final class StatePayment implements Thiele.Payment {
  private final List<Object> amounts;

  /** By position, the amount if it is level and has been worked out; otherwise NaN. */
  private double[] level = {};

  StatePayment(List<Object> amounts) {
    this.amounts = amounts;
  }

  @Override
  public double at(int position, double age) {
    if (amounts.isEmpty()) {
      return 0;
    }
    if (level.length == 0) {
      level = new double[amounts.size()];
      Arrays.fill(level, Double.NaN);
    }
    if (!Double.isNaN(level[position])) {
      return level[position];
    }
    Closure formula = (Closure) amounts.get(position);
    double amount = formula.at(age);
    if (formula.variation() == Variation.LEVEL) {
      level[position] = amount;
    }
    return amount;
  }

  @Override
  public boolean isNothingAt(int position, double age) {
    return amounts.isEmpty()
        || (((Closure) amounts.get(position)).variation() == Variation.LEVEL
            && at(position, age) == 0);
  }

  @Override
  public Variation variation() {
    Variation variation = Variation.LEVEL;
    for (Object amount : amounts) {
      variation = variation.with(((Closure) amount).variation());
    }
    return variation;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    // The formulas of one payment differ only in the states that they are given.
    return other instanceof StatePayment payment
        && amounts.size() == payment.amounts.size()
        && (amounts.isEmpty()
            || amounts.get(0).equals(payment.amounts.get(0))
            || meaning().equals(payment.meaning()));
  }

  @Override
  public int hashCode() {
    return amounts.isEmpty() ? 0 : meaning().hashCode();
  }

  private Closure.Meaning meaning() {
    return ((Closure) amounts.get(0)).meaning();
  }
}
