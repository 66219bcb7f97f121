package vitae.eval;

import java.util.function.DoubleUnaryOperator;
import vitae.eval.Roots.Answer;

/**
 * Finds the least value that meets a condition, by bisection. That is right only if the condition
 * stays true once it is true, so some lower values are tried as well.
 *
 * @param condition 1 where it holds, 0 where it does not, and NaN where it has no value
 */
record ThresholdSearch(DoubleUnaryOperator condition, boolean whole) {
  private static final int STEPS_BELOW_ANSWER = 10;
  private static final int STEPS_ACROSS_RANGE = 100;
  private static final int USUAL_BISECTIONS = 200;

  /** The bisection met a value at which the condition cannot be worked out. */
  private static final Answer FAILED = new Answer(Double.NaN, Double.NaN, true);

  Answer least(double low, double high) {
    double atLow = condition.applyAsDouble(low);
    if (atLow != 0) {
      return Double.isNaN(atLow) ? FAILED : Answer.of(low);
    }
    double atHigh = condition.applyAsDouble(high);
    if (Double.isNaN(atHigh)) {
      return FAILED;
    }
    double answer = Double.NaN;
    double rival = Double.NaN;
    // The condition fails here, and any better answer lies below.
    double fails = high;
    double holds = atHigh != 0 ? high : firstMet(low, high, STEPS_ACROSS_RANGE);
    while (!Double.isNaN(holds)) {
      rival = holds < fails ? fails : rival;
      answer = bisect(low, holds);
      if (Double.isNaN(answer)) {
        return FAILED;
      }
      fails = whole ? answer - 1 : Math.nextDown(answer);
      holds = firstMet(low, fails, STEPS_BELOW_ANSWER);
      // A condition can waver by rounding just below its threshold.
      if (!whole && answer - holds <= 1e-9 * Math.abs(answer) + 1e-30) {
        break;
      }
    }
    return new Answer(answer, rival, false);
  }

  /** The first of some even steps strictly between the bounds that meets the condition, or NaN. */
  private double firstMet(double low, double high, int steps) {
    double previous = low;
    for (int k = 1; k < steps; k++) {
      double between = low + (high / steps - low / steps) * k;
      double x = whole ? Math.rint(between) : between;
      if (x > previous && x < high && condition.applyAsDouble(x) > 0) {
        return x;
      }
      previous = x;
    }
    return Double.NaN;
  }

  /** Where the condition turns true, or NaN if a trial has no value. */
  private double bisect(double fails, double holds) {
    double low = fails;
    double high = holds;
    // Only a threshold at 0 could be narrowed for ever; a very wide range needs more steps.
    for (int step = 0; step < USUAL_BISECTIONS || high - low > 1e-30; step++) {
      double middle = whole ? Math.floor(low / 2 + high / 2) : low / 2 + high / 2;
      if (middle <= low || middle >= high) {
        break;
      }
      double met = condition.applyAsDouble(middle);
      if (Double.isNaN(met)) {
        return Double.NaN;
      } else if (met != 0) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return high;
  }
}
