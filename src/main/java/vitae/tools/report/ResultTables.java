package vitae.tools.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.output.Results.Column;
import vitae.output.TextTable;

/**
 * Tables of results that fit a page: wide ones are set smaller or split, and long ones abridged.
 */
final class ResultTables {
  private static final int MAX_ROWS = 5000;

  /** The width of a printed line in digits, in the usual type and in the small. */
  private static final int LINE_WIDTH = 96;

  private static final int SMALL_LINE_WIDTH = 132;

  private ResultTables() {}

  static String single(Column column) {
    return Html.escape(TextTable.cells(column).get(0));
  }

  /** The series of one timeline, which is the first column. */
  static String series(List<Column> columns, Periods periods) {
    Column steps = columns.get(0);
    if (steps.cells().isEmpty()) {
      return Html.remark("The timeline `" + steps.name() + "` has no steps in this policy.");
    }
    if (periods.length() == 1) {
      return tables(columns);
    }
    List<Integer> rows =
        IntStream.range(0, steps.cells().size())
            .filter(row -> row == 0 || periods.endsAt(row))
            .boxed()
            .toList();
    return Html.remark("The first step, and the last of every " + periods.length() + ".")
        + tables(
            columns.stream()
                .map(
                    c -> new Column(c.name(), c.type(), rows.stream().map(c.cells()::get).toList()))
                .toList())
        + inFull(steps, () -> tables(columns));
  }

  /** Tables of every step, in a collapsed section that is not printed. */
  static String inFull(Column steps, Supplier<String> tables) {
    int rows = steps.cells().size();
    return rows > MAX_ROWS
        ? ""
        : Html.element(
            "details", Html.text("summary", "All " + Html.count(rows, "step")), tables.get());
  }

  /** As many tables as the page's width needs, each led by the first column. */
  private static String tables(List<Column> columns) {
    Column steps = columns.get(0);
    return Html.each(
        split(columns.subList(1, columns.size()), width(steps)),
        part -> table(Stream.concat(Stream.of(steps), part.stream()).toList(), ""));
  }

  /** Shares the columns evenly among as few tables as fit, when each has so much width besides. */
  static List<List<Column>> split(List<Column> columns, int besides) {
    int[] widths = columns.stream().mapToInt(ResultTables::width).toArray();
    int room = SMALL_LINE_WIDTH - besides;
    List<List<Column>> parts = fill(columns, widths, room);
    while (room > 0 && fill(columns, widths, room - 1).size() == parts.size()) {
      parts = fill(columns, widths, --room);
    }
    return parts;
  }

  private static List<List<Column>> fill(List<Column> columns, int[] widths, int room) {
    List<List<Column>> parts = new ArrayList<>();
    int start = 0;
    int used = 0;
    for (int k = 0; k < widths.length; k++) {
      if (k > start && used + widths[k] > room) {
        parts.add(columns.subList(start, k));
        start = k;
        used = 0;
      }
      used += widths[k];
    }
    parts.add(columns.subList(start, widths.length));
    return parts;
  }

  /** One table, in small type if it is wide. {@code style} is more classes, each after a space. */
  static String table(List<Column> columns, String style) {
    List<List<String>> cells = columns.stream().map(TextTable::cells).toList();
    List<String> rows =
        IntStream.range(0, cells.get(0).size())
            .mapToObj(row -> Html.row(cells.stream().map(c -> Html.escape(c.get(row))).toList()))
            .toList();
    boolean wide = columns.stream().mapToInt(ResultTables::width).sum() > LINE_WIDTH;
    return Html.table(
        "figures" + style + (wide ? " wide" : ""),
        columns.stream().map(column -> Html.name(column.name())).toList(),
        rows);
  }

  /** In digits, with the space between columns. */
  static int width(Column column) {
    return 2
        + Stream.concat(
                TextTable.cells(column).stream(), Stream.of(column.name().split("(?<=[_. ])")))
            .mapToInt(String::length)
            .max()
            .orElse(0);
  }
}
