package vitae.life;

import static vitae.life.PiecewisePolynomial.NODES;
import static vitae.life.SpellPatch.RULE;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Attained ages within one period, over which a function of a life's future is one polynomial. A
 * panel of the {@link AgeGrid} is shared by all lives, and holds the matrices that take the rate of
 * entry into a state in each earlier shared panel to values at its own nodes.
 */
final class AgePanel {
  /** The nodes are Gauss's, spread out to the very ends so that no corner can hide beyond them. */
  private static final double SPREAD = 0.4999 / (0.5 - NODES.node(0));

  /** A shorter panel lies between edges that nearly meet. Its functions are straight lines. */
  private static final double SHORT = 1e-5;

  /** The count of nodes. */
  static final int SIZE = 10;

  final double from;
  final double to;
  final int period;
  final boolean shared;

  /** The two parts of a shared panel that has been split. */
  AgePanel @Nullable [] parts;

  /** By state, once needed, what {@link #maturing} gives. */
  double[] @Nullable [] maturing = {};

  /** The first of those held for each kernel. */
  private @Nullable Matrices matrices;

  /** The matrices of one kernel, by panel of entry. Lives ask for them in much the same order. */
  static final class Matrices {
    private final AgeGrid.Kernel kernel;
    private final @Nullable Matrices next;
    private AgePanel[] sources = {};
    private double[][] held = {};

    /** The position of the one last asked for. */
    private int latest;

    private Matrices(AgeGrid.Kernel kernel, @Nullable Matrices next) {
      this.kernel = kernel;
      this.next = next;
    }

    double @Nullable [] get(AgePanel source) {
      for (int tried = 0; tried < sources.length; tried++) {
        latest = latest + 1 < sources.length ? latest + 1 : 0;
        if (sources[latest].equals(source)) {
          return held[latest];
        }
      }
      return null;
    }

    /** Holds the matrix that was last asked for, in place of any smaller one. */
    void put(AgePanel source, double[] matrix) {
      if (sources.length == 0 || !sources[latest].equals(source)) {
        latest = sources.length;
        sources = Arrays.copyOf(sources, latest + 1);
        held = Arrays.copyOf(held, latest + 1);
      }
      sources[latest] = source;
      held[latest] = matrix;
    }
  }

  AgePanel(double from, double to, int period, boolean shared) {
    this.from = from;
    this.to = to;
    this.period = period;
    this.shared = shared;
  }

  double age(int node) {
    double age = from + (to - from) * (0.5 + SPREAD * (NODES.node(node) - 0.5));
    return age < to ? age : Math.nextDown(to);
  }

  /** The oldest age at which spells are read. At a limiting age they cannot be read at the end. */
  double lastNode() {
    return age(SIZE - 1);
  }

  /** Of an age that is NaN or inside the panel, and any other, the better one to split it at. */
  double nearerMiddle(double best, double age) {
    double middle = (from + to) / 2;
    boolean inside = age > from + Times.TOLERANCE && age < to - Times.TOLERANCE;
    return !inside || Math.abs(best - middle) <= Math.abs(age - middle) ? best : age;
  }

  AgePanel[] split(double age, boolean forAll) {
    return new AgePanel[] {
      new AgePanel(from, age, period, forAll), new AgePanel(age, to, period, forAll)
    };
  }

  /** The polynomial with these values at the nodes, as {@link GaussNodes#coefficients} has it. */
  double[] polynomial(double[] values) {
    if (to - from < SHORT) {
      double[] line = new double[SIZE];
      line[0] = (values[2] + values[7]) / 2;
      if (to - from > SHORT * SHORT) {
        line[1] = (values[7] - values[2]) / (SPREAD * (NODES.node(7) - NODES.node(2)));
      }
      return line;
    }
    double[] polynomial = NODES.coefficients(values);
    double scale = 1;
    for (int power = 1; power < SIZE; power++) {
      scale *= 1 / SPREAD;
      polynomial[power] *= scale;
    }
    return polynomial;
  }

  /** The matrices that this shared panel holds for a kernel. */
  @SuppressWarnings("ReferenceEquality") // The grid has one instance of each.
  Matrices matrices(AgeGrid.Kernel kernel) {
    for (Matrices held = matrices; held != null; held = held.next) {
      if (held.kernel == kernel) {
        return held;
      }
    }
    matrices = new Matrices(kernel, matrices);
    return matrices;
  }

