package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Keeps the few findings that a report shows: the largest, and among equals the earliest. */
final class Shortlist {
  private static final Comparator<Finding> WORST_FIRST =
      Comparator.comparingDouble(Finding::size)
          .reversed()
          .thenComparing(finding -> finding.row().old())
          .thenComparingLong(finding -> finding.row().line());

  private static final int LONGEST = 10;

  private final List<Finding> kept = new ArrayList<>();
  private long offered;

  void offer(Finding finding) {
    offered++;
    int at = kept.size();
    while (at > 0 && WORST_FIRST.compare(finding, kept.get(at - 1)) < 0) {
      at--;
    }
    kept.add(at, finding);
    if (kept.size() > LONGEST) {
      kept.remove(LONGEST);
    }
  }

  List<Finding> kept() {
    return kept;
  }

  long offered() {
    return offered;
  }
}
