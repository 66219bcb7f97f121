package vitae.life;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A level benefit on a decrement table, valued over each of the policy years that start at one time
 * of year. The values at every duration of a policy share them.
 */
final class DecrementBenefit {
  /** Years from this age on are not held. */
  static final int OLDEST = 200;

  /**
   * All that decides the years. It is looked up often, so its methods are written out.
   *
   * @param m dates a year
   * @param phase the part of a year by which an anniversary follows a birthday
   * @param delta the force of interest
   */
  record Terms(Benefit.Timing timing, int cause, int m, double phase, double delta) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Terms that
          && timing == that.timing
          && cause == that.cause
          && m == that.m
          && Double.compare(phase, that.phase) == 0
          && Double.compare(delta, that.delta) == 0;
    }

    @Override
    public int hashCode() {
      return 31 * (31 * Double.hashCode(phase + Math.PI * delta) + timing.hashCode()) + cause;
    }
  }

  private final Decrements table;
  private final Terms terms;
  private final Discount discount;
  private final Options options;

  /** By the birthday before the year's start; NaN until it is needed. */
  private final double[] values = new double[OLDEST];

  /** The discount must be at the level force of the terms. */
  DecrementBenefit(Decrements table, Terms terms, Discount discount) {
    this.table = table;
    this.terms = terms;
    this.discount = discount;
    this.options = new Options(terms.m(), 0, 1, Method.EXACT);
    Arrays.fill(values, Double.NaN);
  }

  /** The value of the year from the anniversary after a birthday, to a life who is there then. */
  double after(int birthday) {
    if (Double.isNaN(values[birthday])) {
      SurvivalCurve curve = new DecrementCurve(table, terms.cause(), birthday + terms.phase());
      Benefit benefit = Benefit.level(terms.timing());
      values[birthday] = new BenefitValuation(benefit, curve, null, discount, 1, options).value();
    }
    return values[birthday];
  }
}
