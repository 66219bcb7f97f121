package vitae.life;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Event detection for the integrators: the conditions that one evaluation of a function meets, in
 * order. Each has the branch taken, and its switching function, which is the distance from taking
 * another. Where two evaluations differ in a branch, the function may jump between them.
 *
 * <p>A function reports to {@link #current}, which is null unless {@link Jumps} is probing it. The
 * record belongs to the thread, so that it reaches a formula through whatever wraps it, such as a
 * rating or a setback.
 */
public final class Conditions {
  private static final ThreadLocal<@Nullable Conditions> CURRENT = new ThreadLocal<>();

  /** Two sides that differ by less than this share may differ by rounding alone. */
  private static final double ROUNDING = 4e-15;

  /** A switching function that bends by less than this share of its terms is straight. */
  private static final double STRAIGHT = 1e-12;

  /** A value rounded to so many units, as an amount to the cent, is as good as continuous. */
  private static final double FINE = 1e5;

  /** The numbers kept for a condition: its branch, its switching function and its size. */
  private static final int WIDTH = 3;

  /** If false, corners, staircases and differences that may be rounding are passed over. */
  private final boolean strict;

  private double[] entries = new double[4 * WIDTH];
  private int length;
  private boolean conditional;
  private boolean ignoresSteps;
  private double value = Double.NaN;

  private Conditions(boolean strict) {
    this.strict = strict;
  }

  /** Where this thread's function is to report its conditions, if anywhere. */
  public static @Nullable Conditions current() {
    return CURRENT.get();
  }

  /** Runs work whose conditions are not to be reported, such as work that is done only once. */
  public static <T> T unrecorded(Supplier<T> work) {
    Conditions outer = CURRENT.get();
    CURRENT.set(null);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
    }
  }

  /** The same function, which reports no {@link #step}. */
  static DoubleUnaryOperator withoutSteps(DoubleUnaryOperator function) {
    return at -> {
      Conditions met = CURRENT.get();
      if (met != null) {
        met.ignoresSteps = true;
      }
      return function.applyAsDouble(at);
    };
  }

  /** Evaluates a function at a point. Having no value there counts as one more branch. */
  static Conditions met(DoubleUnaryOperator function, double at, boolean strict) {
    Conditions outer = CURRENT.get();
    Conditions met = new Conditions(strict);
    CURRENT.set(met);
    try {
      met.value = function.applyAsDouble(at);
    } catch (LifeException e) {
      met.value = Double.NaN;
    } finally {
      CURRENT.set(outer);
    }
    if (Double.isNaN(met.value)) {
      met.choice(Double.NEGATIVE_INFINITY);
    }
    return met;
  }

  /** Reports the test {@code left < right}, or its opposite. */
  public void less(double left, double right) {
    conditional = true;
    order(left, right);
  }

  /** Reports that the function is continuous, but turns a corner, where the two are equal. */
  public void kink(double left, double right) {
    if (strict) {
      less(left, right);
    }
  }

  /**
   * Reports a smooth function that turns back where {@code argument} is 0, as a square does. It is
   * no condition itself, but a condition on it may hold only near that point.
   */
  public void turn(double argument) {
    if (strict) {
      order(argument, 0);
    }
  }

  /** Reports a result that changes wherever {@code argument} passes a whole number. */
  public void step(double argument) {
    if (ignoresSteps) {
      return;
    }
    double whole = Math.floor(argument);
    conditional = true;
    add(whole, argument - whole, Math.abs(argument));
    add(whole, whole + 1 - argument, Math.abs(argument));
  }

  /** Likewise for a rounded value, whose steps may be too fine to matter. */
  public void staircase(double argument) {
    conditional = true;
    if (strict && Math.abs(argument) < FINE) {
      step(argument);
    }
  }

  /** Reports a branch that has no switching function, such as the row of a table. */
  public void choice(double branch) {
    conditional = true;
    add(branch, 1, 1);
  }

  private void order(double left, double right) {
    double size = Math.max(Math.abs(left), Math.abs(right));
    add(right - left > (strict ? 0 : ROUNDING * size) ? 1 : 0, right - left, size);
  }

  private void add(double branch, double distance, double size) {
    if (length == entries.length) {
      entries = Arrays.copyOf(entries, 2 * length);
    }
    entries[length++] = branch;
    entries[length++] = distance;
    entries[length++] = size;
  }

  /** The function's value, or NaN if it had none. */
  double value() {
    return value;
  }

  /** Whether no condition was met, so that none is met at any other point either. */
  boolean isEmpty() {
    return !conditional;
  }

  boolean sameBranches(Conditions other) {
    for (int k = 0; k < length && length == other.length; k += WIDTH) {
      if (entries[k] != other.entries[k]) {
        return false;
      }
    }
    return length == other.length;
  }

  /**
   * Whether a switching function may reach zero between two points that take the same branches as
   * this one, which lies {@code share} of the way from the first to the last.
   *
   * @param coarse whether any bend is enough, since the points are still far apart
   */
  boolean maySwitch(Conditions first, Conditions last, double share, boolean coarse) {
    for (int k = 1; k < length; k += WIDTH) {
      double a = first.entries[k];
      double b = last.entries[k];
      double bend = Math.abs(entries[k] - (a + share * (b - a)));
      double size = Math.max(entries[k + 1], Math.max(first.entries[k + 1], last.entries[k + 1]));
      double nearest = Math.min(Math.abs(entries[k]), Math.min(Math.abs(a), Math.abs(b)));
      boolean monotone = bend < 0.05 * Math.abs(b - a);
      if (bend > STRAIGHT * size && (coarse || (!monotone && nearest < 8 * bend))) {
        return true;
      }
    }
    return false;
  }
}
