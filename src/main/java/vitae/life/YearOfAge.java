package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/**
 * Mortality between two birthdays. Points within it are fractions from 0 to 1. Both q and p are
 * kept, since either may be too small to be found from the other.
 */
final class YearOfAge {
  /**
   * A fractional rule, with the interest rate that it sees in each year of age.
   *
   * @param fitted whether a {@link YearPolynomial} may stand for the rule or the force
   */
  record Interpolation(FractionalRule rule, IntToDoubleFunction interest, boolean fitted) {}

  /** The polynomial under one rule and rate, or null if there is none. */
  private record Fit(FractionalRule rule, double interest, @Nullable YearPolynomial polynomial) {}

  /** So many bases can share a mortality, each with its own rule, without fitting it again. */
  private static final int MOST_FITS = 6;

  private static final Fit[] NO_FITS = {};

  private final Mortality mortality;
  private final int age;
  private final @Nullable Force force;
  private boolean closing;
  private double q = Double.NaN;
  private double p = Double.NaN;
  private @Nullable FractionalRule checkedRule;
  private double checkedInterest;
  private double @Nullable [] ruleJumps;

  /** The most recently made comes first. */
  private Fit[] fits = NO_FITS;

  private YearOfAge(Mortality mortality, int age, @Nullable Force force) {
    this.mortality = mortality;
    this.age = age;
    this.force = force;
  }

  static YearOfAge ofForce(Mortality mortality, int age, DoubleUnaryOperator force) {
    return new YearOfAge(mortality, age, new Force(mortality.name(), age, force));
  }

  static YearOfAge ofRate(Mortality mortality, int age, double q, double p) {
    YearOfAge year = new YearOfAge(mortality, age, null);
    year.q = q;
    year.p = p;
    return year;
  }

  /** The year added to a table that ends below 1. Under the exact rule its deaths are uniform. */
  static YearOfAge closing(Mortality mortality, int age) {
    YearOfAge year = ofRate(mortality, age, 1, 0);
    year.closing = true;
    return year;
  }

  @Nullable Force force() {
    return force;
  }

  double q() {
    if (Double.isNaN(q)) {
      integrateForce();
    }
    return q;
  }

  double p() {
    if (Double.isNaN(p)) {
      integrateForce();
    }
    return p;
  }

  private void integrateForce() {
    double hazard = Objects.requireNonNull(force).wholeYear();
    q = -Math.expm1(-hazard);
    p = Math.exp(-hazard);
  }

  /** The probability that a life alive at s is alive at t. */
  double survival(double s, double t, Interpolation interpolation) {
    if (s == 0 && t == 1) {
      return p();
    }
    if (isUniformByDefault(interpolation)) {
      double later = t == 1 ? p : 1 - t * q;
      return s == 0 ? later : later / (1 - s * q);
    }
    YearPolynomial fitted = inPlaceOfFormula(interpolation);
    if (fitted != null) {
      double later = t == 1 ? p() : 1 - fitted.dead(t);
      if (later >= YearPolynomial.LEAST_SURVIVAL) {
        return s == 0 ? later : later / (1 - fitted.dead(s));
      }
    }
    if (followsForce(interpolation)) {
      return Math.exp(-hazard(s, t));
    }
    double i = checkedInterest(interpolation);
    return (t == 1 ? p() : interpolation.rule.survival(t, q(), i))
        / alive(s, interpolation.rule, i);
  }

  /** The probability that a life alive at s dies by t. */
  double death(double s, double t, Interpolation interpolation) {
    if (s == 0 && t == 1) {
      return q();
    }
    if (isUniformByDefault(interpolation)) {
      return (t - s) * q / (1 - s * q);
    }
    YearPolynomial fitted = inPlaceOfFormula(interpolation);
    if (fitted != null) {
      double dead = fitted.dead(s);
      if (1 - dead >= YearPolynomial.LEAST_SURVIVAL) {
        return ((t == 1 ? q() : fitted.dead(t)) - dead) / (1 - dead);
      }
    }
    if (followsForce(interpolation)) {
      return -Math.expm1(-hazard(s, t));
    }
    return interpolation.rule.hasFormula()
        ? 1 - survival(s, t, interpolation)
        : (t - s) * q() / (1 - s * q());
  }

  private boolean isUniformByDefault(Interpolation interpolation) {
    return force == null && interpolation.rule.equals(FractionalRule.DEFAULT);
  }

  private @Nullable YearPolynomial inPlaceOfFormula(Interpolation interpolation) {
    return interpolation.fitted && (force != null || interpolation.rule.hasFormula())
        ? polynomial(interpolation)
        : null;
  }

  /** Deaths through the year; null if they are not smooth, or are too steep for a polynomial. */
  @Nullable YearPolynomial polynomial(Interpolation interpolation) {
    FractionalRule rule = interpolation.rule;
    double i =
        rule.hasFormula() && !rule.isUniform() ? interpolation.interest.applyAsDouble(age) : 0;
    for (Fit fit : fits) {
      if (fit.rule.equals(rule) && (fit.interest == i || !rule.readsInterest())) {
        return fit.polynomial;
      }
    }
    Fit made = new Fit(rule, i, fit(interpolation));
    Fit[] more = new Fit[Math.min(MOST_FITS, fits.length + 1)];
    more[0] = made;
    System.arraycopy(fits, 0, more, 1, more.length - 1);
    fits = more;
    return made.polynomial;
  }

