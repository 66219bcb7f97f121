package vitae.eval;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;

/** Runs work on a thread with room for deeply nested formulas. */
public final class LargeStack {
  /** Reserved, not committed: only what is used takes memory. */
  private static final long BYTES = 1L << 30;

  private LargeStack() {}

  /** A thread, not yet started, that does not keep the process alive. */
  public static Thread thread(Runnable work) {
    Thread thread = new Thread(null, work, "vitae", BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Gives the work's result or exception. An interrupt of the caller is passed on to the work. */
  public static <T> T call(Supplier<T> work) {
    FutureTask<T> task = new FutureTask<>(work::get);
    Thread thread = thread(task);
    thread.start();
    while (true) {
      try {
        return task.get();
      } catch (InterruptedException e) {
        thread.interrupt();
      } catch (ExecutionException e) {
        throw unwrap(e);
      }
    }
  }

  /** What a piece of work threw on another thread. An error is thrown at once. */
  public static RuntimeException unwrap(ExecutionException e) {
    if (e.getCause() instanceof Error error) {
      throw error;
    }
    return e.getCause() instanceof RuntimeException failure
        ? failure
        : new IllegalStateException(e);
  }
}
