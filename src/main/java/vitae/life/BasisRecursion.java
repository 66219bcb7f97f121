package vitae.life;

import org.jspecify.annotations.Nullable;

/** The {@link YearlyRecursion} of a benefit on the lives of a basis. */
final class BasisRecursion extends YearlyRecursion {
  private final Basis basis;

  BasisRecursion(Basis basis, Benefit benefit, Status status, double term, Options options) {
    super(basis.interest(), benefit, status, term, options);
    this.basis = basis;
  }

  @Override
  boolean suitsLives() {
    Options.Order order = options.order();
    return basis.mayFit(benefit, term)
        && (SeveralLivesYears.covers(status) || (status instanceof Status.Certain && order == null))
        && (order == null
            || (benefit.isAnnuity()
                ? SeveralLivesYears.covers(order.other())
                : isUniformLife(status) && isUniformLife(order.other())));
  }

  private boolean isUniformLife(Status part) {
    return part instanceof Status.Life life
        && basis.mortalityOf(life).yearsOf(life).hasUniformDeaths(basis.rule());
  }

  @Override
  double survival(double t) {
    return basis.curve(status, status, true).survival(t);
  }

  @Override
  double irregularYears() {
    Options.Order order = options.order();
    double own = basis.selectYearsLeft(status);
    return order == null ? own : Math.max(own, basis.selectYearsLeft(order.other()));
  }

  @Override
  @Nullable PolicyYears policyYears(double start) {
    Options.Order order = options.order();
    if (order == null && status instanceof Status.Life life) {
      OneLifeYears one = basis.policyYears(life, life, start);
      return one.lives == 0 ? null : one;
    }
    try {
      // A life of a pair must not be read after the other's death, nor a reversion after both.
      if (start > 0 && basis.curve(status, whole(), true).survival(start) == 0) {
        return null;
      }
      return order != null && benefit.isInsurance()
          ? new SeveralLivesYears(
              basis, (Status.Life) status, (Status.Life) order.other(), order.before(), start)
          : new SeveralLivesYears(basis, status, order == null ? null : order.other(), start);
    } catch (LifeException e) {
      return null;
    }
  }

  @Override
  BenefitValuation summation() {
    return basis.summation(benefit, status, term, options, true);
  }
}
