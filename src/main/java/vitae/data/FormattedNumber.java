package vitae.data;

import java.math.BigDecimal;
import java.util.Currency;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A number as people write it, such as {@code (€ 1.234,50)} or {@code 3,5 %}.
 *
 * @param body the sign, digits, separators and exponent
 * @param shift the power of ten that a percent sign stands for
 * @param mark the decimal mark that this number proves, if it proves one
 * @param ambiguous whether it has one separator, which could be either
 */
record FormattedNumber(
    String body, int shift, String currency, ReadOptions.@Nullable Mark mark, boolean ambiguous) {
  private static final int LONGEST = 400;
  private static final String MONEY =
      "([A-Z]{0,2}\\p{Sc}|[A-Z]{3}|kr\\.?|S?Fr\\.?|zł|Kč|Ft|Rs\\.?|R)?";
  private static final Pattern WHOLE =
      Pattern.compile(
          "([-+]?) ?"
              + MONEY
              + " ?(\\(?) ?"
              + MONEY
              + " ?([-+]?)([\\d.,][\\d.,' ]*?)([eE][-+]?\\d{1,4})? ?([%‰]?) ?"
              + MONEY
              + " ?(\\)?) ?"
              + MONEY
              + "(-?)");
  private static final Pattern GROUPED =
      Pattern.compile("[1-9]\\d{0,2}(?:([., '])\\d{3}(?:\\1\\d{3})*|(?:,\\d\\d)+,\\d{3})|\\d*");

  /** Null if the text is not a number. */
  static @Nullable FormattedNumber of(String text) {
    if (text.isEmpty() || text.length() > LONGEST) {
      return null;
    }
    int point = text.indexOf('.');
    boolean bare =
        isDigits(text, 0, point < 0 ? text.length() : point)
            && (point < 0 || isDigits(text, point + 1, text.length()));
    // Most cells are bare digits, for which the patterns are too slow. Three decimals may be a
    // group of thousands.
    if (bare && (point < 0 || text.length() - point != 4)) {
      return new FormattedNumber(text, 0, "", point < 0 ? null : ReadOptions.Mark.POINT, false);
    }
    Matcher parts = WHOLE.matcher(plain(text));
    if (!parts.matches() || parts.group(3).length() != parts.group(10).length()) {
      return null;
    }
    String signs = parts.group(1) + parts.group(3) + parts.group(5) + parts.group(12);
    List<String> currencies =
        Stream.of(parts.group(2), parts.group(4), parts.group(9), parts.group(11))
            .filter(Objects::nonNull)
            .toList();
    String currency = String.join("", currencies);
    if (signs.length() > 1
        || currencies.size() + parts.group(8).length() > 1
        || !isCurrency(currency)) {
      return null;
    }
    String digits = parts.group(6);
    int last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
    String before = last < 0 ? digits : digits.substring(0, last);
    boolean asWhole = GROUPED.matcher(digits).matches() && (last < 0 || parts.group(7) == null);
    boolean asDecimal =
        last >= 0
            && digits.length() > 1
            && before.indexOf(digits.charAt(last)) < 0
            && GROUPED.matcher(before).matches()
            && digits.substring(last + 1).matches("\\d*|(\\d{3} )+\\d{1,3}");
    if (!asWhole && !asDecimal) {
      return null;
    }
    ReadOptions.Mark mark =
        last < 0 || (asWhole && asDecimal)
            ? null
            : (digits.charAt(last) == '.') == asDecimal
                ? ReadOptions.Mark.POINT
                : ReadOptions.Mark.COMMA;
    String body =
        (signs.isEmpty() || signs.equals("+") ? "" : "-")
            + digits.replace(" ", "").replace("'", "")
            + Objects.requireNonNullElse(parts.group(7), "");
    return new FormattedNumber(
        body,
        parts.group(8).isEmpty() ? 0 : parts.group(8).equals("%") ? -2 : -3,
        currency,
        mark,
        asWhole && asDecimal);
  }

  private static boolean isDigits(String text, int from, int to) {
    return from < to && digitsEnd(text, from) == to;
  }

  /** The position after the run of digits that starts at {@code from}. */
  static int digitsEnd(String text, int from) {
    int k = from;
    while (k < text.length() && text.charAt(k) >= '0' && text.charAt(k) <= '9') {
      k++;
    }
    return k;
  }

  private static String plain(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      boolean space = Row.isSpace(c);
      if (!space || (k > 0 && !Row.isSpace(text.charAt(k - 1)))) {
        plain.append(space ? ' ' : c == '−' || c == '–' ? '-' : c == '’' ? '\'' : c);
      }
    }
    return plain.toString();
  }

  private static boolean isCurrency(String code) {
    try {
      return !code.matches("[A-Z]{3}") || Currency.getInstance(code) != null;
    } catch (IllegalArgumentException unknown) {
      return false;
    }
  }

  /** With the digits that were written. */
  BigDecimal value(ReadOptions.Mark decimal) {
    String plain =
        decimal == ReadOptions.Mark.POINT
            ? body.replace(",", "")
            : body.replace(".", "").replace(',', '.');
    return new BigDecimal(plain).scaleByPowerOfTen(shift);
  }
}
