package vitae.data;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import vitae.source.Decimals;

/** The rows of one scenario in a file of paths: their times, lines and values, NaN if empty. */
record PathRows(PackedNumbers times, PackedNumbers lines, List<PackedNumbers> columns) {
  /** {@code expected} is a guess at the number of rows. */
  static PathRows empty(int columns, int expected) {
    PackedNumbers[] values = new PackedNumbers[columns];
    Arrays.setAll(values, k -> new PackedNumbers(expected));
    return new PathRows(new PackedNumbers(expected), new PackedNumbers(expected), List.of(values));
  }

  void add(double time, long line, double[] values) {
    times.add(time);
    lines.add((double) line);
    for (int k = 0; k < values.length; k++) {
      columns.get(k).add(values[k]);
    }
  }

  int size() {
    return times.size();
  }

  /** In the order of time. */
  PathRows sorted() {
    PathRows sorted = empty(columns.size(), size());
    double[] values = new double[columns.size()];
    for (int row :
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingDouble(times::get))
            .toList()) {
      Arrays.setAll(values, k -> columns.get(k).get(row));
      sorted.add(times.get(row), (long) lines.get(row), values);
    }
    return sorted;
  }

  /** Among sorted rows, the one whose time has this decimal value, or else -1. */
  int find(double time) {
    int low = (int) (time - times.get(0));
    if (low >= 0 && low < size() && times.get(low) == time) {
      return low;
    }
    low = 0;
    int high = size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (times.get(middle) < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (low < size() && times.get(low) == time) {
      return low;
    }
    for (int row = Math.max(0, low - 1); row < Math.min(size(), low + 1); row++) {
      if (Decimals.same(time, times.get(row))) {
        return row;
      }
    }
    return -1;
  }
}
