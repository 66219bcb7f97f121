package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file of the Society of Actuaries' table library. Its cells' keys outrank its declared axes. */
record SoaFile(String name, String title, String contentType, List<Part> parts) {
  private static final int MOST_CELLS = 500_000;
  private static final int MOST_PARTS = 1000;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,99}(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d{1,2})?");

  /** A value, or null for an empty cell, with its keys from the outer axis in. */
  record Cell(List<Double> keys, @Nullable Double value, long line) {}

  /** One of the file's tables, with the names of the axes that it declares. */
  record Part(StringBuilder description, List<String> axisNames, List<Cell> cells) {
    Part() {
      this(new StringBuilder(), new ArrayList<>(), new ArrayList<>());
    }

    /** The distinct keys along an axis, in order. */
    List<Double> keys(int axis) {
      return cells.stream().map(cell -> cell.keys().get(axis)).distinct().sorted().toList();
    }

    boolean isWhole() {
      return !cells.isEmpty() && cells.stream().allMatch(cell -> cell.keys().size() == axes());
    }

    int axes() {
      return cells.get(0).keys().size();
    }
  }

  /** Whether a file is in either of the library's forms, rather than a plain CSV file. */
  static boolean isSoaFile(DataSource source) {
    return isXml(source) || source.start().replace("\0", "").contains(SoaCsv.FIRST_LABEL);
  }

  private static boolean isXml(DataSource source) {
    return source.name().toLowerCase(Locale.ROOT).endsWith(".xml")
        || source.start().matches("(?s).{0,3}<(\\?xml|XTbML).*");
  }

  static void requireRoom(String name, int cells, List<Part> parts) {
    if (cells > MOST_CELLS || parts.size() > MOST_PARTS) {
      throw new DataException(
          name + " holds more than 500,000 values or 1,000 tables",
          "give so large a table as plain CSV");
    }
  }

  static SoaFile read(DataSource source) {
    SoaFile file = isXml(source) ? Xtbml.read(source) : SoaCsv.read(source);
    if (file.parts.isEmpty() || !file.parts.stream().allMatch(Part::isWhole)) {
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
    if (!NUMBER.matcher(text.strip()).matches()) {
      throw new DataException(
          name + ", line " + line + ": \"" + text + "\" is not a number",
          "correct it, or export the table again");
    }
    return Double.parseDouble(text.strip());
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
