package vitae.book;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.KernelCompiler;
import vitae.data.DataException;
import vitae.eval.LargeStack;
import vitae.eval.Limits;
import vitae.eval.NearKeyWarnings;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Streams policies through several threads. What comes out is in input order, and the same for any
 * number of threads.
 */
public final class BookRunner {
  private static final int MOST_GROUPS = 100_000;

  /** The first lots are small, so that a short book is shared out too. */
  private static final int SMALL_LOTS = 16;

  private static final int SMALL = 128;

  /** Receives each lot once it is valued. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Called on any thread. What it gives is then run on the caller's thread, in the order of the
     * lots.
     */
    Runnable prepare(IdentifiedBatch lot);
  }

  private record Done(
      Map<List<String>, Totals> totals, List<Diagnostic> warnings, Runnable delivery) {}

  /** What a thread keeps from lot to lot. */
  private record Worker(BatchValuer valuer, List<Diagnostic> warnings) {}

  /**
   * Adds each policy of a lot to the totals of its group, which is often that of the one before.
   */
  private final class Tally implements IntConsumer {
    final Map<List<String>, Totals> totals = new LinkedHashMap<>();
    private final IdentifiedBatch lot;
    private final BatchValuer valuer;
    private List<String> group;
    private Totals current;

    Tally(IdentifiedBatch lot, BatchValuer valuer) {
      this.lot = lot;
      this.valuer = valuer;
      this.group = lot.group(0);
      this.current = totalsOf(group);
    }

    private Totals totalsOf(List<String> labels) {
      return totals.computeIfAbsent(labels, g -> new Totals(engine.task()));
    }

    @Override
    public void accept(int policy) {
      if (!group.equals(lot.group(policy))) {
        group = lot.group(policy);
        current = totalsOf(group);
      }
      current.add(lot, policy, valuer.seriesResults());
    }
  }

  private final KernelCompiler engine;
  private final int threads;
  private final Consumer<Diagnostic> warnings;
  private final Set<List<Object>> warned = new HashSet<>();
  private final Map<Span, Integer> warnedAt = new HashMap<>();
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();

  /** Each place in the product gives each kind of warning once. */
  public BookRunner(KernelCompiler engine, int threads, Consumer<Diagnostic> warnings) {
    this.engine = engine;
    this.threads = threads;
    this.warnings = warnings;
  }

  /**
   * Values every policy, and gives the totals of each group in the order in which they were met.
   */
  public Map<List<String>, Totals> run(PolicySource feed, Sink sink) {
    Map<List<String>, Totals> totals = new LinkedHashMap<>();
    ExecutorService pool = Executors.newFixedThreadPool(threads, LargeStack::thread);
    try {
      Deque<Future<Done>> waiting = new ArrayDeque<>();
      // The first plan is made for many policies at once, so that it is likely to be the last.
      List<IdentifiedBatch> lots =
          Stream.generate(() -> read(feed, SMALL)).limit(SMALL_LOTS).toList();
      while (true) {
        lots.stream()
            .filter(lot -> lot.batch().size() > 0)
            .forEach(lot -> waiting.add(pool.submit(() -> value(lot, sink))));
        boolean more = lots.get(lots.size() - 1).batch().isFull();
        while (waiting.size() > (more ? Math.min(64, SMALL_LOTS + 2 * threads) : 0)) {
          deliver(waiting.remove(), totals);
        }
        if (!more) {
          return totals;
        }
        lots = List.of(read(feed, Batch.FULL));
      }
    } finally {
      pool.shutdownNow();
    }
  }

  private IdentifiedBatch read(PolicySource feed, int size) {
    IdentifiedBatch lot = new IdentifiedBatch(engine.task(), size);
    feed.fill(lot);
    engine.admit(lot.batch());
    return lot;
  }

  private Done value(IdentifiedBatch lot, Sink sink) {
    Worker worker = idle.poll();
    if (worker == null) {
      List<Diagnostic> heard = new ArrayList<>();
      worker = new Worker(new BatchValuer(engine, Limits.inForce().steps(), heard::add), heard);
    }
    Tally tally = new Tally(lot, worker.valuer());
    worker.valuer().value(lot.batch(), tally);
    List<Diagnostic> heard = List.copyOf(worker.warnings());
    worker.warnings().clear();
    idle.push(worker);
    return new Done(tally.totals, heard, sink.prepare(lot));
  }

  /** The last warning that one place may give says only that there are more. */
  private void warn(Diagnostic warning) {
    int count = warnedAt.merge(warning.span(), 1, Integer::sum);
    if (count < NearKeyWarnings.MOST) {
      warnings.accept(warning);
    } else if (count == NearKeyWarnings.MOST) {
      warnings.accept(
          Diagnostic.warning(warning.span(), "further warnings at this place are not shown")
              .withHelp("correct those above throughout the book, and run again"));
    }
  }

  private void deliver(Future<Done> future, Map<List<String>, Totals> totals) {
    Done done;
    try {
      done = future.get();
    } catch (InterruptedException e) {
      throw new CancellationException();
    } catch (ExecutionException e) {
      throw LargeStack.unwrap(e);
    }
    done.warnings().stream()
        .filter(warning -> warned.add(List.of(warning.span(), warning.help())))
        .forEach(this::warn);
    done.totals()
        .forEach(
            (group, part) ->
                totals.computeIfAbsent(group, g -> new Totals(engine.task())).add(part));
    if (totals.size() > MOST_GROUPS) {
      throw new DataException(
          "there are more than 100,000 groups",
          "group by a column with fewer values, or leave out --group-by for a row for each policy");
    }
    done.delivery().run();
  }
}
