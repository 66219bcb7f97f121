package vitae.compile;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.Kernel;
import vitae.compile.bytecode.SeriesBuffer;
import vitae.compile.ir.TermPlanner;
import vitae.eval.Limits;
import vitae.eval.Session;
import vitae.model.Node;
import vitae.model.Type;

/** Runs the code of a {@link TermCompiler} on batches. For one thread. */
public final class TermValuer {
  /** What the policy in hand adds to one reduction. */
  public final class TermResult {
    /** The policy's keys; null if the interpreter must work out the whole term. */
    public @Nullable List<Object> keys;

    /** False if the filter leaves the policy out at every step. */
    public boolean taken;

    /** The value at each step, or at 0. The interpreter must give any that is huge or NaN. */
    public SeriesBuffer values;

    /** The filter at each step, if it depends on the step; not finite where it fails. */
    public @Nullable SeriesBuffer filter;

    private final SeriesBuffer single = new SeriesBuffer();

    /** Where its results start, and which of its keys are text. */
    private final int start;

    private final boolean[] textKeys;

    private TermResult(Node.Aggregate node, int start) {
      this.start = start;
      this.textKeys = new boolean[node.matches().size()];
      for (int k = 0; k < textKeys.length; k++) {
        textKeys[k] = node.matches().get(k).key().type() == Type.Simple.TEXT;
      }
      single.open(0, 0);
      values = single;
    }

    private int afterKeys() {
      return start + textKeys.length;
    }

    /** The text that a value stands for, if the body is text. */
    public String text(double value) {
      return runner.text(value, batch(), policy);
    }
  }

  private final TermCompiler compiler;
  private final KernelRunner runner;
  private final TermResult[] results;
  private @Nullable Batch batch;
  private int policy;

  /** {@code session} evaluates what compiled code leaves to the interpreter. */
  public TermValuer(TermCompiler compiler, Session session) {
    this.compiler = compiler;
    this.runner =
        new KernelRunner(compiler.program, compiler.code, session, Limits.inForce().steps());
    this.results = new TermResult[compiler.terms.size()];
    for (int k = 0, start = 1; k < results.length; k++) {
      results[k] = new TermResult(compiler.terms.get(k).node(), start);
      start = results[k].afterKeys() + TermPlanner.RESULTS_AFTER_KEYS;
    }
  }

  public TermResult result(int term) {
    return results[term];
  }

  /**
   * Values a batch, which is not changed, and calls {@code done} for each policy that gets results,
   * in any order.
   */
  public void value(Batch policies, double[] parameters, IntConsumer done) {
    if (prepare(policies, parameters)) {
      runner.runAll(
          batch(),
          (lane, position) -> {
            if (read(lane, position)) {
              done.accept(position);
            }
          });
    }
  }

  /** Runs the code on each policy in turn for its warnings, and calls {@code done} after each. */
  public void runInOrder(Batch policies, double[] parameters, IntConsumer done) {
    boolean ready = prepare(policies, parameters);
    for (int position = 0; ready && position < policies.size(); position++) {
      if (policies.failure(position) == null) {
        runner.run(batch(), position);
        done.accept(position);
      }
    }
  }

  private boolean prepare(Batch policies, double[] parameters) {
    Batch widened = policies.widened(parameters);
    batch = widened;
    compiler.code.admit(widened);
    return runner.prepare(widened);
  }

  private Batch batch() {
    return requireNonNull(batch);
  }

  /** False if the policy is outside its ranges or requirements. */
  private boolean read(Kernel lane, int position) {
    double[] numbers = lane.results();
    policy = position;
    TermResult before = null;
    for (TermResult result : results) {
      int at = result.afterKeys();
      double taken = numbers[at + TermPlanner.TAKEN];
      result.keys = taken == TermPlanner.FAILED ? null : keys(result, before, numbers);
      result.taken = taken != 0;
      int values = (int) numbers[at + TermPlanner.VALUES];
      int filter = (int) numbers[at + TermPlanner.FILTER];
      result.single.set(0, numbers[at + TermPlanner.VALUE]);
      result.values = values < 0 ? result.single : lane.recurrence(values);
      result.filter = filter < 0 ? null : lane.recurrence(filter);
      before = result;
    }
    return numbers[0] != 0;
  }

  /** Null if one cannot be worked out. Terms often have the keys of the term before. */
  private @Nullable List<Object> keys(
      TermResult result, @Nullable TermResult before, double[] numbers) {
    if (result.textKeys.length == 0) {
      return List.of();
    } else if (before != null
        && before.keys != null
        && Arrays.equals(before.textKeys, result.textKeys)
        && Arrays.equals(
            numbers, before.start, before.afterKeys(), numbers, result.start, result.afterKeys())) {
      return before.keys;
    }
    List<Object> keys = new ArrayList<>(result.textKeys.length);
    for (int k = 0; k < result.textKeys.length; k++) {
      double key = numbers[result.start + k];
      if (key == TermPlanner.FAILED) {
        return null;
      }
      keys.add(result.textKeys[k] ? result.text(key) : Double.valueOf(key));
    }
    return keys;
  }
}
