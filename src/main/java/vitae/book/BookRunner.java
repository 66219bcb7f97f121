package vitae.book;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.KernelCompiler;
import vitae.compile.PolicyFailure;
import vitae.data.DataException;
import vitae.eval.NearKeyWarnings;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Streams policies through several threads. What comes out is in input order, and the same for any
 * number of threads.
 */
public final class BookRunner {
  private static final int MAX_GROUPS = 100_000;

  /** The first batches are small, so that a short book is shared out too. */
  private static final int SMALL_BATCHES = 16;

  private static final int SMALL = 128;

  /** A batch that holds every step of its policies is kept small, to bound the memory. */
  private static final int WITH_SERIES = 8;

  /** Receives each batch once it is valued. */
  @FunctionalInterface
  public interface Sink {
    /**
     * Called on a worker thread. The action it returns runs on the caller's thread, in input order.
     */
    Runnable prepare(IdentifiedBatch rows);
  }

  private record BatchResult(
      IdentifiedBatch rows,
      Map<List<String>, Totals> totals,
      List<Diagnostic> warnings,
      Runnable delivery) {}

  /** What a thread keeps from batch to batch: a valuer for each product. */
  private record Worker(List<ProductValuer> valuers, List<Diagnostic> warnings) {}

  /**
   * Adds each policy of a batch to the totals of its group, which is often that of the one before.
   */
  private final class Accumulator implements IntConsumer {
    final Map<List<String>, Totals> totals = new LinkedHashMap<>();

    /** Where the series of the policy that has just been valued are. */
    List<BatchValuer.SeriesResult> series = List.of();

    private final PolicySource source;
    private final IdentifiedBatch rows;
    private List<String> group = List.of();
    private @Nullable Totals current;

    Accumulator(PolicySource source, IdentifiedBatch rows) {
      this.source = source;
      this.rows = rows;
    }

    @Override
    public void accept(int policy) {
      if (keepsSeries) {
        rows.keepSeries(policy, series);
      }
      PolicyFailure failure = rows.batch().failure(policy);
      if (failure != null && source.isNotOffered(failure)) {
        return;
      }
      if (current == null || !group.equals(rows.group(policy))) {
        group = rows.group(policy);
        current = totals.computeIfAbsent(group, g -> new Totals(valuation.results()));
      }
      current.add(rows, policy, series);
    }
  }

  private final BookValuation valuation;
  private final int threads;
  private final Consumer<Diagnostic> warnings;
  private final Set<List<Object>> warned = new HashSet<>();
  private final Map<Span, Integer> warnedAt = new HashMap<>();
  private final Deque<Worker> idle = new ConcurrentLinkedDeque<>();
  private boolean keepsSeries;
  private boolean reusesBatches;

  /** Full batches that have been delivered, and may be filled again. */
  private final Deque<IdentifiedBatch> spare = new ArrayDeque<>();

  /** How many batches may be under way, or wait to be delivered. */
  private int mostWaiting = SMALL_BATCHES;

  /** Each place in the product gives each kind of warning once. */
  public BookRunner(KernelCompiler compiler, int threads, Consumer<Diagnostic> warnings) {
    this(BookValuation.of(compiler), threads, warnings);
  }

  /** Likewise for a mixed book, computed groups or calendar periods. */
  public BookRunner(BookValuation valuation, int threads, Consumer<Diagnostic> warnings) {
    this.valuation = valuation;
    this.threads = threads;
    this.warnings = warnings;
  }

  /** Has each batch keep the series of its policies for the sink, besides adding them up. */
  public BookRunner keepingSeries() {
    keepsSeries = !valuation.results().series().isEmpty();
    return this;
  }

  /**
   * Has batches filled again once they are delivered, so that a large book makes little garbage.
   * The sink must keep no batch after its action has run.
   */
  public BookRunner reusingBatches() {
    reusesBatches = true;
    return this;
  }

