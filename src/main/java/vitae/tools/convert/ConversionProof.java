package vitae.tools.convert;

import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import vitae.book.BookRunner;
import vitae.book.IdentifiedBatch;
import vitae.book.PolicySource;
import vitae.compile.Batch;
import vitae.compile.PolicyFailure;
import vitae.model.Formula;

/**
 * Checks that the account keeps the reserves of every policy of a book. Each batch must hold the
 * values of {@link Conversion#measures}.
 */
public final class ConversionProof implements BookRunner.Sink {
  private final PolicySource book;
  private final Consumer<String> failures;
  private long policies;
  private long failed;
  private boolean hasGaps;
  private double largest = -1;
  private String worst = "";
  private Map<Formula, Object> worstInputs = Map.of();

  /** {@code failures} gets a line for each policy that fails, in the order of the book. */
  public ConversionProof(PolicySource book, Consumer<String> failures) {
    this.book = book;
    this.failures = failures;
  }

  /** Whether a difference between account and reserve is small enough, for this largest benefit. */
  public static boolean holds(double difference, double benefit) {
    return difference <= 1e-9 * benefit;
  }

  /** A difference, as it is printed. */
  public static String shown(double difference) {
    return String.format(Locale.ROOT, "%.2e", difference);
  }

  /** What is said of a difference that is too large. */
  public static String gap(double difference) {
    return "the account is up to " + shown(difference) + " from `net_reserve`";
  }

  @Override
  public Runnable prepare(IdentifiedBatch rows) {
    return () -> {
      for (int policy = 0; policy < rows.batch().size(); policy++) {
        check(rows, policy);
      }
    };
  }

  private void check(IdentifiedBatch rows, int policy) {
    policies++;
    Batch batch = rows.batch();
    PolicyFailure failure = batch.failure(policy);
    double difference = batch.number(policy, 0);
    if (failure != null || !holds(difference, batch.number(policy, 1))) {
      failed++;
      hasGaps |= failure == null;
      failures.accept(
          book.describe(rows, policy)
              + ": "
              + (failure == null ? gap(difference) : failure.cause()));
    } else if (difference > largest) {
      largest = difference;
      worst = book.describe(rows, policy);
      worstInputs = batch.given(policy);
    }
  }

  public long policies() {
    return policies;
  }

  public long failed() {
    return failed;
  }

  /** Whether some policy could be valued, and failed by too large a difference. */
  public boolean hasGaps() {
    return hasGaps;
  }

  /** The largest difference among the policies that passed. */
  public double largestDifference() {
    return largest;
  }

  /** The policy that has that difference, in words. */
  public String worst() {
    return worst;
  }

  /** The inputs that its row gives. */
  public Map<Formula, Object> worstInputs() {
    return worstInputs;
  }
}
