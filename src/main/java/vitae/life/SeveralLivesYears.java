package vitae.life;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The policy years of joint lives, last survivors, reversions and contingent claims. Each life's
 * deaths are tabulated from the start of the year to each of its dates, and combined pair by pair.
 */
final class SeveralLivesYears implements PolicyYears {
  private static final int MOST_UNIFORM_LIVES = 3;

  /** How two statuses make one. A reversion holds while the first does and the second does not. */
  private enum Combination {
    JOINT,
    LAST_SURVIVOR,
    REVERSION
  }

  private final List<LifeTable> lives = new ArrayList<>(2);
  private final Table status;

  /** The length of the year whose dates the lives have tabulated. */
  private double length;

  /** Starts after so many years. With a second status, payments wait for its failure. */
  SeveralLivesYears(Basis basis, Status paid, @Nullable Status failed, double start) {
    Status whole = failed == null ? paid : Status.joint(paid, failed);
    Table first = table(basis, paid, whole, start);
    status =
        failed == null
            ? first
            : new PairTable(first, table(basis, failed, whole, start), Combination.REVERSION);
  }

  /**
   * For claims on the death of one life, before or after that of another; both with uniform deaths.
   */
  SeveralLivesYears(
      Basis basis, Status.Life insured, Status.Life other, boolean before, double start) {
    Status whole = Status.joint(insured, other);
    status =
        new ContingentTable(
            lifeTable(basis, insured, whole, start), lifeTable(basis, other, whole, start), before);
  }

  /** Whether a status is made of lives and pairs alone. */
  static boolean covers(Status status) {
    return status instanceof Status.Life
        || (status instanceof Status.Pair pair && covers(pair.first()) && covers(pair.second()));
  }

  private Table table(Basis basis, Status part, Status whole, double start) {
    if (part instanceof Status.Pair pair) {
      return new PairTable(
          table(basis, pair.first(), whole, start),
          table(basis, pair.second(), whole, start),
          pair.joint() ? Combination.JOINT : Combination.LAST_SURVIVOR);
    }
    return lifeTable(basis, (Status.Life) part, whole, start);
  }

  private LifeTable lifeTable(Basis basis, Status.Life life, Status whole, double start) {
    LifeTable table = new LifeTable(basis.policyYears(life, whole, start));
    lives.add(table);
    return table;
  }

  @Override
  public double bound() {
    return status.bound();
  }

  /**
   * NaN also for a year that has an error, or that would warn of closing a table. Whether the value
   * depends on such a year, which another life's death may prevent, is left to the direct sum.
   */
  @Override
  public double next(PaymentDates dates, boolean last) {
    if (dates.length != length) {
      length = dates.length;
      for (LifeTable life : lives) {
        life.tabulate(dates);
      }
    }
    try {
      if (last && dates.paysAtStartOnly()) {
        return dates.certain * survival();
      }
      return status.next() ? dates.certain * status.alive - status.lost(dates) : Double.NaN;
    } catch (LifeException e) {
      return Double.NaN;
    }
  }

  @Override
  public double survival() {
    return status.survival();
  }

  @Override
  public double[] birthdays() {
    double[] times = new double[lives.size()];
    for (int k = 0; k < times.length; k++) {
      times[k] = 1 - lives.get(k).life.entry;
    }
    return times;
  }

  @Override
  public boolean isUniform() {
    boolean uniform = lives.size() <= MOST_UNIFORM_LIVES;
    for (LifeTable table : lives) {
      uniform &= table.life.isUniform();
    }
    return uniform;
  }

  /** A status in one policy year. */
  private abstract static class Table {
    /** The probability that it holds at the start of the year that was read last. */
    double alive;

    abstract double bound();

    /** The probability that it holds at the start of the coming year. */
    abstract double survival();

    /** Reads the coming year and moves on to its end; false if it cannot be tabulated. */
    abstract boolean next();

    /** The probability that it fails between the start of the year that was read and each date. */
    abstract double[] deaths();

    /** The weighted sum of those probabilities. */
    double lost(PaymentDates dates) {
      double[] deaths = deaths();
      double sum = 0;
      for (int j = 0; j < deaths.length; j++) {
        sum += dates.weight(j) * deaths[j];
      }
      return sum;
    }
  }

