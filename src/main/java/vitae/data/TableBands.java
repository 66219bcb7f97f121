package vitae.data;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The cells of a table whose value for one of its keys is a band. */
final class TableBands {
  private final Map<Integer, KeyBand> byCell = new HashMap<>();
  private boolean sharedEnds;

  void put(int cell, KeyBand band) {
    byCell.put(cell, band);
  }

  /** The band of a cell, or null if its key is one number. */
  @Nullable KeyBand of(int cell) {
    KeyBand band = byCell.get(cell);
    return band != null && sharedEnds ? band.excludingEnd() : band;
  }

  boolean covers(int cell, double x) {
    KeyBand band = of(cell);
    return band != null && band.contains(x);
  }

  /**
   * Whether two cells that are next to each other in order of their keys claim the same number. An
   * end at which the next band starts belongs to that one, and then no band holds its upper end.
   */
  boolean overlap(int first, double firstKey, int second, double secondKey) {
    KeyBand lower = byCell.get(first);
    KeyBand upper = byCell.get(second);
    double end = lower == null ? firstKey : lower.high();
    double start = upper == null ? secondKey : upper.low();
    if (firstKey == secondKey) {
      return end != (upper == null ? secondKey : upper.high())
          || start != (lower == null ? firstKey : lower.low());
    }
    if (end == start && lower != null && !lower.isOpen()) {
      sharedEnds = true;
      return false;
    }
    return end >= start;
  }

  boolean areAllOpen() {
    return byCell.values().stream().allMatch(KeyBand::isOpen);
  }
}
