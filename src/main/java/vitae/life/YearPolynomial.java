package vitae.life;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The probability of dying between a birthday and a point s of that year of age, as a polynomial in
 * s. It stands for a force or a fractional rule that is smooth through the year, to within
 * rounding, so that their formulas are read once for all lives. Uniform deaths have degree 1.
 *
 * <p>Term r, from 1, is the Chebyshev polynomial T(r, 2s - 1) less its value at s = 0.
 */
final class YearPolynomial {
  /** The highest degree. It leaves three of the fitted coefficients to show that they die away. */
  private static final int MOST_TERMS = 20;

  /** The error is about 1e-15 of those alive at the birthday, which is too much below this. */
  static final double LEAST_SURVIVAL = 0.01;

  static final YearPolynomial NO_DEATHS = uniform(0);

  private static final int NODES = MOST_TERMS + 4;

  private final double[] coefficients;

  private YearPolynomial(double[] coefficients) {
    this.coefficients = coefficients;
  }

  static YearPolynomial uniform(double q) {
    return new YearPolynomial(new double[] {q / 2});
  }

  /**
   * For a level force, whose integral over the year is at most 3. Term r has the coefficient -2
   * exp(-h) I(r, -h), where h is half of that integral and I is the modified Bessel function.
   */
  static YearPolynomial ofConstantForce(double hazard) {
    double[] coefficients = new double[MOST_TERMS];
    double quarter = hazard / 4;
    double leading = -2 * Math.exp(-hazard / 2);
    int degree = 0;
    do {
      leading *= -quarter / (degree + 1);
      double term = leading;
      for (int k = 1; Math.abs(term) > 1e-17 * hazard; k++) {
        coefficients[degree] += term;
        term *= quarter * quarter / (k * (k + degree + 1));
      }
      degree++;
    } while (degree < MOST_TERMS && Math.abs(leading) * quarter > 1e-17 * hazard);
    return new YearPolynomial(Arrays.copyOf(coefficients, degree));
  }

  /** From survival to each point of the year; null if no polynomial follows it. */
  static @Nullable YearPolynomial ofSurvival(DoubleUnaryOperator survival, double q) {
    double[] dead = sample(survival);
    Arrays.setAll(dead, k -> 1 - dead[k]);
    return fit(dead, q, 2e-16, 4e-15);
  }

  /** From the deaths by each point of the year; null if no polynomial follows them. */
  static @Nullable YearPolynomial ofDeaths(DoubleUnaryOperator dead, double q) {
    return fit(sample(dead), q, 5e-16 * q, 1e-13 * q);
  }

  /** The integral of a force from the birthday to each node; null if no polynomial follows it. */
  static double @Nullable [] hazards(DoubleUnaryOperator force) {
    double[] series =
        Arrays.copyOf(series(Conditions.unrecorded(() -> sampleForce(force))), NODES + 1);
    if (degree(series, 1e-14 * series[0]) > MOST_TERMS) {
      return null;
    }
    double[] hazards = new double[NODES];
    for (int r = 1; r < NODES; r++) {
      double integrated = (series[r - 1] - series[r + 1]) / (4 * r);
      for (int k = 0; k < NODES; k++) {
        hazards[k] += integrated * (Cosines.TABLE[r][k] - atStart(r));
      }
    }
    return hazards;
  }

  /** From a multiple of those integrals; null if no polynomial follows it. */
  static @Nullable YearPolynomial ofHazards(double[] hazards, double multiple, double q) {
    double[] dead = new double[NODES];
    for (int k = 0; k < NODES; k++) {
      dead[k] = -Math.expm1(-multiple * hazards[k]);
    }
    return fit(dead, q, 5e-16 * q, 1e-13 * q);
  }

  /** The values at the Chebyshev nodes, with NaN where there is none. */
  private static double[] sample(DoubleUnaryOperator function) {
    double[] values = new double[NODES];
    for (int k = 0; k < NODES; k++) {
      values[k] = Conditions.met(function, (1 + Cosines.TABLE[1][k]) / 2, false).value();
    }
    return values;
  }

  /** Likewise for a force that is known to be unbroken, and so needs no probes. */
  private static double[] sampleForce(DoubleUnaryOperator force) {
    double[] values = new double[NODES];
    try {
      for (int k = 0; k < NODES; k++) {
        values[k] = force.applyAsDouble((1 + Cosines.TABLE[1][k]) / 2);
      }
    } catch (LifeException e) {
      Arrays.fill(values, Double.NaN);
    }
    return values;
  }

