package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.tools.export.SheetModel.Column;

/**
 * Columns for the parts of the formulas on a timeline or a basis. A part stands in the row that
 * uses it, under the text that it comes from, and so reads alike all the way down its column.
 */
final class PartColumns {
  /** The most cells of one kind in a row, as for the terms of a sum. More are listed in Working. */
  private static final int MAX_ACROSS = 130;

  /** Beyond this many columns of parts on a sheet, no more are taken from Working. */
  private static final int MAX_COLUMNS = 2000;

  /** The parts of one series or other column that have the same caption. */
  private record Kind(Column owner, String caption) {
    static Kind of(Cell user, Caption caption) {
      return new Kind(
          Objects.requireNonNullElse(user.column.partOf, user.column), caption.general());
    }
  }

  private final Map<Kind, List<Column>> columns = new LinkedHashMap<>();
  private final Map<SheetModel, Integer> counts = new HashMap<>();

  /** The first column for such a part that is empty in the row of the cell that uses it. */
  Column free(Cell user, Caption caption) {
    return free(Kind.of(user, caption), user.row, 0);
  }

  private Column free(Kind kind, int row, int from) {
    List<Column> made = columns.computeIfAbsent(kind, k -> new ArrayList<>());
    for (int k = from; k < made.size(); k++) {
      if (made.get(k).find(row) == null) {
        return made.get(k);
      }
    }
    Column column = kind.owner.newPart(kind.caption);
    made.add(column);
    counts.merge(column.sheet(), 1, Integer::sum);
    return column;
  }

  /** Takes from Working each result that only one row uses, if other rows have its like. */
  void gather(WorkbookModel workbook) {
    Column working = workbook.workingCells;
    @Nullable Cell[] users = new Users(workbook).byRow;
    Map<Kind, Map<Integer, List<Cell>>> found = new LinkedHashMap<>();
    for (Cell part : working.cells()) {
      Cell user = users[part.row];
      if (user != null && !user.equals(part)) {
        found
            .computeIfAbsent(Kind.of(user, requireNonNull(part.caption)), k -> new HashMap<>())
            .computeIfAbsent(user.row, row -> new ArrayList<>())
            .add(part);
      }
    }
    found.forEach(
        (kind, rows) -> {
          int across = rows.values().stream().mapToInt(List::size).max().orElse(0);
          if (rows.size() > 1
              && across <= MAX_ACROSS
              && counts.getOrDefault(kind.owner.sheet(), 0) + across <= MAX_COLUMNS) {
            // The cells of a range were made one after another, and so stay side by side.
            rows.forEach(
                (row, parts) -> {
                  for (int k = 0; k < parts.size(); k++) {
                    parts.get(k).moveTo(free(kind, row, k), row);
                  }
                });
          }
        });
  }

  /**
   * Finds, by its row, the first cell to use each cell of Working; itself if several rows use it.
   */
  private static final class Users {
    private final Column working;
    private final @Nullable Cell[] byRow;
    private final ArrayDeque<Cell> pending = new ArrayDeque<>();

    Users(WorkbookModel workbook) {
      this.working = workbook.workingCells;
      this.byRow = new Cell[working.end()];
      for (Cell user : workbook.cells(sheet -> sheet.kind.hasSteps())) {
        for (Cell next = user; next != null; next = pending.poll()) {
          follow(next.content(), user);
        }
      }
    }

    private void follow(CellFormula expr, Cell user) {
      if (expr instanceof Cell part) {
        if (part.column.equals(working)) {
          use(part, user);
        }
      } else if (!(expr instanceof CellRange range) || range.cells.get(0).column.equals(working)) {
        for (int k = 0; k < expr.arity(); k++) {
          follow(expr.operand(k), user);
        }
      }
    }

    private void use(Cell part, Cell user) {
      Cell first = byRow[part.row];
      if (first == null || !(first.equals(part) || first.isInRowOf(user))) {
        byRow[part.row] = first == null ? user : part;
        pending.add(part);
      }
    }
  }

  /** Numbers the columns, and puts them after the others, in the order of those that use them. */
  void arrange() {
    Map<Column, Integer> numbers = new HashMap<>();
    columns.keySet().stream()
        .sorted(Comparator.comparingInt(kind -> kind.owner.sheet().columns.indexOf(kind.owner)))
        .toList()
        .forEach(
            kind -> {
              for (Column column : requireNonNull(columns.get(kind))) {
                column.heading += ", part " + numbers.merge(kind.owner, 1, Integer::sum);
                column.sheet().columns.add(column);
              }
            });
  }
}
