package vitae.eval;

import java.util.function.DoubleUnaryOperator;

/** Finds the root of a function that is known to be linear, from a few of its values. */
final class LinearRoot {
  private final DoubleUnaryOperator f;
  private boolean defined = true;

  LinearRoot(DoubleUnaryOperator f) {
    this.f = f;
  }

  /** Whether the function had a value at every point that {@link #root} tried. */
  boolean isDefined() {
    return defined;
  }

  /**
   * The root of the line through two points, far enough apart that no digit is lost, or NaN. Where
   * the unknown cancels out, the slope is only rounding, and other points do not lie on the line.
   */
  double root() {
    double atZero = at(0);
    double step = Math.max(1, Math.abs(atZero));
    double rise = at(step) - atZero;
    while (Math.abs(rise) <= 1e-6 * Math.abs(atZero) && step < 1e30) {
      step *= 1e6;
      rise = at(step) - atZero;
    }
    if (rise == 0) {
      return Double.NaN;
    }
    for (double share : new double[] {1 / Math.E, Math.PI / 4}) {
      if (Math.abs(at(share * step) - atZero - share * rise) > 1e-4 * Math.abs(rise)) {
        return Double.NaN;
      }
    }
    double guess = -atZero * (step / rise);
    return guess - at(guess) * (step / rise);
  }

  private double at(double x) {
    double y = defined && Double.isFinite(x) ? f.applyAsDouble(x) : Double.NaN;
    defined = !Double.isNaN(y);
    return y;
  }
}
