package vitae.life;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Timing;

/**
 * The policy years of joint lives, last survivors and reversions, with m periods to a year. Each
 * life's survival is tabulated at the year's dates, and combined as in {@link SurvivalCurve}.
 */
final class SeveralLivesYears implements PolicyYears {
  private final Basis basis;
  private final Status whole;
  private final Timing timing;
  private final int m;
  private final double start;
  private final Table status;

  /** For a reversionary annuity, the status that must have failed. */
  private final @Nullable Table failed;

  /** The value of each period's payment at the start of the year. */
  private final double[] payments;

  private double bound = 1;

  /** Starts after {@code start} years, at the force of interest {@code delta}. */
  SeveralLivesYears(
      Basis basis, Status status, Timing timing, Options options, double start, double delta) {
    Options.Order order = options.order();
    this.basis = basis;
    this.whole = order == null ? status : Status.joint(status, order.other());
    this.timing = timing;
    this.m = options.m();
    this.start = start;
    this.status = table(status);
    this.failed = order == null ? null : table(order.other());
    this.payments = new double[m];
    double v = Math.exp(-delta / m);
    double payment = (timing == Timing.IN_ADVANCE ? 1 : v) / (timing == Timing.AFTER_DEATH ? 1 : m);
    for (int j = 0; j < m; j++) {
      payments[j] = payment;
      payment *= v;
    }
  }

  /** Whether a status is made of lives and pairs alone. */
  static boolean covers(Status status) {
    return status instanceof Status.Life
        || (status instanceof Status.Pair pair && covers(pair.first()) && covers(pair.second()));
  }

  private Table table(Status part) {
    return part instanceof Status.Pair pair
        ? new PairTable(table(pair.first()), table(pair.second()), pair.joint())
        : new LifeTable((Status.Life) part);
  }

  @Override
  public double bound() {
    return bound;
  }

  @Override
  public double next(boolean last) {
    if (!status.fill() || (failed != null && !failed.fill())) {
      return Double.NaN;
    }
    double[] paid = timing == Timing.AFTER_DEATH ? status.deaths : status.survival;
    int shift = timing == Timing.IN_ARREARS ? 1 : 0;
    double value = 0;
    for (int j = 0; j < m; j++) {
      double due = failed == null ? 1 : 1 - failed.survival[j + shift];
      value += payments[j] * paid[j + shift] * due;
    }
    bound = status.survival[m];
    return value;
  }

  @Override
  public double survival() {
    return Double.NaN;
  }

  /** Survival to each date of a policy year, and for an insurance the deaths in each period. */
  private abstract class Table {
    final double[] survival = new double[m + 1];
    final double[] deaths = new double[timing == Timing.AFTER_DEATH ? m : 0];

    /** Moves on to the next policy year; false if it cannot be tabulated. */
    abstract boolean fill();
  }

  private final class PairTable extends Table {
    private final Table x;
    private final Table y;
    private final boolean joint;

    PairTable(Table x, Table y, boolean joint) {
      this.x = x;
      this.y = y;
      this.joint = joint;
    }

    @Override
    boolean fill() {
      if (!x.fill() || !y.fill()) {
        return false;
      }
      for (int j = 0; j < survival.length; j++) {
        double first = x.survival[j];
        survival[j] = joint ? first * y.survival[j] : first + (1 - first) * y.survival[j];
      }
      for (int j = 0; j < deaths.length; j++) {
        deaths[j] =
            joint
                ? x.deaths[j] * y.survival[j] + x.survival[j + 1] * y.deaths[j]
                : x.deaths[j] * (1 - y.survival[j + 1]) + (1 - x.survival[j]) * y.deaths[j];
      }
      return true;
    }
  }

  private final class LifeTable extends Table {
    private final MortalityYears years;
    private final YearOfAge.Interpolation interpolation;

    /** Each date, in years from the birthday before the policy year. */
    private final double[] points = new double[m + 1];

    /** The polynomials' terms at each date; empty while deaths have been uniform. */
    private double[][] terms = {};

    private int birthday;

    /** The lives at that birthday, for each one at the date of valuation; NaN if not known. */
    private double lives;

    LifeTable(Status.Life life) {
      years = basis.mortalityOf(life).yearsOf(life);
      interpolation = basis.interpolation(life, whole, true);
      double age = Times.snap(life.attainedAge() + start);
      birthday = (int) age;
      for (int j = 0; j <= m; j++) {
        points[j] = Times.snap(age - birthday + (double) j / m);
      }
      lives =
          start == 0 ? 1 : new LifeCurve(years, interpolation, life.attainedAge()).survival(start);
      if (lives != 0 && points[0] != 0) {
        YearPolynomial year = polynomial(birthday);
        double entering = year == null ? 0 : 1 - year.dead(points[0]);
        lives = entering < YearPolynomial.LEAST_SURVIVAL ? Double.NaN : lives / entering;
      }
    }

    /**
     * Null also past the end of the table, and for a year that has an error. Whether the value
     * depends on such a year, which another life's death may prevent, is left to the direct sum.
     */
    private @Nullable YearPolynomial polynomial(int age) {
      try {
        if (age > years.lastAge()) {
          return null;
        }
        // Where every date is a birthday the rule has no bearing, and must give no warning.
        YearOfAge year = years.year(age);
        return m == 1 && points[0] == 0
            ? YearPolynomial.uniform(year.q())
            : year.polynomial(interpolation);
      } catch (LifeException e) {
        return null;
      }
    }

    @Override
    boolean fill() {
      if (lives == 0) {
        Arrays.fill(survival, 0);
        Arrays.fill(deaths, 0);
        return true;
      }
      YearPolynomial first = Double.isNaN(lives) ? null : polynomial(birthday);
      if (first == null) {
        return false;
      }
      YearOfAge year = years.year(birthday);
      double p = year.p();
      double q = year.q();
      YearPolynomial second = p == 0 || points[m] == 1 ? first : polynomial(birthday + 1);
      if (second == null) {
        return false;
      }
      double before = 0;
      for (int j = 0; j <= m; j++) {
        double dead = points[j] < 1 ? dead(first, j, 0) : q + p * dead(second, j, 1);
        survival[j] = lives * (1 - dead);
        if (j > 0 && deaths.length > 0) {
          deaths[j - 1] = lives * (dead - before);
        }
        before = dead;
      }
      lives *= p;
      birthday++;
      return true;
    }

    /** The probability of dying by a date, from the birthday so many years on. */
    private double dead(YearPolynomial year, int date, int birthdays) {
      if (year.isLinear()) {
        return year.dead(points[date] - birthdays);
      }
      if (terms.length == 0) {
        terms = new double[m + 1][YearPolynomial.MOST_TERMS];
        for (int j = 0; j <= m; j++) {
          YearPolynomial.addTerms(terms[j], 1, points[j] < 1 ? points[j] : points[j] - 1);
        }
      }
      return year.dead(terms[date]);
    }
  }
}
