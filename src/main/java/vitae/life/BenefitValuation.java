package vitae.life;

import vitae.life.Benefit.Timing;

/** The exact value of a benefit on any status, period by period. */
final class BenefitValuation {
  /** Survival below this share of a piece's opening survival is too steep to integrate at once. */
  private static final double STEEP = 1e-9;

  private static final double SHORTEST_PIECE = 1e-7;

  private final Benefit benefit;
  private final SurvivalCurve curve;
  private final Discount discount;
  private final double term;
  private final Options options;
  private final double start;
  private final double end;

  BenefitValuation(
      Benefit benefit, SurvivalCurve curve, Discount discount, double term, Options options) {
    this.benefit = benefit;
    this.curve = curve;
    this.discount = discount;
    this.term = term;
    this.options = options;
    this.start = options.defer();
    this.end = start + term;
  }

  double value() {
    double sum = 0;
    if (term > 0 && benefit.timing() != Timing.NEVER) {
      sum = benefit.isContinuous() ? continuous() : periodic();
    }
    double maturity = benefit.maturity(term);
    return maturity == 0 ? sum : sum + Math.pow(maturity, options.moment()) * weight(end);
  }

  /**
   * The present value of 1 at t if the status holds. No interest rate is read once it has failed.
   */
  private double weight(double t) {
    double alive = curve.survival(t);
    return alive == 0 ? 0 : alive * discount.to(t);
  }

  private double periodic() {
    int m = options.m();
    double sum = 0;
    for (long k = 0; (double) k / m < term; k++) {
      double from = start + (double) k / m;
      double elapsed = (double) (k + 1) / m;
      double weight = weight(from);
      if (TailCutoff.isNegligible(weight, sum, from, end)) {
        break;
      }
      double amount = benefit.amountAfter((int) (k / m), term);
      if (benefit.timing() == Timing.IN_ADVANCE) {
        sum += amount * weight / m;
      } else if (benefit.timing() == Timing.AFTER_DEATH) {
        double to = start + Math.min(elapsed, term);
        sum += Math.pow(amount, options.moment()) * curve.deaths(from, to) * discount.to(to);
      } else if (elapsed <= term) {
        sum += amount * weight(start + elapsed) / m;
      }
    }
    return sum;
  }

  private double continuous() {
    double sum = 0;
    double from = start;
    while (from < end - Times.TOLERANCE && !TailCutoff.isNegligible(weight(from), sum, from, end)) {
      double alive = curve.survival(from);
      double to = Math.min(end, Math.min(curve.nextJump(from), discount.nextChange(from)));
      while (to - from > SHORTEST_PIECE && curve.survival((from + to) / 2) <= STEEP * alive) {
        to = (from + to) / 2;
      }
      if (curve.survival((from + to) / 2) == 0) {
        // All die at once, as under a constant force where q = 1.
        return benefit.isInsurance() ? sum + discount.to(from) * curve.deaths(from, to) : sum;
      }
      sum += discount.to(from) * piece(from, to, alive);
      from = to;
    }
    return sum;
  }

  /**
   * The value at its start of a piece with no jump of the force and no change of interest inside
   * it.
   */
  private double piece(double from, double to, double alive) {
    double delta = discount.delta(from);
    // Near a limiting age, survival is steep enough to show the rounding of the age itself.
    double negligible = curve.nearsLimit(from) ? 1e-12 * alive : 1e-15 * alive * (to - from);
    if (!benefit.isInsurance()) {
      return Quadrature.piece(
          t -> Math.exp(-delta * (t - from)) * curve.survival(t), from, to, negligible);
    }
    // By parts: the claims as if paid at the end, plus the interest on them meanwhile. This needs
    // no force of mortality, so it holds where survival jumps.
    return Math.exp(-delta * (to - from)) * curve.deaths(from, to)
        + delta
            * Quadrature.piece(
                t -> Math.exp(-delta * (t - from)) * curve.deaths(from, t), from, to, negligible);
  }
}
