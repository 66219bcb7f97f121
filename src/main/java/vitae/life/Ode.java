package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.FirstOrderDifferentialEquations;
import org.apache.commons.math3.ode.nonstiff.DormandPrince853Integrator;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.jspecify.annotations.Nullable;

/**
 * Solves dy/dt = slope(t, y) to about 1e-11, where the slope may jump at whole values of t and
 * wherever one of its {@link Conditions} changes.
 */
public final class Ode {
  private static final double SYSTEM_TOLERANCE = 1e-13;
  private static final double SHORTEST_STEP = 1e-15;
  private static final int MOST_EVALUATIONS = 200_000;
  private static final int LONGEST_RANGE = 100_000;

  /** Wide enough that a time this far from a birthday is not taken for the birthday. */
  static final double MARGIN = 10 * Times.TOLERANCE;

  /** Writes into {@code slope} the rate at which each of {@code y} changes at time t. */
  interface Equations {
    void slope(double t, double[] y, double[] slope);
  }

  private Ode() {}

  /** The value at {@code to}, given {@code start} at {@code from}, which may be the later time. */
  public static double solve(DoubleBinaryOperator slope, double start, double from, double to) {
    return solve(slope, start, from, to, new HashMap<>());
  }

  /**
   * Likewise, going on from the values that are known at whole times and months, and adding to
   * them. They must be those of the same slope and start, and then change no digit of the answer.
   */
  public static double solve(
      DoubleBinaryOperator slope, double start, double from, double to, Map<Double, Double> known) {
    if (Math.abs(to - from) > LONGEST_RANGE || Math.abs(from) > Integer.MAX_VALUE) {
      throw new LifeException(
          "`ode` cannot run from %s to %s".formatted(exact(from), exact(to)),
          "measure time in years, over a range of at most " + LONGEST_RANGE);
    }
    double end = Times.snap(to);
    double first = Times.snap(from);
    double t = first;
    double y = start;
    double direction = Math.signum(end - t);
    for (double whole = direction * Math.floor(direction * end) + 0.0;
        direction * (whole - t) > 0;
        whole -= direction) {
      Double value = known.get(whole);
      if (value != null) {
        t = whole;
        y = value;
      }
    }
    double months = Times.snap(12 * Math.abs(end - first));
    boolean monthly = months > 12 && Times.isWhole(months) && months % 12 != 0;
    while (t != end) {
      double next = t < end ? Math.min(end, Math.floor(t) + 1) : Math.max(end, Math.ceil(t) - 1);
      if (monthly && !Times.isWhole(next)) {
        return byMonths(slope, y, t, first, (int) (direction * months), known);
      }
      y = new OdePath(slope, t, y, next).solve();
      t = next;
      if (Times.isWhole(t)) {
        known.put(t + 0.0, y);
      }
    }
    return y;
  }

  /**
   * The value so many months after the time {@code first}, or before it, from that at the last
   * whole time. Each month is a step, so that a monthly series need not go back to that time.
   */
  private static double byMonths(
      DoubleBinaryOperator slope,
      double start,
      double whole,
      double first,
      int month,
      Map<Double, Double> known) {
    double end = first + month / 12.0;
    Double value = known.get(end);
    if (value == null) {
      int before = month - Integer.signum(month);
      double t = first + before / 12.0;
      boolean isFirst = Integer.signum(month) * (t - whole) < MARGIN;
      double y = isFirst ? start : byMonths(slope, start, whole, first, before, known);
      value = new OdePath(slope, isFirst ? whole : t, y, end).solve();
      known.put(end, value);
    }
    return value;
  }

  /**
   * Solves several equations together, over an interval in which the slopes may jump only at the
   * ends. Errors are small beside the largest unknown. Null if there is no finite solution.
   */
  static double @Nullable [] across(Equations equations, double[] start, double from, double to) {
    return new Piece(equations, start.length, from, to, MARGIN, MARGIN)
        .solve(start, SYSTEM_TOLERANCE, Double.POSITIVE_INFINITY, null);
  }

  /**
   * An interval with no jump inside it. The equations' own time runs from 0 to 1, and the slope is
   * not read within the margin of each end.
   */
  record Piece(
      Equations equations,
      int dimension,
      double from,
      double to,
      double fromMargin,
      double toMargin)
      implements FirstOrderDifferentialEquations {

    /** Errors are measured against the start, or the change up to {@code largestChange}. */
    double @Nullable [] solve(
        double[] start, double tolerance, double largestChange, @Nullable StepHandler steps) {
      double[] middle = change(0.5, start);
      double[] y = start.clone();
      if (Math.abs(to - from) <= 2 * (fromMargin + toMargin)) {
        Arrays.setAll(y, k -> start[k] + middle[k]);
        return y;
      }
      double size = Math.max(largest(start), Math.min(largestChange, largest(middle)));
      var integrator =
          new DormandPrince853Integrator(
              SHORTEST_STEP, 1, tolerance * (size == 0 ? 1 : size), tolerance);
      integrator.setInitialStepSize(Math.min(1, 0.25 / Math.abs(to - from)));
      integrator.setMaxEvaluations(MOST_EVALUATIONS);
      if (steps != null) {
        integrator.addStepHandler(steps);
      }
      try {
        integrator.integrate(this, 0, y, 1, y);
      } catch (MathIllegalArgumentException | MathIllegalStateException e) {
        return null;
      }
      return Double.isFinite(largest(y)) ? y : null;
    }

    private static double largest(double[] values) {
      double largest = 0;
      for (double value : values) {
        largest = Math.max(largest, Math.abs(value));
      }
      return largest;
    }

    @Override
    public int getDimension() {
      return dimension;
    }

    /** Beside an end, the slope is carried on in a straight line from two points inside. */
    @Override
    public void computeDerivatives(double s, double[] y, double[] derivative) {
      if (!Double.isFinite(largest(y))) {
        throw new MathIllegalStateException();
      }
      double width = Math.abs(to - from);
      double inside = Math.max(fromMargin / width, Math.min(1 - toMargin / width, s));
      double[] near = change(inside, y);
      double[] far = inside == s ? near : change(2 * inside - s, y);
      for (int k = 0; k < derivative.length; k++) {
        derivative[k] = 2 * near[k] - far[k];
      }
    }

    private double[] change(double s, double[] y) {
      double[] slope = new double[dimension];
      equations.slope(from + s * (to - from), y, slope);
      for (int k = 0; k < dimension; k++) {
        slope[k] *= to - from;
      }
      return slope;
    }
  }
}
