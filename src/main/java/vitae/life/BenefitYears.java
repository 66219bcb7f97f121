package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.life.StateContract.Rates;

/**
 * Benefits of 1 on a Markov model, valued over each of the policy years that start at one time of
 * year. A value for any age and term on those anniversaries then takes a few operations a year.
 */
final class BenefitYears {
  /** Years from this age on are not held. */
  static final int OLDEST = 200;

  /** When the benefits are paid, which decides the columns of a {@link Year}. */
  enum Timing {
    /** For each state in advance, and then for each state in arrears. */
    ON_DATES,
    /** For the time in each state, and then at the moment of each transition. */
    AT_ONCE,
    /** In the same columns, but on the next date after the transition. */
    ON_NEXT_DATE
  }

  /**
   * All that decides the years. It is looked up often, so its methods are written out.
   *
   * @param m dates a year
   * @param phase the part of a year by which an anniversary follows a birthday
   */
  record Terms(Timing timing, int m, double phase, Rates rates) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Terms that
          && timing == that.timing
          && m == that.m
          && Double.compare(phase, that.phase) == 0
          && rates.equals(that.rates);
    }

    @Override
    public int hashCode() {
      return 31 * Double.hashCode(phase + Math.PI * rates.level()) + timing.hashCode();
    }
  }

  /**
   * One policy year.
   *
   * @param values by column, and then by state at its start, the value then of its payments
   * @param probabilities by that state, and then by state at its end
   * @param discount the value at its start of 1 at its end
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Year(double[][] values, double[] probabilities, double discount) {}

  private final MarkovModel model;
  private final Terms terms;
  private final @Nullable Year[] years = new Year[OLDEST];
  private @Nullable AnniversaryWeights weights;

  BenefitYears(MarkovModel model, Terms terms) {
    this.model = model;
    this.terms = terms;
  }

  /**
   * The year from the anniversary after a birthday. Null unless the forces are smooth and moderate
   * in it and it has rates of interest, since all are read even where no payment depends on them.
   */
  @Nullable Year after(int birthday) {
    if (birthday >= OLDEST) {
      return null;
    }
    if (years[birthday] == null
        && model.year(birthday).isRegular()
        && (terms.phase() == 0 || model.year(birthday + 1).isRegular())
        && terms.rates().cover(birthday + terms.phase(), birthday + terms.phase() + 1)) {
      Year year = terms.phase() == 0 ? null : fromPolynomials(birthday);
      years[birthday] = year == null ? dateByDate(birthday) : year;
    }
    return years[birthday];
  }

  /** Null unless each year of age is one polynomial, and has one rate within the policy year. */
  @Nullable Year fromPolynomials(int birthday) {
    double from = birthday + terms.phase();
    Rates rates = terms.rates();
    double force = rates.delta((from + birthday + 1) / 2);
    double laterForce = rates.delta((from + birthday + 2) / 2);
    GaussCollocation early = model.year(birthday);
    GaussCollocation late = model.year(birthday + 1);
    if (!early.isOnePolynomial(force)
        || !late.isOnePolynomial(laterForce)
        || rates.nextChangeAfter(from) < birthday + 1
        || rates.nextChangeAfter(birthday + 1) < from + 1 - Times.TOLERANCE) {
      return null;
    }
    if (weights == null || !weights.isFor(force, laterForce)) {
      weights =
          new AnniversaryWeights(terms, new YearInterest(force, 1 - terms.phase(), laterForce));
    }
    return weights.across(model, early, late);
  }

  /** The same year for any forces and rates. */
  Year dateByDate(int birthday) {
    int states = model.size();
    boolean onDates = terms.timing() == Timing.ON_DATES;
    double[][] values =
        new double[states + (onDates ? states : model.transitions().size())][states];
    double[] reached = new double[states * states];
    for (int state = 0; state < states; state++) {
      reached[state * states + state] = 1;
    }
    double from = birthday + terms.phase();
    double age = from;
    double discount = 1;
    for (int k = 1; k <= terms.m(); k++) {
      double date = Times.snap(from + (double) k / terms.m());
      if (onDates) {
        pay(values, 0, discount, reached);
      }
      boolean later = terms.timing() == Timing.ON_NEXT_DATE;
      discount *= later ? discount(age, date) : 1;
      while (age < date - Times.TOLERANCE) {
        double next = Math.min(date, terms.rates().nextChangeAfter(age));
        Kolmogorov interval =
            model.between(age, next, later ? 0 : terms.rates().delta((age + next) / 2));
        if (!onDates) {
          interval.addValues(values, discount, reached);
        }
        reached = interval.following(reached);
        discount *= interval.discountToEnd();
        age = next;
      }
      if (onDates) {
        pay(values, states, discount, reached);
      }
    }
    return new Year(values, reached, discount);
  }

  private double discount(double from, double to) {
    double accumulated = 0;
    double age = from;
    while (age < to - Times.TOLERANCE) {
      double next = Math.min(to, terms.rates().nextChangeAfter(age));
      accumulated += terms.rates().delta((age + next) / 2) * (next - age);
      age = next;
    }
    return Math.exp(-accumulated);
  }

  /** Adds an instalment in each state, to the columns from the first given. */
  private void pay(double[][] values, int first, double discount, double[] reached) {
    int states = model.size();
    double instalment = discount / terms.m();
    for (int state = 0; state < states; state++) {
      for (int start = 0; start < states; start++) {
        values[first + state][start] += instalment * reached[start * states + state];
      }
    }
  }
}
