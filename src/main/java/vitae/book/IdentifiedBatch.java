package vitae.book;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.PolicyFailure;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataException;
import vitae.data.Row;
import vitae.model.Formula;
import vitae.model.Program;

/** A batch, with each policy's id, row and group. Ids share a buffer, since most are never read. */
public final class IdentifiedBatch {
  private final Batch batch;
  private final StringBuilder ids;
  private final int[] idEnds;
  private final long[] lines;

  /** Empty unless the policies are grouped. */
  private final List<List<String>> groups = new ArrayList<>();

  /** Empty unless the series of each policy are kept. */
  private final List<List<SeriesValues>> series = new ArrayList<>();

  public IdentifiedBatch(ValuationTask task, int capacity) {
    batch = new Batch(task, capacity);
    ids = new StringBuilder(8 * capacity);
    idEnds = new int[capacity];
    lines = new long[capacity];
  }

  /** For policies that are read but not valued. */
  static IdentifiedBatch ofInputs(Program program, List<Formula> given, int capacity) {
    return new IdentifiedBatch(new ValuationTask(program, given, List.of(), List.of()), capacity);
  }

  /** The inputs of a policy that are not blank. Throws if its row could not be read. */
  Map<Formula, Object> inputs(int policy) {
    PolicyFailure failure = batch.failure(policy);
    if (failure != null) {
      throw new DataException(failure.message(), failure.help());
    }
    return batch.given(policy);
  }

  public Batch batch() {
    return batch;
  }

  /** Adds the policy of a row, with every input blank, and gives its position. */
  int add(Row row, int idColumn) {
    row.appendCell(idColumn, ids);
    return add("", row.line());
  }

  int add(String id, long line) {
    int policy = batch.add();
    idEnds[policy] = ids.append(id).length();
    lines[policy] = line;
    return policy;
  }

  /** Puts the latest policy in a group. Either every policy has one, or none. */
  void join(List<String> group) {
    groups.add(group);
  }

  public String id(int policy) {
    return ids.substring(policy == 0 ? 0 : idEnds[policy - 1], idEnds[policy]);
  }

  /** Keeps the series of the next policy, in order; none if it failed. */
  void keepSeries(List<BatchValuer.SeriesResult> results) {
    boolean failed = batch.failure(series.size()) != null;
    series.add(failed ? List.of() : results.stream().map(SeriesValues::new).toList());
  }

  /** A series of a policy that did not fail, after {@link BookRunner#keepingSeries}. */
  public SeriesValues series(int policy, int output) {
    return series.get(policy).get(output);
  }

  /** A policy's row in its file, or its position in a {@link Grid}. */
  public long line(int policy) {
    return lines[policy];
  }

  /** The labels of the group whose totals a policy joins. */
  public List<String> group(int policy) {
    return groups.isEmpty() ? List.of() : groups.get(policy);
  }
}
