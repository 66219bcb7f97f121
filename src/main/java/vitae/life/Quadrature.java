package vitae.life;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import vitae.source.Numbers;

/**
 * Definite integrals by adaptive Gauss-Legendre quadrature, good to about 1e-12 of the integral of
 * the absolute value.
 *
 * <p>A panel's error is judged by how far the polynomial through its nodes misses the function just
 * inside each end. Unlike a comparison of two Gauss rules, this sees a kink or a jump that lies
 * between an end and the nearest node.
 */
public final class Quadrature {
  private static final int POINTS = 16;
  private static final double TARGET = 1e-13;
  private static final double ROUNDING_NOISE = 1e-9;
  private static final double WORST_ACCEPTED = 1e-6;
  private static final int MOST_SPLITS = 20_000;
  private static final double MOST_PIECES = 100_000;

  private static final GaussIntegrator GAUSS = new GaussIntegratorFactory().legendre(POINTS);
  private static final double[] BARYCENTRIC = barycentricWeights();

  /** Finds the points at which a function jumps, as {@link Jumps#between} does. */
  @FunctionalInterface
  public interface JumpSearch {
    double[] between(double from, double to);
  }

  private Quadrature() {}

  /**
   * The integral of {@code f}, negative if {@code to} is below {@code from}. The range is split at
   * whole numbers, where {@code f} is not called, as it is not at the ends, and at its {@link
   * Jumps}.
   *
   * @throws LifeException if the integral has no finite value
   */
  public static double integrate(DoubleUnaryOperator f, double from, double to) {
    return integrate(f, (a, b) -> Jumps.between(f, a, b), from, to);
  }

  /** Likewise for a function that does not report its conditions, whose jumps are found apart. */
  public static double integrate(DoubleUnaryOperator f, JumpSearch jumps, double from, double to) {
    if (!Double.isFinite(to - from)) {
      throw new LifeException("an integral needs finite limits", "give it a finite range");
    }
    if (to < from) {
      return 0 - integrate(f, jumps, to, from);
    }
    double stride = Math.max(1, Math.ceil((to - from) / MOST_PIECES));
    double sum = 0;
    double a = from;
    while (a < to) {
      double b = Math.max(Math.floor(Times.snap(a)) + stride, Math.nextUp(a));
      if (b > to - Times.TOLERANCE) {
        b = to;
      }
      if (!isIndivisible(a, b)) {
        for (double jump : jumps.between(a, b)) {
          sum += piece(f, a, jump, 0);
          a = jump;
        }
      }
      sum += piece(f, a, b, 0);
      a = b;
    }
    return sum;
  }

  /** The integral over one unsplit range; errors below {@code negligible} are not pursued. */
  static double piece(DoubleUnaryOperator f, double from, double to, double negligible) {
    if (isIndivisible(from, to)) {
      return (to - from) * f.applyAsDouble((from + to) / 2);
    }
    Panel whole = panel(f, from, to);
    return whole.error <= TARGET * whole.size + negligible
        ? whole.value
        : refine(f, whole, negligible);
  }

  private static double refine(DoubleUnaryOperator f, Panel whole, double negligible) {
    PriorityQueue<Panel> open =
        new PriorityQueue<>(Comparator.comparingDouble(Panel::error).reversed());
    open.add(whole);
    double size = whole.size;
    double sum = 0;
    double error = 0;
    for (int splits = 0; splits < MOST_SPLITS && !open.isEmpty(); splits++) {
      if (open.element().error <= TARGET * size / open.size() + negligible) {
        break;
      }
      Panel worst = open.remove();
      double middle = (worst.from + worst.to) / 2;
      if (isIndivisible(worst.from, middle)) {
        sum += worst.value;
        error += Math.min(worst.error, worst.size);
        continue;
      }
      Panel left = panel(f, worst.from, middle);
      Panel right = panel(f, middle, worst.to);
      size += left.size + right.size - worst.size;
      // Rounding in f itself is small, is in both halves, and does not shrink with them.
      if (worst.error < ROUNDING_NOISE * worst.size
          && Math.min(left.error, right.error) > worst.error / 16) {
        sum += left.value + right.value;
      } else {
        open.add(left);
        open.add(right);
      }
    }
    for (Panel panel : open) {
      sum += panel.value;
      error += panel.error;
    }
    if (error > WORST_ACCEPTED * size + Math.max(1e-14, negligible * open.size())) {
      throw diverges(whole.from, whole.to);
    }
    return sum;
  }

  private static boolean isIndivisible(double from, double to) {
    return to - from < Math.max(1e-100, 512 * Math.ulp(Math.max(Math.abs(from), Math.abs(to))));
  }

  /** {@code size} is the integral of the absolute value. */
  private record Panel(double from, double to, double value, double size, double error) {}

  private static Panel panel(DoubleUnaryOperator f, double from, double to) {
    double half = (to - from) / 2;
    double middle = from + half;
    double[] values = new double[POINTS];
    double sum = 0;
    double size = 0;
    for (int k = 0; k < POINTS; k++) {
      values[k] = f.applyAsDouble(middle + half * GAUSS.getPoint(k));
      sum += GAUSS.getWeight(k) * values[k];
      size += GAUSS.getWeight(k) * Math.abs(values[k]);
    }
    // The probes stay clear of the band in which an age counts as a birthday, and of the last few
    // digits, in which a jump at the end may have been misplaced.
    double ulp = Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
    double inset =
        Math.max(
            Math.min(4 * Times.TOLERANCE, half * 1e-6),
            Math.max(ulp, Math.min(64 * ulp, half / 256)));
    double miss =
        Math.abs(f.applyAsDouble(from + inset) - interpolate(values, inset / half - 1))
            + Math.abs(f.applyAsDouble(to - inset) - interpolate(values, 1 - inset / half));
    if (!Double.isFinite(miss + size * half)) {
      throw diverges(from, to);
    }
    return new Panel(from, to, sum * half, size * half, miss * half / 2);
  }

  private static double interpolate(double[] values, double at) {
    double above = 0;
    double below = 0;
    for (int k = 0; k < POINTS; k++) {
      double weight = BARYCENTRIC[k] / (at - GAUSS.getPoint(k));
      above += weight * values[k];
      below += weight;
    }
    return above / below;
  }

  private static double[] barycentricWeights() {
    double[] weights = new double[POINTS];
    for (int k = 0; k < POINTS; k++) {
      weights[k] = 1;
      for (int j = 0; j < POINTS; j++) {
        if (j != k) {
          weights[k] /= GAUSS.getPoint(k) - GAUSS.getPoint(j);
        }
      }
    }
    return weights;
  }

  private static LifeException diverges(double from, double to) {
    return new LifeException(
        "the integral does not settle to a finite value between %s and %s"
            .formatted(Numbers.exact(from), Numbers.exact(to)),
        "look for a point in that range where the formula grows without limit or swings wildly");
  }
}
