package vitae.life;

import org.jspecify.annotations.Nullable;

/** The {@link YearlyRecursion} of a benefit on a life in a decrement table. */
final class DecrementRecursion extends YearlyRecursion {
  private final DecrementCurve curve;

  DecrementRecursion(
      DecrementCurve curve,
      Interest interest,
      Benefit benefit,
      Status life,
      double term,
      Options options) {
    super(interest, benefit, life, term, options);
    this.curve = curve;
  }

  /** The whole value, with any years that the recursion leaves summed directly. */
  double value() {
    return run() ? sum() : summation().valueAfter(years(), sum());
  }

  /** The exits of a few days would be a small difference between those of longer periods. */
  @Override
  boolean suitsLives() {
    return term >= 1;
  }

  @Override
  double survival(double t) {
    return curve.survival(t);
  }

  @Override
  double irregularYears() {
    return 0;
  }

  @Override
  @Nullable PolicyYears policyYears(double start) {
    double alive = curve.survival(start);
    return alive == 0 ? null : new DecrementPolicyYears(curve, benefit.isInsurance(), start, alive);
  }

  @Override
  BenefitValuation summation() {
    Discount discount = Discount.of(benefit, interest, status, options);
    return new BenefitValuation(benefit, curve, null, discount, term, options);
  }
}
