package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Timing;

/** The exact value of a benefit on any status, period by period. Each object gives one value. */
final class BenefitValuation {
  /** Survival below this share of a piece's opening survival is too steep to integrate at once. */
  private static final double STEEP = 1e-9;

  private static final double SHORTEST_PIECE = 1e-7;

  /** In a shorter piece, the points that test a quadrature would count as the piece's ends. */
  private static final double SHORTEST_TESTED = 0.01;

  private final Benefit benefit;
  private final SurvivalCurve curve;
  private final @Nullable Contingency contingency;
  private final Discount discount;
  private final double term;
  private final Options options;
  private final double start;
  private final double end;
  private final double logGrowth;

  /** Null for a mean, and for a single payment, whose moments come from the discount. */
  private final @Nullable AnnuityMoments moments;

  BenefitValuation(
      Benefit benefit,
      SurvivalCurve curve,
      @Nullable Contingency contingency,
      Discount discount,
      double term,
      Options options) {
    this.benefit = benefit;
    this.curve = curve;
    this.contingency = contingency;
    this.discount = discount;
    this.term = term;
    this.options = options;
    this.start = options.defer();
    this.end = start + term;
    this.logGrowth = options.growth() == 0 ? 0 : Math.log1p(options.growth());
    this.moments =
        benefit.isAnnuity() && options.moment() > 1 ? new AnnuityMoments(options.moment()) : null;
  }

  double value() {
    return valueAfter(0, 0);
  }

  /** The value, given that of the first whole years of the term. */
  double valueAfter(int yearsValued, double theirValue) {
    double sum = theirValue;
    if (term > yearsValued && benefit.timing() != Timing.NEVER) {
      sum = addYears(yearsValued, term, sum);
    }
    double maturity = benefit.maturity(term);
    if (maturity == 0) {
      return sum;
    }
    double lastYear = Math.max(0, Math.ceil(term) - 1);
    return sum + options.toMoment(maturity) * weight(curve.survival(end), end, lastYear);
  }

  /** Adds to a sum the payments from one whole year of the term to another, or to its end. */
  double addYears(int from, double to, double sum) {
    return benefit.isContinuous() ? continuous(from, start + to, sum) : periodic(from, to, sum);
  }

  /** The present value of 1 at t, grown for so many years. */
  private double grown(double t, double years) {
    return discount.to(t, years * logGrowth);
  }

  /** The same times a probability. No interest rate is read where that is 0. */
  private double weight(double probability, double t, double years) {
    return probability == 0 ? 0 : probability * grown(t, years);
  }

  /** The probability that a payment at t is not stopped by the failure of the status. */
  private double alive(double t, boolean guaranteed) {
    return curve.survival(guaranteed ? start : t);
  }

  /** The probability that the second status, if there is one, allows a payment at t. */
  private double due(double t) {
    return contingency == null ? 1 : contingency.probability(t);
  }

  /** Whether nothing from t on can alter the sum, given the weight of a payment then. */
  private boolean isSpent(double weight, double sum, double t) {
    double most = contingency == null || weight == 0 ? weight : weight * contingency.bound(t);
    return TailCutoff.isNegligible(most, sum, t, end);
  }

  private double periodic(int yearsValued, double until, double theirValue) {
    int m = options.m();
    double sum = theirValue;
    for (long k = (long) yearsValued * m; (double) k / m < until; k++) {
      double from = start + (double) k / m;
      double elapsed = (double) (k + 1) / m;
      int years = (int) (k / m);
      double alive = alive(from, (double) k / m < options.certain());
      double weight = weight(alive, from, years);
      if (isSpent(weight, sum, from)) {
        break;
      }
      double amount = benefit.amountAfter(years, term);
      if (benefit.timing() == Timing.IN_ADVANCE) {
        sum += instalment(amount, alive, weight, from);
      } else if (benefit.timing() == Timing.AFTER_DEATH) {
        double to = start + Math.min(elapsed, term);
        double deaths =
            contingency == null ? curve.deaths(from, to) : contingency.claims(curve, from, to, 0);
        sum += options.toMoment(amount) * deaths * grown(to, years);
      } else if (elapsed <= term) {
        double to = start + elapsed;
        double left = alive(to, elapsed <= options.certain());
        sum += instalment(amount, left, weight(left, to, years), to);
      }
    }
    return sum;
  }

