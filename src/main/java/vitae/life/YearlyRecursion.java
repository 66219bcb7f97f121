package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.life.Benefit.Amount;
import vitae.life.Benefit.Timing;

/**
 * Values a benefit in one pass along the policy, with a few operations for each year, at any age
 * and frequency. It takes no difference of columns, so no digits are lost at any age or rate, and
 * all that it reads of the mortality or decrements is shared by every rate of interest.
 *
 * <p>{@link BenefitValuation} sums the odd years for it: that in which a guarantee ends, the select
 * years of a life selected between birthdays, and those whose survival is not smooth. If the last
 * are many it stops, and leaves the rest to that class. Each object gives one value.
 */
abstract sealed class YearlyRecursion permits BasisRecursion, DecrementRecursion {
  /** Within these limits, repeated multiplication neither overflows nor gathers rounding error. */
  private static final int MOST_YEARS = 200;

  private static final int MOST_PERIODS = 366;
  private static final double GREATEST_FORCE = 1;

  /** How often it starts again after a year of age that is not smooth, such as a closing year. */
  private static final int MOST_RESTARTS = 2;

  private static final double[] NO_BIRTHDAYS = {};

  final Interest interest;
  final Benefit benefit;
  final Status status;
  final double term;
  final Options options;

  /** Whether one force of interest serves for all years. */
  private final boolean level;

  /** The factor by which each year's amount exceeds that of the year before. */
  private double growth = 1;

  /** Under interest that varies, the age or duration by which the present rate is looked up. */
  private double origin;

  private int years;

  /** The value now of the coming year's growth, paid at its start. */
  private double discount = 1;

  private double sum;
  private boolean finished;

  YearlyRecursion(Interest interest, Benefit benefit, Status status, double term, Options options) {
    this.interest = interest;
    this.benefit = benefit;
    this.status = status;
    this.term = term;
    this.options = options;
    this.level = interest.isConstant() || !benefit.discounted();
  }

  /** Whether these lives can be taken a policy year at a time. */
  abstract boolean suitsLives();

  /** The probability that the status holds after so many years. */
  abstract double survival(double t);

  /** The time from now in which the lives cannot be taken a policy year at a time. */
  abstract double irregularYears();

  /** The years from {@code start} on; null if what remains is for the direct sum. */
  abstract @Nullable PolicyYears policyYears(double start);

  /** The direct sum of the same benefit. */
  abstract BenefitValuation summation();

  /** Values as many years as it can, and tells whether that gives the whole value. */
  final boolean run() {
    if (applies()) {
      addAllYears();
    }
    return finished;
  }

  /** The whole years of the term that have been valued, unless it is finished. */
  int years() {
    return years;
  }

  /** The value of those years. */
  double sum() {
    return sum;
  }

  private boolean applies() {
    return benefit.timing() != Timing.NEVER
        && (term > 1 || options.m() > 1 || benefit.isContinuous())
        && term > 0
        && (options.moment() == 1 || !benefit.isAnnuity())
        && options.m() <= MOST_PERIODS
        && options.defer() < MOST_YEARS
        && suitsLives();
  }

  private void addAllYears() {
    if (options.growth() != 0) {
      double logGrowth = options.moment() * Math.log1p(options.growth());
      if (Math.abs(logGrowth) > GREATEST_FORCE) {
        return;
      }
      growth = Math.exp(logGrowth);
    }
    if (!level) {
      origin = interest.origin(whole());
    } else if (Math.abs(levelForce()) > GREATEST_FORCE) {
      return;
    }
    double certain = status instanceof Status.Certain ? Basis.NO_TERM : options.certain();
    if (certain >= 1 && !addGuaranteed(certain)) {
      return;
    }
    double irregular = irregularYears();
    double regularFrom =
        irregular == 0 && certain == 0
            ? 0
            : Math.ceil(Math.max(certain, Times.snap(irregular - options.defer())));
    for (int restarts = 0; restarts <= MOST_RESTARTS; restarts++) {
      if (regularFrom >= term || regularFrom >= MOST_YEARS) {
        return;
      }
      if (regularFrom > years) {
        sum = summation().addYears(years, (int) regularFrom, sum);
        years = (int) regularFrom;
      }
      PolicyYears lives = policyYears(options.defer() + years);
      if (lives == null || addYears(lives)) {
        return;
      }
      // A year of age lies in two policy years.
      regularFrom = years + 2;
    }
  }

  /** Adds the whole years of a guarantee; false if the lives are not to be taken up after it. */
  private boolean addGuaranteed(double certain) {
    double defer = options.defer();
    double starting = defer == 0 ? 1 : survival(defer);
    if (starting == 0 || !discountToYear()) {
      return false;
    }
    var pattern = new PaymentDates.Pattern(benefit.timing(), options.m(), NO_BIRTHDAYS, true);
    PaymentDates dates = null;
    for (; Math.min(years + 1, term) <= certain && years < MOST_YEARS; years++) {
      dates = dates(pattern, dates);
      if (dates == null) {
        return false;
      }
      sum += amount() * discount * starting * dates.certain;
      discount *= growth * dates.discount;
      if (years + 1 >= term) {
        finished = true;
        return false;
      }
    }
    return true;
  }

