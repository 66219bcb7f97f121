package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The force of mortality through one year of age. It may jump, and it may grow without bound
 * towards a limiting age, as under De Moivre's law.
 */
final class Force {
  /** A multiple of the ultimate force of another mortality, whose integrals it shares. */
  record Multiple(Mortality base, double multiple) implements DoubleUnaryOperator {
    @Override
    public double applyAsDouble(double age) {
      return multiple * base.ultimate().formula().applyAsDouble(age);
    }
  }

  /** The integrals of a smooth force over its year, and to the nodes of a polynomial. */
  private static final class Integrals {
    final double whole;
    final double[] toNodes;

    Integrals(double whole, double[] toNodes) {
      this.whole = whole;
      this.toNodes = toNodes;
    }
  }

  /** Two distances from a possible limiting age, at which the growth of the force is measured. */
  private static final double NEAR = 0x1p-26;

  private static final double FAR = 0x1p-20;

  private final String name;
  private final int age;
  private final DoubleUnaryOperator formula;
  private double @Nullable [] jumps;
  private @Nullable Integrals integrals;
  private boolean integrated;
  private double wholeYear = Double.NaN;
  private double limit = Double.POSITIVE_INFINITY;

  Force(String name, int age, DoubleUnaryOperator formula) {
    this.name = name;
    this.age = age;
    this.formula = formula;
  }

  /** The force at an attained age. */
  double at(double attained) {
    double mu = formula.applyAsDouble(attained);
    if (!(mu >= 0) || Double.isInfinite(mu)) {
      throw new LifeException(
          "the force of mortality of `%s` is %s at age %s"
              .formatted(name, exact(mu), exact(attained)),
          "a force must be finite and not negative; check the formula, or limit its ages");
    }
    return mu;
  }

  /** The ages within the year at which the formula's conditions change, in order. */
  double[] jumps() {
    if (jumps == null) {
      double last = probe(age + 1 - NEAR);
      double[] found =
          Double.isNaN(last)
              ? Jumps.withEdges(this::at, age, age + 1)
              : Jumps.between(this::at, age, age + 1);
      limit = isLimit(age + 1, last) ? age + 1 : Double.POSITIVE_INFINITY;
      for (double point : found) {
        if (point < limit && isLimit(point, probe(point - NEAR))) {
          limit = point;
        }
      }
      jumps = found;
    }
    return jumps;
  }

  /** Whether nobody outlives this year, because the force has no finite integral over it. */
  boolean hasLimit() {
    jumps();
    return Double.isFinite(limit);
  }

  /** Whether the force has a value throughout the year, with no change of condition or limit. */
  private boolean isUnbroken() {
    return !hasLimit()
        && jumps().length == 0
        && !Double.isNaN(probe(age + NEAR) + probe(age + 1 - NEAR));
  }

  /** The integral over the year. */
  double wholeYear() {
    if (Double.isNaN(wholeYear)) {
      Integrals base = formula instanceof Multiple rated ? shared(rated) : null;
      wholeYear = base == null ? hazard(age, age + 1) : multiple() * base.whole;
    }
    return wholeYear;
  }

  /** Deaths through the year; null if they are not smooth, or are too steep for a polynomial. */
  @Nullable YearPolynomial polynomial() {
    Integrals smooth = formula instanceof Multiple rated ? shared(rated) : integrals();
    return smooth == null
        ? null
        : YearPolynomial.ofHazards(smooth.toNodes, multiple(), -Math.expm1(-wholeYear()));
  }

  private double multiple() {
    return formula instanceof Multiple rated ? rated.multiple : 1;
  }

  /** Null unless the force is smooth throughout the year. */
  private @Nullable Integrals integrals() {
    if (!integrated && isUnbroken()) {
      double whole = wholeYear();
      double[] toNodes = YearPolynomial.hazards(s -> at(age + s));
      integrals = toNodes == null ? null : new Integrals(whole, toNodes);
    }
    integrated = true;
    return integrals;
  }

  /** The integrals of the unrated force. Null on an error, which is to name the rated mortality. */
  private @Nullable Integrals shared(Multiple rated) {
    try {
      Force base = rated.base.ultimateYears().year(age).force();
      return base == null ? null : base.integrals();
    } catch (LifeException e) {
      return null;
    }
  }

  /** Whether the force grows at least as fast as 1 / (point - x), given its value near there. */
  private boolean isLimit(double point, double near) {
    return near * NEAR > 1e-7 && near * NEAR >= 0.98 * probe(point - FAR) * FAR;
  }

  private double probe(double attained) {
    return Conditions.met(this::at, attained, false).value();
  }

  /** The integral of the force between two attained ages; infinite if it reaches the limit. */
  double hazard(double from, double to) {
    double[] points = jumps();
    if (to > limit - Times.TOLERANCE) {
      if (from > limit - Times.TOLERANCE) {
        throw new LifeException(
            "nobody is alive at age %s on `%s`, whose force is infinite at a limiting age"
                .formatted(exact(from), name),
            "check the age, or end the projection before it");
      }
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    double start = from;
    for (double point : points) {
      if (point > start && point < to) {
        sum += smooth(start, point);
        start = point;
      }
    }
    return sum + smooth(start, to);
  }

  private double smooth(double from, double to) {
    if (limit - to > to - from) {
      if (to - from < Times.TOLERANCE) {
        return (to - from) * at((from + to) / 2);
      }
      return Quadrature.piece(this::at, from, to, 1e-20);
    }
    // Against the logarithm of the time left, a force like 1 / (limit - x) is level.
    DoubleUnaryOperator level =
        log -> {
          double attained = limit - Math.exp(log);
          return (limit - attained) * at(attained);
        };
    double rounding = Math.ulp(limit) * at(to);
    return Quadrature.piece(level, Math.log(limit - to), Math.log(limit - from), 4 * rounding);
  }
}
