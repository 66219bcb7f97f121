package vitae.output;

import java.util.AbstractList;
import java.util.RandomAccess;
import java.util.function.IntFunction;

/** The cells of a column, made as they are read. */
final class LazyCells extends AbstractList<Object> implements RandomAccess {
  private final int size;
  private final IntFunction<Object> cells;

  LazyCells(int size, IntFunction<Object> cells) {
    this.size = size;
    this.cells = cells;
  }

  /** The part that holds a row, from the first row of each part and then the number of rows. */
  static int part(int[] starts, int row) {
    int low = 0;
    int high = starts.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= row) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public Object get(int row) {
    return cells.apply(row);
  }

  @Override
  public int size() {
    return size;
  }
}
