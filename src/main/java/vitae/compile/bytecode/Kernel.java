package vitae.compile.bytecode;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import vitae.compile.ir.Recurrence;
import vitae.compile.ir.TrialBody;
import vitae.eval.Roots;
import vitae.life.LifeException;
import vitae.life.Quadrature;

/**
 * A compiled plan with its buffers, which values one policy at a time: {@link #begin}, and then
 * {@link #finish}. For one thread; each plan is a generated subclass.
 */
public abstract class Kernel {
  /** A trial value has no result, so the plain evaluator must do the search. */
  private static final class Spoilt extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spoilt() {
      super(null, null, false, false);
    }
  }

  final long[] tables;
  final MemoTable[] answers;
  final double[] held;
  final double[][] imports;
  final SeriesBuffer[] buffers;
  final double[] results;
  private final CompiledPlan compiled;
  private final ThreadMemo memory;
  private long steps;

  /** For each search, whether it has seen a rival answer and left a policy to the interpreter. */
  private final boolean[] referred;

  /** The inputs of the policy being valued start at {@code from}. */
  double[] inputs = new double[0];

  int from;

  Kernel(CompiledPlan compiled, ThreadMemo memory) {
    this.compiled = compiled;
    this.memory = memory;
    KernelResources fittings = compiled.fittings();
    tables = memory.tables;
    answers = memory.answers;
    results = new double[compiled.plan().results().size()];
    held = new double[3 * fittings.held().size()];
    Arrays.fill(held, Double.NaN);
    imports =
        fittings.searches().stream()
            .map(term -> new double[term.operands().size()])
            .toArray(double[][]::new);
    referred = new boolean[imports.length];
    buffers =
        Stream.generate(SeriesBuffer::new)
            .limit(compiled.plan().recurrences())
            .toArray(SeriesBuffer[]::new);
  }

  /** A second kernel for the same thread, to run {@link #abreast} of this one. */
  public final Kernel partner() {
    return compiled.kernel(memory);
  }

  /**
   * Starts on the policy whose inputs start at {@code from}.
   *
   * @param mostSteps the most steps of loops that it may take
   * @return false if the policy must go to the plain evaluator
   */
  public final boolean begin(double[] inputs, int from, long mostSteps) {
    steps = mostSteps;
    this.inputs = inputs;
    this.from = from;
    return before() == 1;
  }

  /**
   * Takes steps of two policies that have begun, turn about. A step must wait for the results of
   * the one before, and the processor fills that time with the other policy's. Only for a plan that
   * {@link CompiledPlan#pairs}.
   *
   * @return whether it is this kernel, and not its partner, that must now finish by itself
   */
  public abstract boolean abreast(Kernel partner);

  /** Fills in the {@link #results}; false if the policy must go to the plain evaluator. */
  public final boolean finish() {
    if (after() != 1) {
      return false;
    }
    for (int k = 0; k < results.length; k++) {
      results[k] += 0.0;
      if (!RuntimeOperations.finite(results[k])) {
        return false;
      }
    }
    return true;
  }

  /** The values of {@link Plan#results}, until the next policy. */
  public final double[] results() {
    return results;
  }

  /** The values of the series whose column is this result. */
  public final SeriesBuffer buffer(int result) {
    return buffers[((Recurrence) compiled.plan().results().get(result).detail()).number()];
  }

  /** All that comes before the first step that can be taken abreast; 1 unless there is a fault. */
  abstract double before();

  /** The rest; 1 if the policy is valid. */
  abstract double after();

  /** The body of a search at one value of its unknown. */
  abstract double trial(int search, double x);

  /** Whether a loop over these steps is within the limit. */
  final boolean spend(int low, int high) {
    steps -= 2L * Math.max(1, high - low);
    return steps > 0;
  }

  /** Puts the operands and the result of {@link ThreadMemo#operate} in {@link #held}. */
  final void hold(int at, int operator, double x, double y) {
    held[at] = x;
    held[at + 1] = y;
    held[at + 2] = memory.operate(operator, x, y);
  }

  /**
   * The answer of a {@code solve}, or NaN to leave the policy to the interpreter. That is done if a
   * trial with no result might have hidden the answer, and until a rival answer has been reported.
   */
  private double solve(int number, Roots roots, double low, double high) {
    Roots.Answer answer = roots.find(x -> evaluate(number, x), low, high);
    if (answer.hasRival()
        && !(referred[number] && memory.workshop.hasWarnedOfRival(roots.span()))) {
      referred[number] = true;
      return Double.NaN;
    }
    return answer.skipped() ? Double.NaN : answer.value();
  }

  /** One trial of a search, which is NaN if it has no result. */
  private double evaluate(int number, double x) {
    double y = spend(0, 2) ? trial(number, x) : Double.NaN;
    if (steps <= 0) {
      throw new Spoilt();
    }
    return RuntimeOperations.finite(y) ? y + 0.0 : Double.NaN;
  }

  /** Runs a search whose operands are in {@link #imports}. */
  final double search(int number) {
    Roots roots = ((TrialBody) compiled.fittings().searches().get(number).detail()).roots();
    double low = imports[number][0];
    double high = imports[number][1];
    DoubleUnaryOperator f =
        x -> {
          double y = evaluate(number, x);
          if (Double.isNaN(y)) {
            throw new Spoilt();
          }
          return y;
        };
    try {
      if (roots != null) {
        return low <= high ? solve(number, roots, low + 0.0, high + 0.0) : Double.NaN;
      }
      return Math.abs(high - low) < 1e6 ? Quadrature.integrate(f, low, high) : Double.NaN;
    } catch (Spoilt | LifeException e) {
      return Double.NaN;
    }
  }
}
