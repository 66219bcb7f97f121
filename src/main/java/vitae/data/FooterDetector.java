package vitae.data;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/** Warns of a row that would pass for a policy, but seems to be a total, a note or cut short. */
final class FooterDetector {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub)[ -]?)?(totals?|sum|summe|gesamt|totaal|totale):?");

  private final SheetReader sheet;
  private @Nullable Row last;
  private long rowsWithoutId;
  private boolean warned;

  FooterDetector(SheetReader sheet) {
    this.sheet = sheet;
  }

  /** Call it with each row in turn, and with null at the end of the file. */
  void see(@Nullable Row row, int idColumn) {
    if (row != null) {
      rowsWithoutId += row.isEmpty(idColumn) ? 1 : 0;
      warnIfNamedTotal(row, idColumn);
    } else if (last != null && sheet.header().size() > 1 && sheet.sample().size() > 1) {
      String label = last.cell(idColumn);
      if (label.isEmpty() && rowsWithoutId == 1 && sheet.isLabel(idColumn)) {
        warn(last, "a total");
      } else if (last.filled() == 1 && label.contains(" ")) {
        warn(last, "a note");
      } else if (sheet.reader().endsMidLine()) {
        warnIfCutShort(last, sheet.header().size() - 1);
      }
    }
    last = row;
  }

  /** In place of {@link #see}, for an ended line with an id and another cell. It is not kept. */
  void seeFilled(Row row, int idColumn) {
    warnIfNamedTotal(row, idColumn);
    last = null;
  }

  private void warnIfNamedTotal(Row row, int idColumn) {
    // Most ids end in a digit, and need not be made into strings.
    if (!row.endsInDigit(idColumn) && TOTAL.matcher(row.cell(idColumn)).matches()) {
      warn(row, "a total");
    }
  }

  private void warnIfCutShort(Row row, int column) {
    String cell = row.cell(column);
    List<String> others =
        sheet.sample().stream()
            .filter(other -> other.line() != row.line())
            .map(other -> other.cell(column))
            .toList();
    if (row.cells().size() == column + 1 && isCutShort(cell, others)) {
      sheet.warn(
          WarningKind.CUT_SHORT,
          "%s may be cut short: it stops with no line break in row %s, where `%s` is %s"
              .formatted(
                  sheet.name(),
                  row.line(),
                  sheet.header().get(column),
                  cell.isEmpty() ? "empty" : "only " + cell.replaceAll("\\p{Cntrl}", " ")),
          "copy the file again; if it is whole, end it with a line break");
    }
  }

  /** Whether a cell has fewer digits or decimals than all others, or is the start of a word. */
  private static boolean isCutShort(String cell, List<String> others) {
    if (others.contains(cell)) {
      return false;
    }
    List<String> filled = others.stream().filter(other -> !other.isEmpty()).toList();
    if (filled.isEmpty()) {
      return false;
    }
    if (filled.stream().anyMatch(other -> other.chars().noneMatch(Character::isDigit))) {
      return filled.stream().anyMatch(other -> other.startsWith(cell));
    }
    int places = decimals(filled.get(0));
    return filled.stream().allMatch(other -> wholeDigits(other) > wholeDigits(cell))
        || (filled.size() > 2
            && decimals(cell) < places
            && filled.stream().allMatch(other -> decimals(other) == places));
  }

  private static long wholeDigits(String number) {
    return number.chars().filter(Character::isDigit).count() - decimals(number);
  }

  private static int decimals(String number) {
    int mark = Math.max(number.lastIndexOf('.'), number.lastIndexOf(','));
    return mark < 0 ? 0 : number.length() - mark - 1;
  }

  private void warn(Row row, String kind) {
    if (!warned) {
      warned = true;
      sheet.warn(
          WarningKind.TOTAL_ROW,
          sheet.name()
              + ", row "
              + row.line()
              + " looks like "
              + kind
              + ", but is read as any other row",
          "if it is one, remove it");
    }
  }
}
