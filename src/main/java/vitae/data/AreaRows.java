package vitae.data;

import org.jspecify.annotations.Nullable;

/** The rows of a file, cut down to the block that the option {@code range} names. */
final class AreaRows implements RowReader {
  private final RowReader rows;
  private final SheetArea area;
  private boolean ended;

  private AreaRows(RowReader rows, SheetArea area) {
    this.rows = rows;
    this.area = area;
  }

  /** All the rows, if the options name no range. */
  static RowReader of(RowReader rows, String file, ReadOptions options) {
    String range = options.range();
    if (range == null) {
      return rows;
    }
    SheetArea area = rows.namedArea() == null ? SheetArea.parse(range) : rows.namedArea();
    if (area == null) {
      rows.close();
      throw new DataException(
          "\"" + range + "\" is not a block of cells, and " + file + " has no named ranges",
          "give its corners, as in " + options.option("range", "\"E3:G5\""));
    }
    return new AreaRows(rows, area);
  }

  @Override
  public @Nullable Row next() {
    while (!ended) {
      Row row = rows.next();
      if (row == null || row.line() > area.bottom()) {
        ended = true;
      } else if (row.line() >= area.top() && area.crop(row).extent() > 0) {
        return area.crop(row);
      }
    }
    return null;
  }

  @Override
  public boolean omitsEmptyCells() {
    return rows.omitsEmptyCells();
  }

  @Override
  public boolean countsFrom1904() {
    return rows.countsFrom1904();
  }

  @Override
  public boolean endsMidLine() {
    return area.bottom() == Long.MAX_VALUE && rows.endsMidLine();
  }

  @Override
  public boolean isProphet() {
    return rows.isProphet();
  }

  @Override
  public char separator() {
    return rows.separator();
  }

  @Override
  public double progress() {
    return rows.progress();
  }

  @Override
  public void close() {
    rows.close();
  }
}
