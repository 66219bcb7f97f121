package vitae.book.passes;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookQuery;
import vitae.eval.BookRow;
import vitae.eval.BookTotal;
import vitae.eval.Detached.BoundNode;

/** The totals that the passes of one program have given. Thread-safe. */
final class KnownTotals implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_REDUCTIONS = 20_000;

  /** The part of a request that one pass completed. */
  record Result(
      TotalRequest request,
      RequestTotals totals,
      List<BookRow> warningRows,
      FileWarnings fileWarnings)
      implements Serializable {
    /**
     * The total for one group and step. The query values again the policies that may have warned or
     * failed, and so gives its own warnings and error. Empty if a policy that failed does not now.
     */
    Optional<BookTotal> answer(BookQuery query, int step) {
      BookRow failure = totals.failure(query.wanted(), step);
      fileWarnings.all().forEach(query::warn);
      for (BookRow row : warningRows) {
        if (failure == null || row.line() < failure.line()) {
          query.term(row);
        }
      }
      if (failure != null) {
        query.term(failure);
        return Optional.empty();
      }
      GroupTotals group = totals.find(query.wanted());
      return Optional.of(
          group == null ? new BookTotal(query.node().aggregation()) : group.total(step));
    }
  }

  private final Map<BoundNode, List<Result>> results = new ConcurrentHashMap<>();

  /** The reductions that are left to the interpreter. */
  private final Set<BoundNode> declined = ConcurrentHashMap.newKeySet();

  /** Of those, the ones with so many groups that an index must serve. */
  private final Set<BoundNode> indexed = ConcurrentHashMap.newKeySet();

  void add(PassTotals pass) {
    List<BookRow> warningRows = pass.warningRows();
    for (RequestTotals totals : pass.requests) {
      BoundNode reduction = totals.request.reduction();
      TotalRequest completed = totals.completed();
      if (completed != null) {
        results
            .computeIfAbsent(reduction, r -> new CopyOnWriteArrayList<>())
            .add(new Result(completed, totals, warningRows, pass.fileWarnings));
      } else if (totals.hasTooManyGroups()) {
        index(totals.request);
      }
    }
  }

  /** What has been worked out of a request's reduction, at any step and for any group. */
  List<Result> resultsLike(TotalRequest request) {
    return results.getOrDefault(request.reduction(), List.of());
  }

  @Nullable Result find(TotalRequest request) {
    for (Result result : resultsLike(request)) {
      if (result.request().includes(request)) {
        return result;
      }
    }
    return null;
  }

  void decline(TotalRequest request) {
    declined.add(request.reduction());
  }

  void index(TotalRequest request) {
    indexed.add(request.reduction());
    decline(request);
  }

  boolean isDeclined(TotalRequest request) {
    return declined.contains(request.reduction());
  }

  boolean isIndexed(TotalRequest request) {
    return indexed.contains(request.reduction());
  }

  /** Whether a request needs no pass. */
  boolean settles(TotalRequest request) {
    return find(request) != null || isDeclined(request);
  }

  /** Bounds the memory of a program that is asked for ever more totals. */
  void forgetIfLarge() {
    if (results.size() > MOST_REDUCTIONS) {
      results.clear();
    }
  }
}