  /** Its deaths are {@code ofX dx + ofY dy + ofBoth dx dy}, from the deaths of its parts. */
  private static final class PairTable extends Table {
    private final Table x;
    private final Table y;
    private final Combination combination;
    private final double ofBoth;
    private double ofX;
    private double ofY;
    private double[] deaths = {};

    /** For two lives with uniform deaths, the dates for which the sums below were worked out. */
    private @Nullable PaymentDates summed;

    /** Weighted sums of the time lived in x's and y's two years of age, and of its products. */
    private final double[] sums = new double[8];

    PairTable(Table x, Table y, Combination combination) {
      this.x = x;
      this.y = y;
      this.combination = combination;
      this.ofBoth = combination == Combination.JOINT ? -1 : 1;
    }

    @Override
    double bound() {
      double first = x.bound();
      double second = y.bound();
      return combination == Combination.LAST_SURVIVOR
          ? first + second
          : combination == Combination.JOINT ? first * second : first;
    }

    @Override
    double survival() {
      return combine(x.survival(), y.survival());
    }

    private double combine(double first, double second) {
      return combination == Combination.LAST_SURVIVOR
          ? first + (1 - first) * second
          : first * (combination == Combination.JOINT ? second : 1 - second);
    }

    @Override
    boolean next() {
      if (!x.next() || !y.next()) {
        return false;
      }
      alive = combine(x.alive, y.alive);
      ofX = combination == Combination.JOINT ? y.alive : 1 - y.alive;
      ofY = combination == Combination.LAST_SURVIVOR ? 1 - x.alive : -ofBoth * x.alive;
      return true;
    }

    @Override
    double[] deaths() {
      double[] dx = x.deaths();
      double[] dy = y.deaths();
      deaths = deaths.length == dx.length ? deaths : new double[dx.length];
      for (int j = 0; j < dx.length; j++) {
        deaths[j] = ofX * dx[j] + (ofY + ofBoth * dx[j]) * dy[j];
      }
      return deaths;
    }

    @Override
    double lost(PaymentDates dates) {
      if (!(x instanceof LifeTable a && y instanceof LifeTable b && a.uniform && b.uniform)) {
        return super.lost(dates);
      }
      if (!dates.equals(summed)) {
        sum(dates, a, b);
      }
      double[] s = sums;
      return ofX * (a.firstRate * s[0] + a.secondRate * s[1])
          + ofY * (b.firstRate * s[2] + b.secondRate * s[3])
          + ofBoth
              * (a.firstRate * (b.firstRate * s[4] + b.secondRate * s[5])
                  + a.secondRate * (b.firstRate * s[6] + b.secondRate * s[7]));
    }

    private void sum(PaymentDates dates, LifeTable a, LifeTable b) {
      summed = dates;
      Arrays.fill(sums, 0);
      for (int j = 0; j < dates.count(); j++) {
        double weight = dates.weight(j);
        double first = weight * a.inFirst[j];
        double second = weight * a.inSecond[j];
        sums[0] += first;
        sums[1] += second;
        sums[2] += weight * b.inFirst[j];
        sums[3] += weight * b.inSecond[j];
        sums[4] += first * b.inFirst[j];
        sums[5] += first * b.inSecond[j];
        sums[6] += second * b.inFirst[j];
        sums[7] += second * b.inSecond[j];
      }
    }
  }

  /**
   * Its deaths are those of x while y is alive or, unless {@code before}, dead. Both have uniform
   * deaths, so the probability that y dies first is a sum of products of their rates.
   */
  private static final class ContingentTable extends Table {
    private final LifeTable x;
    private final LifeTable y;
    private final boolean before;

    ContingentTable(LifeTable x, LifeTable y, boolean before) {
      this.x = x;
      this.y = y;
      this.before = before;
    }

    @Override
    double bound() {
      return before ? x.bound() * y.bound() : x.bound();
    }

    /** A contingent insurance pays nothing on survival. */
    @Override
    double survival() {
      return Double.NaN;
    }

    @Override
    boolean next() {
      return x.next() && y.next();
    }

    @Override
    double[] deaths() {
      double[] deaths = x.deaths();
      for (int j = 0; j < deaths.length; j++) {
        double early = yearsDead(x.inFirst[j]);
        double late = yearsDead(x.inFirst[j] + x.inSecond[j]) - early;
        double both = x.firstRate * early + x.secondRate * late;
        deaths[j] = before ? y.alive * deaths[j] - both : (1 - y.alive) * deaths[j] + both;
      }
      return deaths;
    }

