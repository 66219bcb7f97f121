package vitae.book;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.PolicyFailure;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataException;
import vitae.data.Row;
import vitae.eval.BookRow;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/**
 * A batch, with each policy's id, row and group. Ids share a buffer, since most are never read.
 * Where there are several products, each has a part that holds the inputs of its policies, and the
 * batch itself holds the results of all of them, in order.
 */
public final class IdentifiedBatch {
  private final Batch batch;

  /** Empty unless there are several products. */
  private final List<IdentifiedBatch> parts;

  private char[] ids;
  private final int[] idEnds;
  private final long[] lines;

  /** Each policy's product, and its place in that part; empty unless there are several. */
  private final int[] products;

  private final int[] places;

  /** Empty unless the policies are grouped. */
  private final List<List<String>> groups = new ArrayList<>();

  /** Empty unless the series of each policy are kept. */
  private final List<List<SeriesValues>> series = new ArrayList<>();

  public IdentifiedBatch(ValuationTask task, int capacity) {
    this(task, List.of(task), capacity);
  }

  /** With a task for each product. The scalars of a single one must start with the results. */
  IdentifiedBatch(ValuationTask results, List<ValuationTask> tasks, int capacity) {
    boolean mixed = tasks.size() > 1;
    parts = mixed ? tasks.stream().map(t -> new IdentifiedBatch(t, capacity)).toList() : List.of();
    batch = new Batch(mixed ? results : tasks.get(0), capacity);
    ids = new char[8 * capacity];
    idEnds = new int[capacity];
    lines = new long[capacity];
    products = new int[mixed ? capacity : 0];
    places = new int[products.length];
  }

  /** For policies that are read but not valued. */
  static IdentifiedBatch ofInputs(Program program, List<Formula> given, int capacity) {
    return new IdentifiedBatch(new ValuationTask(program, given, List.of(), List.of()), capacity);
  }

  /** Likewise, with the inputs that are given for each of several products. */
  static IdentifiedBatch ofInputs(List<Program> programs, List<List<Formula>> given, int capacity) {
    List<ValuationTask> tasks =
        IntStream.range(0, programs.size())
            .mapToObj(k -> new ValuationTask(programs.get(k), given.get(k), List.of(), List.of()))
            .toList();
    return new IdentifiedBatch(tasks.get(0), tasks, capacity);
  }

  /** Removes every policy. */
  public void clear() {
    batch.clear();
    parts.forEach(IdentifiedBatch::clear);
    groups.clear();
    series.clear();
  }

  boolean isMixed() {
    return !parts.isEmpty();
  }

  /** The policies of one product; this batch itself if there is no other product. */
  IdentifiedBatch part(int product) {
    return isMixed() ? parts.get(product) : this;
  }

  /** Takes in the policy that has just been added to a part, with its id, row and group. */
  void adopt(int product) {
    if (isMixed()) {
      IdentifiedBatch part = parts.get(product);
      int place = part.batch.size() - 1;
      int policy = add(part.id(place), part.line(place));
      products[policy] = product;
      places[policy] = place;
      if (!part.groups.isEmpty()) {
        join(part.group(place));
      }
    }
  }

  int product(int policy) {
    return isMixed() ? products[policy] : 0;
  }

  int place(int policy) {
    return isMixed() ? places[policy] : policy;
  }

  /** The position in the batch of each policy of a part. */
  int[] positions(int product) {
    return IntStream.range(0, batch.size()).filter(policy -> product(policy) == product).toArray();
  }

  /** The inputs of a policy that are not blank. Throws if its row could not be read. */
  Map<Formula, Object> inputs(int policy) {
    Batch own = part(product(policy)).batch;
    PolicyFailure failure = own.failure(place(policy));
    if (failure != null) {
      throw new DataException(failure.message(), failure.help());
    }
    return own.given(place(policy));
  }

  public Batch batch() {
    return batch;
  }

  /** Adds the policy of a row, with every input blank, and gives its position. */
  int add(Row row, int idColumn) {
    int policy = add(row.length(idColumn), row.line());
    row.copy(idColumn, ids, idStart(policy));
    return policy;
  }

  /** Adds a policy with every input blank, and gives its position. */
  public int add(String id, long line) {
    int policy = add(id.length(), line);
    id.getChars(0, id.length(), ids, idStart(policy));
    return policy;
  }

  private int add(int idLength, long line) {
    int policy = batch.add();
    idEnds[policy] = idStart(policy) + idLength;
    if (idEnds[policy] > ids.length) {
      ids = Arrays.copyOf(ids, 2 * idEnds[policy]);
    }
    lines[policy] = line;
    return policy;
  }

  private int idStart(int policy) {
    return policy == 0 ? 0 : idEnds[policy - 1];
  }

  /** Puts the latest policy in a group. Either every policy has one, or none. */
  void join(List<String> group) {
    groups.add(group);
  }

  void regroup(int policy, List<String> group) {
    groups.set(policy, group);
  }

  public String id(int policy) {
    return new String(ids, idStart(policy), idEnds[policy] - idStart(policy));
  }

  /** Keeps the series of a policy; none if it failed. */
  void keepSeries(int policy, List<BatchValuer.SeriesResult> results) {
    series.addAll(Collections.nCopies(batch.size() - series.size(), List.of()));
    if (batch.failure(policy) == null) {
      series.set(policy, results.stream().map(SeriesValues::new).toList());
    }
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

  /** A policy as the interpreter takes it, given its place in the order of its book. */
  public BookRow bookRow(int policy, long position, Product product) {
    PolicyFailure failure = batch().failure(policy);
    return new BookRow(
        position,
        line(policy),
        id(policy),
        product,
        Map.copyOf(batch().given(policy)),
        failure == null ? null : new DataException(failure.message(), failure.help()));
  }
}
