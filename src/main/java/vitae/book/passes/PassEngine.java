package vitae.book.passes;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookEngine;
import vitae.eval.BookQuery;
import vitae.eval.BookTotal;
import vitae.eval.Contributions;
import vitae.model.Node;
import vitae.model.Program;

/**
 * Works out the reductions over books in passes of compiled code. The totals are kept with their
 * program, and serve all its sessions. Thread-safe.
 */
public final class PassEngine extends BookEngine {
  /** Null in an engine that starts no pass. */
  private final @Nullable PassRunner runner;

  private final @Nullable PassLog log;
  private final boolean leavesShortBooks;

  /** {@code log} is told of each pass. */
  public PassEngine(@Nullable PassRunner runner, @Nullable PassLog log) {
    this(runner, log, false);
  }

  private PassEngine(@Nullable PassRunner runner, @Nullable PassLog log, boolean leavesShortBooks) {
    this.leavesShortBooks = leavesShortBooks;
    this.runner = runner;
    this.log = log;
  }

  /** One that reads each book on this machine, with so many threads. */
  public static PassEngine local(int threads, @Nullable PassLog log) {
    return new PassEngine(new LocalPassRunner(threads), log);
  }

  /** One that makes a pass only where that is likely to be quicker than the interpreter. */
  public static PassEngine forHeavyBooks(int threads) {
    return new PassEngine(new LocalPassRunner(threads), null, true);
  }

  @Override
  public boolean leavesShortBooks() {
    return leavesShortBooks;
  }

  @Override
  public Optional<BookTotal> total(BookQuery query) {
    PassScheduler scheduler = PassScheduler.of(query.program());
    if (log != null) {
      log.watch(scheduler.sites);
    }
    PassRunner passes = runner;
    return passes == null
        ? scheduler.answers.total(query)
        : scheduler.answers.total(
            query, (asking, request) -> scheduler.workOut(asking, request, passes, log));
  }

  @Override
  public Optional<Contributions> contributions(BookQuery query, @Nullable String id) {
    return runner instanceof LocalPassRunner local
        ? PassScheduler.of(query.program()).contributions(query, id, local)
        : Optional.empty();
  }

  @Override
  public Optional<RowReducer> reducer(Program program, Node.Aggregate join) {
    return PassScheduler.of(program).answers.reducer(program, join);
  }

  @Override
  public BookEngine withoutPasses() {
    return new PassEngine(null, log);
  }
}
