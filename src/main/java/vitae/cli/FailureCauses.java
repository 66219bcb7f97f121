package vitae.cli;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import vitae.compile.PolicyFailure;

/** Counts the failed policies of a book by cause, and keeps the first example of each. */
final class FailureCauses {
  private static final int MOST_KEPT = 1000;
  private static final int MOST_SHOWN = 20;

  private static final class Cause {
    final String example;
    long count;

    Cause(String example) {
      this.example = example;
    }
  }

  private final Map<Object, Cause> causes = new LinkedHashMap<>();
  private long total;

  /** {@code policy} describes the policy, and is asked only for the first of a cause. */
  void add(PolicyFailure failure, Supplier<String> policy) {
    total++;
    Cause cause = causes.get(failure.kind());
    if (cause == null && causes.size() < MOST_KEPT) {
      cause = new Cause(policy.get() + ": " + failure.cause());
      causes.put(failure.kind(), cause);
    }
    if (cause != null) {
      cause.count++;
    }
  }

  long total() {
    return total;
  }

  /** A line for each cause, the commonest first. */
  String lines() {
    List<Cause> shown =
        causes.values().stream()
            .sorted(Comparator.comparingLong(cause -> -cause.count))
            .limit(MOST_SHOWN)
            .toList();
    StringBuilder text = new StringBuilder();
    long others = total;
    for (Cause cause : shown) {
      text.append(String.format(Locale.ROOT, "%,11d  like %s%n", cause.count, cause.example));
      others -= cause.count;
    }
    if (others > 0) {
      text.append(String.format(Locale.ROOT, "%,11d  of other causes%n", others));
    }
    return text.toString();
  }
}
