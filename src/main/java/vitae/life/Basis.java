package vitae.life;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Mortality, interest and a fractional-age rule: all that the actuarial functions need.
 *
 * <p>Periods of 1/m of a year run from the end of the deferral. Where the term ends inside a
 * period, ä makes a full payment at the start of that period, a makes none for it, and a death in
 * it is paid at the end of the term. So A = 1 - d(m) ä whenever the term is a whole number of
 * periods. Increasing and decreasing amounts step once a year, whatever m is.
 *
 * <p>A value is the same to the last bit whatever was asked before it.
 */
public final class Basis {
  /** The term of a whole-life value, and of a function that takes none. */
  public static final double NO_TERM = Double.POSITIVE_INFINITY;

  private static final int CACHE_SIZE = 1 << 16;
  private static final double SHORTEST_FITTED = 1.0 / 64;

  /** The subject is a {@link LifeFunction} or a {@link Benefit}. */
  private record CacheKey(Object subject, Status status, double term, Options options) {}

  private final Mortality mortality;
  private final Interest interest;
  private final FractionalRule rule;
  private final YearOfAge.Interpolation byFormula;
  private final YearOfAge.Interpolation byPolynomial;

  /** The values that cost more to work out than to remember. */
  private @Nullable Map<CacheKey, Double> cache;

  /** Makes a basis, refusing a rule that does not run from 1 to 1 - q. */
  public Basis(Mortality mortality, Interest interest, FractionalRule rule) {
    rule.checkOnSamples();
    this.mortality = mortality;
    this.interest = interest;
    this.rule = rule;
    this.byFormula = new YearOfAge.Interpolation(rule, interest::rate, false);
    this.byPolynomial = new YearOfAge.Interpolation(rule, byFormula.interest(), true);
  }

  /** A basis that takes from {@code base} what it is not given; without one, the default rule. */
  public static Basis of(
      @Nullable Basis base,
      @Nullable Mortality mortality,
      Interest interest,
      @Nullable FractionalRule rule) {
    FractionalRule inherited = base == null ? FractionalRule.DEFAULT : base.rule;
    return new Basis(
        mortality == null ? Objects.requireNonNull(base).mortality : mortality,
        interest,
        rule == null ? inherited : rule);
  }

  /** The mortality of every life that has none of its own. */
  public Mortality mortality() {
    return mortality;
  }

  /** The interest. */
  public Interest interest() {
    return interest;
  }

  /** The fractional-age rule. */
  public FractionalRule rule() {
    return rule;
  }

  /** A copy with other interest. */
  public Basis withInterest(Interest other) {
    return new Basis(mortality, other, rule);
  }

  /** A copy with another fractional-age rule. */
  public Basis withRule(FractionalRule other) {
    return new Basis(mortality, interest, other);
  }

  /** The value of i, v, d or delta with no life named, which needs constant interest. */
  public double value(LifeFunction function) {
    return value(function, Options.NONE);
  }

  /** The same with options, which for i and d give the nominal rates. */
  public double value(LifeFunction function, Options options) {
    function.checkedTerm(NO_TERM, options);
    if (!interest.isConstant()) {
      throw new LifeException(
          "the interest of this basis varies, so `" + function.symbol() + "` has no single value",
          "name the life whose coming year you mean, as in `" + function.symbol() + "(x)`");
    }
    return interestIn(function, 0, options.m());
  }

  /**
   * The value of an actuarial function, which is always finite.
   *
   * @param term in years from the end of the deferral, or {@link #NO_TERM}; for q and p, the period
   * @throws LifeException if there is no such value
   */
  public double value(LifeFunction function, Status status, double term, Options options) {
    double years = function.checkedTerm(term, options);
    // A force may be a long formula, and under a rule it is a numerical derivative.
    if (function == LifeFunction.MU
        || (options.method() == Method.WOOLHOUSE && rule.hasFormula())) {
      return remembered(
          new CacheKey(function, status, years, options),
          () -> finite(function, compute(function, status, years, options)));
    }
    return finite(function, compute(function, status, years, options));
  }

  private double remembered(CacheKey key, DoubleSupplier work) {
    Double known = cache == null ? null : cache.get(key);
    if (known == null) {
      known = work.getAsDouble();
      if (cache == null || cache.size() == CACHE_SIZE) {
        cache = new HashMap<>();
      }
      cache.put(key, known);
    }
    return known;
  }

  /**
   * The value of {@code mu(age)} for an integrator, which reads it at too many ages to cache.
   *
   * @param conditions if not null, those of the probe, to which the force's branches are reported
   */
  public double force(double age, @Nullable Conditions conditions) {
    Status.Life life = Status.aged(age);
    if (conditions == null) {
      return force(life);
    }
    double force = Conditions.unrecorded(() -> force(life));
    reportForce(life);
    return force;
  }

