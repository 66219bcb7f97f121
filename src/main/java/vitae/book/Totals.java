package vitae.book;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.SplittableRandom;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataException;
import vitae.eval.ExactSum;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Type;

/**
 * The sums of some policies' outputs. A boolean adds up to the number of policies for which it is
 * true.
 */
public final class Totals {
  /** The sum of a series at each step from {@code first} on. */
  private static final class SeriesTotal {
    int first;
    double[] sums = new double[0];

    void cover(int low, int high) {
      int from = sums.length == 0 ? low : Math.min(first, low);
      int to = sums.length == 0 ? high : Math.max(first + sums.length - 1, high);
      if (to - from + 1 > sums.length) {
        if ((long) to - from >= 2L * Policy.LONGEST_TIMELINE) {
          throw new DataException(
              "the timelines of these policies span more than 2,000,000 steps",
              "count their steps from a common date");
        }
        double[] wider = new double[to - from + 1];
        System.arraycopy(sums, 0, wider, sums.length == 0 ? 0 : first - from, sums.length);
        first = from;
        sums = wider;
      }
    }
  }

  private final ValuationTask task;
  private final double[] sums;

  /** What rounding has lost from each sum, by Neumaier's method. */
  private final double[] compensation;

  /** For each scalar, the policies of a mixed book whose product does not have it. */
  private final long[] lacking;

  private final SeriesTotal[] seriesTotals;
  private long policies;
  private long failed;
  private long failedRows;

  public Totals(ValuationTask task) {
    this.task = task;
    sums = new double[task.scalars().size()];
    compensation = new double[sums.length];
    lacking = new long[sums.length];
    seriesTotals = new SeriesTotal[task.series().size()];
    Arrays.setAll(seriesTotals, k -> new SeriesTotal());
  }

  /** Whether values of a type can be added up. */
  public static boolean adds(Type type) {
    return type instanceof Type.Quantity || type == Type.Simple.BOOLEAN;
  }

  void add(IdentifiedBatch rows, int policy, List<BatchValuer.SeriesResult> results) {
    Batch batch = rows.batch();
    policies++;
    if (batch.failure(policy) != null) {
      failed++;
      failedRows += new SplittableRandom(rows.line(policy)).nextLong();
      return;
    }
    for (int k = 0; k < sums.length; k++) {
      double x = batch.number(policy, k);
      if (Double.isNaN(x)) {
        lacking[k]++;
      } else {
        add(k, x);
      }
    }
    for (int k = 0; k < seriesTotals.length; k++) {
      BatchValuer.SeriesResult result = results.get(k);
      if (result.first <= result.last) {
        SeriesTotal total = seriesTotals[k];
        total.cover(result.first, result.last);
        result.values.addTo(total.sums, result.first - total.first, result.first, result.last);
      }
    }
  }

  private void add(int output, double x) {
    double after = sums[output] + x;
    compensation[output] += ExactSum.roundingError(sums[output], x, after);
    sums[output] = after;
  }

  public void add(Totals other) {
    policies += other.policies;
    failed += other.failed;
    failedRows += other.failedRows;
    for (int k = 0; k < sums.length; k++) {
      add(k, other.sums[k]);
      compensation[k] += other.compensation[k];
      lacking[k] += other.lacking[k];
    }
    for (int k = 0; k < seriesTotals.length; k++) {
      SeriesTotal from = other.seriesTotals[k];
      SeriesTotal into = seriesTotals[k];
      if (from.sums.length > 0) {
        into.cover(from.first, from.first + from.sums.length - 1);
        for (int step = 0; step < from.sums.length; step++) {
          into.sums[from.first - into.first + step] += from.sums[step];
        }
      }
    }
  }

  /** The totals of several sets of policies together. */
  public static Totals of(ValuationTask task, Collection<Totals> parts) {
    Totals whole = new Totals(task);
    parts.forEach(whole::add);
    return whole;
  }

  /** The task whose outputs are added up. */
  public ValuationTask task() {
    return task;
  }

  long seriesBytes() {
    long bytes = 0;
    for (SeriesTotal total : seriesTotals) {
      bytes += 8L * total.sums.length;
    }
    return bytes;
  }

  /** The number of policies, including those that failed. */
  public long policies() {
    return policies;
  }

  public long failed() {
    return failed;
  }

  /** A checksum of the rows that failed, equal for totals that leave out the same policies. */
  public long failedRows() {
    return failedRows;
  }

  /** Whether there are policies and none has a value, so that the sums mean nothing. */
  public boolean allFailed() {
    return policies > 0 && failed == policies;
  }

  /** A Double, or an empty text if there are policies and none of them gives this output. */
  public Object single(int output) {
    return policies > 0 && failed + lacking[output] == policies
        ? ""
        : Double.valueOf(finite(sums[output] + compensation[output], task.scalars().get(output)));
  }

  /** The sums from the first step that any policy has to the last. Add nothing afterwards. */
  public SeriesValues series(int output) {
    SeriesTotal total = seriesTotals[output];
    for (double sum : total.sums) {
      finite(sum, task.series().get(output));
    }
    return new SeriesValues(total.first, total.sums);
  }

  private static double finite(double total, Formula formula) {
    if (!Double.isFinite(total)) {
      throw new DataException(
          "the total of `" + formula.name() + "` is too large to hold",
          "look for a policy with a huge value");
    }
    return total + 0.0;
  }
}
