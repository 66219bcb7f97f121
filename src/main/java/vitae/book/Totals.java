package vitae.book;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.ir.ValuationTask;
import vitae.data.DataException;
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

  private final List<SeriesTotal> seriesTotals;
  private long policies;
  private long failed;
  private long failedRows;

  public Totals(ValuationTask task) {
    this.task = task;
    sums = new double[task.scalars().size()];
    compensation = new double[sums.length];
    seriesTotals = Stream.generate(SeriesTotal::new).limit(task.series().size()).toList();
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
      add(k, batch.number(policy, k));
    }
    for (int k = 0; k < seriesTotals.size(); k++) {
      BatchValuer.SeriesResult result = results.get(k);
      if (result.first <= result.last) {
        SeriesTotal total = seriesTotals.get(k);
        total.cover(result.first, result.last);
        result.values.addTo(total.sums, result.first - total.first, result.first, result.last);
      }
    }
  }

  private void add(int output, double x) {
    double before = sums[output];
    double after = before + x;
    double part = after - before;
    compensation[output] += (before - (after - part)) + (x - part);
    sums[output] = after;
  }

  public void add(Totals other) {
    policies += other.policies;
    failed += other.failed;
    failedRows += other.failedRows;
    for (int k = 0; k < sums.length; k++) {
      add(k, other.sums[k]);
      compensation[k] += other.compensation[k];
    }
    for (int k = 0; k < seriesTotals.size(); k++) {
      SeriesTotal from = other.seriesTotals.get(k);
      SeriesTotal into = seriesTotals.get(k);
      if (from.sums.length > 0) {
        into.cover(from.first, from.first + from.sums.length - 1);
        for (int step = 0; step < from.sums.length; step++) {
          into.sums[from.first - into.first + step] += from.sums[step];
        }
      }
    }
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

  public double single(int output) {
    return finite(sums[output] + compensation[output], task.scalars().get(output));
  }

  /** The steps from the first that any policy has to the last. */
  public IntStream steps(int series) {
    SeriesTotal total = seriesTotals.get(series);
    return IntStream.range(0, total.sums.length).map(k -> total.first + k);
  }

  public double series(int series, int step) {
    SeriesTotal total = seriesTotals.get(series);
    return finite(total.sums[step - total.first], task.series().get(series));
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
