package vitae.life;

/**
 * The condition that a second, independent status puts on a payment: that it still holds if {@code
 * before}, and else that it has failed.
 */
record Contingency(SurvivalCurve other, boolean before) {
  /** The trapezoid rule is refined to 2^4 steps before a range is split. */
  private static final int HALVINGS = 4;

  private static final double SHORTEST_PIECE = 1e-7;

  /** The probability that the condition is met at t. */
  double probability(double t) {
    return before ? other.survival(t) : 1 - other.survival(t);
  }

  /** An upper bound on the probability that it is met at any time from t on. */
  double bound(double t) {
    return before ? other.survival(t) : 1;
  }

  /**
   * The value at {@code from} of 1 paid when {@code insured} fails, if that is by {@code to} and
   * the condition is then met. At a force of interest of 0 it is a probability.
   */
  double claims(SurvivalCurve insured, double from, double to, double delta) {
    double sum = 0;
    double a = from;
    while (a < to - Times.TOLERANCE && insured.survival(a) * bound(a) != 0) {
      double b = Math.min(to, Math.min(insured.nextJump(a), other.nextJump(a)));
      // A fractional rule can give negative deaths in part of a year.
      double tolerance = 1e-13 * Math.abs(insured.deaths(a, b)) + 1e-15 * insured.survival(a);
      sum += Math.exp(-delta * (a - from)) * piece(insured, a, b, delta, tolerance);
      a = b;
    }
    return sum;
  }

  /**
   * Integrates the discounted probability of the condition against the deaths, by Romberg's method.
   * This needs no force of mortality, so it holds where survival jumps. Where both statuses fail at
   * one instant, each is first in half of the cases.
   */
  private double piece(SurvivalCurve insured, double a, double b, double delta, double tolerance) {
    int points = 1 << HALVINGS;
    double[] paid = new double[points + 1];
    double[] dead = new double[points + 1];
    double[] estimates = new double[HALVINGS + 1];
    paid[0] = probability(a);
    for (int level = 0; level <= HALVINGS; level++) {
      int stride = points >> level;
      for (int k = stride; k <= points; k += 2 * stride) {
        double t = k == points ? b : a + (b - a) * k / points;
        paid[k] = Math.exp(-delta * (t - a)) * probability(t);
        dead[k] = insured.deaths(a, t);
      }
      for (int k = stride; k <= points; k += stride) {
        estimates[level] += (paid[k - stride] + paid[k]) / 2 * (dead[k] - dead[k - stride]);
      }
      double previous = estimates[0];
      for (int j = level - 1; j >= 0; j--) {
        estimates[j] =
            estimates[j + 1] + (estimates[j + 1] - estimates[j]) / ((1 << (2 * (level - j))) - 1);
      }
      if (b - a < SHORTEST_PIECE || (level > 1 && Math.abs(estimates[0] - previous) <= tolerance)) {
        return estimates[0];
      }
    }
    double middle = (a + b) / 2;
    return piece(insured, a, middle, delta, tolerance)
        + Math.exp(-delta * (middle - a)) * piece(insured, middle, b, delta, tolerance);
  }
}
