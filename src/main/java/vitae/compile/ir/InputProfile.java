package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The values seen so far in each given input. Code is specialised to a profile, and gives the same
 * results under any profile that the policy fits.
 *
 * @param largest for each input, a bound on its magnitude if it has always been an integer, and
 *     else {@link #ANY}
 * @param blank whether it has ever been left blank
 */
public record InputProfile(List<Integer> largest, List<Boolean> blank) {
  static final int ANY = Integer.MAX_VALUE;

  private static final int[] SIZES = {(1 << 10) - 1, (1 << 17) - 1};

  public static InputProfile narrowest(int inputs) {
    return new InputProfile(
        Collections.nCopies(inputs, SIZES[0]), Collections.nCopies(inputs, false));
  }

  /** The profile widened to cover these policies: a row of inputs each, with NaN for a blank. */
  public InputProfile fitting(double[] values, int policies) {
    List<Integer> sizes = new ArrayList<>();
    List<Boolean> blanks = new ArrayList<>();
    int width = largest.size();
    int end = policies * width;
    for (int k = 0; k < width; k++) {
      int size = largest.get(k);
      sizes.add(size == ANY ? ANY : bound(size, values, k, end, width));
      blanks.add(blank.get(k) || hasBlank(values, k, end, width));
    }
    return new InputProfile(sizes, blanks);
  }

  /** A bound of at least {@code size} on the values of one input, which are {@code width} apart. */
  private static int bound(int size, double[] values, int from, int to, int width) {
    int bound = size;
    for (int at = from; at < to; at += width) {
      double x = values[at];
      if ((x != (int) x || Math.abs(x) > bound) && !Double.isNaN(x)) {
        if (x != (int) x || Math.abs(x) > SIZES[1]) {
          return ANY;
        }
        bound = SIZES[1];
      }
    }
    return bound;
  }

  private static boolean hasBlank(double[] values, int from, int to, int width) {
    for (int at = from; at < to; at += width) {
      if (Double.isNaN(values[at])) {
        return true;
      }
    }
    return false;
  }
}