  /**
   * Values every policy, and gives the totals of each group in the order in which they were met.
   * Call it on a thread with a large stack.
   */
  public Map<List<String>, Totals> run(PolicySource source, Sink sink) {
    Map<List<String>, Totals> totals = new LinkedHashMap<>();
    try (BatchPool<BatchResult> pool = new BatchPool<>(threads)) {
      // Profile many policies before compiling, so that recompilation is unlikely.
      List<IdentifiedBatch> first =
          Stream.generate(() -> read(source, batch(SMALL))).limit(SMALL_BATCHES).toList();
      Consumer<IdentifiedBatch> start =
          rows -> {
            if (rows.batch().size() > 0) {
              pool.submit(() -> value(source, rows, sink));
            }
          };
      first.forEach(start);
      IdentifiedBatch latest = first.get(SMALL_BATCHES - 1);
      while (latest.batch().isFull()) {
        while (pool.size() > mostWaiting) {
          deliver(pool.take(), totals);
        }
        latest = read(source, spare.isEmpty() ? batch(Batch.FULL) : spare.pop());
        start.accept(latest);
      }
      while (pool.size() > 0) {
        deliver(pool.take(), totals);
      }
      return totals;
    }
  }

  private IdentifiedBatch batch(int capacity) {
    return valuation.batch(keepsSeries ? WITH_SERIES : capacity);
  }

  private IdentifiedBatch read(PolicySource source, IdentifiedBatch rows) {
    source.fill(rows);
    for (int k = 0; k < valuation.products().size(); k++) {
      valuation.products().get(k).compiler().admit(rows.part(k).batch());
    }
    return rows;
  }

  private Worker newWorker() {
    List<Diagnostic> raised = new ArrayList<>();
    return new Worker(
        valuation.products().stream().map(part -> new ProductValuer(part, raised::add)).toList(),
        raised);
  }

  private BatchResult value(PolicySource source, IdentifiedBatch rows, Sink sink) {
    Worker worker = requireNonNullElseGet(idle.poll(), this::newWorker);
    Accumulator accumulator = new Accumulator(source, rows);
    for (int k = 0; k < worker.valuers().size(); k++) {
      if (rows.part(k).batch().size() > 0) {
        accumulator.series = worker.valuers().get(k).series();
        worker.valuers().get(k).value(rows, k, accumulator);
      }
    }
    List<Diagnostic> raised = List.copyOf(worker.warnings());
    worker.warnings().clear();
    idle.push(worker);
    return new BatchResult(rows, accumulator.totals, raised, sink.prepare(rows));
  }

  /** Limits the warnings from one place; the last says only that there are more. */
  private void warn(Diagnostic warning) {
    int count = warnedAt.merge(warning.span(), 1, Integer::sum);
    if (count < NearKeyWarnings.MOST) {
      warnings.accept(warning);
    } else if (count == NearKeyWarnings.MOST) {
      warnings.accept(
          Diagnostic.warning(
                  requireNonNull(warning.kind()),
                  warning.span(),
                  "further warnings at this place are not shown")
              .withHelp("correct those above throughout the book, and run again"));
    }
  }

  /** What makes two warnings the same. The wording may differ with the policy's values. */
  private static List<Object> subject(Diagnostic warning) {
    WarningKind kind = requireNonNull(warning.kind());
    return List.of(warning.span(), kind == WarningKind.MISSPELT_KEY ? warning.help() : kind);
  }

  private void deliver(BatchResult done, Map<List<String>, Totals> totals) {
    for (Diagnostic warning : done.warnings()) {
      if (warned.add(subject(warning))) {
        warn(warning);
      }
    }
    // With many groups of long series, the totals of each waiting batch take much memory.
    long bytes = 0;
    for (Map.Entry<List<String>, Totals> part : done.totals().entrySet()) {
      totals
          .computeIfAbsent(part.getKey(), g -> new Totals(valuation.results()))
          .add(part.getValue());
      bytes += part.getValue().seriesBytes();
    }
    int size = done.rows().batch().size();
    long fit = Runtime.getRuntime().maxMemory() / 4 / Math.max(1, bytes * Batch.FULL / size);
    mostWaiting = (int) Math.max(1, Math.min(fit, Math.min(64, SMALL_BATCHES + 2 * threads)));
    if (totals.size() > MAX_GROUPS) {
      throw new DataException(
          "there are more than 100,000 groups",
          "group by something with fewer values, or leave out --group-by for a row for each"
              + " policy");
    }
    done.delivery().run();
    if (reusesBatches && size == Batch.FULL) {
      done.rows().clear();
      spare.push(done.rows());
    }
  }
}