  private @Nullable YearPolynomial fit(Interpolation interpolation) {
    FractionalRule rule = interpolation.rule;
    if (followsForce(interpolation)) {
      return Objects.requireNonNull(force).polynomial();
    }
    double rate = q();
    if (!rule.hasFormula() || rule.isUniform()) {
      return YearPolynomial.uniform(rate);
    }
    if (rule.isConstantForce() && rate < 0.95) {
      return YearPolynomial.ofConstantForce(-Math.log1p(-rate));
    }
    double i = checkedInterest(interpolation);
    YearPolynomial fitted = YearPolynomial.ofSurvival(s -> rule.survival(s, rate, i), rate);
    return fitted != null && ruleJumps(interpolation).length == 0 ? fitted : null;
  }

  /** The force of mortality just after s. */
  double mu(double s, Interpolation interpolation) {
    if (followsForce(interpolation)) {
      return Objects.requireNonNull(force).at(age + s);
    }
    if (closing) {
      // Reading ahead must stop here, whether or not another value has had the warning.
      mortality.warnOfClosing();
    }
    double i = checkedInterest(interpolation);
    alive(s, interpolation.rule, i);
    double mu = interpolation.rule.force(s, q(), i);
    if (Double.isNaN(mu)) {
      throw new LifeException(
          "the force of mortality of `%s` at age %s is not finite under the rule `%s`, with q = %s"
              .formatted(mortality.name(), exact(age + s), interpolation.rule.name(), exact(q())),
          "use `fractional = udd`, or stop short of this age");
    }
    if (mu < -1e-9) {
      warnOfRise(interpolation.rule);
    }
    return mu;
  }

  private boolean followsForce(Interpolation interpolation) {
    if (force == null && !closing && interpolation.rule.equals(FractionalRule.EXACT)) {
      throw new LifeException(
          "the fractional rule `exact` needs a force of mortality, but `%s` has only a yearly rate at age %s"
              .formatted(mortality.name(), age),
          "choose another rule, such as `udd` or `constant_force`");
    }
    return force != null && !interpolation.rule.hasFormula();
  }

  /** The interest rate for the rule, once the rule has been checked on this year's rates. */
  private double checkedInterest(Interpolation interpolation) {
    FractionalRule rule = interpolation.rule;
    if (!rule.hasFormula() || rule.isUniform()) {
      return 0;
    }
    double i = interpolation.interest.applyAsDouble(age);
    if (!rule.equals(checkedRule) || (i != checkedInterest && rule.readsInterest())) {
      rule.checkEnds(q(), i);
      if (rule.rises(q(), i)) {
        warnOfRise(rule);
      }
      checkedRule = rule;
      checkedInterest = i;
      ruleJumps = null;
    }
    return i;
  }

  private void warnOfRise(FractionalRule rule) {
    mortality.warnOnce(
        WarningKind.NEGATIVE_DEATH_RATE,
        "rule " + rule.name(),
        "the fractional rule `%s` gives a negative death rate for part of age %s on `%s`"
            .formatted(rule.name(), age, mortality.name()),
        "the value is kept, and whole years are unaffected; `udd` never does this");
  }

  private double alive(double s, FractionalRule rule, double i) {
    double alive = rule.survival(s, q(), i);
    if (alive == 0) {
      throw new LifeException(
          "nobody is alive at age %s on `%s` under the rule `%s`, since q(%s) is %s"
              .formatted(exact(age + s), mortality.name(), rule.name(), age, exact(q())),
          "use `fractional = udd`, which spreads that year's deaths, or stop short of this age");
    }
    return alive;
  }

  private double hazard(double s, double t) {
    return t <= s ? 0 : Objects.requireNonNull(force).hazard(age + s, age + t);
  }

  /** Whether the force grows without bound within the year, so that nobody outlives it. */
  boolean hasLimit() {
    return force != null && force.hasLimit();
  }

  /** The first point after s at which survival may jump or turn a corner; 1 if there is none. */
  double nextJump(double s, Interpolation interpolation) {
    boolean byForce = followsForce(interpolation);
    if (!byForce && (!interpolation.rule.hasFormula() || interpolation.rule.isUniform())) {
      return 1;
    }
    for (double jump : byForce ? Objects.requireNonNull(force).jumps() : ruleJumps(interpolation)) {
      double point = byForce ? jump - age : jump;
      if (point > s + Times.TOLERANCE) {
        return point;
      }
    }
    return 1;
  }

  private double[] ruleJumps(Interpolation interpolation) {
    double i = checkedInterest(interpolation);
    if (ruleJumps == null) {
      double rate = q();
      ruleJumps = Jumps.between(s -> interpolation.rule.survival(s, rate, i), 0, 1);
    }
    return ruleJumps;
  }

  /** Reports the conditions on which the force at s depends, once it has been worked out. */
  void reportForce(double s, Interpolation interpolation) {
    if (followsForce(interpolation)) {
      Objects.requireNonNull(force).at(age + s);
    } else {
      double rate = Conditions.unrecorded(this::q);
      interpolation.rule.survival(
          s, rate, Conditions.unrecorded(() -> checkedInterest(interpolation)));
    }
  }
}