  private double force(Status.Life life) {
    int birthday = (int) life.age();
    return mortality
        .yearsOf(life)
        .year(birthday)
        .mu(life.age() - birthday, interpolation(life, life, false));
  }

  /**
   * Reports to {@link Conditions} the branches on which the force of a status depends, which a
   * cached value would hide.
   */
  public void reportForce(Status status) {
    status.parts().forEach(this::reportForce);
    if (status instanceof Status.Life life) {
      int birthday = (int) life.attainedAge();
      Conditions.unrecorded(() -> mortalityOf(life).yearsOf(life).year(birthday))
          .reportForce(life.attainedAge() - birthday, interpolation(life, life, false));
    }
  }

  private double compute(LifeFunction function, Status status, double term, Options options) {
    if (status instanceof Status.Certain
        && (!function.isAnnuity() || options.certain() != 0 || options.method() != Method.EXACT)) {
      throw new LifeException(
          "`" + function.symbol() + "` with these options needs a life",
          "write the age before the colon");
    }
    return switch (function.kind()) {
      case INTEREST -> interestIn(function, Times.completed(interest.origin(status)), options.m());
      case FORCE -> curve(status).density(0);
      case LIVES -> columns(function, status).lives();
      case DISCOUNTED_LIVES -> columns(function, status).discountedLives();
      case COMMUTATION -> {
        double d = columns(function, status).discountedLives();
        double years = function == LifeFunction.C ? 1 : NO_TERM;
        yield d == 0 ? 0 : d * value(function.underlying(), status, years, options);
      }
      case ACCUMULATION -> accumulation(function, status, term, options);
      case BENEFIT ->
          options.method() == Method.EXACT
              ? exact(function.benefit(), status, term, options)
              : new Approximation(this, function.benefit(), status, term, options).value();
    };
  }

  private double accumulation(LifeFunction function, Status status, double term, Options options) {
    double endowment = exact(LifeFunction.E.benefit(), status, term, Options.NONE);
    if (endowment == 0 && curve(status).survival(term) == 0) {
      throw new LifeException(
          "nobody survives the term, so `" + function.symbol() + "` has no value",
          "give a shorter term, or write `" + function.symbol() + "(:n)` for interest alone");
    }
    return value(function.underlying(), status, term, options) / endowment;
  }

  private double interestIn(LifeFunction function, int year, int m) {
    double i = interest.rate(year);
    return switch (function) {
      case I -> m == 1 ? i : m * Math.expm1(Math.log1p(i) / m);
      case DISCOUNT_RATE -> m == 1 ? i / (1 + i) : -m * Math.expm1(-Math.log1p(i) / m);
      case V -> interest.v(year);
      case DELTA -> Math.log1p(i);
      default -> throw new IllegalArgumentException(function.symbol() + " needs a life");
    };
  }

  private CommutationColumns columns(LifeFunction function, Status status) {
    if (status instanceof Status.Life life) {
      return new CommutationColumns(
          interest, life, mortalityOf(life), interpolation(life, life, false));
    }
    throw new LifeException(
        "`" + function.symbol() + "` is a column for one life",
        "for several lives use `p`, `A`, `ä` and `E`");
  }

  double exact(Benefit benefit, Status status, double term, Options options) {
    if (status instanceof Status.Life life
        && WholeYearValuation.covers(benefit, life, term, options)) {
      MortalityYears years = mortalityOf(life).yearsOf(life);
      return WholeYearValuation.value(benefit, years, interest, life, term, options.defer());
    }
    if (status instanceof Status.Life life && isOnePayment(benefit, term, options)) {
      return onePayment(benefit, life, curve(life, life, mayFit(benefit, term)), term, options);
    }
    YearlyRecursion recursion = new BasisRecursion(this, benefit, status, term, options);
    return recursion.run() ? recursion.sum() : finish(recursion, benefit, status, term, options);
  }

  private double finish(
      YearlyRecursion recursion, Benefit benefit, Status status, double term, Options options) {
    BenefitValuation rest = summation(benefit, status, term, options, mayFit(benefit, term));
    boolean brief =
        term == 0
            || benefit.timing() == Benefit.Timing.NEVER
            || (term * options.m() <= 1 && !benefit.isContinuous() && options.order() == null);
    if (brief) {
      return rest.valueAfter(recursion.years(), recursion.sum());
    }
    return remembered(
        new CacheKey(benefit, status, term, options),
        () -> rest.valueAfter(recursion.years(), recursion.sum()));
  }

  /** Whether all is paid at the end of the term: on survival, or on death within a year or less. */
  private static boolean isOnePayment(Benefit benefit, double term, Options options) {
    return !options.altersPayments()
        && (benefit.timing() == Benefit.Timing.NEVER
            ? term != NO_TERM
            : benefit.timing() == Benefit.Timing.AFTER_DEATH
                && term > 0
                && term * options.m() <= 1);
  }

