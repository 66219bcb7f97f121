package vitae.serve;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import vitae.eval.LargeStackPool;

/**
 * The check of one version of a file, on a thread of its own. Requests wait for it only for a time.
 * After that the file counts as having an error, until the check ends.
 */
final class FileCheck {
  private final long started = System.nanoTime();
  private final long seconds;
  private final ServedFile unfinished;
  private final CompletableFuture<ServedFile> finished;

  FileCheck(String name, ReadableFiles files, @Nullable ServedFile earlier, long seconds) {
    FileSnapshot snapshot = new FileSnapshot(files);
    this.seconds = seconds;
    this.unfinished = ServedFile.unfinished(name, snapshot, earlier);
    this.finished =
        CompletableFuture.supplyAsync(
            () -> LargeStackPool.call(() -> ServedFile.check(name, snapshot, earlier)),
            work -> {
              Thread thread = new Thread(work, "check of " + name);
              thread.setDaemon(true);
              thread.start();
            });
  }

  /** Whether no file that it has read has changed since. */
  boolean isCurrent() {
    return unfinished.snapshot().isCurrent();
  }

  ServedFile withoutWaiting() {
    return finished.getNow(unfinished);
  }

  ServedFile await() {
    long left = TimeUnit.SECONDS.toNanos(seconds) - (System.nanoTime() - started);
    try {
      return finished.get(left, TimeUnit.NANOSECONDS);
    } catch (TimeoutException e) {
      return unfinished;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }
}
