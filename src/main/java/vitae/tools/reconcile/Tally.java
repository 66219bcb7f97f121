package vitae.tools.reconcile;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import vitae.tools.reconcile.Finding.Kind;

/** The counts, totals and examples of a reconciliation. Its size does not grow with the book. */
final class Tally {
  final List<OutputTally> outputs;
  final GroupTally groups;
  long policies;
  long oldRows;
  long agreeing;
  long differing;

  /** The pairs of ids, one on each side, that are the same but for how they are written. */
  long nearMatches;

  private final List<Shortlist> byKind =
      Arrays.stream(Kind.values()).map(kind -> new Shortlist()).toList();
  private final Consumer<Finding> everyFinding;

  Tally(List<ComparedOutput> compared, List<String> groupBy, Consumer<Finding> everyFinding) {
    this.outputs = compared.stream().map(OutputTally::new).toList();
    this.groups = new GroupTally(groupBy, compared.size());
    this.everyFinding = everyFinding;
  }

  /** Counts a row of either side, whether or not it has a partner. */
  void count(ResultRow row) {
    oldRows += row.old() ? 1 : 0;
    policies += row.old() ? 0 : 1;
    for (int k = 0; k < row.values().size(); k++) {
      outputs.get(k).addToWhole(row.old(), row.values().get(k));
    }
  }

  /** Compares the two rows of one id. What has no value is passed over, and never agrees. */
  void compare(ResultRow policy, ResultRow old) {
    if (!policy.problem().isEmpty() || !old.problem().isEmpty()) {
      return;
    }
    boolean complete = true;
    boolean differs = false;
    GroupTally.Group group = groups.of(policy.group());
    for (int k = 0; k < outputs.size(); k++) {
      if (old.values().get(k) instanceof ResultRow.Unreadable) {
        complete = false;
        continue;
      }
      Finding finding = outputs.get(k).compare(policy, old.values().get(k), policy.values().get(k));
      if (finding != null) {
        differs = true;
        group.differences[k] += finding.difference() instanceof Double x ? x : 0;
        add(finding);
      }
    }
    group.compared++;
    group.differing += differs ? 1 : 0;
    differing += differs ? 1 : 0;
    agreeing += complete && !differs ? 1 : 0;
  }

  void add(Finding finding) {
    of(finding.kind()).offer(finding);
    everyFinding.accept(finding);
  }

  @SuppressWarnings("EnumOrdinal") // The list was made from the constants, in order.
  Shortlist of(Kind kind) {
    return byKind.get(kind.ordinal());
  }

  /** Whether there are policies, and every row of both sides is one of a pair that agrees. */
  boolean allAgree() {
    return agreeing > 0 && agreeing == policies && agreeing == oldRows;
  }

  /** The largest difference. */
  Optional<Finding> worst() {
    return of(Kind.DIFFERS).kept().stream().findFirst();
  }
}
