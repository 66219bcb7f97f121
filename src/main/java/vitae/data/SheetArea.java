package vitae.data;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A block of cells. Rows count from 1 and columns from 0, and both ends are included. */
record SheetArea(long top, int left, long bottom, int right) {
  private static final String CORNER = "\\$?([A-Za-z]{1,3})(?:\\$?([1-9]\\d{0,8}))?";
  private static final Pattern ADDRESS = Pattern.compile(CORNER + " ?: ?" + CORNER);

  /** Reads {@code E3:G5}, or {@code E3:G} or {@code E:G} for all rows below; null for all else. */
  static @Nullable SheetArea parse(String address) {
    Matcher parts = ADDRESS.matcher(address.strip());
    if (!parts.matches()) {
      return null;
    }
    long first = parts.group(2) == null ? 1 : Long.parseLong(parts.group(2));
    long last = parts.group(4) == null ? Long.MAX_VALUE : Long.parseLong(parts.group(4));
    int from = column(parts.group(1));
    int to = column(parts.group(3));
    return new SheetArea(
        Math.min(first, last), Math.min(from, to), Math.max(first, last), Math.max(from, to));
  }

  private static int column(String letters) {
    return letters.toUpperCase(Locale.ROOT).chars().reduce(0, (sum, c) -> 26 * sum + c - 'A' + 1)
        - 1;
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }

  /** The part of a row that lies in these columns. */
  Row crop(Row row) {
    int to = Math.min(right + 1, row.cells().size());
    return new Row(
        row.line(),
        row.cells().subList(Math.min(left, to), to),
        row.exact().get(left, right + 1),
        row.uncalculated().get(left, right + 1));
  }

  /** As in {@code E3:G5}. */
  String address() {
    return letters(left) + top + ":" + letters(right) + (bottom == Long.MAX_VALUE ? "" : bottom);
  }
}
