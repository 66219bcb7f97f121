package vitae.life;

import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** How deaths are spread between two birthdays. */
public final class FractionalRule {
  /** Follows the force of mortality; an error in a year of age that has only a rate. */
  public static final FractionalRule EXACT = new FractionalRule("exact", null, false);

  /** Exact in a year of age that has a force, and uniform deaths in any other. */
  public static final FractionalRule DEFAULT = new FractionalRule("default", null, false);

  private static final Formula UNIFORM = (s, q, i) -> 1 - s * q;
  private static final Formula CONSTANT_FORCE = (s, q, i) -> Math.pow(1 - q, s);
  private static final double[] SAMPLE_RATES = {0.001, 0.05, 0.5};
  private static final double SAMPLE_INTEREST = 0.04;
  private static final double TOLERANCE = 1e-10;
  private static final int HALVINGS = 8;

  /** Survival from a birthday. */
  @FunctionalInterface
  public interface Formula {
    /**
     * The probability of living {@code s} of a year, given the year's death rate and interest rate.
     * Never called with s = 0 and q = 1 together.
     */
    double survival(double s, double q, double i);
  }

  private final String name;
  private final @Nullable Formula formula;
  private final boolean readsInterest;
  private boolean checked;

  private FractionalRule(String name, @Nullable Formula formula, boolean readsInterest) {
    this.readsInterest = readsInterest;
    this.name = name;
    this.formula = formula;
  }

  /** A rule that must give 1 at s = 0 and 1 - q at s = 1; a basis refuses any other. */
  public static FractionalRule of(String name, Formula formula) {
    return new FractionalRule(name, formula, true);
  }

  /** The rule 1 - s q, which needs no fitting. */
  public static FractionalRule uniform(String name) {
    return new FractionalRule(name, UNIFORM, false);
  }

  boolean isUniform() {
    return UNIFORM.equals(formula);
  }

  /** The rule (1 - q) ^ s, whose polynomials are known without fitting. */
  public static FractionalRule constantForce(String name) {
    return new FractionalRule(name, CONSTANT_FORCE, false);
  }

  boolean isConstantForce() {
    return CONSTANT_FORCE.equals(formula);
  }

  /** This rule, known not to read i, so that all rates of interest can share its survival. */
  public FractionalRule ignoringInterest() {
    return new FractionalRule(name, formula, false);
  }

  boolean readsInterest() {
    return readsInterest;
  }

  /** This rule, applied to whichever rate makes it give 1 - q at s = 1. */
  public FractionalRule preserving() {
    return formula == null
        ? this
        : new FractionalRule(
            "preserving(" + name + ")", new PreservingRule(name, formula), readsInterest);
  }

  /** The name used in messages. */
  public String name() {
    return name;
  }

  @Override
  public String toString() {
    return name;
  }

  boolean hasFormula() {
    return formula != null;
  }

  /** Survival from a birthday to s; deaths are uniform where there is no formula. */
  double survival(double s, double q, double i) {
    if (s == 0) {
      return 1;
    }
    double survival = formula == null ? 1 - s * q : formula.survival(s, q, i);
    if (!(survival >= -TOLERANCE) || Double.isInfinite(survival)) {
      throw refusal(survival, s, q, "which is no probability of survival");
    }
    return Math.max(0, survival);
  }

  void checkOnSamples() {
    if (formula != null && !checked) {
      for (double q : SAMPLE_RATES) {
        checkEnds(q, SAMPLE_INTEREST);
      }
      checked = true;
    }
  }

  void checkEnds(double q, double i) {
    if (formula == null) {
      return;
    }
    double start = q < 1 ? formula.survival(0, q, i) : 1;
    // Near q = 1 a sound rule divides one rounded 1 - q by another.
    if (!(Math.abs(start - 1) <= TOLERANCE + (q < 1 ? 1e-14 / (1 - q) : 0))) {
      throw refusal(start, 0, q, "where it must give 1");
    }
    double end = formula.survival(1, q, i);
    if (!(Math.abs(end - (1 - q)) <= TOLERANCE)) {
      throw refusal(end, 1, q, "where it must give 1 - q");
    }
  }

