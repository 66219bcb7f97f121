package vitae.life;

import java.util.Collection;
import java.util.NavigableSet;
import vitae.source.Numbers;

/** Ages and periods, in years. */
final class Times {
  /** Times this close are the same time, so that twelve twelfths reach a birthday. */
  static final double TOLERANCE = 1e-9;

  /** The greatest age or duration at which a life may start. */
  static final int OLDEST = 10_000;

  /** Adding this and taking it away rounds a time, and is quicker at start-up than Math.rint. */
  private static final double ROUNDER = 0x1.8p52;

  private Times() {}

  /** The nearest whole number if it is within the tolerance, else the time itself. */
  static double snap(double time) {
    double whole = time + ROUNDER - ROUNDER;
    return Math.abs(time - whole) <= TOLERANCE ? whole : time;
  }

  /** Likewise for the nearest multiple of 1/m. */
  static double snap(double time, int m) {
    double step = (time * m + ROUNDER - ROUNDER) / m;
    return Math.abs(time - step) <= TOLERANCE ? step : time;
  }

  /** Whether there is no part year; true of an endless term. */
  static boolean isWhole(double time) {
    return time == (double) (long) time || Math.abs(time) >= ROUNDER;
  }

  /** The whole years completed. */
  static int completed(double time) {
    return (int) Math.floor(snap(time));
  }

  /** The first time after {@code t} at which {@code origin} plus that time is a whole number. */
  static double nextAnniversary(double origin, double t) {
    return completed(origin + t) + 1 - origin;
  }

  /** Adds a time, unless the set has it but for rounding. */
  static void add(NavigableSet<Double> times, double t) {
    Double next = times.ceiling(t - TOLERANCE);
    if (next == null || next > t + TOLERANCE) {
      times.add(t);
    }
  }

  static double[] unboxed(Collection<Double> times) {
    double[] array = new double[times.size()];
    int k = 0;
    for (double t : times) {
      array[k++] = t;
    }
    return array;
  }

  static double requireNotNegative(double time, String what) {
    double snapped = snap(time);
    if (!(snapped >= 0)) {
      throw new LifeException(
          what + " is " + Numbers.exact(time) + ", but cannot be negative",
          "check the formula that gives it, or limit it with `max(0, ...)`");
    }
    return snapped;
  }
}
