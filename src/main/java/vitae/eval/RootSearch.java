package vitae.eval;

import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import vitae.eval.Roots.Answer;

/**
 * Chooses where to try an equation that is not linear, and which of its roots is the answer: the
 * lowest in a range, or else the first outward from 0. It goes on a little, to see a second root.
 */
final class RootSearch {
  private static final int FINE_STEPS = 200;
  private static final int COARSE_STEPS = 20;

  /** Without a range, a second root is sought as far as this many times the first. */
  private static final int REACH = 100;

  private static final double[] UPWARD =
      DoubleStream.concat(
              DoubleStream.of(0, 1e-9, 1e-6),
              DoubleStream.iterate(1e-3, x -> x < 1e15, x -> x * 1.5))
          .toArray();

  /** These crowd towards -100%, where discounting changes fastest. */
  private static final double[] DOWNWARD =
      DoubleStream.concat(
              DoubleStream.of(UPWARD).skip(1),
              DoubleStream.of(0.8, 0.9, 0.93, 0.95, 0.97, 0.99, 0.999))
          .sorted()
          .map(x -> -x)
          .toArray();

  private static final double[] NEAR_TOTAL_LOSS = {-1 + 1e-6, -1 + 1e-9, Roots.LOWEST_RATE};
  private static final double[] NEGATIVE_RATES = {
    -0.03, -0.1, -0.2, -0.35, -0.5, -0.7, -0.8, -0.9, -0.95, -0.99
  };

  private final SampledFunction curve;
  private final double low;
  private final double high;

  RootSearch(DoubleUnaryOperator f, boolean whole, double low, double high) {
    this.curve = new SampledFunction(f, whole, low, high);
    this.low = low;
    this.high = high;
  }

  /** The lowest root. One plain crossing between the ends needs only a coarse look for others. */
  Answer acrossRange() {
    curve.sample(low);
    curve.sample(high);
    curve.resolve();
    curve.sampleInsideEnds();
    curve.sample(0);
    if (curve.hasRoot()) {
      scan(COARSE_STEPS);
    }
    if (!curve.isOnePlainRoot()) {
      scan(FINE_STEPS);
    }
    if (!curve.hasRoot()) {
      // Even steps across a wide range pass over all that happens at smaller sizes.
      DoubleStream.of(UPWARD).forEach(curve::sample);
      DoubleStream.of(DOWNWARD).forEach(curve::sample);
      curve.resolveEveryDip();
    }
    return curve.answer(Double::compare);
  }

  private void scan(int steps) {
    for (int k = 1; k < steps; k++) {
      curve.sample(low + (high - low) * k / steps);
    }
    curve.resolve();
  }

  /** The least root that is not negative, or else the greatest. */
  Answer outward() {
    boolean rate = low == Roots.LOWEST_RATE;
    follow(UPWARD);
    if (!curve.hasRoot()) {
      follow(DOWNWARD);
    } else if (rate) {
      DoubleStream.of(NEGATIVE_RATES).forEach(curve::sample);
      curve.resolve();
    }
    if (!curve.hasRoot()) {
      if (rate) {
        DoubleStream.of(NEAR_TOTAL_LOSS).forEach(curve::sample);
      }
      curve.resolveEveryDip();
    }
    // A root at 0 may have been put just below it by rounding.
    return curve.answer(
        Comparator.comparing((Double x) -> x < -1e-12).thenComparingDouble(Math::abs));
  }

  /** Tries each point until there is a root, and then those within reach of it. */
  private void follow(double[] path) {
    int next = 0;
    while (next < path.length && !curve.hasRoot()) {
      curve.sample(path[next++]);
      curve.resolve();
    }
    double reach = REACH * Math.max(0.1, Math.abs(path[next - 1]));
    while (next < path.length && Math.abs(path[next]) <= reach) {
      curve.sample(path[next++]);
    }
    curve.resolve();
  }
}
