package vitae.tools.reconcile;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Counts the compared policies by group, to show what those that differ have in common. */
final class GroupTally {
  /** The policies that have the same labels. */
  static final class Group {
    final List<String> labels;

    /** For each compared output, the sum of the differences that are beyond the tolerance. */
    final double[] differences;

    long compared;
    long differing;

    Group(List<String> labels, int outputs) {
      this.labels = labels;
      this.differences = new double[outputs];
    }

    double share() {
      return (double) differing / (double) compared;
    }
  }

  /**
   * A label that every differing policy has, and some other policy lacks.
   *
   * @param compared how many of the compared policies have it
   */
  record SharedLabel(String column, String label, long compared) {}

  final List<String> columns;
  private final int outputs;
  private final Map<List<String>, Group> groups = new HashMap<>();

  GroupTally(List<String> columns, int outputs) {
    this.columns = columns;
    this.outputs = outputs;
  }

  Group of(List<String> labels) {
    return groups.computeIfAbsent(labels, key -> new Group(key, outputs));
  }

  /** Those with the most differing policies come first. Empty if there is no grouping. */
  List<Group> sorted() {
    return groups.values().stream()
        .filter(group -> !group.labels.isEmpty())
        .sorted(
            Comparator.<Group>comparingLong(group -> -group.differing)
                .thenComparingInt(group -> group.labels.toString().length())
                .thenComparing(group -> group.labels.toString()))
        .toList();
  }

  List<SharedLabel> shared() {
    List<SharedLabel> shared = new ArrayList<>();
    for (int k = 0; k < columns.size(); k++) {
      Map<String, Long> compared = new HashMap<>();
      Map<String, Long> differing = new HashMap<>();
      for (Group group : groups.values()) {
        compared.merge(group.labels.get(k), group.compared, Long::sum);
        if (group.differing > 0) {
          differing.merge(group.labels.get(k), group.differing, Long::sum);
        }
      }
      if (differing.size() == 1 && compared.size() > 1) {
        String label = differing.keySet().iterator().next();
        shared.add(new SharedLabel(columns.get(k), label, compared.getOrDefault(label, 0L)));
      }
    }
    return shared;
  }
}
