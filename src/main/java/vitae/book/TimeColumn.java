package vitae.book;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;

/** Checks that the header of a path's time column does not name another unit than its formula's. */
final class TimeColumn {
  /** For each unit, the words that name it. */
  private static final Map<String, String> WORDS =
      Map.of(
          "years", "years?|yearly|annual|yrs?|(pol|policy|proj)(year|yr)",
          "months", "months?|monthly|mths?|mos?|(pol|policy|proj)(month|mth)",
          "quarters", "quarters?|quarterly|qtrs?",
          "weeks", "weeks?|weekly|wks?",
          "days", "days?|daily",
          "ages", "ages?");

  private TimeColumn() {}

  /** A header that names no unit, such as {@code t}, suits any formula. */
  static void check(String header, String file, Formula formula) {
    Formula.Parameter time = formula.definition().parameters().get(0);
    List<String> written = units(header);
    for (Timeline timeline : formula.owner().timelines()) {
      if (written.isEmpty() && !header.equals("t") && timeline.name().equals(header)) {
        written = units(timeline.type(), header);
      }
    }
    List<String> wanted = units(time.type(), time.name());
    if (!header.equals(time.name())
        && !written.isEmpty()
        && !wanted.isEmpty()
        && written.stream().noneMatch(wanted::contains)) {
      throw new DataException(
          "the column `%s` of %s counts %s, but `%s(%s)` of `%s` counts %s"
              .formatted(
                  header,
                  file,
                  written.get(0),
                  formula.name(),
                  time.name(),
                  formula.owner().name(),
                  wanted.get(0)),
          "give a row for each step, in "
              + wanted.get(0)
              + ", and head the column `"
              + time.name()
              + "`; or change the product's timeline");
    }
  }

  static boolean namesUnit(String header) {
    return !units(header).isEmpty();
  }

  /** The unit of a time type or, for a plain number, the units that its name mentions. */
  private static List<String> units(Type type, String name) {
    return units(type instanceof Type.Quantity q && q.isTime() ? type.toString() : name);
  }

  private static List<String> units(String name) {
    String spaced = name.replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ").toLowerCase(Locale.ROOT);
    return Stream.of(spaced.split("\\P{L}+"))
        .flatMap(
            word ->
                WORDS.entrySet().stream()
                    .filter(unit -> word.matches(unit.getValue()))
                    .map(Map.Entry::getKey))
        .toList();
  }
}
