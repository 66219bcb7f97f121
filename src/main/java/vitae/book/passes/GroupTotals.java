package vitae.book.passes;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.SeriesBuffer;
import vitae.eval.BookRow;
import vitae.eval.BookTotal;
import vitae.eval.ExactSum;
import vitae.model.Aggregation;

/**
 * The total so far of one reduction for one group, at each step. It is the same in whatever order
 * the policies come.
 */
final class GroupTotals implements Serializable {
  private static final long serialVersionUID = 1;

  /** The value of a {@code first}, and the row that gave it. */
  private record First(long line, Object value) implements Serializable {}

  private final Aggregation aggregation;
  private final int firstStep;
  private final long[] counts;

  /** The leading part of a sum, or else the least or greatest value. */
  private final double[] numbers;

  /** What rounding has lost from each sum, and what it has lost from that in turn. */
  private final double[] errors;

  private final Map<Integer, ExactSum> remainders = new HashMap<>();
  private final Map<Integer, First> firsts = new HashMap<>();
  private final Map<Integer, Set<Object>> members = new HashMap<>();
  private final Map<Integer, BookRow> failures = new HashMap<>();

  GroupTotals(TotalRequest request) {
    aggregation = request.node().aggregation();
    firstStep = request.low();
    counts = new long[request.high() - request.low() + 1];
    numbers = new double[counts.length];
    errors = new double[counts.length];
  }

  private boolean isSum() {
    return aggregation == Aggregation.SUM
        || aggregation == Aggregation.COUNT
        || aggregation == Aggregation.MEAN;
  }

  /**
   * Takes a policy's numbers at the steps from {@code low} to {@code high}, until it comes to one
   * that the interpreter must give. Returns that step, or the one after the last.
   */
  int addWhileSound(SeriesBuffer values, int low, int high, long line) {
    boolean isSum = isSum();
    for (int step = low; step <= high; step++) {
      double x = values.get(step);
      if (!(Math.abs(x) < ExactSum.LARGE)) {
        return step;
      } else if (!isSum) {
        add(step, x + 0.0, line);
      } else {
        counts[step - firstStep]++;
        if (x != 0) {
          addToSum(step, x);
        }
      }
    }
    return high + 1;
  }

  private void addToSum(int step, double x) {
    int at = step - firstStep;
    double sum = numbers[at] + x;
    double error = ExactSum.roundingError(numbers[at], x, sum);
    double allErrors = errors[at] + error;
    double lost = ExactSum.roundingError(errors[at], error, allErrors);
    numbers[at] = sum;
    errors[at] = allErrors;
    if (lost != 0) {
      remainder(step).add(lost);
    }
  }

  private ExactSum remainder(int step) {
    return remainders.computeIfAbsent(step, s -> new ExactSum());
  }

  /** Takes the value of the policy in a row of the file. */
  void add(int step, Object value, long line) {
    int at = step - firstStep;
    switch (aggregation) {
      case SUM, COUNT, MEAN -> remainder(step).add((Double) value);
      case MIN, ALL, MAX, ANY -> numbers[at] = extreme(at, (Double) value);
      case FIRST -> firsts.merge(step, new First(line, value), GroupTotals::earlier);
      case DISTINCT -> members.computeIfAbsent(step, s -> new HashSet<>()).add(value);
      case PROD -> throw new IllegalStateException("no pass works out a product");
    }
    counts[at]++;
  }

  private double extreme(int at, double x) {
    boolean least = aggregation == Aggregation.MIN || aggregation == Aggregation.ALL;
    return counts[at] == 0 ? x : least ? Math.min(numbers[at], x) : Math.max(numbers[at], x);
  }

  private static First earlier(First one, First other) {
    return one.line() <= other.line() ? one : other;
  }

  static BookRow earlier(BookRow one, BookRow other) {
    return one.line() <= other.line() ? one : other;
  }

  void fail(int step, BookRow row) {
    failures.merge(step, row, GroupTotals::earlier);
  }

  /** The first policy in the file that fails at a step. */
  @Nullable BookRow failure(int step) {
    return failures.get(step);
  }

  /** Takes in the totals of other policies, which are not to be used again. */
  GroupTotals merge(GroupTotals other) {
    for (int at = 0; at < counts.length; at++) {
      if (isSum()) {
        addToSum(firstStep + at, other.numbers[at]);
        addToSum(firstStep + at, other.errors[at]);
      } else if (other.counts[at] > 0) {
        numbers[at] = extreme(at, other.numbers[at]);
      }
      counts[at] += other.counts[at];
    }
    other.remainders.forEach((step, sum) -> remainder(step).add(sum));
    other.firsts.forEach((step, first) -> firsts.merge(step, first, GroupTotals::earlier));
    other.members.forEach(
        (step, set) -> members.computeIfAbsent(step, s -> new HashSet<>()).addAll(set));
    other.failures.forEach(this::fail);
    return this;
  }

  BookTotal total(int step) {
    int at = step - firstStep;
    BookTotal total = new BookTotal(aggregation);
    if (counts[at] == 0) {
      return total;
    } else if (isSum()) {
      ExactSum sum = new ExactSum();
      sum.add(numbers[at]);
      sum.add(errors[at]);
      sum.add(remainders.getOrDefault(step, new ExactSum()));
      return BookTotal.ofSum(aggregation, counts[at], sum);
    } else if (aggregation == Aggregation.DISTINCT) {
      requireNonNull(members.get(step)).forEach(total::add);
    } else {
      First first = firsts.get(step);
      total.add(first == null ? Double.valueOf(numbers[at]) : first.value());
    }
    return total;
  }
}
