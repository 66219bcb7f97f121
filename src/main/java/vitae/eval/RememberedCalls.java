package vitae.eval;

import java.util.Arrays;
import vitae.model.Formula;

/**
 * The results of the costly calls of one formula that is not recursive, for one policy. When it is
 * full it starts again, so it limits nothing.
 */
final class RememberedCalls {
  /** The steps that a call must take for its formula to be remembered. */
  static final int COSTLY = 24;

  /** A formula whose calls take fewer steps than this is given up if they seldom repeat. */
  static final int VERY_COSTLY = 100;

  private static final int MOST_PARAMETERS = 6;
  private static final int MOST_CALLS = 1 << 14;

  /** How many more new calls there may be than repeated ones. */
  private static final int SPARE_MISSES = 48;

  private final Formula formula;
  private ArgumentIndex arguments;
  private double[] results = new double[4];
  private long missesLeft = SPARE_MISSES;

  RememberedCalls(Formula formula) {
    this.formula = formula;
    arguments = new ArgumentIndex(formula);
  }

  /** Whether a formula gives a number for a few scalars. */
  static boolean suits(Formula formula) {
    return formula.isUnboxed()
        && formula.takesScalars()
        && formula.definition().parameters().size() <= MOST_PARAMETERS;
  }

  /** The result for a frame's arguments, or NaN if it is not known. */
  double result(Frame frame) {
    if (missesLeft < 0) {
      return Double.NaN;
    }
    int position = position(frame);
    double result = results[position];
    missesLeft += Double.isNaN(result) ? -1 : 1;
    return result;
  }

  /** Keeps the result of a call that took so many steps. */
  void keep(Frame frame, long steps) {
    if (steps >= VERY_COSTLY) {
      missesLeft = Math.max(missesLeft, SPARE_MISSES);
    }
    if (missesLeft >= 0) {
      int position = position(frame);
      results[position] = frame.number;
    }
  }

  private int position(Frame frame) {
    if (arguments.size() == MOST_CALLS) {
      arguments = new ArgumentIndex(formula);
    }
    int known = arguments.size();
    int position = arguments.position(frame);
    if (position == results.length) {
      results = Arrays.copyOf(results, 2 * position);
    }
    if (position == known) {
      results[position] = Double.NaN;
    }
    return position;
  }
}
