package vitae.book.passes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.book.BatchPool;
import vitae.book.BookFile;
import vitae.book.IdentifiedBatch;
import vitae.compile.Batch;
import vitae.compile.ir.ValuationTask;
import vitae.eval.LargeStack;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Warning;

/**
 * Streams a book from its file through several threads. The policies of a fund that feeds back are
 * kept for its later passes, if they fit in a third of the memory.
 */
public final class LocalPassRunner implements PassRunner {
  /** The first chunks are small, so that a short book is shared out too. */
  private static final int SMALL_CHUNKS = 16;

  private static final int SMALL = 128;
  private static final int BYTES_FOR_A_ROW = 48;
  private static final int BYTES_FOR_A_TEXT = 64;

  /** The policies of a book, and the warnings that reading them gave. */
  private record Contents(List<PolicyChunk> chunks, List<Warning> warnings) {}

  /** What is kept of one book. */
  private static final class Kept {
    volatile @Nullable Contents contents;
  }

  private final int threads;

  public LocalPassRunner(int threads) {
    this.threads = threads;
  }

  @Override
  public PassTotals run(Program program, Pass pass) {
    // The caller is in the middle of a formula, so its thread cannot value policies.
    return LargeStack.call(() -> runHere(program, pass));
  }

  private PassTotals runHere(Program program, Pass pass) {
    Kept kept = pass.book().shared(Kept.class, Kept::new);
    try (BatchPool<PolicyChunk> pool = new BatchPool<>(threads)) {
      Run run = new Run(program, pass, pool);
      Contents contents = kept.contents;
      if (contents == null) {
        contents = run.read();
        kept.contents = run.keeps && !run.valuation.isBlocked() ? contents : null;
      } else {
        contents.chunks().forEach(run::submit);
      }
      run.await(0);
      PassTotals totals = run.valuation.totals();
      totals.addFileWarnings(contents.warnings());
      totals.wasHeld = kept.contents != null;
      return totals;
    }
  }

  /** One pass. */
  private final class Run {
    final PassValuation valuation;
    boolean keeps;
    private final Program program;
    private final Pass pass;
    private final BatchPool<PolicyChunk> pool;

    /** For each product, the full chunks that have been valued, and may be filled again. */
    private final Map<Product, Deque<PolicyChunk>> spare = new HashMap<>();

    private final List<PolicyChunk> chunks = new ArrayList<>();
    private int count;
    private long bytes;

    Run(Program program, Pass pass, BatchPool<PolicyChunk> pool) {
      this.program = program;
      this.pass = pass;
      this.pool = pool;
      this.valuation = new PassValuation(program, pass);
      this.keeps = pass.feedsBack();
    }

    Contents read() {
      List<Warning> warnings = new ArrayList<>();
      try (BookFile file = new BookFile(pass.book(), warnings::add)) {
        Map<Product, PolicyChunk> filling = new LinkedHashMap<>();
        Function<Product, PolicyChunk> empty = product -> emptyChunk(product, file);
        Function<Product, IdentifiedBatch> batchOf =
            product -> filling.computeIfAbsent(product, empty).rows();
        for (Product read = file.next(batchOf); read != null; read = file.next(batchOf)) {
          PolicyChunk chunk = filling.computeIfAbsent(read, empty);
          if (chunk.rows().batch().isFull()) {
            filling.remove(read);
            take(chunk);
            if (valuation.isBlocked()) {
              break;
            }
          }
        }
        filling.values().forEach(this::take);
      }
      return new Contents(chunks, warnings);
    }

    private PolicyChunk emptyChunk(Product product, BookFile file) {
      PolicyChunk used = spare.computeIfAbsent(product, any -> new ArrayDeque<>()).poll();
      if (used != null) {
        used.rows().clear();
        return used;
      }
      List<Formula> given = file.of(product).given();
      ValuationTask inputs = new ValuationTask(program, given, List.of(), List.of());
      int size = count++ < SMALL_CHUNKS ? SMALL : Batch.FULL;
      return new PolicyChunk(product, given, new IdentifiedBatch(inputs, size));
    }

    private void take(PolicyChunk chunk) {
      submit(chunk);
      if (keeps) {
        long texts =
            chunk.given().stream().filter(input -> input.type() == Type.Simple.TEXT).count();
        long each = BYTES_FOR_A_ROW + 12L * chunk.given().size() + BYTES_FOR_A_TEXT * texts;
        bytes += chunk.size() * each;
        keeps = bytes < Runtime.getRuntime().maxMemory() / 3;
        chunks.add(chunk);
      }
      if (!keeps) {
        chunks.clear();
      }
    }

    void submit(PolicyChunk chunk) {
      pool.submit(
          () -> {
            valuation.add(chunk);
            return chunk;
          });
      await(Math.min(64, SMALL_CHUNKS + 2 * threads));
    }

    /** Waits until no more than so many chunks are under way. */
    void await(int most) {
      if (Thread.interrupted()) {
        throw new CancellationException();
      }
      while (pool.size() > most) {
        PolicyChunk valued = pool.take();
        Deque<PolicyChunk> unused = spare.get(valued.product());
        if (!keeps && unused != null && valued.size() == Batch.FULL) {
          unused.push(valued);
        }
      }
    }
  }
}
