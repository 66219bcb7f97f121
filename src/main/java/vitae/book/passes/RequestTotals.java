package vitae.book.passes;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookRow;

/** What some policies add up to for one request. */
final class RequestTotals implements Serializable {
  static final int MOST_GROUPS = 20_000;

  /** The most totals of one request: its groups times its steps. */
  static final int MOST_TOTALS = 1_000_000;

  private static final long serialVersionUID = 1;

  final TotalRequest request;

  /** The last step that is complete. Some policy could not be valued at the one after it. */
  int lastStep;

  /** The first policy that fails whatever the group, as one that cannot be read does. */
  private @Nullable BookRow failure;

  private final Map<List<Object>, GroupTotals> groups = new HashMap<>();

  RequestTotals(TotalRequest request) {
    this.request = request;
    this.lastStep = request.high();
  }

  /** The totals of a group, which are started if need be. */
  GroupTotals group(List<Object> keys) {
    GroupTotals totals = groups.get(keys);
    if (totals == null) {
      totals = new GroupTotals(request);
      groups.put(keys, totals);
    }
    return totals;
  }

  @Nullable GroupTotals find(List<Object> keys) {
    return groups.get(keys);
  }

  boolean hasTooManyGroups() {
    long steps = request.high() - request.low() + 1L;
    return groups.size() > MOST_GROUPS || groups.size() * steps > MOST_TOTALS;
  }

  void failEveryGroup(BookRow row) {
    failure = failure == null ? row : GroupTotals.earlier(failure, row);
  }

  /** Whether every group is known to fail before this row of the file. */
  boolean hasFailedBefore(long line) {
    return failure != null && failure.line() < line;
  }

  /** The first policy in the file that fails for a group at a step. */
  @Nullable BookRow failure(List<Object> keys, int step) {
    GroupTotals group = groups.get(keys);
    BookRow own = group == null ? null : group.failure(step);
    return own == null ? failure : failure == null ? own : GroupTotals.earlier(own, failure);
  }

  /** The part of the request that is complete; null if none is. */
  @Nullable TotalRequest completed() {
    return lastStep < request.low() || hasTooManyGroups()
        ? null
        : new TotalRequest(request.reduction(), request.wanted(), request.low(), lastStep);
  }

  void merge(RequestTotals other) {
    lastStep = Math.min(lastStep, other.lastStep);
    if (other.failure != null) {
      failEveryGroup(other.failure);
    }
    other.groups.forEach((keys, totals) -> groups.merge(keys, totals, GroupTotals::merge));
  }
}