  /** Whether some month of the year has a negative death rate. */
  boolean rises(double q, double i) {
    double before = 1;
    for (int month = 1; month <= 12; month++) {
      double after = survival(month / 12.0, q, i);
      if (after > before + 1e-14) {
        return true;
      }
      before = after;
    }
    return false;
  }

  /** The force just after s, for a life that is alive then; NaN where it is not finite. */
  double force(double s, double q, double i) {
    if (formula == null) {
      return q / survival(s, q, i);
    }
    double ahead = s > 0.99 ? Double.NaN : force(s, q, i, Math.min(0.25, 1 - s));
    // Just short of a birthday or a kink, there is room only to look back.
    return Double.isNaN(ahead) && s > 0 ? force(s, q, i, -Math.min(0.25, s)) : ahead;
  }

  private double force(double s, double q, double i, double longestStep) {
    double alive = survival(s, q, i);
    double step = longestStep;
    while (Math.abs(survival(s + step, q, i) - alive) > 0.05 * alive) {
      step /= 2;
      if (Math.abs(step) < 1e-13) {
        return Double.NaN;
      }
    }
    // A kink ahead spoils the first steps, so shorter ones are tried before giving up.
    for (int attempt = 0; attempt < 3; attempt++, step /= 16) {
      double[] slopes = new double[HALVINGS];
      for (int k = 0; k < HALVINGS; k++) {
        double h = step / (1 << k);
        slopes[k] = (alive - survival(s + h, q, i)) / (h * alive);
      }
      double tolerance = 1e-9 * Math.abs(slopes[0]) + 1e-13 / Math.abs(step);
      double force = richardson(slopes, tolerance);
      if (Double.isNaN(force)) {
        force = aitken(slopes, 1e-5 * Math.abs(slopes[0]));
      }
      if (!Double.isNaN(force)) {
        return force;
      }
    }
    return Double.NaN;
  }

  /** The limit of slopes over halving steps, for a smooth rule; NaN if they show none. */
  private static double richardson(double[] slopes, double tolerance) {
    double[] column = slopes.clone();
    double best = Double.NaN;
    double leastChange = tolerance;
    for (int order = 1; order < HALVINGS; order++) {
      for (int k = 0; k + order < HALVINGS; k++) {
        double next = column[k + 1] + (column[k + 1] - column[k]) / ((1 << order) - 1);
        double change = Math.abs(next - column[k]);
        // Two estimates that agree only over long steps may both lie beyond a kink.
        boolean nearShortest =
            Math.abs(next - slopes[HALVINGS - 1])
                <= 2 * Math.abs(slopes[HALVINGS - 1] - slopes[HALVINGS - 2]) + tolerance;
        if (change < leastChange && nearShortest) {
          leastChange = change;
          best = next;
        }
        column[k] = next;
      }
    }
    return best;
  }

  /** The same limit for a rule with a fractional power of s, such as 1 - q s^1.1. */
  private static double aitken(double[] slopes, double tolerance) {
    double[] limits = new double[2];
    for (int k = 0; k < 2; k++) {
      double change = slopes[k + 2] - slopes[k + 1];
      double ratio = change / (slopes[k + 1] - slopes[k]);
      if (!(ratio > 0 && ratio < 0.999)) {
        return Double.NaN;
      }
      limits[k] = slopes[k + 2] + change * ratio / (1 - ratio);
    }
    if (Math.abs(limits[0] - limits[1]) > tolerance) {
      return Double.NaN;
    }
    return Math.abs(limits[0]) <= tolerance ? 0 : limits[0];
  }

  private LifeException refusal(double value, double s, double q, String fault) {
    return new LifeException(
        "the fractional rule `%s` gives %s at s = %s for q = %s, %s"
            .formatted(name, Numbers.exact(value), Numbers.exact(s), Numbers.exact(q), fault),
        "a rule is the probability of living from a birthday to s: it falls from 1 at s = 0 to 1 -"
            + " q at s = 1");
  }
}
