package vitae.eval;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.life.LeastRecentlyUsed;
import vitae.life.Ode;

/**
 * The values at whole times and months of the equations that {@code ode} has lately solved, so that
 * a series which reads one solution at every step solves it once.
 */
final class OdeSolutions {
  private static final int MOST_SOLUTIONS = 32;

  private record Problem(Closure.Meaning slope, double start, double from) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Problem that
          && Double.compare(start, that.start) == 0
          && Double.compare(from, that.from) == 0
          && slope.equals(that.slope);
    }

    @Override
    public int hashCode() {
      return 31 * slope.hashCode() + Double.hashCode(start + Math.PI * from);
    }
  }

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
