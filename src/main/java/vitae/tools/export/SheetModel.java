package vitae.tools.export;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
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
    private @Nullable Cell[] byRow = new Cell[16];
    private int size;

    /** The rows whose formulas are being translated. */
    final BitSet inProgress = new BitSet();

    /**
     * Its position on the sheet from 0, or -1 if it is not written; known once the workbook is laid
     * out.
     */
    int position = -1;

    /** That position as it stands in an address. */
    String letters = "";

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
      if (cell.row >= byRow.length) {
        byRow = Arrays.copyOf(byRow, Math.max(cell.row + 1, 2 * byRow.length));
      }
      size += byRow[cell.row] == null ? 1 : 0;
      byRow[cell.row] = cell;
      return cell;
    }

    Cell add(CellFormula content) {
      return put(size, content);
    }

    Cell get(int row) {
      return requireNonNull(find(row));
    }

    @Nullable Cell find(int row) {
      return row < byRow.length ? byRow[row] : null;
    }

    /** Empties a row that has a cell. */
    void remove(int row) {
      byRow[row] = null;
      size--;
    }

    void dropUnneeded() {
      for (Cell cell : byRow) {
        if (cell != null && !cell.needed) {
          remove(cell.row);
        }
      }
    }

    /** Its cells as they now are, from the top. */
    List<Cell> cells() {
      List<Cell> cells = new ArrayList<>(size);
      for (Cell cell : byRow) {
        if (cell != null) {
          cells.add(cell);
        }
      }
      return cells;
    }

    int size() {
      return size;
    }

    boolean isEmpty() {
      return size == 0;
    }

    /** One more than its last row, or 0 if it is empty. */
    int end() {
      int end = byRow.length;
      while (end > 0 && byRow[end - 1] == null) {
        end--;
      }
      return end;
    }

    /** Replaces the labels that are alike by numbered ones. */
    void numberRepeats() {
      Map<Object, List<Cell>> alike = cells().stream().collect(groupingBy(Cell::value));
      alike.forEach(
          (label, same) -> {
            for (int k = 0; k < same.size() && same.size() > 1; k++) {
              put(same.get(k).row, label + " (" + (k + 1) + " of " + same.size() + ")");
            }
          });
    }

    CellRange range() {
      return new CellRange(cells());
    }
  }

  final String title;
  final Kind kind;
  final List<Column> columns = new ArrayList<>();

  /** The column, if any, that is false in the rows that are not in use. */
  @Nullable Column inUse;

  /**
   * For each row of the model, the row that it is written in; known once the workbook is laid out.
   */
  int[] writtenRows = {};

  private int rows;
  private int hash;

  SheetModel(String title, Kind kind) {
    this.title = title;
    this.kind = kind;
    this.hash = title.hashCode();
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

  /** A hash code for a new cell, which is far cheaper than that of its identity. */
  int newHash() {
    hash = hash * 1_664_525 + 1_013_904_223;
    return hash ^ (hash >>> 15);
  }

  /** The next row of a sheet that is a list. */
  int newRow() {
    return rows++;
  }
}
