package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;

/** Solves dy/dt = slope(t, y) to about 1e-11, where the slope may jump at whole values of t. */
public final class Ode {
  private static final double TOLERANCE = 1e-14;
  private static final double SHORTEST_STEP = 1e-15;
  private static final int MOST_EVALUATIONS = 200_000;
  private static final int LONGEST_RANGE = 100_000;

  /** Wide enough that a time this far from a birthday is not taken for the birthday. */
  private static final double MARGIN = 10 * Times.TOLERANCE;

  private Ode() {}

  /** The value at {@code to}, given {@code start} at {@code from}, which may be the later time. */
  public static double solve(DoubleBinaryOperator slope, double start, double from, double to) {
    if (Math.abs(to - from) > LONGEST_RANGE || Math.abs(from) > Integer.MAX_VALUE) {
      throw new LifeException(
          "`ode` cannot run from %s to %s".formatted(exact(from), exact(to)),
          "measure time in years, over a range of at most " + LONGEST_RANGE);
    }
    double end = Times.snap(to);
    double t = Times.snap(from);
    double y = start;
    while (t != end) {
      double next = t < end ? Math.min(end, Math.floor(t) + 1) : Math.max(end, Math.ceil(t) - 1);
      y = new Piece(slope, t, next).solve(y);
      t = next;
    }
    return y;
  }

  /** A stretch with no whole number inside it. The equation's own time runs from 0 to 1. */
  private record Piece(DoubleBinaryOperator slope, double from, double to)
      implements FirstOrderDifferentialEquations {
    double solve(double start) {
      double middle = change(0.5, start);
      if (Math.abs(to - from) <= 4 * MARGIN) {
        return start + middle;
      }
      double size = Math.max(Math.abs(start), Math.min(1, Math.abs(middle)));
      var integrator =
          new DormandPrince853Integrator(
              SHORTEST_STEP, 1, TOLERANCE * (size == 0 ? 1 : size), TOLERANCE);
      integrator.setInitialStepSize(0.25);
      integrator.setMaxEvaluations(MOST_EVALUATIONS);
      double[] y = {start};
      try {
        integrator.integrate(this, 0, y, 1, y);
      } catch (MathIllegalArgumentException | MathIllegalStateException e) {
        throw unsettled();
      }
      if (!Double.isFinite(y[0])) {
        throw unsettled();
      }
      return y[0];
    }

    @Override
    public int getDimension() {
      return 1;
    }

    /** Beside an end, the slope is carried on in a straight line from two points inside. */
    @Override
    public void computeDerivatives(double s, double[] y, double[] derivative) {
      if (!Double.isFinite(y[0])) {
        throw unsettled();
      }
      double margin = MARGIN / Math.abs(to - from);
      double inside = Math.max(margin, Math.min(1 - margin, s));
      double near = change(inside, y[0]);
      derivative[0] = inside == s ? near : 2 * near - change(2 * inside - s, y[0]);
    }

    private double change(double s, double y) {
      return (to - from) * slope.applyAsDouble(from + s * (to - from), y);
    }

    private LifeException unsettled() {
      return new LifeException(
          "`ode` finds no finite solution between %s and %s".formatted(exact(from), exact(to)),
          "check that the slope stays finite there, or stop short of it");
    }
  }
}
