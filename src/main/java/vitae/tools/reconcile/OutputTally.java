package vitae.tools.reconcile;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;

/** Compares one output policy by policy, and keeps its counts and totals. */
final class OutputTally {
  /** The totals of both sides over some rows. */
  final class Sums {
    final DoubleSummaryStatistics old = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics now = new DoubleSummaryStatistics();

    double oldTotal() {
      return finite(old.getSum());
    }

    double newTotal() {
      return finite(now.getSum());
    }

    double difference() {
      return finite(Tolerance.difference(oldTotal(), newTotal()).doubleValue());
    }
  }

  final ComparedOutput output;
  final Shortlist differences = new Shortlist();

  /** Over the policies for which both sides have a value. */
  final Sums paired = new Sums();

  /** Over every value that each side has. */
  final Sums whole = new Sums();

  long compared;

  /** The size of the largest difference, whether or not it is within the tolerance. */
  double largest;

  OutputTally(ComparedOutput output) {
    this.output = output;
  }

  void addToWhole(boolean old, Object value) {
    if (value instanceof Double x) {
      (old ? whole.old : whole.now).accept(x);
    }
  }

  /** Null if the two values agree. */
  @Nullable Finding compare(ResultRow policy, Object old, Object now) {
    compared++;
    Object shown = "";
    if (output.isNumber() && old instanceof Double before) {
      // An output that the policy's product lacks counts as 0.
      double after = now instanceof Double given ? given : 0;
      paired.old.accept(before);
      paired.now.accept(after);
      if (before == after) {
        return null;
      }
      BigDecimal difference = Tolerance.difference(before, after);
      double amount = finite(difference.doubleValue());
      largest = Math.max(largest, Math.abs(amount));
      if (output.tolerance().accepts(before, difference)) {
        return null;
      }
      shown = amount;
    } else if (old.equals(now)) {
      return null;
    }
    Finding finding = new Finding(Finding.Kind.DIFFERS, policy, output, old, now, shown, "");
    differences.offer(finding);
    return finding;
  }

  private double finite(double x) {
    if (!Double.isFinite(x)) {
      throw new DataException(
          "the values of `" + output.name() + "` are too large to add up",
          "look for a wrong exponent in the column `" + output.column() + "`, or in the policies");
    }
    return x;
  }
}
