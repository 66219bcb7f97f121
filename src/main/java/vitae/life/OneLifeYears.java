package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Timing;

/**
 * The policy years of one life. A year of age is read only if the value depends on it, since
 * reading it may give an error or a warning.
 */
final class OneLifeYears implements PolicyYears {
  private final MortalityYears years;
  private final YearOfAge.Interpolation interpolation;
  private final PaymentWeights weights;
  private final double entry;
  private final boolean paysOnBirthdayOnly;
  private int birthday;

  /** The lives at that birthday, for each one at the date of valuation; NaN if not known. */
  private double lives;

  /** The polynomial of the year from that birthday, if it has been read. */
  private @Nullable YearPolynomial current;

  /** Starts at an age which the life has reached with the probability {@code alive}. */
  OneLifeYears(
      MortalityYears years,
      YearOfAge.Interpolation interpolation,
      double age,
      double alive,
      Timing timing,
      PaymentWeights weights) {
    this.years = years;
    this.interpolation = interpolation;
    this.weights = weights;
    this.birthday = (int) age;
    this.entry = age - birthday;
    this.paysOnBirthdayOnly = timing == Timing.IN_ADVANCE && !weights.needsFirst();
    this.lives = alive / fromBirthday();
  }

  @Override
  public double bound() {
    return lives;
  }

  @Override
  public double next(boolean last) {
    if (last && paysOnBirthdayOnly) {
      return lives;
    }
    YearOfAge year = years.year(birthday);
    double value = 0;
    if (weights.needsFirst()) {
      YearPolynomial first = current == null ? year.polynomial(interpolation) : current;
      if (first == null) {
        return Double.NaN;
      }
      value -= weights.lostInFirst(first);
    }
    double p = year.p();
    current = null;
    if (weights.needsSecond() && p != 0) {
      YearPolynomial second = years.year(birthday + 1).polynomial(interpolation);
      if (second == null) {
        return Double.NaN;
      }
      value -= p * weights.lostInSecond(second);
      current = second;
    }
    value = lives * (weights.byBirthday(year.q()) + value);
    lives *= p;
    birthday++;
    return value;
  }

  @Override
  public double survival() {
    return lives == 0 ? 0 : lives * fromBirthday();
  }

  /** Survival from the birthday to the start of the policy year. */
  private double fromBirthday() {
    if (entry == 0) {
      return 1;
    }
    current = current == null ? years.year(birthday).polynomial(interpolation) : current;
    double survival = current == null ? 0 : 1 - current.dead(entry);
    return survival < YearPolynomial.LEAST_SURVIVAL ? Double.NaN : survival;
  }
}
