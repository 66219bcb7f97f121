package vitae.eval;

import java.util.Arrays;
import java.util.List;
import vitae.model.Formula;

/**
 * The results of the costly calls of one formula that is not recursive, for one policy. When it is
 * full it starts again, so it limits nothing.
 */
final class RememberedCalls {
  /** The steps that a call must take for its formula to be remembered. */
  static final int COSTLY = 100;

  private static final int MOST_PARAMETERS = 6;
  private static final int MOST_CALLS = 1 << 14;

  private final List<Formula.Parameter> parameters;
  private ArgumentIndex arguments;
  private double[] results = new double[4];

  RememberedCalls(Formula formula) {
    parameters = formula.definition().parameters();
    arguments = new ArgumentIndex(parameters);
  }

  /**
   * Whether a formula gives a number for a few scalars. Those of the library are left out, since
   * they warn at each place that calls them.
   */
  static boolean suits(Formula formula) {
    List<Formula.Parameter> parameters = formula.definition().parameters();
    for (Formula.Parameter parameter : parameters) {
      if (!parameter.type().isScalar()) {
        return false;
      }
    }
    return parameters.size() <= MOST_PARAMETERS
        && formula.type().unboxed()
        && !formula.span().source().isStandard();
  }

  /** The result for a frame's arguments, or NaN if it is not known. */
  double result(Frame frame) {
    int position = position(frame);
    return results[position];
  }

  void keep(Frame frame) {
    int position = position(frame);
    results[position] = frame.number;
  }

  private int position(Frame frame) {
    if (arguments.size() == MOST_CALLS) {
      arguments = new ArgumentIndex(parameters);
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
