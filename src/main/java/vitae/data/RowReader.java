package vitae.data;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file that are not empty, one at a time. */
abstract class RowReader implements AutoCloseable {
  /** How many rows are looked at to learn a file's layout. */
  static final int SAMPLE = 200;

  /** The block to which the rows are cut down; null for the whole file. */
  @Nullable SheetArea area;

  private boolean pastArea;

  /** The next row of the whole file, or null after the last. */
  abstract @Nullable Row read();

  /**
   * The next row, to be overwritten by the one after it, which is quicker than {@link #next}. Null
   * if the row must be read with that, as one must unless its first two cells are filled.
   */
  @Nullable Row borrow() {
    return null;
  }

  /** Keeps from now on to the block that the option {@code range} names, if it is given. */
  final RowReader within(String file, ReadOptions options) {
    String range = options.range();
    if (range != null) {
      area = namedArea() == null ? SheetArea.parse(range) : namedArea();
      if (area == null) {
        close();
        throw new DataException(
            "\"" + range + "\" is not a block of cells, and " + file + " has no named ranges",
            "give its corners, as in " + options.option("range", "\"E3:G5\""));
      }
    }
    return this;
  }

  /** Null after the last. */
  final @Nullable Row next() {
    while (area != null && !pastArea) {
      Row row = read();
      if (row == null || row.line() > area.bottom()) {
        pastArea = true;
      } else if (row.line() >= area.top() && area.crop(row).extent() > 0) {
        return area.crop(row);
      }
    }
    return pastArea ? null : read();
  }

  /** Whether a row may stop short of the header without being damaged, as in a workbook. */
  final boolean omitsEmptyCells() {
    return separator() == 0;
  }

  /** Whether its date serials start in 1904, as those of some workbooks do. */
  boolean countsFrom1904() {
    return false;
  }

  /** The block that the option {@code range} stands for, if it is a name in a workbook. */
  @Nullable SheetArea namedArea() {
    return null;
  }

  /** A workbook's names for blocks of the sheet that is being read. */
  List<NamedRange> namedRanges() {
    return List.of();
  }

  /** Whether the file stops with no line break. Ask after the last row. */
  boolean endsMidLine() {
    return false;
  }

  /** Whether it is a model point file or a table of Prophet's. */
  boolean isProphet() {
    return false;
  }

  /** How many of the first columns the file itself declares to be keys; 0 if it does not say. */
  int keyColumns() {
    return 0;
  }

  /** The character between cells, or 0 in a workbook or a Parquet file. */
  char separator() {
    return 0;
  }

  /** The share of the file that has been read, or 0 if that is not known. */
  double progress() {
    return 0;
  }

  @Override
  public abstract void close();

  final List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    for (Row row = next(); row != null; row = rows.size() < SAMPLE ? next() : null) {
      rows.add(row);
    }
    return rows;
  }
}