  /**
   * By power, and then by node, the kernel integrated over a panel of entry against that power of
   * the share of the way through it, less 1/2; null if the spells cannot be followed.
   */
  double @Nullable [] matrix(
      AgeGrid.Kernel kernel, AgePanel source, int powers, PeriodEntrants entrants) {
    Moments moments = new Moments(source, powers);
    for (int node = 0; node < SIZE; node++) {
      double age = age(node);
      double waited = age - kernel.waiting();
      double latest = waited < source.to ? waited : source.to;
      moments.row = node;
      if (latest > source.from
          && !entrants.integrate(kernel.function(), age, source.from, latest, moments)) {
        return null;
      }
    }
    return moments.sums;
  }

  /**
   * Likewise for the lives that enter in this panel and stay until they are mature. In place of the
   * nodes are the powers of the share of the way through the period, less 1/2.
   */
  double @Nullable [] maturing(PeriodEntrants entrants) {
    Moments moments = new Moments(this, SIZE);
    SpellStrip.WeightedSum sum =
        new SpellStrip.WeightedSum() {
          @Override
          void add(double low, double years) {
            System.arraycopy(values, 0, moments.values, 0, values.length);
            for (moments.row = 0; moments.row < SIZE; moments.row++) {
              moments.add(low, years);
              for (int k = 0; k < values.length; k++) {
                moments.values[k] *= entrants.share(low + years * RULE.node(k)) - 0.5;
              }
            }
          }
        };
    return entrants.integrate(SpellFamily.STAYING, entrants.matureAge(), from, to, sum)
        ? moments.sums
        : null;
  }

  /** Adds the product of a matrix and a polynomial of any degree, written out for speed. */
  static void addProduct(double[] sums, double[] matrix, double[] polynomial) {
    double s0 = sums[0];
    double s1 = sums[1];
    double s2 = sums[2];
    double s3 = sums[3];
    double s4 = sums[4];
    double s5 = sums[5];
    double s6 = sums[6];
    double s7 = sums[7];
    double s8 = sums[8];
    double s9 = sums[9];
    for (int power = 0, k = 0; power < polynomial.length; power++, k += SIZE) {
      double c = polynomial[power];
      s9 += c * matrix[k + 9];
      s0 += c * matrix[k];
      s1 += c * matrix[k + 1];
      s2 += c * matrix[k + 2];
      s3 += c * matrix[k + 3];
      s4 += c * matrix[k + 4];
      s5 += c * matrix[k + 5];
      s6 += c * matrix[k + 6];
      s7 += c * matrix[k + 7];
      s8 += c * matrix[k + 8];
    }
    sums[0] = s0;
    sums[1] = s1;
    sums[2] = s2;
    sums[3] = s3;
    sums[4] = s4;
    sums[5] = s5;
    sums[6] = s6;
    sums[7] = s7;
    sums[8] = s8;
    sums[9] = s9;
  }

  /** Sums the powers of ages at entry into one row of a matrix. */
  private static final class Moments extends SpellStrip.WeightedSum {
    private final double[] sums;
    private final double middle;
    private final double scale;
    private int row;

    Moments(AgePanel source, int powers) {
      sums = new double[SIZE * powers];
      middle = (source.from + source.to) / 2;
      scale = 1 / (source.to - source.from);
    }

    @Override
    void add(double low, double years) {
      double first = (low - middle) * scale;
      double u0 = first + years * scale * RULE.node(0);
      double u1 = first + years * scale * RULE.node(1);
      double u2 = first + years * scale * RULE.node(2);
      double u3 = first + years * scale * RULE.node(3);
      double u4 = first + years * scale * RULE.node(4);
      double t0 = years * RULE.weight(0) * values[0];
      double t1 = years * RULE.weight(1) * values[1];
      double t2 = years * RULE.weight(2) * values[2];
      double t3 = years * RULE.weight(3) * values[3];
      double t4 = years * RULE.weight(4) * values[4];
      for (int k = row; k < sums.length; k += SIZE) {
        sums[k] += (t0 + t1) + (t2 + t3) + t4;
        t0 *= u0;
        t1 *= u1;
        t2 *= u2;
        t3 *= u3;
        t4 *= u4;
      }
    }
  }
}
