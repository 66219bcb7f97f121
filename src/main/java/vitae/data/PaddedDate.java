package vitae.data;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;
import vitae.data.ReadOptions.Order;

/** Reads the dates of ten characters that most books hold, as 2026-01-31 or 31/01/2026. */
final class PaddedDate {
  private PaddedDate() {}

  /**
   * Null for any other text, and for a year that comes last unless the date suits {@code order}.
   *
   * @throws java.time.DateTimeException if the calendar has no such day
   */
  static @Nullable LocalDate parse(String text, @Nullable Order order) {
    if (text.length() != 10) {
      return null;
    } else if (isSeparator(text, 4) && isSeparator(text, 7)) {
      return of(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
    } else if (order == null || !isSeparator(text, 2) || !isSeparator(text, 5)) {
      return null;
    }
    int first = digits(text, 0, 2);
    int second = digits(text, 3, 5);
    int year = digits(text, 6, 10);
    return order == Order.DAY_FIRST ? of(year, second, first) : of(year, first, second);
  }

  private static @Nullable LocalDate of(int year, int month, int day) {
    return year < 0 || month < 0 || month > 12 || day < 0 ? null : LocalDate.of(year, month, day);
  }

  private static boolean isSeparator(String text, int at) {
    char c = text.charAt(at);
    return c == '-' || c == '/' || c == '.';
  }

  /** The number from {@code from} up to {@code to}; -1 unless it is all digits. */
  private static int digits(String text, int from, int to) {
    int value = 0;
    for (int k = from; k < to && value >= 0; k++) {
      char c = text.charAt(k);
      value = c >= '0' && c <= '9' ? 10 * value + (c - '0') : -1;
    }
    return value;
  }
}
