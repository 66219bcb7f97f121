package vitae.life;

/** When a sum over future years may stop, though some lives remain. */
final class TailCutoff {
  /** A term this small beside the sum cannot alter it. */
  static final double NEGLIGIBLE = 1e-18;

  private static final int MOST_YEARS = 200_000;

  /** A shorter term is summed to its end. */
  static final int LONG_TERM = 1000;

  /** A sum whose terms have not halved by now would not settle within the most years. */
  private static final int HALF_LIFE_LIMIT = 3000;

  private TailCutoff() {}

  /**
   * Whether the rest cannot alter the sum.
   *
   * @param weight the value now of 1 paid if the status holds after so many years
   */
  static boolean isNegligible(double weight, double sum, double years, double term) {
    if (weight < Double.MIN_NORMAL) {
      return true;
    }
    if (term <= LONG_TERM) {
      return false;
    }
    if (term == Basis.NO_TERM && years > HALF_LIFE_LIMIT && weight > 0.5) {
      throw endless();
    }
    requireWithinReach(years);
    return weight * (years + 1) <= NEGLIGIBLE * Math.abs(sum);
  }

  static void requireWithinReach(double years) {
    if (years > MOST_YEARS) {
      throw endless();
    }
  }

  private static LifeException endless() {
    return new LifeException(
        "this value does not converge: deaths and interest never wear the payments down",
        "give it a term, or give the mortality a last age with `ages = ...`");
  }
}
