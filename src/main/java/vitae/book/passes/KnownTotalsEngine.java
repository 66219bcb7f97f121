package vitae.book.passes;

import java.util.Optional;
import java.util.function.BiConsumer;
import vitae.eval.BookEngine;
import vitae.eval.BookQuery;
import vitae.eval.BookTotal;
import vitae.eval.UnknownTotalException;
import vitae.model.Node;
import vitae.model.Program;

/** Answers the queries of one program from the totals that are known. Thread-safe. */
final class KnownTotalsEngine extends BookEngine {
  /** Says which total was not known. */
  static final class Lacking extends UnknownTotalException {
    private static final long serialVersionUID = 1;

    final TotalRequest request;

    Lacking(TotalRequest request) {
      this.request = request;
    }
  }

  private final ReductionSites sites;
  private final KnownTotals known;

  KnownTotalsEngine(ReductionSites sites, KnownTotals known) {
    this.sites = sites;
    this.known = known;
  }

  @Override
  public Optional<BookTotal> total(BookQuery query) {
    return total(
        query,
        (asking, request) -> {
          throw new Lacking(request);
        });
  }

  /** Likewise, with something that works out a total which is not known. */
  Optional<BookTotal> total(BookQuery query, BiConsumer<BookQuery, TotalRequest> workOut) {
    ReductionSite site = sites.at(query.node());
    if (query.isJoin() && site.joinsAnotherBook()) {
      return joined(site);
    }
    TotalRequest request = site.request(query.environment(site.captures), query.wanted());
    if (request == null && query.isJoin()) {
      return joined(site);
    } else if (request == null) {
      String reason = site.unsuited();
      site.obstacle = reason.isEmpty() ? "it uses a life or a set from outside itself" : reason;
      return Optional.empty();
    }
    KnownTotals.Result result = known.find(request);
    if (result == null && query.isJoin() && !site.isGroupOfOwnBook(request)) {
      return joined(site);
    } else if (result == null && !known.isDeclined(request)) {
      workOut.accept(query, request);
      result = known.find(request);
    }
    if (result == null && known.isIndexed(request)) {
      query.useIndex();
      return joined(site);
    }
    return result == null ? Optional.empty() : result.answer(query, request.low());
  }

  private static Optional<BookTotal> joined(ReductionSite site) {
    if (!site.isJoined) {
      site.isJoined = true;
    }
    return Optional.empty();
  }

  @Override
  public Optional<RowReducer> reducer(Program program, Node.Aggregate join) {
    ReductionSite site = sites.at(join);
    // Rows that use a book themselves need the interpreter's test for a cycle.
    return site.usesBooks || !join.body().type().isScalar()
        ? Optional.empty()
        : Optional.of(new JoinedRowReducer(program, join, this));
  }

  @Override
  public BookEngine withoutPasses() {
    return this;
  }
}