  /** What one of the m instalments of a yearly amount adds to the value. */
  private double instalment(double amount, double alive, double weight, double t) {
    if (alive == 0) {
      return 0;
    }
    return moments == null
        ? amount * weight / options.m() * due(t)
        : alive * moments.pay(amount * weight / alive / options.m(), due(t));
  }

  private double continuous(int yearsValued, double stop, double theirValue) {
    boolean steps = benefit.amount() != Benefit.Amount.LEVEL || logGrowth != 0;
    double guaranteeEnd = start + options.certain();
    double sum = theirValue;
    double from = start + yearsValued;
    while (from < stop - Times.TOLERANCE) {
      int years = Times.completed(from - start);
      boolean guaranteed = from < guaranteeEnd - Times.TOLERANCE;
      double alive = alive(from, guaranteed);
      if (isSpent(weight(alive, from, years), sum, from)) {
        break;
      }
      double amount = benefit.amountAfter(years, term);
      if (benefit.isInsurance()) {
        amount = options.toMoment(amount);
      }
      double limit = Math.min(stop, discount.nextChange(from));
      if (steps || guaranteed) {
        limit = Math.min(limit, start + years + 1);
      }
      if (contingency != null) {
        limit = Math.min(limit, contingency.other().nextJump(from));
      }
      double to = guaranteed ? Math.min(limit, guaranteeEnd) : pieceEnd(from, limit, alive);
      double value = amount * grown(from, years);
      if (!guaranteed && curve.survival((from + to) / 2) == 0) {
        // All die at once, as under a constant force where q = 1.
        return benefit.isInsurance() ? sum + value * claims(from, to, 0, 0) : sum;
      }
      sum += piece(from, to, value, alive, guaranteed);
      from = to;
    }
    return sum;
  }

  /** The end of a piece in which survival is smooth and not too steep. */
  private double pieceEnd(double from, double limit, double alive) {
    double to = Math.min(limit, curve.nextJump(from));
    while (to - from > SHORTEST_PIECE && curve.survival((from + to) / 2) <= STEEP * alive) {
      to = (from + to) / 2;
    }
    return to;
  }

  /**
   * What a piece adds to the value. Inside it there is no jump of a force, and no change of
   * interest or of the amount, whose present value at its start is {@code value}.
   */
  private double piece(double from, double to, double value, double alive, boolean guaranteed) {
    double delta = discount.delta(from);
    if (moments != null) {
      return moments.flow(from, to, value, delta, this::due, t -> alive(t, guaranteed));
    }
    // Near a limiting age, survival is steep enough to show the rounding of the age itself.
    boolean rough =
        (!guaranteed && curve.nearsLimit(from))
            || (contingency != null && contingency.other().nearsLimit(from));
    double negligible = rough ? 1e-12 * alive : 1e-15 * alive * (to - from);
    if (curve instanceof DecrementCurve && to - from < SHORTEST_TESTED) {
      // Survival may jump at a birthday, but is smooth within the piece, so one panel is enough.
      negligible = alive;
    }
    if (benefit.isInsurance()) {
      return value * claims(from, to, delta, negligible);
    }
    return value
        * Quadrature.piece(
            t -> Math.exp(-delta * (t - from)) * alive(t, guaranteed) * due(t),
            from,
            to,
            negligible);
  }

  /** The value at {@code from} of 1 paid at the moment of each claim up to {@code to}. */
  private double claims(double from, double to, double delta, double negligible) {
    if (contingency != null) {
      return contingency.claims(curve, from, to, delta);
    }
    if (delta == 0) {
      return curve.deaths(from, to);
    }
    // By parts: the claims as if paid at the end, plus the interest on them meanwhile. This needs
    // no force of mortality, so it holds where survival jumps.
    return Math.exp(-delta * (to - from)) * curve.deaths(from, to)
        + delta
            * Quadrature.piece(
                t -> Math.exp(-delta * (t - from)) * curve.deaths(from, t), from, to, negligible);
  }
}