  /** Adds the years from the coming one on; false if it stops at one that is not smooth. */
  private boolean addYears(PolicyYears lives) {
    if (Double.isNaN(lives.bound())) {
      return false;
    }
    if (!discountToYear()) {
      return true;
    }
    boolean continuous = benefit.isContinuous();
    var pattern =
        new PaymentDates.Pattern(
            benefit.timing(),
            options.m(),
            continuous ? lives.birthdays() : NO_BIRTHDAYS,
            continuous && lives.isUniform());
    PaymentDates dates = null;
    if (level && lives instanceof OneLifeYears life && life.isUniform() && years + 1 < term) {
      dates = dates(pattern, null);
      if (dates != null && (options.moment() == 1 || benefit.amount() == Amount.LEVEL)) {
        addUniformYears(life, dates);
      }
    }
    double defer = options.defer();
    for (; years < MOST_YEARS; years++) {
      if (TailCutoff.isNegligible(discount * lives.bound(), sum, defer + years, defer + term)) {
        finished = true;
        return true;
      }
      dates = dates(pattern, dates);
      if (dates == null) {
        return true;
      }
      boolean last = years + 1 >= term;
      double paid = lives.next(dates, last);
      if (Double.isNaN(paid)) {
        return false;
      }
      if (last) {
        finish(amount() * paid, dates.discount, lives);
        return true;
      }
      sum += amount() * discount * paid;
      discount *= growth * dates.discount;
    }
    return true;
  }

  /**
   * The commonest case, as a loop of its own: the years before the last, for one life with uniform
   * deaths, at level interest.
   */
  private void addUniformYears(OneLifeYears life, PaymentDates dates) {
    PaymentWeights weights = dates.forEntry(life.entry);
    MortalityYears ahead = life.years;
    double yearly = growth * dates.discount;
    double amount = amount();
    double step = benefit.amountAfter(years + 1, term) - amount;
    int first = life.birthday;
    int end = first + (term > MOST_YEARS ? MOST_YEARS : (int) Math.ceil(term) - 1) - years;
    double lives = life.lives;
    double factor = discount;
    double total = sum;
    int age = first;
    for (; age < end && factor * lives > TailCutoff.NEGLIGIBLE * total + Double.MIN_NORMAL; age++) {
      YearOfAge year = ahead.year(age);
      double p = year.p();
      double lost = year.q() * weights.perFirstRate;
      if (weights.needsSecond && p != 0) {
        lost += p * ahead.year(age + 1).q() * weights.perSecondRate;
      }
      total += amount * factor * lives * (dates.certain - lost);
      lives *= p;
      factor *= yearly;
      amount += step;
    }
    life.birthday = age;
    life.lives = lives;
    years += age - first;
    discount = factor;
    sum = total;
  }

  /** Adds the last year's payments, and its amount on survival, unless that is not at hand. */
  private void finish(double paid, double yearDiscount, PolicyYears lives) {
    double maturity = benefit.maturity(term);
    double value = maturity == 0 ? 0 : options.toMoment(maturity) * yearDiscount * lives.survival();
    if (!Double.isNaN(value)) {
      sum += discount * (paid + value);
      finished = true;
    }
  }

  private double amount() {
    return options.toMoment(benefit.amountAfter(years, term));
  }

  private double levelForce() {
    return benefit.discounted() ? options.moment() * interest.constantForce() : 0;
  }

  /** Sets the discount to the start of the coming year; false if a rate on the way is missing. */
  private boolean discountToYear() {
    double start = options.defer() + years;
    if (start == 0) {
      return true;
    }
    if (!level && !interest.hasRates(origin, origin + start)) {
      return false;
    }
    double logGrowth = growth == 1 ? 0 : years * Math.log1p(options.growth());
    discount = Discount.of(benefit, interest, whole(), options).to(start, logGrowth);
    return true;
  }

  /**
   * The dates of the coming year, given those of the year before. Null if its interest is missing,
   * since the value may not depend on it, or is too great.
   */
  private @Nullable PaymentDates dates(
      PaymentDates.Pattern pattern, @Nullable PaymentDates before) {
    double length = years + 1 <= term ? 1 : Times.snap(term - years, options.m());
    if (level) {
      return before != null && length == 1
          ? before
          : PaymentDates.of(pattern, length, YearInterest.level(levelForce()));
    }
    double start = Times.snap(origin + options.defer());
    int year = (int) start + years;
    double change = (int) start + 1 - start;
    int later = change < length - Times.TOLERANCE ? year + 1 : year;
    if (!interest.hasRate(year) || !interest.hasRate(later)) {
      return null;
    }
    double force = options.moment() * interest.force(year);
    double laterForce = options.moment() * interest.force(later);
    return Math.abs(force) > GREATEST_FORCE || Math.abs(laterForce) > GREATEST_FORCE
        ? null
        : PaymentDates.of(
            pattern, length, new YearInterest(force, later == year ? 1 : change, laterForce));
  }

  /** All the lives, which must agree on the rate of interest. */
  final Status whole() {
    Options.Order order = options.order();
    return order == null ? status : Status.joint(status, order.other());
  }
}
