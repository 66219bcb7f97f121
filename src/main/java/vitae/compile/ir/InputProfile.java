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
    for (int k = 0; k < width; k++) {
      int size = largest.get(k);
      boolean empty = blank.get(k);
      for (int at = k; at < policies * width; at += width) {
        double x = values[at];
        if (Double.isNaN(x)) {
          empty = true;
        } else if (size != ANY && (x != (int) x || Math.abs(x) > size)) {
          size = x == (int) x && Math.abs(x) <= SIZES[1] ? SIZES[1] : ANY;
        }
      }
      sizes.add(size);
      blanks.add(empty);
    }
    return new InputProfile(sizes, blanks);
  }
}
