package vitae.data;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Gives the value of a merged cell to each of its rows, in the first of its columns. */
final class MergedCells {
  private record Value(long lastRow, String text, boolean exact, boolean uncalculated) {}

  private final Deque<SheetArea> ahead;
  private final Map<Integer, Value> byColumn = new HashMap<>();

  MergedCells(List<SheetArea> areas) {
    ahead =
        new ArrayDeque<>(areas.stream().sorted(Comparator.comparingLong(SheetArea::top)).toList());
  }

  /** Call it with each row that is not empty, in order. */
  Row fill(Row row) {
    while (!ahead.isEmpty() && ahead.getFirst().top() <= row.line()) {
      SheetArea area = ahead.removeFirst();
      if (area.top() == row.line() && !row.isEmpty(area.left())) {
        byColumn.put(
            area.left(),
            new Value(
                area.bottom(),
                row.cell(area.left()),
                row.exact().get(area.left()),
                row.uncalculated().get(area.left())));
      }
    }
    if (byColumn.isEmpty()) {
      return row;
    }
    byColumn.values().removeIf(value -> value.lastRow < row.line());
    List<String> cells = new ArrayList<>(row.cells());
    BitSet exact = (BitSet) row.exact().clone();
    BitSet uncalculated = (BitSet) row.uncalculated().clone();
    byColumn.forEach(
        (column, value) -> {
          while (cells.size() <= column) {
            cells.add("");
          }
          cells.set(column, value.text);
          exact.set(column, value.exact);
          uncalculated.set(column, value.uncalculated);
        });
    return new Row(row.line(), cells, exact, uncalculated);
  }
}