  /** The value of a benefit that {@link #isOnePayment}. Its amount is 1, as in any first year. */
  double onePayment(
      Benefit benefit, Status life, SurvivalCurve curve, double term, Options options) {
    double start = options.defer();
    double end = start + term;
    double paid = benefit.isInsurance() ? curve.deaths(start, end) : 0;
    if (benefit.endows()) {
      paid += curve.survival(end);
    }
    // No rate of interest is read if nobody is paid.
    return paid == 0 || !benefit.discounted()
        ? paid
        : paid * Discount.of(benefit, interest, life, options).to(end);
  }

  /**
   * Whether a {@link YearPolynomial} is to stand for the rule or the force. A rule is read directly
   * for one payment or a part of a year, which takes few readings. So is a force for the deaths of
   * a few days, which would be a small difference between two values of the polynomial.
   */
  boolean mayFit(Benefit benefit, double term) {
    return rule.hasFormula()
        ? term >= 1 && benefit.timing() != Benefit.Timing.NEVER
        : term >= SHORTEST_FITTED || !benefit.isInsurance();
  }

  /** The sum period by period; unless {@code fitted}, it reads each formula at each date. */
  BenefitValuation summation(
      Benefit benefit, Status status, double term, Options options, boolean fitted) {
    Options.Order order = options.order();
    Status whole = order == null ? status : Status.joint(status, order.other());
    Discount discount = Discount.of(benefit, interest, whole, options);
    Contingency contingency =
        order == null ? null : new Contingency(curve(order.other(), whole, fitted), order.before());
    return new BenefitValuation(
        benefit, curve(status, whole, fitted), contingency, discount, term, options);
  }

  /** The policy years of one life of a status, from so many years on. */
  OneLifeYears policyYears(Status.Life life, Status whole, double start) {
    MortalityYears years = mortalityOf(life).yearsOf(start == 0 ? life : life.older(start));
    double alive = start == 0 ? 1 : curve(life, whole, true).survival(start);
    return new OneLifeYears(
        years, interpolation(life, whole, true), Times.snap(life.attainedAge() + start), alive);
  }

  /** The time until no life of a status is in a select period that began between birthdays. */
  double selectYearsLeft(Status status) {
    if (status instanceof Status.Life life) {
      if (!life.selected() || Times.isWhole(life.age())) {
        return 0;
      }
      double left = mortalityOf(life).selectPeriod(life) - life.duration();
      // A rule spreads the deaths of the last select months over their whole year of age.
      return left <= 0 ? 0 : rule.hasFormula() ? left + 1 : left;
    }
    return status instanceof Status.Pair pair
        ? Math.max(selectYearsLeft(pair.first()), selectYearsLeft(pair.second()))
        : 0;
  }

  SurvivalCurve curve(Status status) {
    return curve(status, status, false);
  }

  SurvivalCurve curve(Status part, Status whole, boolean fitted) {
    if (part instanceof Status.Pair pair) {
      SurvivalCurve first = curve(pair.first(), whole, fitted);
      SurvivalCurve second = curve(pair.second(), whole, fitted);
      return pair.joint()
          ? new SurvivalCurve.Joint(first, second)
          : new SurvivalCurve.LastSurvivor(first, second);
    }
    if (part instanceof Status.AtLeast some) {
      return new AtLeastCurve(
          some.count(), some.parts().stream().map(each -> curve(each, whole, fitted)).toList());
    }
    if (part instanceof Status.Certain) {
      return new SurvivalCurve.Certain();
    }
    Status.Life life = (Status.Life) part;
    MortalityYears years = mortalityOf(life).yearsOf(life);
    YearOfAge.Interpolation interpolation = interpolation(life, whole, fitted);
    SurvivalCurve select =
        fitted && selectYearsLeft(life) > 0
            ? years.selectCurve(life.duration(), interpolation)
            : null;
    return select == null ? new LifeCurve(years, interpolation, life.attainedAge()) : select;
  }

  Mortality mortalityOf(Status.Life life) {
    Mortality own = life.mortality();
    return own == null ? mortality : own;
  }

  /** The rule for one life of a status; it sees the interest at the start of each year of age. */
  YearOfAge.Interpolation interpolation(Status.Life life, Status whole, boolean fitted) {
    if (interest.kind() != Interest.Kind.BY_POLICY_YEAR || !rule.hasFormula()) {
      return fitted ? byPolynomial : byFormula;
    }
    return new YearOfAge.Interpolation(
        rule,
        age -> {
          double duration = interest.origin(whole) + age - life.attainedAge();
          return interest.rate(Math.max(0, Times.completed(duration)));
        },
        fitted);
  }

  private static double finite(LifeFunction function, double value) {
    if (!Double.isFinite(value)) {
      throw new LifeException(
          "`" + function.symbol() + "` is too large to work out",
          "check the rate of interest, or give a shorter term");
    }
    return value;
  }
}
