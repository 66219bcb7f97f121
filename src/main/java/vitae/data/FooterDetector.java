package vitae.data;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/** Warns of a row that seems to be a total or a note, which would pass for a policy. */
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
      // Most ids end in a digit, and need not be made into strings.
      if (!row.endsInDigit(idColumn) && TOTAL.matcher(row.cell(idColumn)).matches()) {
        warn(row, "a total");
      }
    } else if (last != null && sheet.header().size() > 1 && sheet.sample().size() > 1) {
      String label = last.cell(idColumn);
      if (label.isEmpty() && rowsWithoutId == 1 && sheet.isLabel(idColumn)) {
        warn(last, "a total");
      } else if (last.filled() == 1 && label.contains(" ")) {
        warn(last, "a note");
      }
    }
    last = row;
  }

  private void warn(Row row, String kind) {
    if (!warned) {
      warned = true;
      sheet
          .options()
          .warn(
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
