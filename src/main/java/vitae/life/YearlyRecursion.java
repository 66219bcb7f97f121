package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Timing;

/**
 * Values a benefit at constant interest in one pass along the policy, with a few operations for
 * each year, at any age and frequency. It takes no difference of columns, so no digits are lost at
 * any age or rate, and all that it reads of the mortality is shared by every rate of interest.
 *
 * <p>It stops at a part year, and at a year whose survival is not smooth. {@link BenefitValuation}
 * then goes on from there. Each object gives one value.
 */
final class YearlyRecursion {
  /** Within these limits, repeated multiplication neither overflows nor gathers rounding error. */
  private static final int MOST_YEARS = 200;

  private static final int MOST_PERIODS = 366;
  private static final double GREATEST_FORCE = 1;

  private final Basis basis;
  private final Benefit benefit;
  private final Status status;
  private final double term;
  private final Options options;
  private int years;
  private double sum;
  private boolean finished;

  YearlyRecursion(Basis basis, Benefit benefit, Status status, double term, Options options) {
    this.basis = basis;
    this.benefit = benefit;
    this.status = status;
    this.term = term;
    this.options = options;
    if (applies()) {
      run();
    }
  }

  /** The whole years of the term that have been valued. */
  int years() {
    return years;
  }

  /** The value of those years. */
  double sum() {
    return sum;
  }

  /** Whether that is the whole value. */
  boolean isFinished() {
    return finished;
  }

  private boolean applies() {
    return (basis.interest().isConstant() || !benefit.discounted())
        && (options.moment() == 1 || !benefit.isAnnuity())
        && basis.mayFit(benefit, term)
        && options.m() <= MOST_PERIODS
        && (term > 1 || (term == 1 && (options.m() > 1 || benefit.isContinuous())))
        && Times.isWhole(options.certain())
        && options.certain() < term
        && options.defer() + options.certain() < MOST_YEARS;
  }

  private void run() {
    int moment = options.moment();
    double delta = benefit.discounted() ? moment * basis.interest().constantForce() : 0;
    double logGrowth = options.growth() == 0 ? 0 : moment * Math.log1p(options.growth());
    if (Math.abs(delta) > GREATEST_FORCE || Math.abs(logGrowth) > GREATEST_FORCE) {
      return;
    }
    double defer = options.defer();
    double starting = options.certain() > 0 ? basis.curve(status, status, true).survival(defer) : 1;
    PolicyYears lives = policyYears(defer + options.certain(), delta);
    if (lives == null || Double.isNaN(lives.bound())) {
      return;
    }
    double yearly = Math.exp(logGrowth - delta);
    double discount = defer == 0 ? 1 : Math.exp(-delta * defer);
    if (options.certain() > 0) {
      double guaranteed =
          starting * new PaymentWeights(benefit.timing(), options.m(), 0, delta).certain();
      for (; years < options.certain(); years++) {
        sum += amount() * discount * guaranteed;
        discount *= yearly;
      }
    }
    for (int whole = (int) Math.min(term, MOST_YEARS); years < whole; years++) {
      if (TailCutoff.isNegligible(discount * lives.bound(), sum, defer + years, defer + term)) {
        finished = true;
        return;
      }
      double paid = lives.next(years + 1 == term);
      if (Double.isNaN(paid)) {
        return;
      }
      sum += amount() * discount * paid;
      discount *= yearly;
    }
    if (years == term) {
      // The maturity value is the last year's amount, which has not grown again.
      addMaturity(lives, logGrowth == 0 ? discount : discount * Math.exp(-logGrowth));
    }
  }

  private void addMaturity(PolicyYears lives, double discount) {
    double maturity = benefit.maturity(term);
    double value = maturity == 0 ? 0 : toMoment(maturity) * discount * lives.survival();
    if (!Double.isNaN(value)) {
      sum += value;
      finished = true;
    }
  }

  private double amount() {
    return toMoment(benefit.amountAfter(years, term));
  }

  private double toMoment(double amount) {
    return options.moment() == 1 ? amount : Math.pow(amount, options.moment());
  }

  /** The years from {@code start} on; null if there is no recursion for this status and benefit. */
  private @Nullable PolicyYears policyYears(double start, double delta) {
    Options.Order order = options.order();
    Timing timing = benefit.timing();
    if (order == null && status instanceof Status.Life life) {
      MortalityYears ahead = basis.mortalityOf(life).yearsOf(life);
      YearOfAge.Interpolation interpolation = basis.interpolation(life, life, true);
      double now = life.attainedAge();
      double alive = start == 0 ? 1 : new LifeCurve(ahead, interpolation, now).survival(start);
      if (alive == 0) {
        return null;
      }
      double age = Times.snap(now + start);
      PaymentWeights weights = basis.weights(timing, options.m(), age - (int) age, delta);
      return new OneLifeYears(ahead, interpolation, age, alive, timing, weights);
    }
    boolean covered =
        timing != Timing.NEVER
            && !benefit.isContinuous()
            && SeveralLivesYears.covers(status)
            && (order == null || (benefit.isAnnuity() && SeveralLivesYears.covers(order.other())))
            // A life of a pair may be read after the other's death, and a reversion after both.
            && (start == 0
                || (order == null && basis.curve(status, status, true).survival(start) != 0));
    return covered ? new SeveralLivesYears(basis, status, timing, options, start, delta) : null;
  }
}
