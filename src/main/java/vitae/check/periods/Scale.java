package vitae.check.periods;

import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/**
 * The powers of ten in a value.
 *
 * @param source the declaration whose figures are, or seem to be, per 1000
 * @param declared whether it says so, and so has divided them already
 * @param zeros 3 for a value that is 1000 times too large, and -3 for one divided by 1000
 */
record Scale(@Nullable Span source, boolean declared, int zeros) {
  static final Scale NONE = new Scale(null, false, 0);

  /** Of a product, or with a sign of -1 a quotient. */
  Scale times(Scale other, int sign) {
    if (other.source == null && other.zeros == 0) {
      return this;
    }
    Scale known = source != null || sign < 0 ? this : other;
    return new Scale(known.source, known.declared, zeros + sign * other.zeros);
  }

  boolean isTooLarge() {
    return source != null && !declared && zeros >= 3;
  }

  boolean isTooSmall() {
    return source != null && declared && zeros <= -3;
  }
}
