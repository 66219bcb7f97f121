package vitae.data;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The header and rows of a Prophet model point file or table, less the column of markers: {@code !}
 * for the header and {@code *} for a row. The lines above the header and the trailer are left out.
 */
final class ProphetRows implements TextLayout {
  private static final Pattern HEADER = Pattern.compile(" *\"?!(\\d{0,4})\"? *([,;\t])");
  private static final Pattern BELOW_HEADER = Pattern.compile(" *\"?[*&]\"? *[,;\t]");
  private static final Pattern KEYWORD =
      Pattern.compile("(?i) *\"?(NUMLINES|VARIABLE_TYPES|Output_Format)\\b");

  /** Stands for a cell with a stray quote. No real cell holds a line break. */
  private static final String STRAY_QUOTE = "\n";

  private final String name;
  private final TextLines lines;
  private final char separator;
  private final Map<Integer, ProphetDateFormat> dates = new HashMap<>();
  private List<String> header = List.of();
  private int keyColumns;
  private long statedRows = -1;
  private long rows;

  /** The first line of the trailer, or 0 until that is reached. */
  private long trailer;

  ProphetRows(String name, TextReader text, char separator) {
    this.name = name;
    this.separator = separator;
    text.markFaults();
    lines = new TextLines(name, text);
  }

  /** The separator of a file that starts so, or 0 if it is not one of Prophet's. */
  static char separatorOf(String start) {
    if (start.indexOf('!') < 0) {
      return 0;
    }
    List<String> top =
        start.lines().filter(line -> !isBlank(line)).limit(RowReader.SAMPLE).toList();
    boolean declared = false;
    for (int k = 0; k < top.size(); k++) {
      Matcher header = HEADER.matcher(top.get(k));
      if (header.lookingAt()) {
        boolean marked =
            k + 1 == top.size()
                ? !header.group(1).isEmpty()
                : BELOW_HEADER.matcher(top.get(k + 1)).lookingAt();
        return declared || marked ? header.group(2).charAt(0) : 0;
      }
      declared |= KEYWORD.matcher(top.get(k)).lookingAt();
    }
    return 0;
  }

  private static boolean isBlank(String line) {
    return line.chars().allMatch(c -> Row.isSpace((char) c) || c == ',' || c == ';');
  }

  /** How many key columns the header states: n - 1 for {@code !n}, and otherwise 0. */
  int keyColumns() {
    return keyColumns;
  }

  boolean hasTrailer() {
    return trailer > 0;
  }

  @Override
  public char separator() {
    return separator;
  }

