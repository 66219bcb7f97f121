package vitae.book.passes;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.eval.BookEngine;
import vitae.eval.BookQuery;
import vitae.eval.BookTotal;

/**
 * Works out the reductions over books in passes of compiled code. The totals are kept with their
 * program, and serve all its sessions. Thread-safe.
 */
public final class PassEngine extends BookEngine {
  private final PassRunner runner;
  private final @Nullable PassLog log;

  /** {@code log} is told of each pass. */
  public PassEngine(PassRunner runner, @Nullable PassLog log) {
    this.runner = runner;
    this.log = log;
  }

  /** One that reads each book on this machine, with so many threads. */
  public static PassEngine local(int threads, @Nullable PassLog log) {
    return new PassEngine(new LocalPassRunner(threads), log);
  }

  @Override
  public Optional<BookTotal> total(BookQuery query) {
    PassScheduler scheduler = schedulerOf(query);
    return scheduler.answers.total(
        query, (asking, request) -> scheduler.workOut(asking, request, runner, log));
  }

  private PassScheduler schedulerOf(BookQuery query) {
    PassScheduler scheduler = PassScheduler.of(query.program());
    if (log != null) {
      log.watch(scheduler.sites);
    }
    return scheduler;
  }

  @Override
  public BookEngine withoutPasses() {
    return new BookEngine() {
      @Override
      public Optional<BookTotal> total(BookQuery query) {
        return schedulerOf(query).answers.total(query);
      }

      @Override
      public BookEngine withoutPasses() {
        return this;
      }
    };
  }
}
