package vitae.data;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The format of a date column, as a type such as {@code Dmm/dd/yyyy} states it. */
record ProphetDateFormat(String format, String order, Pattern form) {
  private static final Pattern TYPE =
      Pattern.compile("d(dd?|mm?|yyyy)([-/. ]?)(dd?|mm?|yyyy)([-/. ]?)(dd?|mm?|yyyy)");
  private static final Pattern ISO = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

  private static Pattern form(String order, boolean separated) {
    String digits = separated ? "(\\d\\d?)" : "(\\d\\d)";
    return Pattern.compile(
        String.join(
            separated ? "[-/. ]" : "",
            order.chars().mapToObj(part -> part == 'y' ? "(\\d{4})" : digits).toList()));
  }

  /** Null unless the type is a date in figures with its whole year. */
  static @Nullable ProphetDateFormat of(String type) {
    Matcher parts = TYPE.matcher(type.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return null;
    }
    String order =
        "" + parts.group(1).charAt(0) + parts.group(3).charAt(0) + parts.group(5).charAt(0);
    return order.chars().distinct().count() == 3
        ? new ProphetDateFormat(type.substring(1), order, form(order, !parts.group(2).isEmpty()))
        : null;
  }

  /**
   * A cell as an ISO date. One that breaks the format is followed by a remark, which keeps it from
   * being read as a date in some other order, and which the error for that cell then shows.
   */
  String toIso(String cell) {
    Matcher parts = form.matcher(cell);
    if (!parts.matches()) {
      return cell.isEmpty() || ISO.matcher(cell).matches() ? cell : remarked(cell);
    }
    try {
      return LocalDate.of(part(parts, 'y'), part(parts, 'm'), part(parts, 'd')).toString();
    } catch (DateTimeException noSuchDay) {
      return remarked(cell);
    }
  }

  private String remarked(String cell) {
    return cell + " (VARIABLE_TYPES says " + format + ")";
  }

  private int part(Matcher parts, char letter) {
    return Integer.parseInt(parts.group(order.indexOf(letter) + 1));
  }
}
