package vitae.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.ReadOptions.Order;

/** Reads the dates of one column in order, learning whether the day or the month comes first. */
final class DateColumn {
  private static final String TIME =
      "(?:[T ]\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?(?: ?[AP]M|Z)?)?";
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)" + TIME);
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)[-/.] ?(\\d\\d?)[-/.] ?(\\d{4})" + TIME);
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile("(?<day>\\d\\d?)[- /](?<month>\\p{Alpha}{3,9})[- /](?<year>\\d{4})");
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile("(?<month>\\p{Alpha}{3,9}) (?<day>\\d\\d?),? (?<year>\\d{4})");
  private static final Pattern SERIAL = Pattern.compile("(\\d{2,5})(?:[.,]\\d{1,2}|[.,]\\d{4,})?");

  /** Day 0 of a spreadsheet, for dates from March 1900 on (Excel counts a 29 February 1900). */
  private static final LocalDate SERIAL_ZERO = LocalDate.of(1899, 12, 30);

  private final SheetReader sheet;
  private final int column;
  private @Nullable Order order;
  private String evidence = "as the option says";

  DateColumn(SheetReader sheet, int column) {
    this.sheet = sheet;
    this.column = column;
    this.order = sheet.options().dates();
  }

  static boolean isDate(String text) {
    return Stream.of(YEAR_FIRST, YEAR_LAST, DAY_THEN_NAME, NAME_THEN_DAY)
        .anyMatch(form -> form.matcher(text).matches());
  }

  /** The date in this column of a row, in days from 1970-01-01. */
  double value(Row row) {
    try {
      return (double) date(row, row.cell(column)).toEpochDay();
    } catch (DateTimeException e) {
      throw sheet.fault(row, column, "a date", "write it with its whole year, as in 2026-01-31");
    }
  }

  private LocalDate date(Row row, String text) {
    LocalDate padded = PaddedDate.parse(text, order);
    if (padded != null) {
      return padded;
    }
    Matcher parts = YEAR_FIRST.matcher(text);
    if (parts.matches() || parts.usePattern(COMPACT).matches()) {
      return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      int first = number(parts, 1);
      int second = number(parts, 2);
      return first == second || order(row) == Order.DAY_FIRST
          ? LocalDate.of(number(parts, 3), second, first)
          : LocalDate.of(number(parts, 3), first, second);
    }
    if (parts.usePattern(DAY_THEN_NAME).matches() || parts.usePattern(NAME_THEN_DAY).matches()) {
      for (java.time.Month month : java.time.Month.values()) {
        if (month.name().startsWith(parts.group("month").toUpperCase(Locale.ROOT))) {
          return LocalDate.of(
              Integer.parseInt(parts.group("year")), month, Integer.parseInt(parts.group("day")));
        }
      }
    }
    int serial = parts.usePattern(SERIAL).matches() ? number(parts, 1) : 0;
    // A serial such as 2026, a day in 1905, is far likelier to be a year.
    if (serial <= 60 || (serial >= 1900 && serial <= 2200)) {
      throw new DateTimeException(text);
    }
    LocalDate zero = sheet.reader().countsFrom1904() ? LocalDate.of(1904, 1, 1) : SERIAL_ZERO;
    return zero.plusDays(serial);
  }

  private static int number(Matcher parts, int group) {
    return Integer.parseInt(parts.group(group));
  }

  private static @Nullable Order proved(String text) {
    Matcher parts = YEAR_LAST.matcher(text);
    if (!parts.matches() || (number(parts, 1) > 12) == (number(parts, 2) > 12)) {
      return null;
    }
    return number(parts, 1) > 12 ? Order.DAY_FIRST : Order.MONTH_FIRST;
  }

  private Order order(Row row) {
    Order own = proved(row.cell(column));
    Order known = order != null ? order : infer(row);
    if (own != null && own != known) {
      throw sheet.fileError(
          row,
          column,
          "has its %s, but the column is read with the %s, %s"
              .formatted(words(own), words(known), evidence),
          "write the column one way; " + options() + " says which");
    }
    return known;
  }

  /** Infers the order from this column, or failing that from the file's other columns. */
  private Order infer(Row row) {
    Set<Order> others = EnumSet.noneOf(Order.class);
    Predicate<Row> proves =
        other -> {
          order = proved(other.cell(column));
          evidence = "as row " + other.line() + " shows";
          other.cells().stream()
              .map(DateColumn::proved)
              .filter(Objects::nonNull)
              .forEach(others::add);
          return order != null;
        };
    if (!proves.test(row)
        && sheet.sample().stream().noneMatch(proves)
        && !sheet.survey(proves)
        && others.size() == 1) {
      order = others.iterator().next();
      evidence = "as the other columns are";
    }
    if (order == null) {
      throw sheet.fileError(
          row,
          column,
          "could have the day or the month first, and no other cell settles it",
          "say which, with " + options());
    }
    return order;
  }

  private String options() {
    return sheet.options().either("dates", Order.DAY_FIRST, Order.MONTH_FIRST);
  }

  private static String words(Order order) {
    return ReadOptions.keyword(order).replace('_', ' ');
  }
}
