package vitae.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the header of a table, with the rows above and below its main row that belong to it. */
record TableHeaderFinder(List<Row> rows, boolean numberKey, int lead) {
  private static final int MOST_ROWS_EACH_SIDE = 3;

  /**
   * The header among the first rows of a file.
   *
   * @param numberKey whether a column of keys holds numbers or dates, so that a row of words alone
   *     cannot be data
   */
  static SheetHeader find(
      List<Row> rows, List<String> wanted, ReadOptions options, boolean numberKey) {
    int main = SheetHeader.ofOneRow(rows, wanted, options).start();
    int lead = CellKinds.firstFilled(rows.subList(main, Math.min(rows.size(), main + 10)));
    return new TableHeaderFinder(rows, numberKey, lead).around(main, wanted);
  }

  private SheetHeader around(int main, List<String> wanted) {
    Row row = rows.get(main);
    if (CellKinds.isFigure(row.cell(lead))
        && Collections.disjoint(row.cells(), wanted)
        && row.cells().stream().allMatch(c -> CellKinds.isMissing(c) || CellKinds.isFigure(c))) {
      return absent(main);
    }
    int end = main + 1;
    while (end < rows.size() - 1 && end <= main + MOST_ROWS_EACH_SIDE && isSubheading(end)) {
      end++;
    }
    int start = main;
    while (start > 0 && start > main - MOST_ROWS_EACH_SIDE && headsGroups(start - 1)) {
      start--;
    }
    List<List<String>> levels = levels(start, main, end);
    if (end < rows.size() - 1 && numbersTheColumns(rows.get(end))) {
      end++;
    }
    List<String> names =
        IntStream.range(0, levels.get(0).size())
            .mapToObj(column -> String.join(" ", SheetHeader.texts(levels, column)))
            .toList();
    return new SheetHeader(
        start, end, new Row(rows.get(end - 1).line(), names, Row.ALL_TEXT), levels);
  }

  /** A file that starts with its figures has no header, and its columns go by their numbers. */
  private SheetHeader absent(int first) {
    int width = rows.stream().skip(first).mapToInt(Row::extent).max().orElse(1);
    List<String> numbers = IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList();
    return new SheetHeader(
        first, first, new Row(rows.get(first).line() - 1, numbers, Row.ALL_TEXT), List.of());
  }

  private boolean isSubheading(int index) {
    Row row = rows.get(index);
    Row above = rows.get(index - 1);
    boolean keyless =
        row.isEmpty(lead)
            || (row.cell(lead).equals(above.cell(lead)) && !CellKinds.isFigure(row.cell(lead)));
    if (CellKinds.hasFigure(row)) {
      // The keys of a grid, under one heading that spans them.
      boolean counts =
          numberKey
              && CellKinds.isWord(row.cell(lead))
              && row.cell(lead + 1).matches("[01]")
              && row.cell(lead + 2).equals(row.cell(lead + 1).equals("0") ? "1" : "2");
      return (keyless || counts)
          && above.filled() < row.filled() + (row.isEmpty(lead) ? 1 : 0)
          && row.cells().stream().noneMatch(cell -> cell.matches("-?\\d*[.,]\\d+.*"));
    }
    Row below = rows.get(Math.min(rows.size() - 1, index + MOST_ROWS_EACH_SIDE));
    return (numberKey || keyless)
        && IntStream.range(0, row.extent())
            .anyMatch(
                k ->
                    !CellKinds.isMissing(row.cell(k))
                        && (CellKinds.isFigure(below.cell(k))
                            || CellKinds.isFigure(rows.get(index + 1).cell(k))));
  }

  /** Whether a row stands directly over the header, and is more than a title at its left. */
  private boolean headsGroups(int index) {
    Row row = rows.get(index);
    return row.line() + 1 == rows.get(index + 1).line()
        && row.extent() > lead + 1
        && !CellKinds.isFigure(row.cell(lead));
  }

  /** As printed tables do, with (1), (2), (3). */
  private boolean numbersTheColumns(Row row) {
    return row.extent() > lead + 1
        && IntStream.range(lead, row.extent())
            .allMatch(k -> row.cell(k).equals("(" + (k - lead + 1) + ")"));
  }

  private List<List<String>> levels(int start, int main, int end) {
    List<Row> data = rows.subList(end, rows.size());
    int width = rows.subList(main, end).stream().mapToInt(r -> r.cells().size()).max().orElse(0);
    if (start < main && !data.isEmpty()) {
      width = Math.max(width, data.get(0).extent());
    }
    List<List<String>> levels = new ArrayList<>();
    for (int index = end - 1; index >= start; index--) {
      List<String> level = new ArrayList<>();
      for (int k = 0; k < width; k++) {
        int column = k;
        boolean headsNothing =
            index < main
                && SheetHeader.texts(levels, k).isEmpty()
                && data.stream().allMatch(row -> row.isEmpty(column));
        level.add(headsNothing ? "" : rows.get(index).cell(k));
      }
      levels.add(0, levels.isEmpty() ? level : spread(level, levels, start, index));
    }
    return levels;
  }

  /**
   * Repeats each heading over the columns to its right, up to the next heading of this or a higher
   * row. If the headings seem to be centred over their groups, each keeps only its own column.
   */
  private List<String> spread(List<String> level, List<List<String>> below, int start, int index) {
    List<String> lower =
        IntStream.range(0, level.size())
            .mapToObj(k -> String.join(" ", SheetHeader.texts(below, k)))
            .collect(Collectors.toList());
    List<String> spread = new ArrayList<>(level);
    int first = 0;
    while (first < level.size() && (level.get(first).isEmpty() || lower.get(first).isEmpty())) {
      first++;
    }
    for (int k = 1; k < level.size(); k++) {
      int column = k;
      boolean newGroup = rows.subList(start, index).stream().anyMatch(row -> !row.isEmpty(column));
      if (level.get(k).isEmpty()
          && !newGroup
          && !lower.get(k).isEmpty()
          && !lower.get(k - 1).isEmpty()
          && !lower.get(k - 1).equals(level.get(k - 1))) {
        spread.set(k, spread.get(k - 1));
        if (!spread.get(k).isEmpty()
            && Collections.frequency(lower.subList(0, first), lower.get(k)) > 0) {
          return level;
        }
      }
    }
    return spread;
  }
}