    /** The integral, from the start of the year to t, of the deaths of y since that start. */
    private double yearsDead(double t) {
      double early = t < y.birthday ? t : y.birthday;
      double late = t - early;
      return y.firstRate * early * (early / 2 + late) + y.secondRate * late * late / 2;
    }
  }

  private static final class LifeTable extends Table {
    private final OneLifeYears life;
    private final boolean uniform;
    private double length;

    /** The time from the start of the policy year to the birthday. */
    private double birthday;

    /** The time from the start of the policy year to each date, within each year of age. */
    private double[] inFirst = {};

    private double[] inSecond = {};
    private boolean needsFirst;
    private boolean needsSecond;

    /** Under uniform deaths, the deaths for each year lived in the first and the second. */
    private double firstRate;

    private double secondRate;

    /** Otherwise, each date's point in its year of age, and each term of a polynomial there. */
    private double[] points = {};

    private double[][] terms = {};

    /** The number of dates before the birthday. */
    private int early;

    private double[] deaths = {};

    LifeTable(OneLifeYears life) {
      this.life = life;
      this.uniform = life.isUniform();
    }

    void tabulate(PaymentDates dates) {
      int count = dates.count();
      length = dates.length;
      birthday = 1 - life.entry;
      inFirst = new double[count];
      inSecond = new double[count];
      points = uniform ? points : new double[count];
      needsFirst = life.entry > 0;
      needsSecond = false;
      early = 0;
      for (int j = 0; j < count; j++) {
        double point = Times.snap(life.entry + dates.time(j));
        inFirst[j] = (point < 1 ? point : 1) - life.entry;
        inSecond[j] = point > 1 ? point - 1 : 0;
        needsFirst |= point > 0 && point < 1;
        needsSecond |= point > 1;
        early += point < 1 ? 1 : 0;
        if (!uniform) {
          points[j] = point < 1 ? point : point - 1;
        }
      }
      if (!uniform) {
        terms = new double[0][];
        deaths = new double[count];
      }
    }

    @Override
    double bound() {
      return life.lives;
    }

    @Override
    double survival() {
      return life.survival();
    }

    @Override
    boolean next() {
      double lives = life.lives;
      if (lives == 0) {
        alive = 0;
        firstRate = 0;
        secondRate = 0;
        Arrays.fill(deaths, 0);
        return true;
      }
      if (life.years.warnsOfClosing(life.birthday)) {
        return false;
      }
      YearOfAge year = life.years.year(life.birthday);
      double p = needsSecond ? year.p() : 0;
      if (p != 0 && life.years.warnsOfClosing(life.birthday + 1)) {
        return false;
      }
      if (uniform) {
        firstRate = lives * year.q();
        secondRate = p == 0 ? 0 : lives * p * life.years.year(life.birthday + 1).q();
        alive = lives - firstRate * life.entry;
      } else if (!fill(year.q(), p)) {
        return false;
      }
      life.moveOn(length);
      return true;
    }

    /** Where every date is a birthday the rule has no bearing, and must give no warning. */
    private boolean fill(double q, double p) {
      YearPolynomial first = needsFirst ? life.polynomial(life.birthday) : YearPolynomial.NO_DEATHS;
      YearPolynomial second =
          p == 0 ? YearPolynomial.NO_DEATHS : life.polynomial(life.birthday + 1);
      if (first == null || second == null) {
        return false;
      }
      double before = first.dead(life.entry);
      alive = life.lives * (1 - before);
      if (terms.length < first.terms() || terms.length < second.terms()) {
        terms =
            YearPolynomial.termsAt(
                points, Math.max(first.termsToPrepare(), second.termsToPrepare()));
      }
      Arrays.fill(deaths, 0, early, -life.lives * before);
      Arrays.fill(deaths, early, deaths.length, life.lives * (q - before));
      first.addDeaths(deaths, life.lives, terms, 0, early);
      second.addDeaths(deaths, life.lives * p, terms, early, deaths.length);
      return true;
    }

    @Override
    double[] deaths() {
      if (uniform) {
        deaths = deaths.length == inFirst.length ? deaths : new double[inFirst.length];
        for (int j = 0; j < deaths.length; j++) {
          deaths[j] = firstRate * inFirst[j] + secondRate * inSecond[j];
        }
      }
      return deaths;
    }
  }
}