  /** The Chebyshev coefficients of the values at the nodes, with the first one doubled. */
  private static double[] series(double[] values) {
    double[] series = new double[NODES];
    for (int r = 0; r < NODES; r++) {
      series[r] = GaussNodes.dot(values, Cosines.TABLE[r]) * 2 / NODES;
    }
    return series;
  }

  /** The position of the last coefficient that is above the noise or NaN, and at least 1. */
  private static int degree(double[] series, double noise) {
    int degree = NODES - 1;
    while (degree > 1 && Math.abs(series[degree]) <= noise) {
      degree--;
    }
    return degree;
  }

  /** Null unless the series dies away, and runs from 0 to q within the tolerance. */
  private static @Nullable YearPolynomial fit(
      double[] dead, double q, double noise, double tolerance) {
    double[] series = series(dead);
    int degree = degree(series, noise);
    double start = series[0] / 2;
    double laterOddTerms = 0;
    for (int r = 1; r <= degree; r++) {
      start += series[r] * atStart(r);
      laterOddTerms += r > 1 && r % 2 == 1 ? series[r] : 0;
    }
    double linear = q / 2 - laterOddTerms;
    if (degree > MOST_TERMS || !(Math.abs(start) + Math.abs(linear - series[1]) <= tolerance)) {
      return null;
    }
    series[1] = linear;
    return new YearPolynomial(Arrays.copyOfRange(series, 1, degree + 1));
  }

  private static int atStart(int r) {
    return r % 2 == 0 ? 1 : -1;
  }

  /** Adds a multiple of each term's value at s to {@code sums}. */
  static void addTerms(double[] sums, double multiple, double s) {
    sums[0] += multiple * 2 * s;
    double x = 2 * s - 1;
    double before = 1;
    double term = x;
    for (int r = 2; r <= sums.length; r++) {
      double next = 2 * x * term - before;
      before = term;
      term = next;
      sums[r - 1] += multiple * (term - atStart(r));
    }
  }

  /** Row r holds term r + 1 at each of the points. */
  static double[][] termsAt(double[] points, int count) {
    double[][] terms = new double[count][points.length];
    for (int j = 0; j < points.length; j++) {
      double[] atPoint = new double[count];
      addTerms(atPoint, 1, points[j]);
      for (int r = 0; r < count; r++) {
        terms[r][j] = atPoint[r];
      }
    }
    return terms;
  }

  /** Adds the deaths of so many lives by each of a range of the points of {@link #termsAt}. */
  void addDeaths(double[] deaths, double lives, double[][] terms, int from, int to) {
    for (int r = 0; r < coefficients.length; r++) {
      double multiple = lives * coefficients[r];
      double[] term = terms[r];
      for (int j = from; j < to; j++) {
        deaths[j] += multiple * term[j];
      }
    }
  }

  int terms() {
    return coefficients.length;
  }

  /** How many terms to work out for this year, so that the next years seldom need more. */
  int termsToPrepare() {
    return coefficients.length == 1 ? 1 : Math.min(MOST_TERMS, coefficients.length + 4);
  }

  /** The probability of dying by s. */
  double dead(double s) {
    double dead = coefficients[0] * 2 * s;
    double x = 2 * s - 1;
    double before = 1;
    double term = x;
    for (int r = 2; r <= coefficients.length; r++) {
      double next = 2 * x * term - before;
      before = term;
      term = next;
      dead += coefficients[r - 1] * (term - atStart(r));
    }
    return dead;
  }

  /** The same, or a weighted sum of it over several points, from the sums of {@link #addTerms}. */
  double dead(double[] terms) {
    return GaussNodes.dot(coefficients, terms);
  }

  /** Each Chebyshev polynomial at each node. It is not made for a table with uniform deaths. */
  private static final class Cosines {
    static final double[][] TABLE = new double[NODES][NODES];

    static {
      for (int r = 0; r < NODES; r++) {
        for (int k = 0; k < NODES; k++) {
          // The angle is brought within a quarter turn of 0 first, which keeps its rounding small.
          int angle = Math.abs(r * (2 * k + 1) % (4 * NODES) - 2 * NODES) - NODES;
          TABLE[r][k] = StrictMath.sin(Math.PI * angle / (2 * NODES));
        }
      }
    }
  }
}
