package vitae.data;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One column of a file of paths, as a table of scenario and time. Its rows are packed, so it holds
 * far more than other tables can.
 */
public final class PathTable extends Table {
  private final Map<String, PathRows> scenarios;
  private final int column;
  private final boolean isCoverage;

  PathTable(
      String name,
      List<Key> keys,
      Map<String, PathRows> scenarios,
      int column,
      boolean isCoverage) {
    super(name, keys, Key.number("value"), false, false);
    this.scenarios = scenarios;
    this.column = column;
    this.isCoverage = isCoverage;
  }

  /** A table with the same keys that gives 1 where this one has a value, and else 0. */
  public Table coverage() {
    return new PathTable(name(), keys(), scenarios, column, true);
  }

  /** Hands over the time of each cell that has a value. */
  public void forEachTime(DoubleConsumer action) {
    for (PathRows rows : scenarios.values()) {
      for (int row = 0; row < rows.size(); row++) {
        if (!Double.isNaN(value(rows, row))) {
          action.accept(rows.times().get(row));
        }
      }
    }
  }

  @Override
  public List<String> texts() {
    return List.copyOf(scenarios.keySet());
  }

  /** By scenario, and then by time. */
  @Override
  public List<Cell> cells() {
    List<Map.Entry<String, PathRows>> all = List.copyOf(scenarios.entrySet());
    int[] starts = new int[all.size() + 1];
    for (int k = 0; k < all.size(); k++) {
      starts[k + 1] = starts[k] + all.get(k).getValue().size();
    }
    return new AbstractList<>() {
      @Override
      public Cell get(int index) {
        int found = Arrays.binarySearch(starts, Objects.checkIndex(index, size()));
        int k = found >= 0 ? found : -found - 2;
        return cell(all.get(k).getKey(), all.get(k).getValue(), index - starts[k]);
      }

      @Override
      public int size() {
        return starts[all.size()];
      }
    };
  }

  @Override
  public List<Cell> sources(List<Object> at) {
    PathRows rows = scenarios.get(at.get(0).toString());
    int row = rows == null ? -1 : rows.find((Double) at.get(1));
    return rows == null || row < 0 ? List.of() : List.of(cell(at.get(0).toString(), rows, row));
  }

  @Override
  double valueAt(List<Object> at) {
    PathRows rows = scenarios.get(at.get(0).toString());
    int row = rows == null ? -1 : rows.find((Double) at.get(1));
    double value = rows == null || row < 0 ? Double.NaN : value(rows, row);
    if (isCoverage) {
      return Double.isNaN(value) ? 0 : 1;
    }
    // An ordinary table words the error.
    return Double.isNaN(value) ? unpacked(at.get(0).toString(), rows).lookup(at) : value;
  }

  /** Refuses a scenario whose sorted rows give one time twice, as an ordinary table does. */
  void refuseRepeats() {
    scenarios.forEach(
        (scenario, rows) -> {
          if (!rows.rises()) {
            unpacked(scenario, rows);
          }
        });
  }

  private Table unpacked(String scenario, @Nullable PathRows rows) {
    Table table = new Table(name(), keys(), holds(), false, false);
    for (int row = 0; rows != null && row < rows.size(); row++) {
      table.put(
          List.of(scenario, rows.times().get(row)), value(rows, row), (long) rows.lines().get(row));
    }
    return table.finish();
  }

  private double value(PathRows rows, int row) {
    return rows.columns().get(column).get(row);
  }

  private Cell cell(String scenario, PathRows rows, int row) {
    double value = value(rows, row);
    return new Cell(
        List.of(scenario, rows.times().get(row)),
        Double.isNaN(value) ? null : value,
        (long) rows.lines().get(row),
        Map.of());
  }
}
