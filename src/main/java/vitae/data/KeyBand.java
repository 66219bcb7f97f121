package vitae.data;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A key that stands for a range of numbers, such as {@code 110+}, {@code <= 20} or {@code 20-24}.
 *
 * @param key the number within it by which it is sorted and listed
 * @param low its least number, which is infinite if it is open below
 * @param high its greatest number, likewise
 */
public record KeyBand(String text, double key, double low, double high) {
  private static final int LONGEST = 40;

  /** Three decimals are left out, since they may be thousands. */
  private static final String NUMBER = "(\\d{1,15}(?:\\.\\d{1,2})?)(?: ?(?:years?|yrs?))?";

  private static final Pattern BETWEEN =
      Pattern.compile(NUMBER + " ?(?:[-\u2010-\u2015\u2212]|to|bis|\\.\\.) ?" + NUMBER);
  private static final Pattern FROM =
      Pattern.compile(
          "(?:>=|≥) ?"
              + NUMBER
              + "|"
              + NUMBER
              + " ?(?:\\+|plus|(?:and|or|&) (?:over|above|older|more|up|later)|und (?:mehr|älter)"
              + "|(?:ans )?(?:et|ou) plus)");
  private static final Pattern UP_TO =
      Pattern.compile(
          "(?:<=|≤|up to|bis) ?"
              + NUMBER
              + "|"
              + NUMBER
              + " (?:and|or|&) (?:under|below|younger|less|earlier)");
  private static final Pattern ABOVE = Pattern.compile("(?:>|over|above|more than) ?" + NUMBER);
  private static final Pattern BELOW =
      Pattern.compile("(?:<|under|below|less than|unter) ?" + NUMBER);

  /** Null if the text is not a band. */
  static @Nullable KeyBand of(String text) {
    if (text.length() > LONGEST || FormattedNumber.digitsEnd(text, 0) == text.length()) {
      return null;
    }
    String plain = text.toLowerCase(Locale.ROOT).replaceAll("\\h+", " ");
    Matcher between = BETWEEN.matcher(plain);
    if (between.matches()) {
      double low = Double.parseDouble(between.group(1));
      double high = Double.parseDouble(between.group(2));
      return low <= high ? new KeyBand(text, low, low, high) : null;
    }
    double endless = Double.POSITIVE_INFINITY;
    Double end = end(FROM, plain);
    if (end != null) {
      return new KeyBand(text, end, end, endless);
    }
    end = end(UP_TO, plain);
    if (end != null) {
      return new KeyBand(text, end, -endless, end);
    }
    end = end(ABOVE, plain);
    if (end != null) {
      return new KeyBand(text, Math.floor(end) + 1, Math.nextUp(end), endless);
    }
    end = end(BELOW, plain);
    return end == null ? null : new KeyBand(text, Math.ceil(end) - 1, -endless, Math.nextDown(end));
  }

  private static @Nullable Double end(Pattern form, String text) {
    Matcher parts = form.matcher(text);
    return parts.matches() ? Double.valueOf(parts.group(parts.group(1) == null ? 2 : 1)) : null;
  }

  /** Whether it has no end on one side. */
  public boolean isOpen() {
    return Double.isInfinite(low) || Double.isInfinite(high);
  }

  public boolean contains(double x) {
    return low <= x && x <= high;
  }

  /** Without its upper end, as {@code 98-99} is where {@code 99-100} follows it. */
  KeyBand excludingEnd() {
    return isOpen() || low == high ? this : new KeyBand(text, key, low, Math.nextDown(high));
  }
}
