package vitae.compile;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import vitae.compile.ir.Plan;
import vitae.compile.ir.StringPool;
import vitae.compile.ir.ValuationTask;
import vitae.eval.Session;
import vitae.model.Formula;

/** Compiles a task, and recompiles when a policy falls outside the input profile. Thread-safe. */
public final class KernelCompiler {
  final SpecialisedCode code;
  private final ValuationTask task;
  private final AtomicLong bailouts = new AtomicLong();

  /** With {@code plain}, every policy goes to the interpreter. */
  public KernelCompiler(ValuationTask task, boolean plain) {
    StringPool strings = new StringPool(task.program());
    Map<Formula, Object> settings = new Session(task.program(), warning -> {}).settings();
    this.task = task;
    this.code =
        new SpecialisedCode(
            strings,
            task.given(),
            0,
            (profile, reasons) -> {
              if (plain) {
                reasons.accept("that was asked for");
                return Optional.empty();
              }
              return Plan.of(task, profile, strings, settings, reasons);
            });
  }

  public ValuationTask task() {
    return task;
  }

  /** Encodes a batch's texts as numbers, and widens the input profile to cover the batch. */
  public void admit(Batch batch) {
    code.admit(batch);
  }

  void countBailout() {
    bailouts.incrementAndGet();
  }

  /** How many policies compiled code bailed out on, though the interpreter could value them. */
  public long bailouts() {
    return bailouts.get();
  }

  /** What is left to the interpreter, and why: a line for each formula. */
  public List<String> interpretedFormulas() {
    return code.interpretedFormulas(task.program().scope().name());
  }
}
