package vitae.book.passes;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;

/** One reading of a book, and the totals that are to come of it. */
public final class Pass implements Serializable {
  private static final long serialVersionUID = 1;

  /** The interpreter waits for the first, at {@link #neededStep}. The others may be dropped. */
  final List<TotalRequest> requests;

  final int neededStep;

  /** The totals that its policies may use. */
  final KnownTotals known;

  /** Not null if it is to find the policies that weigh most in its one request, on this machine. */
  transient StepContributions.@Nullable Subject ranking;

  private final boolean feedsBack;

  Pass(List<TotalRequest> requests, int neededStep, KnownTotals known, boolean feedsBack) {
    this.requests = requests;
    this.neededStep = neededStep;
    this.known = known;
    this.feedsBack = feedsBack;
  }

  public Book book() {
    return requests.get(0).book();
  }

  /**
   * Whether it is of a fund that feeds back into its policies, and so takes a pass for each step.
   */
  public boolean feedsBack() {
    return feedsBack;
  }
}
