package vitae.eval;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.exception.TooManyEvaluationsException;

/**
 * The left side of an equation less its right, over a range, with the tests that tell a root from a
 * pole, a jump and underflow. Each test compares values of the function, so its units do not
 * matter.
 *
 * @param f NaN where it has no value
 * @param whole whether only whole numbers may be tried
 */
record Residual(DoubleUnaryOperator f, boolean whole, double low, double high) {
  private static final int MOST_TRIALS = 10_000;

  /** Where the sign changes, or a place between the two signs where there is no value. */
  record Crossing(double x, boolean isRoot, boolean isGap) {}

  /** Ends Brent's method at a trial that has no value. */
  private static final class NoValue extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final double x;

    NoValue(double x) {
      super(null, null, false, false);
      this.x = x;
    }
  }

  /** The value at x, or at the nearest place that may be tried. */
  double at(double x) {
    return f.applyAsDouble(Math.max(low, Math.min(high, whole ? Math.rint(x) : x)));
  }

  /** The size against which distances from x are measured. */
  double size(double x) {
    return Math.max(Math.abs(x), 1e-3 * Math.min(1, high - low));
  }

  /** A short distance from x, yet one over which the function changes by more than rounding. */
  double nearby(double x) {
    return whole ? 1 : Math.min(1e-6 * Math.max(size(x), 1e-2), 1e-3 * (high - low));
  }

  /** Whether the value at x is only rounding, beside the values on each side of it. */
  boolean isNegligible(double x) {
    double reach = whole ? 1 : 1e-2 * size(x);
    double y = Math.abs(at(x));
    return y == 0
        || ((x == low || y <= 1e-9 * Math.abs(at(x - reach)))
            && (x == high || y <= 1e-9 * Math.abs(at(x + reach))));
  }

  /** Narrows a bracket, whose ends have values of opposite signs, by Brent's method. */
  Crossing crossing(double from, double atFrom, double to, double atTo) {
    // Brent's method multiplies values, which could underflow. A power of 2 changes no digit.
    int shift = -(Math.getExponent(atFrom) + Math.getExponent(atTo)) / 2;
    double x;
    try {
      x =
          new BrentSolver(2e-16, 1e-100, 0)
              .solve(
                  MOST_TRIALS,
                  z -> scaled(z, z == from ? atFrom : z == to ? atTo : at(z), shift),
                  from,
                  to);
    } catch (NoValue gap) {
      return new Crossing(gap.x, false, true);
    } catch (TooManyEvaluationsException unsettled) {
      return new Crossing(from / 2 + to / 2, false, false);
    }
    double y = Math.abs(at(x));
    double reach = Math.max(Math.abs(x) / 2, 1e-6);
    boolean isRoot =
        y == 0
            || y <= 1e-7 * Math.abs(x - reach <= from ? atFrom : at(x - reach))
            || y <= 1e-7 * Math.abs(x + reach >= to ? atTo : at(x + reach))
            || isNegligible(x)
            // At the ends of a very narrow bracket, the values are themselves close to rounding.
            || (to - from < reach
                && y <= 1e-7 * Math.min(Math.abs(at(x - reach)), Math.abs(at(x + reach))));
    return new Crossing(x, isRoot, false);
  }

  private static double scaled(double x, double y, int shift) {
    if (Double.isNaN(y)) {
      throw new NoValue(x);
    }
    double size = Math.max(1e-150, Math.min(1e150, Math.abs(Math.scalb(y, shift))));
    return y == 0 ? 0 : Math.copySign(size, y);
  }

  /**
   * Whether the value at x is 0 only because it has become too small to hold, as {@code exp(-x)}
   * does. It is then 0 over a stretch, and beside that stretch it stays at its last, minute step.
   * Far out in a search with no range, any stretch of zeros is taken for that.
   *
   * @param far a place where the value is not 0
   * @param scale the size of a usual value
   */
  boolean fadesAway(double x, double far, double scale) {
    double least = whole ? 1 : 0;
    double near = Math.max(least, Math.min(Math.abs(far - x), 1e-3 * Math.max(1, Math.abs(x))));
    if (at(x + Math.copySign(near, far - x)) != 0) {
      return false;
    }
    if (Double.isInfinite(high) && Math.abs(x) >= 1e3 && at(2 * x) == 0) {
      return true;
    }
    double inside = x;
    double outside = far;
    for (int step = 0; step < 60; step++) {
      double middle = inside / 2 + outside / 2;
      if (at(middle) == 0) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    double last = at(outside);
    double beyond = outside + Math.copySign(1e-6 * Math.max(1, Math.abs(outside)), far - x);
    return Math.abs(last) < Math.max(1e-300, 1e-12 * scale) && at(beyond) == last;
  }
}
