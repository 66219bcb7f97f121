package vitae.source;

import java.math.BigDecimal;

/** Numbers as text, the same in every locale. */
public final class Numbers {
  private Numbers() {}

  /** Digits that read back as the same double: {@code 40}, {@code 0.00022}, {@code 2.7e-12}. */
  public static String exact(double value) {
    if (value == Math.rint(value) && Math.abs(value) < 1e15) {
      return Long.toString((long) value);
    }
    String text = Double.toString(value);
    if (text.indexOf('E') < 0) {
      return text;
    }
    return Math.abs(value) >= 1e-7 && Math.abs(value) < 1e21
        ? new BigDecimal(text).stripTrailingZeros().toPlainString()
        : text.replace(".0E", "e").replace('E', 'e');
  }
}
