package vitae.data;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column of a file of paths, as a table of scenario and time. Its rows are packed, so it holds
 * far more than other tables can.
 */
public final class PathTable extends Table {
  /** Is told of each value that is read, on any thread. */
  @FunctionalInterface
  public interface Watcher {
    void read(double time, double value);
  }

  private final Map<String, PathRows> scenarios;
  private final int column;
  private final boolean isCoverage;
  private Watcher watcher = (time, value) -> {};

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
  public PathTable coverage() {
    return new PathTable(name(), keys(), scenarios, column, true);
  }

  /** For each time that passes a test, the number of scenarios that have a value at it. */
  public SortedMap<Double, Long> countByTime(DoublePredicate test) {
    SortedMap<Double, Long> counts = new TreeMap<>();
    PackedNumbers times = null;
    int[] passed = {};
    for (PathRows rows : scenarios.values()) {
      // Scenarios usually share their times, which are then tested once.
      if (times == null || !times.hasStepsOf(rows.times())) {
        times = rows.times();
        passed =
            IntStream.range(0, rows.size()).filter(k -> test.test(rows.times().get(k))).toArray();
      }
      for (int row : passed) {
        if (!Double.isNaN(value(rows, row))) {
          counts.merge(times.get(row), 1L, Long::sum);
        }
      }
    }
    return counts;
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

  /** Call it before the table is shared. */
  public void watch(Watcher lookups) {
    watcher = lookups;
  }

  @Override
  public double lookup(List<Object> at) {
    String scenario = at.get(0).toString();
    double value = valueAt(scenario, (Double) at.get(1));
    // An ordinary table words the error.
    return Double.isNaN(value) ? unpacked(scenario, scenarios.get(scenario)).lookup(at) : value;
  }

  /** As {@link #lookup}, but NaN where that would fail. */
  public double valueAt(String scenario, double time) {
    PathRows rows = scenarios.get(scenario);
    int row = rows == null ? -1 : rows.find(time);
    double value = rows == null || row < 0 ? Double.NaN : value(rows, row);
    if (isCoverage) {
      value = Double.isNaN(value) ? 0 : 1;
    }
    if (!Double.isNaN(value)) {
      watcher.read(time, value);
    }
    return value;
  }

  /** Refuses a scenario whose sorted rows give one time twice, as an ordinary table does. */
  void refuseRepeats() {
    scenarios.forEach(
        (scenario, rows) -> {
          if (!rows.times().rises()) {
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
