package vitae.tools.reconcile;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import vitae.book.BookRunner;
import vitae.book.IdentifiedBatch;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.output.Destination;

/**
 * Collects the old results and the product's, and compares them by id. Both are sorted, on the disk
 * if they are large, so that they may come in any order and every repeated id is found.
 */
public final class Reconciliation implements BookRunner.Sink, AutoCloseable {
  private static final long MOST_HELD_BYTES = 32L << 20;

  /** The names by which a report calls the product and the two files. */
  public record Subjects(String product, String policies, String old) {}

  private final RowSorter rows =
      new RowSorter(Math.min(MOST_HELD_BYTES, Runtime.getRuntime().maxMemory() / 8));
  private final Subjects subjects;
  private final ColumnMatching matching;
  private final List<String> groupBy;

  public Reconciliation(Subjects subjects, ColumnMatching matching, List<String> groupBy) {
    this.subjects = subjects;
    this.matching = matching;
    this.groupBy = groupBy;
  }

  public void read(OldResults old) {
    old.forEach(rows::add);
  }

  /** The batch's scalar results must be the compared outputs, in order. */
  @Override
  public Runnable prepare(IdentifiedBatch policies) {
    Batch batch = policies.batch();
    List<ResultRow> results = new ArrayList<>(batch.size());
    for (int policy = 0; policy < batch.size(); policy++) {
      PolicyFailure failure = batch.failure(policy);
      List<Object> values = new ArrayList<>(matching.compared().size());
      for (int k = 0; failure == null && k < matching.compared().size(); k++) {
        values.add(
            batch.result(policy, k) instanceof String text
                ? text
                : (Object) (batch.number(policy, k) + 0.0));
      }
      results.add(
          ResultRow.of(
              policies.id(policy),
              false,
              policies.line(policy),
              policies.group(policy),
              values,
              failure == null ? "" : failure.cause()));
    }
    return () -> results.forEach(rows::add);
  }

  /**
   * Compares the two sides, once both are complete.
   *
   * @param out receives every finding
   * @param explain gives the words of the command that explains a value, from a policy's id and an
   *     expression
   */
  public ReconciliationReport finish(
      @Nullable Destination out, BiFunction<String, String, List<String>> explain) {
    FindingsFile file = out == null ? null : new FindingsFile(out, groupBy);
    Tally tally = new Tally(matching.compared(), groupBy, file == null ? finding -> {} : file::add);
    IdJoin join = new IdJoin(tally, subjects.policies(), subjects.old());
    rows.drain(join::accept);
    join.finish();
    if (file != null) {
      file.finish();
    }
    String command =
        tally
            .worst()
            .map(
                worst ->
                    explain.apply(worst.row().id(), requireNonNull(worst.output()).expression()))
            .map(ShellWords::line)
            .orElse(null);
    return new ReconciliationReport(subjects, matching, tally, command);
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
