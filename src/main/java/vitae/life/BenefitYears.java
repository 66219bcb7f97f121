package vitae.life;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.StateContract.Rates;

/**
 * A benefit of 1 on a Markov model, valued over each of the policy years that start at one time of
 * year. Its value for any age and term on those anniversaries then takes a few operations a year.
 */
final class BenefitYears {
  /** Years from this age on are not held. */
  static final int OLDEST = 200;

  /** When a benefit is paid. */
  enum Timing {
    WHILE_IN_STATE,
    IN_ADVANCE,
    IN_ARREARS,
    ON_TRANSITION,
    AFTER_TRANSITION;

    boolean isForTransition() {
      return this == ON_TRANSITION || this == AFTER_TRANSITION;
    }
  }

  /**
   * All that decides the years. It is looked up often, so its methods are written out.
   *
   * @param paid the positions of the states, or of the transitions
   * @param m dates a year
   * @param phase the part of a year by which an anniversary follows a birthday
   */
  record Terms(Timing timing, List<Integer> paid, int m, double phase, Rates rates) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Terms that
          && timing == that.timing
          && m == that.m
          && Double.compare(phase, that.phase) == 0
          && paid.equals(that.paid)
          && rates.equals(that.rates);
    }

    @Override
    public int hashCode() {
      return 31 * (31 * Double.hashCode(phase + rates.level()) + paid.hashCode())
          + timing.hashCode();
    }
  }

  /**
   * One policy year.
   *
   * @param values by state at its start, the value then of its payments
   * @param probabilities by that state, and then by state at its end
   * @param discount the value at its start of 1 at its end
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Year(double[] values, double[] probabilities, double discount) {}

  private final MarkovModel model;
  private final Terms terms;
  private final @Nullable Year[] years = new Year[OLDEST];

  /** The continuous amount in each state, and then the lump sum of each transition, if any. */
  private final double[] amounts;

  BenefitYears(MarkovModel model, Terms terms) {
    this.model = model;
    this.terms = terms;
    boolean onDates = terms.timing() == Timing.IN_ADVANCE || terms.timing() == Timing.IN_ARREARS;
    amounts = new double[onDates ? 0 : model.size() + model.transitions().size()];
    for (int position : terms.paid()) {
      switch (terms.timing()) {
        case WHILE_IN_STATE -> amounts[position] = 1;
        case ON_TRANSITION, AFTER_TRANSITION -> amounts[model.size() + position] = 1;
        case IN_ADVANCE, IN_ARREARS -> {}
      }
    }
  }

  /**
   * The year from the anniversary after a birthday. Null unless the forces are smooth and moderate
   * in it, since they are read even where no life is left.
   */
  @Nullable Year after(int birthday) {
    if (birthday >= OLDEST) {
      return null;
    }
    if (years[birthday] == null
        && model.year(birthday).isRegular()
        && (terms.phase() == 0 || model.year(birthday + 1).isRegular())) {
      years[birthday] = solve(birthday);
    }
    return years[birthday];
  }

  private Year solve(int birthday) {
    double from = birthday + terms.phase();
    double[] values = new double[model.size()];
    double accumulated = 0;
    for (int k = terms.m() - 1; k >= 0; k--) {
      double start = Times.snap(from + (double) k / terms.m());
      double age = Times.snap(from + (k + 1.0) / terms.m());
      double force = 0;
      pay(values, Timing.IN_ARREARS);
      while (age > start + Times.TOLERANCE) {
        double earlier = Math.max(start, terms.rates().lastChangeBefore(age));
        double delta = terms.rates().delta((earlier + age) / 2);
        double within = terms.timing() == Timing.AFTER_TRANSITION ? 0 : delta;
        values = model.between(earlier, age, within).valueAtStart(values, amounts);
        force += delta * (age - earlier);
        age = earlier;
      }
      if (terms.timing() == Timing.AFTER_TRANSITION) {
        double discount = Math.exp(-force);
        for (int state = 0; state < values.length; state++) {
          values[state] *= discount;
        }
      }
      pay(values, Timing.IN_ADVANCE);
      accumulated += force;
    }
    double[] probabilities = model.between(from, birthday + 1, 0).probabilities();
    if (terms.phase() > 0) {
      probabilities = model.between(birthday + 1, from + 1, 0).following(probabilities);
    }
    return new Year(values, probabilities, Math.exp(-accumulated));
  }

  private void pay(double[] values, Timing timing) {
    if (terms.timing() == timing) {
      values[terms.paid().get(0)] += 1.0 / terms.m();
    }
  }
}
