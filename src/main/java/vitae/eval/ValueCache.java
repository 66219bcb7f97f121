package vitae.eval;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The values of one formula for one policy: one, or one for each time step or set of arguments. */
final class ValueCache {
  static final byte UNKNOWN = 0;
  static final byte IN_PROGRESS = 1;
  static final byte KNOWN = 2;

  private static final int MOST_ARGUMENTS = 1_000_000;

  /** For a series, the step at position 0. */
  int firstStep;

  byte[] states;
  double[] numbers;
  @Nullable Object[] objects;
  private @Nullable ArgumentIndex arguments;

  /** The steps taken by those of its values that were asked for from outside any formula. */
  long steps;

  ValueCache(int size, boolean unboxed) {
    states = new byte[size];
    numbers = new double[size];
    objects = new Object[unboxed ? 0 : size];
  }

  /** The position for the arguments of a recursive formula. */
  int position(Frame frame) {
    if (arguments == null) {
      arguments = new ArgumentIndex(frame.formula);
    }
    int known = arguments.size();
    int position = arguments.position(frame);
    if (position == known) {
      frame.policy.reserve(frame.formula, 2 + frame.formula.definition().parameters().size());
    }
    if (position >= MOST_ARGUMENTS) {
      throw frame.fail(
          frame.formula.span(),
          "this recursion has not ended after 1,000,000 values",
          "give it a boundary clause that it is sure to reach");
    }
    if (position == states.length) {
      states = Arrays.copyOf(states, 2 * position);
      numbers = Arrays.copyOf(numbers, 2 * position);
      objects = Arrays.copyOf(objects, 2 * objects.length);
    }
    return position;
  }

  void keep(int index, double number, @Nullable Object object) {
    states[index] = KNOWN;
    numbers[index] = number;
    if (object != null) {
      objects[index] = object;
    }
  }
}