  @Override
  public @Nullable Row next() throws IOException {
    if (header.isEmpty()) {
      return readHeader();
    }
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> cells = split(line);
      String marker = cells.remove(0);
      if (marker.equals("*") && !cells.isEmpty()) {
        return dataRow(line, cells);
      }
      if (trailer == 0 && !marker.equals("&") && !isBlank(line)) {
        if (cells.size() >= Math.max(2, header.size() - 1) && line.chars().allMatch(this::isText)) {
          throw unmarked(lines.number());
        }
        trailer = lines.number();
      }
    }
    if (statedRows >= 0 && statedRows != rows) {
      throw new DataException(
          "%s has %s %s, but its `NUMLINES` says %s"
              .formatted(name, rows, rows == 1 ? "row" : "rows", statedRows),
          "copy the file again if it was cut short; if rows were added or removed on purpose,"
              + " correct `NUMLINES`");
    }
    return null;
  }

  private boolean isText(int c) {
    return c == separator || (c >= ' ' && c != TextReader.FAULT);
  }

  private DataException unmarked(long line) {
    return new DataException(
        name + ", row " + line + " does not start with `*`, as a row of Prophet's does",
        "start it with `*" + separator + "`, or remove it; keep one header to a file");
  }

  private Row dataRow(String line, List<String> cells) {
    if (trailer > 0) {
      throw unmarked(trailer);
    }
    rows++;
    dates.forEach(
        (column, format) -> {
          if (column < cells.size()) {
            cells.set(column, format.toIso(cells.get(column)));
          }
        });
    return row(line, cells);
  }

  private Row row(String line, List<String> cells) {
    if (line.indexOf(TextReader.FAULT) >= 0 || line.indexOf(0) >= 0) {
      throw new DataException(
          name + ", row " + lines.number() + " has bytes that are not text",
          "save it again as text in UTF-8");
    }
    if (cells.contains(STRAY_QUOTE)) {
      throw new DataException(
          name + ", row " + lines.number() + " has a quote that does not enclose a cell",
          "close it, or remove it");
    }
    return new Row(lines.number(), cells, Row.ALL_TEXT);
  }

  private @Nullable Row readHeader() throws IOException {
    List<String> types = List.of();
    for (String line = lines.next(); line != null; line = lines.next()) {
      List<String> cells = split(line);
      String marker = cells.remove(0);
      Matcher start = HEADER.matcher(line);
      if (start.lookingAt() && !cells.isEmpty()) {
        keyColumns =
            start.group(1).isEmpty() ? 0 : Math.max(0, Integer.parseInt(start.group(1)) - 1);
        Row row = row(line, cells);
        header = cells.subList(0, Math.max(1, row.extent()));
        readTypes(types);
        return row;
      } else if (marker.equalsIgnoreCase("VARIABLE_TYPES")) {
        types = cells.subList(0, new Row(0, cells, Row.ALL_TEXT).extent());
      } else if (marker.equalsIgnoreCase("NUMLINES")) {
        if (cells.isEmpty() || !cells.get(0).matches("\\d{1,18}")) {
          throw new DataException(
              name + ", row " + lines.number() + ": `NUMLINES` is not a whole number",
              "give the count of the rows that start with `*`");
        }
        statedRows = Long.parseLong(cells.get(0));
      } else if (marker.equals("*")) {
        throw new DataException(
            name + ", row " + lines.number() + " starts with `*`, but stands above the header",
            "move it below the row that starts with `!`");
      }
    }
    return null;
  }

  private void readTypes(List<String> types) {
    // The first type is that of the markers, unless there is only one for each named column.
    int first = types.size() - header.size();
    for (int k = 0; k < types.size(); k++) {
      ProphetDateFormat format = ProphetDateFormat.of(types.get(k));
      if (format != null && first != 0 && first != 1) {
        throw new DataException(
            "%s has %s `VARIABLE_TYPES` for %s columns, so its dates cannot be told"
                .formatted(name, types.size(), header.size() + 1),
            "give one type for each column, starting with that of the `*`");
      } else if (format != null && k >= first) {
        dates.put(k - first, format);
      }
    }
  }

  /** At least one cell. */
  private List<String> split(String line) {
    List<String> cells = new ArrayList<>(header.size() + 1);
    for (int start = 0; start <= line.length(); ) {
      int end = endOfCell(line, start);
      String cell = Row.trim(line.substring(start, end));
      if (cell.startsWith("\"")) {
        int closing = line.indexOf('"', line.indexOf('"', start) + 1);
        while (closing >= 0 && line.startsWith("\"\"", closing)) {
          closing = line.indexOf('"', closing + 2);
        }
        end = closing < 0 ? line.length() : endOfCell(line, closing);
        cell =
            closing < 0 || !Row.trim(line.substring(closing + 1, end)).isEmpty()
                ? STRAY_QUOTE
                : Row.trim(
                    line.substring(line.indexOf('"', start) + 1, closing).replace("\"\"", "\""));
      }
      cells.add(cell);
      start = end + 1;
    }
    return cells;
  }

  private int endOfCell(String line, int from) {
    int end = line.indexOf(separator, from);
    return end < 0 ? line.length() : end;
  }
}
