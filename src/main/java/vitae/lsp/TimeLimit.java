package vitae.lsp;

import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import vitae.eval.LargeStack;

/** Runs a calculation for no longer than an editor will wait. */
final class TimeLimit {
  private static final int SECONDS = 2;

  private TimeLimit() {}

  /** The result of a calculation; empty if it is stopped for taking longer than an editor waits. */
  static <T> Optional<T> run(Supplier<T> calculation) {
    FutureTask<T> task = new FutureTask<>(() -> LargeStack.call(calculation));
    Thread thread = new Thread(task, "vitae-lsp-calculation");
    thread.setDaemon(true);
    thread.start();
    try {
      return Optional.of(task.get(SECONDS, TimeUnit.SECONDS));
    } catch (TimeoutException | InterruptedException e) {
      task.cancel(true);
      return Optional.empty();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    }
  }
}
