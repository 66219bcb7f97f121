package vitae.life;

import org.jspecify.annotations.Nullable;

/**
 * The policy years of a life in a decrement table. A year of age is read only if the value depends
 * on it, since reading it may give an error or a warning.
 */
final class DecrementPolicyYears implements PolicyYears {
  private final DecrementCurve curve;

  /** The cause whose exits start or stop the payments. */
  private final int cause;

  private final int firstBirthday;

  /** The birthday on or before the start of the coming policy year, and the time since then. */
  private int birthday;

  private double entry;

  /** The lives at that birthday, for each one at the date of valuation; NaN if not known. */
  private double lives;

  /** The share of them who reach the next birthday, once the year has been valued. */
  private double staying;

  /** The exits of the year of age after that birthday, if the year before has read them. */
  private DecrementYear.@Nullable Exits ahead;

  /** Starts so many years on, which the life reaches with the probability {@code alive}. */
  DecrementPolicyYears(DecrementCurve curve, boolean isInsurance, double start, double alive) {
    double age = Times.snap(curve.age() + start);
    this.curve = curve;
    this.cause = isInsurance ? curve.cause() : Decrements.ANY;
    this.firstBirthday = (int) age;
    this.birthday = firstBirthday;
    this.entry = age - birthday;
    double left = fromBirthday();
    this.lives = left < YearPolynomial.LEAST_SURVIVAL ? Double.NaN : alive / left;
  }

  @Override
  public double bound() {
    return lives;
  }

  @Override
  public double next(PaymentDates dates, boolean last) {
    if (last && dates.paysAtStartOnly() && entry == 0) {
      return dates.certain * lives;
    }
    double value;
    try {
      value = perLifeAtBirthday(dates);
    } catch (LifeException e) {
      // The direct sum gives the error, unless it finds that the rest is negligible.
      return Double.NaN;
    }
    // An annuity that nearly all lose at once would be left with few digits.
    if (Double.isNaN(value)
        || (birthday == firstBirthday && value < YearPolynomial.LEAST_SURVIVAL * dates.certain)) {
      return Double.NaN;
    }
    value *= lives;
    entry = dates.length == 1 ? entry : Times.snap(entry + dates.length);
    if (dates.length == 1 || entry >= 1) {
      lives *= staying;
      birthday++;
      entry -= (int) entry;
    }
    return value;
  }

  private double perLifeAtBirthday(PaymentDates dates) {
    PaymentWeights weights = dates.forEntry(entry);
    DecrementYear.Exits first = ahead == null ? curve.year(birthday).exitsOf(cause) : ahead;
    ahead = null;
    // Those who leave on the birthday have left before any date but the birthday itself.
    double afterOpening = entry == 0 ? weights.withinFirst + weights.afterBirthday : dates.certain;
    double lost = first.opening * afterOpening + first.later * weights.afterBirthday;
    if (weights.needsFirst) {
      YearPolynomial spread = first.spread();
      lost += spread == null ? Double.NaN : weights.lostInFirst(spread);
    }
    staying = first.staying;
    if (weights.needsSecond && staying != 0) {
      DecrementYear.Exits second = curve.year(birthday + 1).exitsOf(cause);
      ahead = second;
      YearPolynomial spread = second.spread();
      lost +=
          spread == null
              ? Double.NaN
              : staying * (second.opening * weights.withinSecond + weights.lostInSecond(spread));
    }
    return dates.certain - lost;
  }

  @Override
  public double survival() {
    return lives == 0 ? 0 : lives * fromBirthday();
  }

  @Override
  public double[] birthdays() {
    return new double[] {1 - entry};
  }

  @Override
  public boolean isUniform() {
    return curve.isUniform();
  }

  private double fromBirthday() {
    return entry == 0 ? 1 : curve.year(birthday).survival(entry);
  }
}
