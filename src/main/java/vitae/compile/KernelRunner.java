package vitae.compile;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.bytecode.Interleaver;
import vitae.compile.bytecode.Kernel;
import vitae.compile.ir.InterpreterFallback;
import vitae.compile.ir.StringPool;
import vitae.eval.Session;
import vitae.model.Program;

/** Runs compiled code on the policies of batches, and keeps its memo tables. For one thread. */
final class KernelRunner {
  private final Program program;
  private final SpecialisedCode code;
  private final Session session;
  private final long maxSteps;
  private StringPool strings;
  private InterpreterFallback fallback;
  private @Nullable CompiledPlan compiled;
  private @Nullable Kernel kernel;

  /**
   * The fallback's count of bailouts for a second root when the kernel was made. After another, a
   * memo table may hold an error in place of the root, so the kernel is made afresh.
   */
  private int rivalBailouts;

  /** {@code session} evaluates what compiled code leaves to the interpreter. */
  KernelRunner(Program program, SpecialisedCode code, Session session, long maxSteps) {
    this.program = program;
    this.code = code;
    this.session = session;
    this.maxSteps = maxSteps;
    this.strings = code.strings.forThread();
    this.fallback = new InterpreterFallback(program, session, strings);
  }

  /** Readies the code for a batch that has been admitted; false if there is none for it. */
  boolean prepare(Batch batch) {
    if (!strings.numberAll(batch.texts, batch.inputs)) {
      forget();
      if (!strings.numberAll(batch.texts, batch.inputs)) {
        return false;
      }
    }
    CompiledPlan latest = code.compiled();
    if (!Objects.equals(latest, compiled) || rivalBailouts != fallback.rivalBailouts()) {
      rivalBailouts = fallback.rivalBailouts();
      compiled = latest;
      kernel = latest == null ? null : latest.kernel(fallback);
    }
    return kernel != null;
  }

  /** Whether the memo tables hold an error in place of a total that was not known at the time. */
  boolean lackedTotal() {
    return fallback.lackedTotal();
  }

  /** Has the next batch start with empty memo tables. */
  void forget() {
    strings = code.strings.forThread();
    fallback = new InterpreterFallback(program, session, strings);
    compiled = null;
    kernel = null;
  }

  /** The kernel that holds the results of a policy; null if it must go to the interpreter. */
  @Nullable Kernel run(Batch batch, int policy) {
    Kernel lane = requireNonNull(kernel);
    return lane.begin(batch.inputs, policy * batch.width, maxSteps) && lane.finish() ? lane : null;
  }

  /** Runs every policy that has not failed, and hands over those that get results, in any order. */
  void runAll(Batch batch, ObjIntConsumer<Kernel> finished) {
    new Interleaver(requireNonNull(kernel), batch.inputs, batch.width, maxSteps, finished)
        .run(batch.size(), policy -> batch.failure(policy) == null);
  }

  /** The text that a result of a policy stands for. */
  String text(double result, Batch batch, int policy) {
    int input = (int) result - strings.size();
    return input < 0 || strings.needsEveryText()
        ? strings.text((int) result)
        : requireNonNull(batch.texts[policy * batch.width + input]);
  }
}
