package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.eval.BookRow;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Warning;

/** What some policies add up to in a {@link Pass}. Parts may be merged in any order. */
public final class PassTotals implements Serializable {
  /** The most warnings whose policies are noted. */
  static final int MOST_WARNINGS = 24;

  private static final long serialVersionUID = 1;

  final List<RequestTotals> requests;

  /** The unknown totals that policies lacked for the first request, by their rows in the file. */
  final TreeMap<Long, TotalRequest> lacking = new TreeMap<>();

  FileWarnings fileWarnings = new FileWarnings(List.of());

  /** For the plan: what is left to the interpreter, and why. */
  final Set<String> interpreted = new TreeSet<>();

  /** Null unless the pass ranks its policies. */
  final transient @Nullable StepContributions contributions;

  long policies;
  boolean wasHeld;

  /** For each warning, the first policy that may have given it. */
  private final Map<String, BookRow> warned = new HashMap<>();

  /** For each input that is an age, the oldest policy of those valued since a warning. */
  private final Map<Formula, BookRow> oldest = new HashMap<>();

  PassTotals(Pass pass) {
    requests = pass.requests.stream().map(RequestTotals::new).toList();
    contributions = pass.ranking == null ? null : new StepContributions(pass.ranking);
  }

  /** Takes in the totals of other policies, which are not to be used again. */
  public PassTotals merge(PassTotals other) {
    for (int k = 0; k < requests.size(); k++) {
      requests.get(k).merge(other.requests.get(k));
    }
    if (contributions != null && other.contributions != null) {
      contributions.merge(other.contributions);
    }
    lacking.putAll(other.lacking);
    interpreted.addAll(other.interpreted);
    policies += other.policies;
    other.warned.forEach((warning, row) -> warned.merge(warning, row, GroupTotals::earlier));
    other.oldest.forEach(this::noteOldest);
    return this;
  }

  /** Adds what reading the file gave, once the parts have been merged. */
  public void addFileWarnings(List<Warning> warnings) {
    fileWarnings = new FileWarnings(List.copyOf(warnings));
  }

  void noteWarning(Diagnostic warning, BookRow row) {
    String subject = warning.span() + warning.message();
    if (warned.size() < 2 * MOST_WARNINGS || warned.containsKey(subject)) {
      warned.merge(subject, row, GroupTotals::earlier);
    }
  }

  /**
   * Notes the oldest policies of a chunk, once there has been a warning. A table warns only once,
   * perhaps for a policy that does not need its last ages, and these are the likeliest that do.
   */
  void noteOldest(PolicyChunk chunk) {
    Batch batch = chunk.rows().batch();
    for (int k = 0; !warned.isEmpty() && k < chunk.given().size(); k++) {
      Formula input = chunk.given().get(k);
      int found = -1;
      double most = Double.NEGATIVE_INFINITY;
      for (int policy = 0; input.type().is(Type.Unit.AGE) && policy < batch.size(); policy++) {
        if (batch.input(policy, k) instanceof Double age && age > most) {
          most = age;
          found = policy;
        }
      }
      if (found >= 0) {
        noteOldest(input, chunk.row(found));
      }
    }
  }

  private void noteOldest(Formula age, BookRow row) {
    Comparator<BookRow> byAge =
        Comparator.comparingDouble(one -> (Double) requireNonNull(one.inputs().get(age)));
    oldest.merge(age, row, BinaryOperator.maxBy(byAge.thenComparingLong(one -> -one.line())));
  }

  boolean hasRoomForWarnings() {
    return warned.size() < 2 * MOST_WARNINGS;
  }

  /** The policies that may have given warnings, in the order of the file. */
  List<BookRow> warningRows() {
    Comparator<BookRow> inOrder = Comparator.comparingLong(BookRow::line);
    return Stream.concat(
            warned.values().stream().sorted(inOrder).distinct().limit(MOST_WARNINGS),
            oldest.values().stream())
        .sorted(inOrder)
        .distinct()
        .toList();
  }
}
