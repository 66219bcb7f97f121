package vitae.life;

import static vitae.life.GaussCollocation.addRow;
import static vitae.life.GaussCollocation.weightsInYear;

import vitae.life.BenefitYears.Timing;

/**
 * The payment dates of a policy year that starts between birthdays, as weights on the polynomials
 * of its two years of age. The dates fall at the same points of every year of age, so a year's
 * values take a few products, however many dates it has.
 */
final class AnniversaryWeights {
  private static final double[] TO_BIRTHDAY = weightsInYear(1);

  private final BenefitYears.Terms terms;
  private final YearInterest interest;
  private final double yearDiscount;
  private final double[] toAnniversary;

  /** The weights on the year of age in which the policy year starts, and on the next. */
  private final double[] first = new double[TO_BIRTHDAY.length];

  private final double[] second = new double[TO_BIRTHDAY.length];

  /** The sums of the weights of the dates in each. */
  private double inFirst;

  private double inSecond;

  /** The interest must change at the birthday, if at all. */
  AnniversaryWeights(BenefitYears.Terms terms, YearInterest interest) {
    this.terms = terms;
    this.interest = interest;
    this.yearDiscount = interest.discount(1);
    this.toAnniversary = weightsInYear(terms.phase());
    if (terms.timing() == Timing.AT_ONCE) {
      // These polynomials are discounted to their birthdays.
      double accumulation = Math.exp(interest.force() * terms.phase());
      GaussNodes.add(first, accumulation, TO_BIRTHDAY);
      GaussNodes.add(first, -accumulation, toAnniversary);
      GaussNodes.add(second, interest.discount(interest.change()), toAnniversary);
      return;
    }
    int m = terms.m();
    boolean onDates = terms.timing() == Timing.ON_DATES;
    double discount = interest.discount(1.0 / m);
    for (int k = 1; k < m; k++) {
      double next = interest.discount((k + 1.0) / m);
      // Claims are summed by parts, from the number of transitions up to each date.
      addDate(terms.phase() + (double) k / m, onDates ? discount : discount - next);
      discount = next;
    }
    if (!onDates) {
      addDate(terms.phase() + 1, discount);
      GaussNodes.add(first, inSecond, TO_BIRTHDAY);
      GaussNodes.add(first, -inFirst - inSecond, toAnniversary);
    }
  }

  private void addDate(double point, double weight) {
    if (point <= 1) {
      GaussNodes.add(first, weight, weightsInYear(point));
      inFirst += weight;
    } else {
      GaussNodes.add(second, weight, weightsInYear(point - 1));
      inSecond += weight;
    }
  }

  boolean isFor(double force, double laterForce) {
    return interest.force() == force && interest.laterForce() == laterForce;
  }

  /** The policy year across two years of age, each of which is one polynomial. */
  BenefitYears.Year across(MarkovModel model, GaussCollocation early, GaussCollocation late) {
    int states = model.size();
    boolean onDates = terms.timing() == Timing.ON_DATES;
    double force = terms.timing() == Timing.AT_ONCE ? interest.force() : 0;
    double laterForce = terms.timing() == Timing.AT_ONCE ? interest.laterForce() : 0;
    int column = onDates ? 0 : states;
    int count = onDates ? states : states + model.transitions().size();
    double[] earlyPaid = early.changes(first, force, column, count);
    double[] latePaid = late.changes(second, laterForce, column, count);
    for (int state = 0; state < states && onDates; state++) {
      earlyPaid[state * count + state] += inFirst;
      latePaid[state * count + state] += inSecond;
    }
    double[] toBirthday = early.probabilities(TO_BIRTHDAY, force);
    double[] toEnd = late.probabilities(toAnniversary, laterForce);

    // Each row holds the payments and then the probabilities, by state at the first birthday.
    int width = count + states;
    double[] rows = new double[states * width];
    for (int start = 0; start < states; start++) {
      System.arraycopy(earlyPaid, start * count, rows, start * width, count);
      for (int between = 0; between < states; between++) {
        double reached = toBirthday[start * states + between];
        addRow(rows, start * width, reached, latePaid, between * count, count);
        addRow(rows, start * width + count, reached, toEnd, between * states, states);
      }
    }
    early.divide(rows, width, early.probabilities(toAnniversary, force));
    return year(rows, states, count);
  }

  private BenefitYears.Year year(double[] rows, int states, int count) {
    boolean onDates = terms.timing() == Timing.ON_DATES;
    int width = count + states;
    double[][] values = new double[onDates ? 2 * states : count][];
    for (int column = 0; column < values.length; column++) {
      values[column] = new double[states];
    }
    double[] probabilities = new double[states * states];
    for (int start = 0; start < states; start++) {
      for (int state = 0; state < states; state++) {
        probabilities[start * states + state] = notNegative(rows[start * width + count + state]);
      }
      for (int column = 0; column < count; column++) {
        double paid = notNegative(rows[start * width + column]);
        if (onDates) {
          // The anniversaries themselves are added to the dates between them.
          double atEnd = yearDiscount * probabilities[start * states + column];
          values[column][start] = (paid + (start == column ? 1 : 0)) / terms.m();
          values[states + column][start] = (paid + atEnd) / terms.m();
        } else {
          values[column][start] = paid;
        }
      }
    }
    return new BenefitYears.Year(values, probabilities, yearDiscount);
  }

  /** Rounding may take a value that is next to nothing below 0. */
  private static double notNegative(double value) {
    return value < 0 ? 0 : value;
  }
}
