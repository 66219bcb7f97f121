package vitae.life;

import vitae.life.Benefit.Timing;

/**
 * One policy year's payments, as weights on the survival of one life. The year starts at a point of
 * one year of age and runs into the next. The weights are the same for every policy year, so each
 * year's value is a short product with the coefficients of two {@link YearPolynomial}s.
 */
final class PaymentWeights {
  private final Timing timing;
  private final int m;
  private final double entry;
  private final double delta;

  /** The sum of the weights from the birthday on. */
  private double afterBirthday;

  private double total;

  /** The weighted sums of each term, before the birthday and after it. */
  private double[] first;

  private double[] second;
  private boolean needsFirst;
  private boolean needsSecond;

  /**
   * @param entry the point of the year of age at which each policy year starts
   * @param delta the force of interest
   */
  PaymentWeights(Timing timing, int m, double entry, double delta) {
    this.timing = timing;
    this.m = m;
    this.entry = entry;
    this.delta = delta;
    first = new double[1];
    second = new double[1];
    addPayments();
  }

  boolean serves(int otherM, double otherEntry, double otherDelta) {
    return m == otherM && entry == otherEntry && delta == otherDelta;
  }

  /** The value of the year's payments if nobody dies. */
  double certain() {
    return total;
  }

  /** Whether the value depends on survival to points within the first year of age. */
  boolean needsFirst() {
    return needsFirst;
  }

  /** Likewise for the second. */
  boolean needsSecond() {
    return needsSecond;
  }

  /** The value for each life at the first birthday, if lives die only on reaching the second. */
  double byBirthday(double q) {
    return total - q * afterBirthday;
  }

  /** What the deaths within the first year of age take from that. */
  double lostInFirst(YearPolynomial year) {
    extendFor(year);
    return year.dead(first);
  }

  /** Likewise within the second, for each life that starts it. */
  double lostInSecond(YearPolynomial year) {
    extendFor(year);
    return year.dead(second);
  }

  /** Each sum is the same whether or not the higher ones are worked out with it. */
  private void extendFor(YearPolynomial year) {
    if (!year.isLinear() && first.length == 1) {
      first = new double[YearPolynomial.MOST_TERMS];
      second = new double[YearPolynomial.MOST_TERMS];
      addPayments();
    }
  }

  private void addPayments() {
    total = 0;
    afterBirthday = 0;
    if (timing == Timing.CONTINUOUSLY || timing == Timing.AT_DEATH) {
      addContinuous(0, 1 - entry);
      if (entry > 0) {
        addContinuous(1 - entry, 1);
      }
    } else if (timing != Timing.NEVER) {
      addPeriodic();
    }
    if (timing == Timing.AFTER_DEATH || timing == Timing.AT_DEATH) {
      total = 0;
    }
  }

  private void addPeriodic() {
    double v = Math.exp(-delta / m);
    double discount = 1;
    for (int j = 0; j < m; j++) {
      double from = Times.snap(entry + (double) j / m);
      double to = Times.snap(entry + (double) (j + 1) / m);
      if (timing == Timing.IN_ADVANCE) {
        add(from, discount / m);
      } else if (timing == Timing.IN_ARREARS) {
        add(to, discount * v / m);
      } else {
        add(from, discount * v);
        add(to, -discount * v);
      }
      discount *= v;
    }
  }

  /** A claim is integrated by parts: v^t S(t) at the ends, less delta times the annuity. */
  private void addContinuous(double from, double to) {
    double factor = timing == Timing.AT_DEATH ? -delta : 1;
    GaussNodes nodes = Gauss.NODES;
    for (int k = 0; k < nodes.size(); k++) {
      double t = from + (to - from) * nodes.node(k);
      add(entry + t, factor * (to - from) * nodes.weight(k) * Math.exp(-delta * t));
    }
    if (timing == Timing.AT_DEATH) {
      add(Times.snap(entry + from), Math.exp(-delta * from));
      add(Times.snap(entry + to), -Math.exp(-delta * to));
    }
  }

  /** Adds a weight on survival to a point, in years from the first birthday. */
  private void add(double point, double weight) {
    total += weight;
    if (point >= 1) {
      afterBirthday += weight;
    }
    if (point > 1) {
      needsSecond = true;
      YearPolynomial.addTerms(second, weight, point - 1);
    } else if (point > 0 && point < 1) {
      needsFirst = true;
      YearPolynomial.addTerms(first, weight, point);
    }
  }

  /** Made only when a continuous value is asked for. */
  private static final class Gauss {
    static final GaussNodes NODES = new GaussNodes(16);
  }
}
