package vitae.life;

import org.jspecify.annotations.Nullable;

/**
 * The policy years of one life. A year of age is read only if the value depends on it, since
 * reading it may give an error or a warning.
 */
final class OneLifeYears implements PolicyYears {
  final MortalityYears years;
  private final YearOfAge.Interpolation interpolation;
  private final boolean uniform;

  /** The birthday on or before the start of the coming policy year, and the time since then. */
  int birthday;

  double entry;

  /** The lives at that birthday, for each one at the date of valuation; NaN if not known. */
  double lives;

  /** Starts at an age which the life has reached with the probability {@code alive}. */
  OneLifeYears(
      MortalityYears years, YearOfAge.Interpolation interpolation, double age, double alive) {
    this.years = years;
    this.interpolation = interpolation;
    this.uniform = years.hasUniformDeaths(interpolation.rule());
    this.birthday = (int) age;
    this.entry = age - birthday;
    this.lives = alive == 0 ? 0 : alive / fromBirthday();
  }

  @Override
  public double bound() {
    return lives;
  }

  @Override
  public double next(PaymentDates dates, boolean last) {
    if (last && dates.paysAtStartOnly() && entry == 0) {
      double value = dates.certain * lives;
      // The year's rate is not to be read, so survival to its end is not at hand.
      lives = Double.NaN;
      return value;
    }
    PaymentWeights weights = dates.forEntry(entry);
    YearOfAge year = years.year(birthday);
    double p = year.p();
    double lost = year.q() * (uniform ? weights.perFirstRate : weights.afterBirthday);
    if (weights.needsFirst && !uniform) {
      YearPolynomial first = year.polynomial(interpolation);
      if (first == null) {
        return Double.NaN;
      }
      lost += weights.lostInFirst(first);
    }
    if (weights.needsSecond && p != 0) {
      lost += p * lostInSecond(weights);
    }
    double value = lives * (dates.certain - lost);
    moveOn(dates.length);
    return value;
  }

  private double lostInSecond(PaymentWeights weights) {
    if (uniform) {
      return years.year(birthday + 1).q() * weights.perSecondRate;
    }
    YearPolynomial second = polynomial(birthday + 1);
    return second == null ? Double.NaN : weights.lostInSecond(second);
  }

  /** Moves to the end of a policy year of this length. */
  void moveOn(double length) {
    if (length < 1) {
      entry = Times.snap(entry + length);
      if (entry < 1) {
        return;
      }
      entry--;
    }
    lives = lives == 0 ? 0 : lives * years.year(birthday).p();
    birthday++;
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
    return uniform;
  }

  @Nullable YearPolynomial polynomial(int age) {
    return years.year(age).polynomial(interpolation);
  }

  /** Survival from the birthday to the start of the policy year. */
  private double fromBirthday() {
    if (entry == 0) {
      return 1;
    }
    double survival;
    if (uniform) {
      survival = 1 - entry * years.year(birthday).q();
    } else {
      YearPolynomial year = polynomial(birthday);
      survival = year == null ? 0 : 1 - year.dead(entry);
    }
    return survival < YearPolynomial.LEAST_SURVIVAL ? Double.NaN : survival;
  }
}
