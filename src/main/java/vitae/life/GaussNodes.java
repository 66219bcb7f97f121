package vitae.life;

import java.util.Arrays;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** The Gauss-Legendre nodes of the range 0 to 1, and polynomials given by their values there. */
final class GaussNodes {
  /**
   * By degree, and then by power of s - 1/2, Chebyshev's polynomials for the range, scaled so that
   * their leading coefficients are 1.
   */
  static final double[][] CHEBYSHEV = chebyshev();

  private final double[] nodes;
  private final double[] weights;

  /** The leading coefficient of each node's Lagrange polynomial. */
  private final double[] leading;

  /** Row k gives the integral from 0 to node k. */
  private final double[][] partialWeights;

  /** Row k holds the Lagrange polynomial of node k, as {@link #coefficients} gives it. */
  private final double[][] lagrange;

  GaussNodes(int size) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(size);
    nodes = new double[size];
    weights = new double[size];
    leading = new double[size];
    partialWeights = new double[size][size];
    for (int k = 0; k < size; k++) {
      nodes[k] = (1 + rule.getPoint(k)) / 2;
      weights[k] = rule.getWeight(k) / 2;
    }
    for (int k = 0; k < size; k++) {
      leading[k] = 1;
      for (int j = 0; j < size; j++) {
        leading[k] /= j == k ? 1 : nodes[k] - nodes[j];
      }
    }
    lagrange = new double[size][size];
    for (int k = 0; k < size; k++) {
      lagrange[k][0] = leading[k];
      for (int j = 0; j < size; j++) {
        for (int power = size - 1; power >= 0 && j != k; power--) {
          lagrange[k][power] =
              (0.5 - nodes[j]) * lagrange[k][power] + (power == 0 ? 0 : lagrange[k][power - 1]);
        }
      }
    }
    double[] basis = new double[size];
    for (int k = 0; k < size; k++) {
      for (int j = 0; j < size; j++) {
        basis(nodes[k] * nodes[j], basis);
        add(partialWeights[k], nodes[k] * weights[j], basis);
      }
    }
  }

  int size() {
    return nodes.length;
  }

  double node(int k) {
    return nodes[k];
  }

  double weight(int k) {
    return weights[k];
  }

  /** Fills {@code basis} with the share that each node's value has in the value at s. */
  double[] basis(double s, double[] basis) {
    double product = 1;
    for (int k = 0; k < nodes.length; k++) {
      basis[k] = leading[k] * product;
      product *= s - nodes[k];
    }
    product = 1;
    for (int k = nodes.length - 1; k >= 0; k--) {
      basis[k] *= product;
      product *= s - nodes[k];
    }
    return basis;
  }

  double[] basis(double s) {
    return basis(s, new double[nodes.length]);
  }

  /** The polynomial with these values at the nodes, by rising powers of s - 1/2. */
  double[] coefficients(double[] values) {
    double[] coefficients = new double[nodes.length];
    if (nodes.length == 10) {
      combineTen(values, lagrange, 0, coefficients);
      return coefficients;
    }
    for (int k = 0; k < nodes.length; k++) {
      add(coefficients, values[k], lagrange[k]);
    }
    return coefficients;
  }

  /** Likewise for ten rows of values, one for each node: a row for each power. */
  double[][] coefficients(double[][] rows) {
    double[][] coefficients = new double[nodes.length][rows[0].length];
    double[] shares = new double[nodes.length];
    for (int power = 0; power < nodes.length; power++) {
      for (int k = 0; k < nodes.length; k++) {
        shares[k] = lagrange[k][power];
      }
      combineTen(shares, rows, 0, coefficients[power]);
    }
    return coefficients;
  }

  private static double[][] chebyshev() {
    double[][] terms = new double[10][10];
    for (int degree = 0; degree < terms.length; degree++) {
      terms[degree][degree] = 1;
      for (int k = degree; k > 1; k -= 2) {
        terms[degree][k - 2] =
            -terms[degree][k] * k * (k - 1) / (4.0 * (degree * degree - (k - 2) * (k - 2)));
      }
    }
    return terms;
  }

  /**
   * Uses up a polynomial to give one of lower degree. Each of the last terms is dropped with the
   * rest of its Chebyshev polynomial, if that is smaller than the error given.
   */
  static double[] shortened(double[] polynomial, double error) {
    int count = polynomial.length;
    while (count > 1 && Math.abs(polynomial[count - 1]) < error * (1 << (2 * count - 3))) {
      count--;
      for (int power = count % 2; power < count; power += 2) {
        polynomial[power] -= CHEBYSHEV[count][power] * polynomial[count];
      }
    }
    return Arrays.copyOf(polynomial, count);
  }

  /** The value at s of a polynomial that {@link #coefficients} gave. */
  static double at(double[] coefficients, double s) {
    double value = 0;
    for (int power = coefficients.length - 1; power >= 0; power--) {
      value = value * (s - 0.5) + coefficients[power];
    }
    return value;
  }

  /** Likewise for ten coefficients, with Horner's rule written out for speed. */
  static double atOfTen(double[] c, double s) {
    double u = s - 0.5;
    double w = u * u;
    double even = c[0] + w * (c[2] + w * (c[4] + w * (c[6] + w * c[8])));
    double odd = c[1] + w * (c[3] + w * (c[5] + w * (c[7] + w * c[9])));
    return even + u * odd;
  }

  /**
   * The sum of the weights from one position to another, each times the value of a polynomial of
   * ten coefficients. It is read at s for the first, and a step further for each of the others.
   */
  static double sumOfTen(double[] c, double s, double step, double[] weights, int first, int last) {
    double c0 = c[0];
    double c1 = c[1];
    double c2 = c[2];
    double c3 = c[3];
    double c4 = c[4];
    double c5 = c[5];
    double c6 = c[6];
    double c7 = c[7];
    double c8 = c[8];
    double c9 = c[9];
    double sum = 0;
    double u = s - 0.5;
    for (int k = first; k <= last; k++, u += step) {
      double w = u * u;
      double low = (c0 + u * c1) + w * (c2 + u * c3);
      double high = (c4 + u * c5) + w * (c6 + u * c7) + w * w * (c8 + u * c9);
      sum += weights[k] * (low + w * w * high);
    }
    return sum;
  }

  /**
   * The weighted sum of such a polynomial's values, at the nodes of the range that starts at s and
   * has this length. It must have ten coefficients, since Horner's rule is written out for speed.
   */
  double sum(double[] c, double s, double length, double[] nodeWeights) {
    double c0 = c[0];
    double c1 = c[1];
    double c2 = c[2];
    double c3 = c[3];
    double c4 = c[4];
    double c5 = c[5];
    double c6 = c[6];
    double c7 = c[7];
    double c8 = c[8];
    double c9 = c[9];
    double sum = 0;
    for (int k = 0; k < nodes.length; k++) {
      double u = s - 0.5 + length * nodes[k];
      double w = u * u;
      double even = c0 + w * (c2 + w * (c4 + w * (c6 + w * c8)));
      double odd = c1 + w * (c3 + w * (c5 + w * (c7 + w * c9)));
      sum += nodeWeights[k] * (even + u * odd);
    }
    return sum;
  }

  /**
   * The mean of the product of two polynomials, of ten and of six coefficients, each over its own
   * range that starts at s and has a length.
   */
  double meanProduct(double[] c, double s, double length, double[] d, double ds, double dLength) {
    double sum = 0;
    for (int k = 0; k < nodes.length; k++) {
      double v = ds - 0.5 + dLength * nodes[k];
      double other = d[0] + v * (d[1] + v * (d[2] + v * (d[3] + v * (d[4] + v * d[5]))));
      sum += weights[k] * other * atOfTen(c, s + length * nodes[k]);
    }
    return sum;
  }

  /** Likewise for two polynomials of ten coefficients. */
  double meanProductOfTens(
      double[] c, double s, double length, double[] d, double ds, double dLength) {
    double sum = 0;
    for (int k = 0; k < nodes.length; k++) {
      double u = s - 0.5 + length * nodes[k];
      double v = ds - 0.5 + dLength * nodes[k];
      double uu = u * u;
      double vv = v * v;
      double first =
          c[0]
              + uu * (c[2] + uu * (c[4] + uu * (c[6] + uu * c[8])))
              + u * (c[1] + uu * (c[3] + uu * (c[5] + uu * (c[7] + uu * c[9]))));
      double second =
          d[0]
              + vv * (d[2] + vv * (d[4] + vv * (d[6] + vv * d[8])))
              + v * (d[1] + vv * (d[3] + vv * (d[5] + vv * (d[7] + vv * d[9]))));
      sum += weights[k] * first * second;
    }
    return sum;
  }

  /** The integral from 0 to 1. */
  double integral(double[] values) {
    return dot(weights, values);
  }

  /** The integral from 0 to node k. */
  double integralTo(int k, double[] values) {
    return nodes.length == 10
        ? dotOfTens(partialWeights[k], values)
        : dot(partialWeights[k], values);
  }

  /** Fills {@code sums} with the weighted sum of ten rows, from the first given. */
  static void combineTen(double[] w, double[][] rows, int first, double[] sums) {
    double[] a = rows[first];
    double[] b = rows[first + 1];
    double[] c = rows[first + 2];
    double[] d = rows[first + 3];
    double[] e = rows[first + 4];
    double[] f = rows[first + 5];
    double[] g = rows[first + 6];
    double[] h = rows[first + 7];
    double[] i = rows[first + 8];
    double[] j = rows[first + 9];
    for (int k = 0; k < sums.length; k++) {
      sums[k] =
          (w[0] * a[k] + w[1] * b[k] + w[2] * c[k] + w[3] * d[k] + w[4] * e[k])
              + (w[5] * f[k] + w[6] * g[k] + w[7] * h[k] + w[8] * i[k] + w[9] * j[k]);
    }
  }

  /** The weights at ten nodes that give the same sums as these moments about 1/2. */
  double[] weightsOfMoments(double[] moments) {
    double[] nodeWeights = new double[nodes.length];
    for (int k = 0; k < nodes.length; k++) {
      nodeWeights[k] = dotOfTens(lagrange[k], moments);
    }
    return nodeWeights;
  }

  /** For ten terms, written out for speed. */
  static double dotOfTens(double[] a, double[] b) {
    return (a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4])
        + (a[5] * b[5] + a[6] * b[6] + a[7] * b[7] + a[8] * b[8] + a[9] * b[9]);
  }

  static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int k = 0; k < left.length; k++) {
      sum += left[k] * right[k];
    }
    return sum;
  }

  /** Adds a multiple of {@code terms} to {@code sums}. */
  static void add(double[] sums, double multiple, double[] terms) {
    for (int k = 0; k < sums.length; k++) {
      sums[k] += multiple * terms[k];
    }
  }
}
