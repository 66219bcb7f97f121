package vitae.data;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a file that are not empty, one at a time. */
interface RowReader extends AutoCloseable {
  /** How many rows are looked at to learn a file's layout. */
  int SAMPLE = 200;

  /** Null after the last. */
  @Nullable Row next();

  /** Whether a row may stop short of the header without being damaged, as in a workbook. */
  default boolean omitsEmptyCells() {
    return separator() == 0;
  }

  /** Whether its date serials start in 1904, as those of some workbooks do. */
  default boolean countsFrom1904() {
    return false;
  }

  /** The block that the option {@code range} stands for, if it is a name in a workbook. */
  default @Nullable SheetArea namedArea() {
    return null;
  }

  /** A workbook's names for blocks of the sheet that is being read. */
  default List<NamedRange> namedRanges() {
    return List.of();
  }

  /** Whether the file stops with no line break. Ask after the last row. */
  default boolean endsMidLine() {
    return false;
  }

  /** Whether it is a model point file or a table of Prophet's. */
  default boolean isProphet() {
    return false;
  }

  /** How many of the first columns the file itself declares to be keys; 0 if it does not say. */
  default int keyColumns() {
    return 0;
  }

  /** The character between cells, or 0 in a workbook. */
  char separator();

  /** The share of the file that has been read, or 0 if that is not known. */
  double progress();

  @Override
  void close();

  default List<Row> sample() {
    List<Row> rows = new ArrayList<>();
    for (Row row = next(); row != null; row = rows.size() < SAMPLE ? next() : null) {
      rows.add(row);
    }
    return rows;
  }
}
