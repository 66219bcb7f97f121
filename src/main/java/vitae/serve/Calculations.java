package vitae.serve;

import static vitae.serve.RefusedRequestException.UNPROCESSABLE;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import vitae.book.passes.PassEngine;
import vitae.compile.PolicyCompiler;
import vitae.eval.LargeStackPool;
import vitae.eval.Limits;

/** Runs the work of requests, a few at a time, and stops any that passes its time. */
final class Calculations {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private final Limits limits;
  private final Semaphore running = new Semaphore(Math.max(8, 2 * CORES), true);

  Calculations(Limits limits) {
    this.limits = limits;
  }

  /**
   * The time counts from now, and so includes any wait for a turn. When it is up the work is
   * interrupted, which ends the interpreter and the code that it has had compiled.
   */
  <T> T run(Supplier<T> work) {
    Supplier<T> compiled = () -> new PolicyCompiler().during(work);
    Supplier<T> limited = () -> limits.during(() -> PassEngine.local(CORES, null).during(compiled));
    return LargeStackPool.call(() -> inTurn(limited), TimeUnit.SECONDS.toNanos(limits.seconds()))
        .orElseThrow(
            () ->
                new RefusedRequestException(
                    UNPROCESSABLE,
                    "the calculation has not ended after "
                        + limits.seconds()
                        + (limits.seconds() == 1 ? " second" : " seconds"),
                    "to allow more, give `vitae serve` the option `--max-seconds "
                        + 10 * limits.seconds()
                        + "`"));
  }

  private <T> T inTurn(Supplier<T> work) {
    try {
      running.acquire();
    } catch (InterruptedException e) {
      throw new CancellationException();
    }
    try {
      return work.get();
    } finally {
      running.release();
    }
  }
}
