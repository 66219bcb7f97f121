package vitae.eval;

import java.util.HashMap;
import java.util.Map;
import vitae.life.LeastRecentlyUsed;
import vitae.life.Ode;

/**
 * The values at whole times of the equations that {@code ode} has lately solved, so that a series
 * which reads one solution at every step solves it once.
 */
final class OdeSolutions {
  private static final int MOST_SOLUTIONS = 32;

  private record Problem(Closure.Meaning slope, double start, double from) {}

  private final Map<Problem, Map<Double, Double>> solutions =
      new LeastRecentlyUsed<>(MOST_SOLUTIONS);

  double solve(Closure slope, double start, double from, double to) {
    if (Math.abs(to - from) <= 1) {
      return Ode.solve(slope::at, start, from, to);
    }
    Map<Double, Double> known =
        solutions.computeIfAbsent(
            new Problem(slope.meaning(), start, from), key -> new HashMap<>());
    return Ode.solve(slope::at, start, from, to, known);
  }
}
