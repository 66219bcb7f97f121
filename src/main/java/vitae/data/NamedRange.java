package vitae.data;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A workbook's name for a block of cells on one of its sheets. */
record NamedRange(String name, String sheet, SheetArea area) {
  /** From a reference such as {@code 'My rates'!$A$1:$B$3}; null if it is not one block. */
  static @Nullable NamedRange of(String name, String reference) {
    int mark = reference.lastIndexOf('!');
    SheetArea area = SheetArea.parse(reference.substring(mark + 1));
    if (mark < 1 || area == null) {
      return null;
    }
    String sheet = reference.substring(0, mark);
    if (sheet.length() > 2 && sheet.startsWith("'") && sheet.endsWith("'")) {
      String inner = sheet.substring(1, sheet.length() - 1);
      return inner.replace("''", "").contains("'")
          ? null
          : new NamedRange(name, inner.replace("''", "'"), area);
    }
    return sheet.contains("!") ? null : new NamedRange(name, sheet, area);
  }

  /** What the option {@code range} names; null without it, or if it gives only the corners. */
  static @Nullable NamedRange chosen(List<NamedRange> names, String file, ReadOptions options) {
    String range = options.range();
    if (range == null || SheetArea.parse(range) != null) {
      return null;
    }
    NamedRange written = of(range, range);
    List<NamedRange> found =
        (written == null ? names : List.of(written))
            .stream()
                .filter(named -> named.name.equalsIgnoreCase(range))
                .filter(
                    named ->
                        options.sheet() == null || named.sheet.equalsIgnoreCase(options.sheet()))
                .toList();
    if (found.size() > 1) {
      throw new DataException(
          file + " has a range \"" + range + "\" on several sheets",
          "choose one, as in " + options.option("sheet", ReadOptions.quoted(found.get(0).sheet)));
    }
    if (found.isEmpty()) {
      throw new DataException(
          file
              + " has no range \""
              + range
              + (options.sheet() == null ? "\"" : "\" on the sheet \"" + options.sheet() + "\""),
          "give its corners, as in "
              + options.option("range", "\"E3:G5\"")
              + (names.isEmpty()
                  ? ""
                  : names.stream()
                      .limit(20)
                      .map(NamedRange::name)
                      .collect(Collectors.joining(", ", ", or one of the names ", ""))));
    }
    return found.get(0);
  }
}
