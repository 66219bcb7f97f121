package vitae.book;

import java.util.function.Consumer;
import java.util.regex.Pattern;
import vitae.data.Row;
import vitae.data.SheetReader;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** Warns once of a cell of text that seems to have been decoded in the wrong encoding. */
final class GarbledText {
  /** What Windows-1252 makes of a byte beyond ASCII. */
  private static final String HIGH = "[\\u0080-\\u00FF€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]";

  /** Western words have no four such characters in a row, and UTF-8 gives pairs such as "Ã¼". */
  private static final Pattern GARBLED = Pattern.compile(HIGH + "{4}|[ÂÃ]" + HIGH);

  private final SheetReader sheet;
  private final Consumer<Warning> warnings;
  private boolean warned;

  GarbledText(SheetReader sheet, Consumer<Warning> warnings) {
    this.sheet = sheet;
    this.warnings = warnings;
  }

  /** {@code text} is the cell in this row and column. */
  void see(Row row, int column, String text) {
    if (!warned && !isAscii(text) && GARBLED.matcher(text).find()) {
      warned = true;
      warnings.accept(
          new Warning(
              WarningKind.GARBLED_TEXT,
              "%s, row %s, column `%s` looks garbled, as if it were saved in another encoding"
                  .formatted(sheet.name(), row.line(), sheet.header().get(column)),
              "save the whole file as UTF-8, or as xlsx"));
    }
  }

  private static boolean isAscii(String text) {
    for (int k = 0; k < text.length(); k++) {
      if (text.charAt(k) >= 0x80) {
        return false;
      }
    }
    return true;
  }
}
