package vitae.compile;

import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.InputProfile;
import vitae.compile.ir.ValuationTask;
import vitae.eval.BookEngine;
import vitae.eval.LargeStackPool;
import vitae.eval.Limits;
import vitae.model.Type;
import vitae.source.Diagnostic;

/**
 * Values one policy at a time, for any number of threads and whatever their stack sizes.
 *
 * <p>Compiled code runs on the caller's thread. Compilation, work with a time limit, and products
 * that need the interpreter go to the {@link LargeStackPool}.
 */
public final class Quoter {
  /** No time limit. */
  public static final long UNTIMED = Long.MAX_VALUE;

  /** The values of a series from step {@code first} on. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  public record SeriesValues(int first, double[] values) {}

  /** A batch of one policy that has been valued, and its series; there are none if it failed. */
  public record Valued(Batch batch, List<SeriesValues> series) {}

  /** The code for one input profile, compiled before it is shared, and its idle valuers. */
  private final class Specialisation {
    final KernelCompiler compiler = new KernelCompiler(task, false);
    final Deque<BatchValuer> idle = new ConcurrentLinkedDeque<>();
    final InputProfile profile;

    /** Whether it has valued a policy, and is thought to need no deep stack. */
    volatile boolean shallow;

    volatile boolean deep;

    Specialisation(InputProfile profile) {
      this.profile = profile;
      Batch widest = new Batch(task, 2);
      widest.add();
      widest.add();
      int texts = compiler.code.strings.size() + task.given().size();
      for (int k = 0; k < task.given().size(); k++) {
        double largest =
            task.given().get(k).type() == Type.Simple.TEXT ? texts : profile.largest().get(k);
        widest.set(0, k, largest);
        if (!profile.blank().get(k)) {
          widest.set(1, k, largest);
        }
      }
      compiler.admit(widest);
      deep = !compiler.interpretedFormulas().isEmpty();
    }

    boolean fits(Batch batch) {
      return profile.fitting(batch.inputs, 1).equals(profile);
    }

    /** A valuer that is interrupted or runs out of stack is discarded. */
    Valued value(Batch batch) {
      BatchValuer valuer = idle.poll();
      if (valuer == null) {
        valuer = Limits.API.during(() -> new BatchValuer(compiler, maxSteps, warnings));
        valuer.useEngine(engine);
      }
      valuer.value(batch, policy -> {});
      List<SeriesValues> series = new ArrayList<>();
      if (batch.failure(0) == null) {
        for (BatchValuer.SeriesResult result : valuer.seriesResults()) {
          double[] values = new double[Math.max(0, result.last - result.first + 1)];
          result.values.addTo(values, 0, result.first, result.last);
          series.add(new SeriesValues(result.first, values));
        }
      }
      if (!ranOutOfStack(batch)) {
        idle.push(valuer);
      }
      return new Valued(batch, series);
    }
  }

  private final ValuationTask task;
  private final long maxSteps;
  private final Consumer<Diagnostic> warnings;
  private final BookEngine engine;
  private volatile @Nullable Specialisation latest;

  /** {@code warnings} is called from any thread. */
  public Quoter(
      ValuationTask task, long maxSteps, BookEngine engine, Consumer<Diagnostic> warnings) {
    this.engine = engine;
    this.task = task;
    this.maxSteps = maxSteps;
    this.warnings = warnings;
  }

  /**
   * Values a batch of one policy, which is not to be read afterwards.
   *
   * @param nanoseconds the time limit, which excludes compilation
   * @return absent if the time ran out
   * @throws CancellationException if the thread is interrupted
   */
  public Optional<Valued> value(Batch batch, long nanoseconds) {
    Specialisation known = latest;
    Specialisation code =
        known != null && known.fits(batch) ? known : LargeStackPool.call(() -> widen(batch));
    if (code.shallow && nanoseconds == UNTIMED) {
      Valued valued = valueOnCallerStack(code, batch);
      if (valued != null) {
        return Optional.of(valued);
      }
      code.deep = true;
    }
    // The first policy comes this way, so that classes are initialised with stack to spare.
    Batch fresh = inputsOf(batch);
    code.compiler.admit(fresh);
    Optional<Valued> valued = LargeStackPool.call(() -> code.value(fresh), nanoseconds);
    code.shallow = !code.deep;
    return valued;
  }

  /** Whether a batch of one policy can be valued without generating code. */
  public boolean hasCodeFor(Batch batch) {
    Specialisation known = latest;
    return known != null && known.fits(batch);
  }

  /** Generates the code for a batch of one policy, unless there is some. */
  public void compileFor(Batch batch) {
    LargeStackPool.call(() -> widen(batch));
  }

  /** Null if the stack may have been too small. */
  private static @Nullable Valued valueOnCallerStack(Specialisation code, Batch batch) {
    code.compiler.admit(batch);
    try {
      Valued valued = code.value(batch);
      return ranOutOfStack(batch) ? null : valued;
    } catch (StackOverflowError e) {
      return null;
    }
  }

  /** The interpreter reports a full stack as a failure of the policy. */
  private static boolean ranOutOfStack(Batch batch) {
    PolicyFailure failure = batch.failure(0);
    return failure != null && failure.exhausted();
  }

  private Batch inputsOf(Batch batch) {
    Batch fresh = new Batch(task, 1);
    fresh.add();
    System.arraycopy(batch.inputs, 0, fresh.inputs, 0, batch.inputs.length);
    System.arraycopy(batch.texts, 0, fresh.texts, 0, batch.texts.length);
    return fresh;
  }

  private synchronized Specialisation widen(Batch batch) {
    Specialisation code = latest;
    if (code == null || !code.fits(batch)) {
      InputProfile profile =
          code == null ? InputProfile.narrowest(task.given().size()) : code.profile;
      code = new Specialisation(profile.fitting(batch.inputs, 1));
      latest = code;
    }
    return code;
  }
}
