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
import vitae.eval.LargeStackPool;
import vitae.model.Type;
import vitae.source.Diagnostic;

/**
 * Values one policy at a time, for any number of threads and whatever their stacks.
 *
 * <p>Compiled code runs on the caller's thread. Planning, work with a time limit, and products that
 * lean on the plain evaluator go to the {@link LargeStackPool}.
 */
public final class Quoter {
  /** The time limit that is none. */
  public static final long UNTIMED = Long.MAX_VALUE;

  /** The values of a series from step {@code first} on. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never changed.
  public record Course(int first, double[] values) {}

  /** A batch of one policy that has been valued, and its series; there are none if it failed. */
  public record Valued(Batch batch, List<Course> courses) {}

  /** An engine that is planned for one shape before it is shared, and its idle valuers. */
  private final class Lane {
    final KernelCompiler engine = new KernelCompiler(task, false);
    final Deque<BatchValuer> idle = new ConcurrentLinkedDeque<>();
    final InputProfile shape;

    /** Whether it has valued a policy, and is thought to need no deep stack. */
    volatile boolean shallow;

    volatile boolean deep;

    Lane(InputProfile shape) {
      this.shape = shape;
      Batch widest = new Batch(task, 2);
      widest.add();
      widest.add();
      int texts = engine.vocabulary().size() + task.given().size();
      for (int k = 0; k < task.given().size(); k++) {
        double largest =
            task.given().get(k).type() == Type.Simple.TEXT ? texts : shape.largest().get(k);
        widest.set(0, k, largest);
        if (!shape.blank().get(k)) {
          widest.set(1, k, largest);
        }
      }
      engine.admit(widest);
      deep = !engine.plain().isEmpty();
    }

    boolean fits(Batch batch) {
      return shape.fitting(batch.inputs, 1).equals(shape);
    }

    /** A valuer that is stopped part of the way is not used again. */
    Valued value(Batch batch) {
      BatchValuer valuer = idle.poll();
      if (valuer == null) {
        valuer = new BatchValuer(engine, mostSteps, warnings);
      }
      valuer.value(batch, policy -> {});
      List<Course> courses = new ArrayList<>();
      if (batch.failure(0) == null) {
        for (BatchValuer.SeriesResult strand : valuer.seriesResults()) {
          double[] values = new double[Math.max(0, strand.last - strand.first + 1)];
          strand.values.addTo(values, 0, strand.first, strand.last);
          courses.add(new Course(strand.first, values));
        }
      }
      if (!ranOutOfRoom(batch)) {
        idle.push(valuer);
      }
      return new Valued(batch, courses);
    }
  }

  private final ValuationTask task;
  private final long mostSteps;
  private final Consumer<Diagnostic> warnings;
  private volatile @Nullable Lane latest;

  /** {@code warnings} is called from any thread. */
  public Quoter(ValuationTask task, long mostSteps, Consumer<Diagnostic> warnings) {
    this.task = task;
    this.mostSteps = mostSteps;
    this.warnings = warnings;
  }

  /**
   * Values a batch of one policy, which is not to be read afterwards.
   *
   * @param nanoseconds the time that it may take, planning apart
   * @return absent if the time ran out
   * @throws CancellationException if the thread is interrupted
   */
  public Optional<Valued> value(Batch batch, long nanoseconds) {
    Lane known = latest;
    Lane lane =
        known != null && known.fits(batch) ? known : LargeStackPool.call(() -> widen(batch));
    if (lane.shallow && nanoseconds == UNTIMED) {
      Valued valued = onThisStack(lane, batch);
      if (valued != null) {
        return Optional.of(valued);
      }
      lane.deep = true;
    }
    // The first policy comes this way, so that classes are initialised with stack to spare.
    Batch fresh = inputsOf(batch);
    lane.engine.admit(fresh);
    Optional<Valued> valued = LargeStackPool.call(() -> lane.value(fresh), nanoseconds);
    lane.shallow = !lane.deep;
    return valued;
  }

  /** Null if the stack may have been too small. */
  private static @Nullable Valued onThisStack(Lane lane, Batch batch) {
    lane.engine.admit(batch);
    try {
      Valued valued = lane.value(batch);
      return ranOutOfRoom(batch) ? null : valued;
    } catch (StackOverflowError e) {
      return null;
    }
  }

  /** The plain evaluator reports a full stack as a failure of the policy. */
  private static boolean ranOutOfRoom(Batch batch) {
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

  private synchronized Lane widen(Batch batch) {
    Lane lane = latest;
    if (lane == null || !lane.fits(batch)) {
      InputProfile shape = lane == null ? InputProfile.narrowest(task.given().size()) : lane.shape;
      lane = new Lane(shape.fitting(batch.inputs, 1));
      latest = lane;
    }
    return lane;
  }
}
