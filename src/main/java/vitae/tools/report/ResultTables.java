package vitae.tools.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.output.TextTable;

/** Tables of results that fit a page: wide ones are split, and long ones abridged. */
final class ResultTables {
  private static final int MAX_PRINTED_ROWS = 130;
  private static final int MAX_ROWS = 5000;

  /** The width of a printed line, in digits. */
  private static final int LINE_WIDTH = 96;

  private ResultTables() {}

  static String single(Column column) {
    return Html.escape(TextTable.cells(column).get(0));
  }

  /** How many steps of a timeline one printed row stands for: whole years, if it counts months. */
  static int stride(Column steps) {
    int rows = steps.cells().size();
    if (rows <= MAX_PRINTED_ROWS) {
      return 1;
    }
    int stride = steps.type().is(Type.Unit.MONTHS) ? 12 : 5;
    while (rows > stride * MAX_PRINTED_ROWS) {
      stride *= 2;
    }
    return stride;
  }

  /** Whether a row is the last of those that one printed row stands for. */
  static boolean endsPeriod(Column steps, int row) {
    return row + 1 == steps.cells().size() || (Double) steps.cells().get(row) % stride(steps) == 0;
  }

  /** The series of one timeline, which is the first column. */
  static String series(List<Column> columns) {
    Column steps = columns.get(0);
    if (steps.cells().isEmpty()) {
      return Html.remark("The timeline `" + steps.name() + "` has no steps in this policy.");
    }
    if (stride(steps) == 1) {
      return table(columns);
    }
    List<Integer> rows =
        IntStream.range(0, steps.cells().size())
            .filter(row -> row == 0 || endsPeriod(steps, row))
            .boxed()
            .toList();
    return Html.remark(
            "The first and last steps, and those where `%s` is a multiple of %d."
                .formatted(steps.name(), stride(steps)))
        + table(
            columns.stream()
                .map(
                    c -> new Column(c.name(), c.type(), rows.stream().map(c.cells()::get).toList()))
                .toList())
        + inFull(columns);
  }

  /** Every row, in a collapsed section that is not printed. */
  static String inFull(List<Column> columns) {
    int rows = columns.get(0).cells().size();
    return rows > MAX_ROWS
        ? ""
        : Html.element(
            "details", Html.text("summary", "All " + Html.count(rows, "step")), table(columns));
  }

  /** As many tables as the page's width needs, each led by the first column. */
  static String table(List<Column> columns) {
    List<List<String>> cells = columns.stream().map(TextTable::cells).toList();
    StringBuilder out = new StringBuilder();
    for (int next = 1; next < columns.size(); ) {
      List<Integer> chosen = new ArrayList<>(List.of(0));
      int used = width(columns.get(0), cells.get(0));
      do {
        used += width(columns.get(next), cells.get(next));
        chosen.add(next++);
      } while (next < columns.size()
          && used + width(columns.get(next), cells.get(next)) <= LINE_WIDTH);
      List<String> rows = new ArrayList<>();
      for (int k = 0; k < cells.get(0).size(); k++) {
        int row = k;
        rows.add(Html.row(chosen.stream().map(c -> Html.escape(cells.get(c).get(row))).toList()));
      }
      List<String> headings = chosen.stream().map(c -> Html.name(columns.get(c).name())).toList();
      out.append(Html.table("figures", headings, rows));
    }
    return out.toString();
  }

  private static int width(Column column, List<String> cells) {
    return 2
        + Stream.concat(cells.stream(), Stream.of(column.name().split("(?<=[_.])")))
            .mapToInt(String::length)
            .max()
            .orElse(0);
  }
}
