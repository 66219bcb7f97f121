package vitae.life;

import static vitae.source.Numbers.exact;

import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.jspecify.annotations.Nullable;

/**
 * Follows dy/dt = slope(t, y) for up to a year, stopping wherever a condition of the slope changes.
 * Conditions on t are found ahead, along the tangent. Conditions on y depend on the solution, so
 * each step is also searched once it is taken, and is taken again in two if one changes inside it.
 */
final class OdePath {
  private static final double TOLERANCE = 1e-14;

  /** A step this short is not searched, and a change is passed by this much. */
  private static final double INSTANT = 1e-12;

  /** So many such steps in a row mean that y is stuck where the slope changes sign. */
  private static final int MOST_INSTANTS = 1000;

  /** Over so short a time, the solution is a straight line. */
  private static final double SHORT = 4 * Ode.MARGIN;

  private final DoubleBinaryOperator slope;
  private final double from;
  private final double to;
  private final double direction;
  private final Jumps jumps;
  private double t;
  private double y;
  private int instants;

  OdePath(DoubleBinaryOperator slope, double from, double start, double to) {
    this.slope = slope;
    this.from = from;
    this.to = to;
    this.direction = Math.signum(to - from);
    this.jumps = new Jumps(from, to);
    this.t = from;
    this.y = start;
  }

  /** The value at the end. */
  double solve() {
    if (jumps.probe(at -> slope.applyAsDouble(at, y), Jumps.inside(from, to)).isEmpty()) {
      if (!integrate(piece(to), null)) {
        throw noSolution();
      }
      return y;
    }
    double target = nextChange();
    while (t != to) {
      Steps steps = new Steps(piece(target));
      target = integrate(steps.piece, steps) ? nextChange() : steps.resume();
    }
    return y;
  }

  private Ode.Piece piece(double target) {
    return new Ode.Piece(
        (at, now, out) -> out[0] = slope.applyAsDouble(at, now[0]),
        1,
        t,
        target,
        margin(t),
        margin(target));
  }

  /**
   * How far to keep from the end of a piece: far from a birthday, but close to a located change.
   */
  private double margin(double end) {
    return end == from || end == to ? Ode.MARGIN : Math.max(INSTANT, 64 * Math.ulp(end));
  }

  private boolean integrate(Ode.Piece piece, @Nullable Steps steps) {
    double[] reached = piece.solve(new double[] {y}, TOLERANCE, 1, steps);
    if (reached != null) {
      t = piece.to();
      y = reached[0];
    }
    return reached != null;
  }

  /** The first change along the tangent, or else the end. */
  private double nextChange() {
    if (Math.abs(to - t) <= SHORT) {
      return to;
    }
    double first = t + direction * margin(t);
    double rate = slope.applyAsDouble(first, y);
    double change =
        jumps.next(
            at -> slope.applyAsDouble(at, y + rate * (at - t)), first, to - direction * Ode.MARGIN);
    return Double.isNaN(change) ? to : change;
  }

  private LifeException noSolution() {
    return new LifeException(
        "`ode` finds no finite solution between %s and %s".formatted(exact(from), exact(to)),
        "check that the slope stays finite there, and that no condition on y undoes itself at"
            + " once");
  }

  /** Moves t and y on with each step in which no condition changes, and stops at any other. */
  private final class Steps implements StepHandler {
    private final Ode.Piece piece;
    private double rate = Double.NaN;
    private double change = Double.NaN;

    Steps(Ode.Piece piece) {
      this.piece = piece;
    }

    @Override
    public void init(double start, double[] values, double end) {
      rate = slope.applyAsDouble(clamped(t), y);
    }

    @Override
    public void handleStep(StepInterpolator step, boolean last) {
      double width = piece.to() - piece.from();
      step.setInterpolatedTime(step.getCurrentTime());
      double end = piece.from() + step.getCurrentTime() * width;
      double value = step.getInterpolatedState()[0];
      double endRate = step.getInterpolatedDerivatives()[0] / width;
      double h = end - t;
      instants = Math.abs(h) > INSTANT ? 0 : instants + 1;
      if (instants > MOST_INSTANTS) {
        throw noSolution();
      }
      if (instants == 0) {
        // Hermite's cubic, since the integrator's own curve uses slopes that may lie past a jump.
        double early = h * rate - (value - y);
        double late = h * endRate - (value - y);
        DoubleUnaryOperator cubic =
            at -> {
              double s = (at - t) / h;
              return y + s * (value - y + (1 - s) * ((1 - s) * early - s * late));
            };
        change = changeAlong(cubic, end);
        if (!Double.isNaN(change)) {
          throw new MathIllegalStateException();
        }
      }
      t = end;
      y = value;
      rate = endRate;
    }

    private double changeAlong(DoubleUnaryOperator path, double end) {
      return jumps.next(at -> slope.applyAsDouble(clamped(at), path.applyAsDouble(at)), t, end);
    }

    /** A time clear of the ends of the piece, at which conditions on t are known to change. */
    private double clamped(double at) {
      double first = piece.from() + direction * piece.fromMargin();
      double last = piece.to() - direction * piece.toMargin();
      return Math.max(Math.min(first, last), Math.min(Math.max(first, last), at));
    }

    /**
     * After a stop, steps over the change if it is very near, and gives the end of the next piece.
     */
    double resume() {
      if (Double.isNaN(change)) {
        // The integrator gave up, as it does at a jump that is large beside y.
        change = changeAlong(at -> y + rate * (at - t), t + direction * SHORT);
      }
      if (Double.isNaN(change)) {
        throw noSolution();
      }
      if (Math.abs(change - t) > SHORT) {
        return change - direction * Ode.MARGIN;
      }
      double past = direction * (to - change) > INSTANT ? change + direction * INSTANT : to;
      y += rate * (past - t);
      t = past;
      return nextChange();
    }
  }
}
