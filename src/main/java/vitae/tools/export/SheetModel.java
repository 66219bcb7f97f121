package vitae.tools.export;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A sheet as columns of cells. Unused cells are written only on sheets of tables and bases. */
final class SheetModel {
  /** The kinds of sheet, in the order of their tabs. */
  enum Kind {
    FRONT,
    TIMELINE,
    TABLE,
    BASIS,
    VARIANT,
    WORKING,
    ABOUT;

    boolean isWhole() {
      return this == TABLE || this == BASIS;
    }

    /** Whether its rows are times or ages, so that a column has one kind of formula. */
    boolean hasSteps() {
      return this == TIMELINE || this == BASIS || this == VARIANT;
    }
  }

  /** Cells under a heading, by row. */
  final class Column {
    String heading;
    final String note;
    final NavigableMap<Integer, Cell> cells = new TreeMap<>();

    /** Whether it describes its rows, and so is written wherever they are. */
    boolean describes;

    /** The column whose formulas it holds parts of, if any. */
    @Nullable Column partOf;

    private Column(String heading, String note) {
      this.heading = heading;
      this.note = oneLine(note);
    }

    SheetModel sheet() {
      return SheetModel.this;
    }

    /** A column for parts of this one's formulas, which is not yet on the sheet. */
    Column newPart(String caption) {
      Column part = new Column(heading, caption);
      part.partOf = this;
      return part;
    }

    Cell put(int row, CellFormula content) {
      return put(new Cell(this, row, content, false));
    }

    Cell put(int row, String text) {
      return put(row, CellFormulas.text(text));
    }

    Cell put(Cell cell) {
      cells.put(cell.row, cell);
      return cell;
    }

    Cell add(CellFormula content) {
      return put(cells.size(), content);
    }

    Cell get(int row) {
      return requireNonNull(cells.get(row));
    }

    /** Replaces the labels that are alike by numbered ones. */
    void numberRepeats() {
      Map<Object, List<Cell>> alike = cells.values().stream().collect(groupingBy(Cell::value));
      alike.forEach(
          (label, same) -> {
            for (int k = 0; k < same.size() && same.size() > 1; k++) {
              put(same.get(k).row, label + " (" + (k + 1) + " of " + same.size() + ")");
            }
          });
    }

    CellRange range() {
      return new CellRange(List.copyOf(cells.values()));
    }
  }

  final String title;
  final Kind kind;
  final List<Column> columns = new ArrayList<>();

  /** The column, if any, that is false in the rows that are not in use. */
  @Nullable Column inUse;

  private int rows;

  SheetModel(String title, Kind kind) {
    this.title = title;
    this.kind = kind;
  }

  Column column(String heading, String note) {
    Column column = new Column(heading, note);
    columns.add(column);
    return column;
  }

  Column label(String heading) {
    Column column = column(heading, "");
    column.describes = true;
    return column;
  }

  List<Column> labels() {
    return columns.stream().filter(column -> column.describes).toList();
  }

  /** Source text without its line breaks and indentation. */
  static String oneLine(String text) {
    return text.indexOf('\n') < 0 ? text : text.replaceAll("\\s+", " ");
  }

  /** The next row of a sheet that is a list. */
  int newRow() {
    return rows++;
  }
}
