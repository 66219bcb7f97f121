package vitae.check;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import vitae.model.Node;

/**
 * Finds rows of a schedule that share a key. Rows are partitioned along each key in turn into
 * disjoint groups, and only rows in the same group are compared in pairs.
 */
final class ScheduleOverlaps {
  private final List<Node.Row> rows;
  private final Map<Integer, Integer> found = new TreeMap<>();

  private ScheduleOverlaps(List<Node.Row> rows) {
    this.rows = rows;
  }

  /** For the position of each row that overlaps an earlier one, the position of the first such. */
  static Map<Integer, Integer> of(List<Node.Row> rows) {
    ScheduleOverlaps overlaps = new ScheduleOverlaps(rows);
    overlaps.partition(IntStream.range(0, rows.size()).boxed().toList(), 0);
    return overlaps.found;
  }

  private void partition(List<Integer> among, int k) {
    if (among.size() < 2) {
      return;
    }
    if (k == rows.get(0).keys().size()) {
      compare(among.stream().sorted().toList());
      return;
    }
    Function<Integer, Node.Key> key = row -> rows.get(row).keys().get(k);
    if (among.stream().allMatch(row -> key.apply(row).text() != null)) {
      among.stream()
          .collect(Collectors.groupingBy(row -> String.valueOf(key.apply(row).text())))
          .values()
          .forEach(same -> partition(same, k + 1));
      return;
    }
    List<Integer> sorted =
        among.stream().sorted(Comparator.comparingDouble(row -> key.apply(row).low())).toList();
    int start = 0;
    double reach = Double.NEGATIVE_INFINITY;
    for (int next = 1; next <= sorted.size(); next++) {
      Node.Key last = key.apply(sorted.get(next - 1));
      reach = Math.max(reach, last.excludesHigh() ? Math.nextDown(last.high()) : last.high());
      if (next == sorted.size() || key.apply(sorted.get(next)).low() > reach) {
        partition(sorted.subList(start, next), k + 1);
        start = next;
      }
    }
  }

  private void compare(List<Integer> among) {
    for (int later = 1; later < among.size(); later++) {
      for (int earlier : among.subList(0, later)) {
        if (overlap(rows.get(earlier), rows.get(among.get(later)))) {
          found.put(among.get(later), earlier);
          break;
        }
      }
    }
  }

  private static boolean overlap(Node.Row first, Node.Row second) {
    for (int k = 0; k < first.keys().size(); k++) {
      Node.Key a = first.keys().get(k);
      Node.Key b = second.keys().get(k);
      if (a.endsBefore(b.low())
          || b.endsBefore(a.low())
          || (a.text() != null && b.text() != null && !a.text().equals(b.text()))) {
        return false;
      }
    }
    return true;
  }
}
