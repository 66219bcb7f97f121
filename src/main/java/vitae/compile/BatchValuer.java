package vitae.compile;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.Kernel;
import vitae.compile.bytecode.SeriesBuffer;
import vitae.compile.ir.ValuationTask;
import vitae.eval.BookEngine;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;

/** Values batches by compiled code, or by the interpreter where that bails out. For one thread. */
public final class BatchValuer {
  /** A series of the policy that has just been valued. */
  public static final class SeriesResult {
    public int first;
    public int last;
    public SeriesBuffer values = new SeriesBuffer();
  }

  private final KernelCompiler compiler;
  private final ValuationTask task;
  private final Session session;

  /** Serves compiled code, which may ask for what is not needed and so starts no pass. */
  private final Session fallback;

  private final KernelRunner runner;
  private final List<SeriesResult> seriesResults;
  private final List<SeriesBuffer> ownBuffers;

  public BatchValuer(KernelCompiler compiler, long maxSteps, Consumer<Diagnostic> warnings) {
    this.compiler = compiler;
    this.task = compiler.task();
    this.session = session(maxSteps, warnings);
    this.fallback = task.program().books().isEmpty() ? session : session(maxSteps, warnings);
    this.runner = new KernelRunner(task.program(), compiler.code, fallback, maxSteps);
    this.seriesResults = Stream.generate(SeriesResult::new).limit(task.series().size()).toList();
    this.ownBuffers = seriesResults.stream().map(result -> result.values).toList();
    useEngine(BookEngine.inForce().orElse(null));
  }

  private Session session(long maxSteps, Consumer<Diagnostic> warnings) {
    Session made = new Session(task.program(), warnings);
    made.allow(maxSteps);
    made.interpretOnly();
    made.expect(Stream.concat(task.scalars().stream(), task.series().stream()).toList());
    return made;
  }

  /** From now on, offers the reductions over books to this engine, or to none. */
  void useEngine(@Nullable BookEngine engine) {
    if (!task.program().books().isEmpty()) {
      session.useEngine(engine);
      fallback.useEngine(engine == null ? null : engine.withoutPasses());
      fallback.valueMany();
    }
  }

  /** The series of the policy that was valued last. */
  public List<SeriesResult> seriesResults() {
    return seriesResults;
  }

  /**
   * Values a batch that has passed {@link KernelCompiler#admit}, calling {@code done} after each
   * policy, failed or not.
   */
  public void value(Batch batch, IntConsumer done) {
    boolean compiled = runner.prepare(batch);
    // Series are handed over policy by policy, in order, so they are not interleaved.
    boolean inOrder = !seriesResults.isEmpty();
    boolean[] valued = new boolean[batch.size()];
    if (compiled && !inOrder) {
      runner.runAll(batch, (lane, policy) -> valued[policy] = keep(lane, batch, policy));
    }
    boolean interpreted = false;
    for (int policy = 0; policy < batch.size(); policy++) {
      if (batch.failure(policy) == null
          && !valued[policy]
          && !(compiled && inOrder && keep(runner.run(batch, policy), batch, policy))) {
        interpret(batch, policy, compiled);
        interpreted = true;
      }
      done.accept(policy);
    }
    if (interpreted && runner.lackedTotal()) {
      runner.forget();
    }
  }

  /** Takes the results of a policy from its kernel; false if it has none. */
  private boolean keep(@Nullable Kernel lane, Batch batch, int policy) {
    if (lane == null) {
      return false;
    }
    int scalars = task.scalars().size();
    double[] results = lane.results();
    for (int k = 0; k < seriesResults.size(); k++) {
      SeriesResult result = seriesResults.get(k);
      result.first = (int) results[scalars + 3 * k];
      result.last = (int) results[scalars + 3 * k + 1];
      result.values = lane.buffer(scalars + 3 * k + 2);
    }
    System.arraycopy(results, 0, batch.results, policy * scalars, scalars);
    for (int k = 0; k < scalars && batch.resultTexts.length > 0; k++) {
      if (task.scalars().get(k).type() == Type.Simple.TEXT) {
        batch.resultTexts[policy * scalars + k] = runner.text(results[k], batch, policy);
      }
    }
    return true;
  }

  private void interpret(Batch batch, int position, boolean bailedOut) {
    try {
      Policy policy = session.start(batch.given(position));
      int at = position * task.scalars().size();
      for (Formula scalar : task.scalars()) {
        Object value = policy.value(scalar);
        if (value instanceof String text) {
          batch.resultTexts[at++] = text;
        } else {
          batch.results[at++] = (Double) value + 0.0;
        }
      }
      for (int k = 0; k < seriesResults.size(); k++) {
        Formula series = task.series().get(k);
        Timeline timeline = requireNonNull(series.definition().timeline());
        SeriesResult result = seriesResults.get(k);
        result.first = policy.first(timeline);
        result.last = policy.last(timeline);
        result.values = ownBuffers.get(k);
        result.values.open(result.first, result.last);
        for (int t = result.first; t <= result.last; t++) {
          result.values.set(t, (Double) policy.value(series, t));
        }
      }
      if (bailedOut) {
        compiler.countBailout();
      }
    } catch (EvaluationException e) {
      batch.fail(position, PolicyFailure.of(e));
    }
  }
}
