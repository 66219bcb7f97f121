package vitae.book;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import vitae.eval.LargeStack;

/**
 * The threads that value the batches of a book, and hand back the results in order. The thread that
 * reads the book is one of them: it values a batch whenever it would otherwise wait, so it never
 * competes with the others for a core. It must have a large stack.
 *
 * @param <T> the result of a batch
 */
public final class BatchPool<T> implements AutoCloseable {
  private final BlockingQueue<Runnable> unstarted = new LinkedBlockingQueue<>();
  private final Deque<Future<T>> waiting = new ArrayDeque<>();
  private final ExecutorService others;
  private final boolean readerValues;

  /** With one thread, the reader only reads. */
  public BatchPool(int threads) {
    readerValues = threads > 1;
    int count = readerValues ? threads - 1 : 1;
    others =
        new ThreadPoolExecutor(count, count, 0, TimeUnit.SECONDS, unstarted, LargeStack::thread);
  }

  public void submit(Callable<T> batch) {
    waiting.add(others.submit(batch));
  }

  /** How many results have yet to be taken. */
  public int size() {
    return waiting.size();
  }

  /** The result of the earliest batch, or what it threw. */
  public T take() {
    Future<T> earliest = waiting.remove();
    while (readerValues && !earliest.isDone()) {
      Runnable next = unstarted.poll();
      if (next == null) {
        break;
      }
      next.run();
    }
    try {
      return earliest.get();
    } catch (InterruptedException e) {
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw LargeStack.unwrap(e);
    }
  }

  @Override
  public void close() {
    others.shutdownNow();
  }
}
