package vitae.compile.bytecode;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.FallbackCall;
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
  /** Abandons a search whose trial failed or ran out of steps. The interpreter then does it. */
  private static final class Bailout extends RuntimeException {
    private static final long serialVersionUID = 1;

    Bailout() {
      super(null, null, false, false);
    }
  }

  /**
   * After so many more misses than hits, as on random draws, an operation is not looked up again.
   */
  private static final int MOST_MISSES = 100_000;

  final long[] tables;
  final MemoTable[] callTables;
  final double[] cached;
  final double[][] searchOperands;
  final SeriesBuffer[] buffers;
  final RecursionTable[] recursions;
  final double[] results;
  private final CompiledPlan compiled;
  private final ThreadMemo memo;
  private Kernel[] lanes = {};
  private long steps;
  private @Nullable LongSupplier moreSteps;

  /** For each inline cache, by how many its misses in the memo table have outrun its hits. */
  private final int[] misses;

  /** The inputs of the policy being valued start at {@code from}. */
  double[] inputs = new double[0];

  int from;

  Kernel(CompiledPlan compiled, ThreadMemo memo) {
    this.compiled = compiled;
    this.memo = memo;
    KernelResources resources = compiled.resources();
    tables = memo.tables;
    callTables = memo.callTables;
    results = new double[compiled.plan().results().size()];
    cached = new double[3 * resources.cached().size()];
    Arrays.fill(cached, Double.NaN);
    misses = new int[resources.cached().size()];
    searchOperands =
        resources.searches().stream()
            .map(node -> new double[node.operands().size()])
            .toArray(double[][]::new);

    recursions = new RecursionTable[resources.groups().size()];
    Arrays.setAll(recursions, k -> new RecursionTable(this, k, resources.groups().get(k)));
    buffers =
        Stream.generate(SeriesBuffer::new)
            .limit(compiled.plan().recurrences())
            .toArray(SeriesBuffer[]::new);
  }

  /** This kernel and others on the same memo tables, as many as {@link #runInterleaved} takes. */
  final Kernel[] lanes() {
    if (lanes.length == 0) {
      lanes = new Kernel[compiled.lanes()];
      Arrays.setAll(lanes, lane -> lane == 0 ? this : compiled.kernel(memo));
    }
    return lanes;
  }

  /**
   * Starts on the policy whose inputs start at {@code from}.
   *
   * @param maxSteps the most steps of loops that it may take
   * @return false if the policy must go to the interpreter
   */
  public final boolean begin(double[] inputs, int from, long maxSteps) {
    steps = maxSteps;
    this.inputs = inputs;
    this.from = from;
    return prologue() == 1;
  }

  /** Values a plan that has no inputs, asking for steps as it needs them; false on an error. */
  public final boolean runAlone(LongSupplier allowance) {
    moreSteps = allowance;
    return begin(inputs, 0, 0) && finish();
  }

  /** How many steps a policy takes in the loop that can be interleaved; 0 if that is not known. */
  final int length(double[] inputs, int from) {
    this.inputs = inputs;
    this.from = from;
    return Math.max(0, (int) steps());
  }

  /** The body of {@link #length}, which works out only the bounds of the loop. */
  abstract double steps();

  /**
   * Takes a begun policy past its {@link EarlyConditions}, to the start of a {@link
   * LoopEmitter#stride}.
   *
   * @return false if it cannot be interleaved, and must now {@link #finish}
   */
  abstract boolean align();

  /**
   * Runs the loops of aligned policies in alternate steps, until one has ended. Each step depends
   * on the one before, so the processor overlaps the chains. {@link #finish} takes any steps left.
   *
   * @param lanes the kernels, of which this is the first
   */
  abstract void runInterleaved(Kernel[] lanes);

  /** Fills in the {@link #results}; false if the policy must go to the interpreter. */
  public final boolean finish() {
    if (epilogue() != 1) {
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

  /** The values of the recurrence with this number, if the plan has its column. */
  public final SeriesBuffer recurrence(int number) {
    return buffers[number];
  }

  /** The code before the loop that can be interleaved. Returns 1 unless there is an error. */
  abstract double prologue();

  /**
   * The remaining steps of that loop and all the code after it. Returns 1 if the policy is valid.
   */
  abstract double epilogue();

  /** The body of a search at one value of its unknown. */
  abstract double trial(int search, double x);

  /** The body of a recursive formula, for the current call of its {@link RecursionTable}. */
  abstract double member(int group, int member);

  /** Charges a loop to the policy's step limit; false if that is used up. */
  final boolean chargeSteps(int low, int high) {
    steps -= 2L * Math.max(1, high - low);
    return steps > 0 || obtainSteps();
  }

  private boolean obtainSteps() {
    while (steps <= 0 && moreSteps != null) {
      steps += moreSteps.getAsLong();
    }
    return steps > 0;
  }

  /** Puts the operands and the result of {@link ThreadMemo#operate} in {@link #cached}. */
  final void cache(int at, int operator, double x, double y) {
    cached[at] = x;
    cached[at + 1] = y;
    if (misses[at / 3] > MOST_MISSES) {
      cached[at + 2] = ThreadMemo.compute(operator, x, y);
      return;
    }
    int before = memo.computed;
    cached[at + 2] = memo.operate(operator, x, y);
    misses[at / 3] = memo.computed == before ? Math.max(0, misses[at / 3] - 1) : misses[at / 3] + 1;
  }

  /**
   * The root of a {@code solve}, or NaN to bail out: when a failed trial might have hidden the
   * root, or when there is a second root that the interpreter has yet to warn of.
   */
  private double solve(int number, Roots roots, double low, double high) {
    Roots.Answer answer = roots.find(x -> evaluate(number, x), low, high);
    if (answer.hasRival() && memo.fallback.mustWarnOfRival(roots.span())) {
      return Double.NaN;
    }
    return answer.skipped() ? Double.NaN : answer.value();
  }

  /** An integral that has jumps is costly, and is remembered by the arguments of their call. */
  private double integrate(DoubleUnaryOperator f, @Nullable FallbackCall jumps, double[] operands) {
    if (jumps == null) {
      return Quadrature.integrate(f, operands[0], operands[1]);
    }
    MemoTable table = callTables[jumps.number()];
    System.arraycopy(operands, operands.length - jumps.arity(), table.arguments, 0, jumps.arity());
    return table.get(
        numbers -> memo.fallback.integrate(jumps, numbers, f, operands[0], operands[1]));
  }

  /** One trial of a search, which is NaN if it has no result. */
  private double evaluate(int number, double x) {
    double y = chargeSteps(0, 2) ? trial(number, x) : Double.NaN;
    if (steps <= 0) {
      throw new Bailout();
    }
    return RuntimeOperations.finite(y) ? y + 0.0 : Double.NaN;
  }

  /** Runs a {@code solve} or {@code integral} whose operands are in {@link #searchOperands}. */
  final double search(int number) {
    TrialBody body = (TrialBody) compiled.resources().searches().get(number).detail();
    Roots roots = body.roots();
    double low = searchOperands[number][0];
    double high = searchOperands[number][1];
    DoubleUnaryOperator f =
        x -> {
          double y = evaluate(number, x);
          if (Double.isNaN(y)) {
            throw new Bailout();
          }
          return y;
        };
    try {
      if (roots != null) {
        return low <= high ? solve(number, roots, low + 0.0, high + 0.0) : Double.NaN;
      }
      return Math.abs(high - low) < 1e6
          ? integrate(f, body.jumps(), searchOperands[number])
          : Double.NaN;
    } catch (Bailout | LifeException e) {
      return Double.NaN;
    }
  }
}
