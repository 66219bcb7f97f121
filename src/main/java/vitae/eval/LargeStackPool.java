package vitae.eval;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Like {@link LargeStack}, on threads that are used again and end after a minute of idleness. */
public final class LargeStackPool {
  private static final ExecutorService THREADS = Executors.newCachedThreadPool(LargeStack::thread);

  private LargeStackPool() {}

  /**
   * Gives the work's result or exception.
   *
   * @throws CancellationException if the caller is interrupted; it stays so, and the work is too
   */
  public static <T> T call(Supplier<T> work) {
    return call(work, Long.MAX_VALUE).orElseThrow();
  }

  /** Likewise, but once the time is up, the work is interrupted and the result is absent. */
  public static <T> Optional<T> call(Supplier<T> work, long nanoseconds) {
    Future<T> future = THREADS.submit(work::get);
    try {
      return Optional.of(future.get(nanoseconds, TimeUnit.NANOSECONDS));
    } catch (java.util.concurrent.TimeoutException e) {
      future.cancel(true);
      return Optional.empty();
    } catch (InterruptedException e) {
      future.cancel(true);
      Thread.currentThread().interrupt();
      throw new CancellationException("the thread was interrupted");
    } catch (ExecutionException e) {
      throw LargeStack.unwrap(e);
    }
  }
}
