package vitae.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A file of the Society of Actuaries' table library. Its keys are trusted over what it declares.
 */
record SoaFile(String name, String contentType, List<Part> parts) {
  /** A value, or null for an empty cell, with its keys from the outer axis in. */
  record Cell(List<Double> keys, @Nullable Double value, long line) {}

  /** One of the file's tables, with the names of the axes that it declares. */
  record Part(List<String> axisNames, List<Cell> cells) {
    int axes() {
      return cells.get(0).keys().size();
    }
  }

  /** Whether a file is in either of the library's forms, rather than a plain CSV file. */
  static boolean isOne(Path path) {
    return isXml(path) || SoaCsv.isOne(path);
  }

  private static boolean isXml(Path path) {
    return path.toString().toLowerCase(Locale.ROOT).endsWith(".xml");
  }

  static SoaFile read(Path path) {
    SoaFile file = isXml(path) ? Xtbml.read(path) : SoaCsv.read(path);
    if (file.parts.isEmpty()
        || file.parts.stream()
            .anyMatch(
                p ->
                    p.cells().isEmpty()
                        || p.cells().stream().anyMatch(c -> c.keys().size() != p.axes()))) {
      throw new DataException(
          file.name + " does not hold whole tables of the SOA's library", "export the table again");
    }
    return file;
  }

  static void refuseScaling(String name, long line, String factor) {
    if (number(name, line, factor) != 0) {
      throw new DataException(
          name + ", line " + line + ": a scaling factor is not supported",
          "give the rates unscaled");
    }
  }

  static double number(String name, long line, String text) {
    if (!text.strip().matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,2})?")) {
      throw new DataException(
          name + ", line " + line + ": \"" + text + "\" is not a number",
          "correct it, or export the table again");
    }
    return Double.parseDouble(text);
  }

  /** The table with this number from 1, or for 0 the only one. */
  Part part(int number) {
    if (number > parts.size() || (number == 0 && parts.size() > 1)) {
      throw new DataException(
          name + " holds " + parts.size() + (parts.size() == 1 ? " table" : " tables"),
          "choose one with `part 1` to `part " + parts.size() + "`");
    }
    return parts.get(Math.max(0, number - 1));
  }
}
