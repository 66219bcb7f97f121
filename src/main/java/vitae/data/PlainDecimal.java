package vitae.data;

import java.util.stream.DoubleStream;

/** Reads a number that is only digits, with perhaps a minus, a decimal mark and a percent sign. */
final class PlainDecimal {
  /** The mark to give when a column's is not yet known, so that only whole numbers are read. */
  static final char NO_MARK = '0';

  private static final int LONGEST = 39;

  /** Every whole number below this is a double, as is each of the {@link #POWERS}. */
  private static final long EXACT = 1L << 53;

  private static final double[] POWERS = DoubleStream.iterate(1, x -> x * 10).limit(23).toArray();

  private PlainDecimal() {}

  /** The nearest double to the text from {@code from} up to {@code to}; NaN for any other form. */
  static double parse(char[] text, int from, int to, char mark) {
    int start = from < to && text[from] == '-' ? from + 1 : from;
    boolean percent = start < to && text[to - 1] == '%';
    int end = percent ? to - 1 : to;
    if (start == end || to - from > LONGEST) {
      return Double.NaN;
    }
    long digits = 0;
    int point = -1;
    for (int k = start; k < end; k++) {
      char c = text[k];
      if ((char) (c - '0') <= 9) {
        digits = digits < EXACT ? 10 * digits + (c - '0') : digits;
      } else if (c == mark && point < 0 && k > start) {
        point = k;
      } else {
        return Double.NaN;
      }
    }
    int decimals = (point < 0 ? 0 : end - 1 - point) + (percent ? 2 : 0);
    if (digits < EXACT && decimals < POWERS.length) {
      return (double) (start > from ? -digits : digits) / POWERS[decimals];
    }
    String written = new String(text, from, end - from);
    written = point < 0 ? written : written.replace(mark, '.');
    return Double.parseDouble(percent ? written + "e-2" : written) + 0.0;
  }
}
