package vitae.life;

/**
 * The payments whose expected value an actuarial function is.
 *
 * @param endows whether the last year's amount is also paid on survival to the end of the term
 * @param discounted false for a probability or an expectation of life
 */
public record Benefit(Timing timing, Amount amount, boolean endows, boolean discounted) {
  /** When payments fall during the term. */
  public enum Timing {
    NEVER,
    IN_ADVANCE,
    IN_ARREARS,
    CONTINUOUSLY,
    AFTER_DEATH,
    AT_DEATH
  }

  /** How the amount moves from year to year. */
  public enum Amount {
    LEVEL,
    INCREASING,
    DECREASING
  }

  static Benefit level(Timing timing) {
    return new Benefit(timing, Amount.LEVEL, false, true);
  }

  Benefit with(Amount other) {
    return new Benefit(timing, other, endows, discounted);
  }

  Benefit endowing() {
    return new Benefit(timing, amount, true, discounted);
  }

  Benefit undiscounted() {
    return new Benefit(timing, amount, endows, false);
  }

  boolean isContinuous() {
    return timing == Timing.CONTINUOUSLY || timing == Timing.AT_DEATH;
  }

  boolean isInsurance() {
    return timing == Timing.AFTER_DEATH || timing == Timing.AT_DEATH;
  }

  /** Whether it is a discounted series of payments on survival. */
  boolean isAnnuity() {
    return discounted && timing != Timing.NEVER && !isInsurance();
  }

  /** The amount after so many whole years of the term; a last part year counts as a year. */
  double amountAfter(int years, double term) {
    return switch (amount) {
      case LEVEL -> 1;
      case INCREASING -> years + 1;
      case DECREASING -> Math.ceil(term) - years;
    };
  }

  /** The amount paid on survival to the end of the term. */
  double maturity(double term) {
    if (!endows || Double.isInfinite(term)) {
      return 0;
    }
    return amount == Amount.INCREASING ? Math.ceil(term) : 1;
  }
}
