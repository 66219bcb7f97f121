package vitae.life;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** Effective yearly interest, level within each year. Any rate above -100% will do. */
public final class Interest {
  /** What the rate depends on. */
  enum Kind {
    CONSTANT,
    BY_AGE,
    BY_POLICY_YEAR
  }

  private static final double[] NONE = {};

  private final Kind kind;

  /** Null if the rate is constant. */
  private final @Nullable DoubleUnaryOperator formula;

  private final double constantRate;
  private final double constantForce;
  private final double constantFactor;
  private double[] rates = NONE;
  private double[] forces = NONE;

  /** Discount factors; 0 marks a year that has not been asked for. */
  private double[] factors = NONE;

  private Interest(Kind kind, @Nullable DoubleUnaryOperator formula, double rate) {
    this.kind = kind;
    this.formula = formula;
    this.constantRate = rate;
    this.constantForce = Math.log1p(rate);
    this.constantFactor = 1 / (1 + rate);
  }

  /** One rate for all time. */
  public static Interest constant(double rate) {
    if (!isValid(rate)) {
      throw refusal(rate, "");
    }
    return new Interest(Kind.CONSTANT, null, rate);
  }

  /** A rate for each year of age, asked for at whole ages. */
  public static Interest byAge(DoubleUnaryOperator rate) {
    return new Interest(Kind.BY_AGE, rate, 0);
  }

  /** A rate for each policy year from 1. The life [x]+t is t years in; a plain x is just issued. */
  public static Interest byPolicyYear(DoubleUnaryOperator rate) {
    return new Interest(Kind.BY_POLICY_YEAR, rate, 0);
  }

  /** Whether the rate depends on the time since issue. */
  public boolean isByPolicyYear() {
    return kind == Kind.BY_POLICY_YEAR;
  }

  /** Whether one rate serves for all time. */
  public boolean isConstant() {
    return kind == Kind.CONSTANT;
  }

  Kind kind() {
    return kind;
  }

  /** The time by which rates are looked up for a status now: its age, or its policy duration. */
  double origin(Status status) {
    if (isConstant()) {
      return 0;
    }
    if (status instanceof Status.Life life) {
      return kind == Kind.BY_AGE ? life.attainedAge() : life.duration();
    }
    if (status instanceof Status.Certain && kind == Kind.BY_AGE) {
      throw new LifeException(
          "the interest goes by attained age, but an annuity certain has no age",
          "name the life and guarantee the whole term, as in `ä(x:n, certain = n)`");
    }
    // A plain age has no duration of its own, and takes that of the other lives.
    double first = Double.NaN;
    boolean agree = true;
    for (Status part : status.parts()) {
      if (!(part instanceof Status.Certain) && (kind == Kind.BY_AGE || hasDuration(part))) {
        double time = origin(part);
        first = Double.isNaN(first) ? time : first;
        agree &= Math.abs(time - first) <= Times.TOLERANCE;
      }
    }
    if (agree) {
      return Double.isNaN(first) ? 0 : first;
    }
    if (kind == Kind.BY_AGE) {
      throw new LifeException(
          "the interest goes by attained age, but these lives are of different ages",
          "use constant interest, or interest by policy year, for several lives");
    }
    throw new LifeException(
        "the interest goes by policy year, but these lives are at different durations",
        "give each life the same duration, as in `[x]+t & [y]+t`");
  }

  private static boolean hasDuration(Status status) {
    return status instanceof Status.Life life
        ? life.selected() || life.duration() != 0
        : status.parts().stream().anyMatch(Interest::hasDuration);
  }

  /** The rate after so many whole years of age or of duration. */
  double rate(int year) {
    if (formula == null) {
      return constantRate;
    }
    load(formula, year);
    return rates[year];
  }

  /** Whether {@link #rate} has a value for that year, rather than an error. */
  boolean hasRate(int year) {
    return formula == null
        || isLoaded(year)
        || isValid(Conditions.met(formula, argument(year), false).value());
  }

  /** Likewise for all the years between two ages or durations. */
  boolean hasRates(double from, double to) {
    for (int year = Times.completed(from); year < to - Times.TOLERANCE; year++) {
      if (!hasRate(year)) {
        return false;
      }
    }
    return true;
  }

  private int argument(int year) {
    return kind == Kind.BY_POLICY_YEAR ? year + 1 : year;
  }

  /** The force of interest in that year. */
  double force(int year) {
    if (formula == null) {
      return constantForce;
    }
    load(formula, year);
    return forces[year];
  }

  /** The force of interest, if the rate is constant. */
  double constantForce() {
    return constantForce;
  }

  /** The discount factor for that year. */
  double v(int year) {
    if (formula == null) {
      return constantFactor;
    }
    load(formula, year);
    return factors[year];
  }

  private static boolean isValid(double rate) {
    return rate > -1 && rate < Double.POSITIVE_INFINITY;
  }

  private static LifeException refusal(double rate, String when) {
    return new LifeException(
        "the interest rate" + when + " is " + Numbers.exact(rate) + ", but must be above -100%",
        "write a yearly rate, such as 0.04 or 4%");
  }

  private boolean isLoaded(int year) {
    return year < factors.length && factors[year] != 0;
  }

  private void load(DoubleUnaryOperator byYear, int year) {
    if (!isLoaded(year)) {
      keep(year, byYear.applyAsDouble(argument(year)));
    }
  }

  private void keep(int year, double rate) {
    if (!isValid(rate)) {
      throw refusal(rate, (kind == Kind.BY_AGE ? " at age " : " in policy year ") + argument(year));
    }
    if (year >= factors.length) {
      rates = Arrays.copyOf(rates, 2 * year + 1);
      forces = Arrays.copyOf(forces, 2 * year + 1);
      factors = Arrays.copyOf(factors, 2 * year + 1);
    }
    rates[year] = rate;
    forces[year] = Math.log1p(rate);
    factors[year] = 1 / (1 + rate);
  }
}
