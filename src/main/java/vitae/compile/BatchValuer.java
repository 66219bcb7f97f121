package vitae.compile;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.bytecode.Interleaver;
import vitae.compile.bytecode.Kernel;
import vitae.compile.bytecode.SeriesBuffer;
import vitae.compile.ir.InterpreterFallback;
import vitae.compile.ir.ValuationTask;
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
  private final InterpreterFallback fallback;
  private final long maxSteps;
  private final List<SeriesResult> seriesResults;
  private final List<SeriesBuffer> ownBuffers;
  private @Nullable CompiledPlan compiled;
  private @Nullable Kernel kernel;
  private @Nullable Interleaver partner;

  public BatchValuer(KernelCompiler compiler, long maxSteps, Consumer<Diagnostic> warnings) {
    this.compiler = compiler;
    this.task = compiler.task();
    this.maxSteps = maxSteps;
    this.session = new Session(task.program(), warnings);
    session.allow(maxSteps);
    session.interpretOnly();
    this.fallback = new InterpreterFallback(task.program(), session, compiler.strings());
    this.seriesResults = Stream.generate(SeriesResult::new).limit(task.series().size()).toList();
    this.ownBuffers = seriesResults.stream().map(result -> result.values).toList();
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
    CompiledPlan latest = compiler.compiled();
    if (!Objects.equals(latest, compiled)) {
      compiled = latest;
      kernel = latest == null ? null : latest.kernel(fallback);
      partner = null;
    }
    // Series are handed over policy by policy, in order, so they are not valued in pairs.
    boolean[] valued =
        kernel != null && seriesResults.isEmpty() && batch.size() > 1
            ? valueInterleaved(kernel, batch)
            : null;
    for (int policy = 0; policy < batch.size(); policy++) {
      if (batch.failure(policy) == null
          && !(valued != null ? valued[policy] : valueCompiled(batch, policy))) {
        interpret(batch, policy);
      }
      done.accept(policy);
    }
  }

  private boolean valueCompiled(Batch batch, int policy) {
    return kernel != null
        && begin(kernel, batch, policy)
        && kernel.finish()
        && finish(kernel, batch, policy);
  }

  /** Runs two policies at a time, replacing each as it ends. Returns which policies got results. */
  private boolean[] valueInterleaved(Kernel first, Batch batch) {
    partner = partner == null ? new Interleaver(first) : partner;
    boolean[] valued = new boolean[batch.size()];
    ObjIntConsumer<Kernel> f = (lane, policy) -> valued[policy] = finish(lane, batch, policy);
    for (int policy = 0; policy < batch.size(); policy++) {
      if (batch.failure(policy) == null) {
        partner.add(policy, batch.inputs, policy * task.given().size(), maxSteps, f);
      }
    }
    partner.drain(f);
    return valued;
  }

  private boolean begin(Kernel lane, Batch batch, int policy) {
    return lane.begin(batch.inputs, policy * task.given().size(), maxSteps);
  }

  private boolean finish(Kernel lane, Batch batch, int policy) {
    int width = task.given().size();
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
        int input = (int) results[k] - compiler.strings().size();
        batch.resultTexts[policy * scalars + k] =
            input < 0
                ? compiler.strings().text((int) results[k])
                : batch.texts[policy * width + input];
      }
    }
    return true;
  }

  private void interpret(Batch batch, int position) {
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
      if (kernel != null) {
        compiler.countBailout();
      }
    } catch (EvaluationException e) {
      batch.fail(position, PolicyFailure.of(e));
    }
  }
}
