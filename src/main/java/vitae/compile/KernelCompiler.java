package vitae.compile;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import vitae.compile.bytecode.CompiledPlan;
import vitae.compile.ir.InputProfile;
import vitae.compile.ir.Plan;
import vitae.compile.ir.StringPool;
import vitae.compile.ir.ValuationTask;
import vitae.eval.LargeStack;
import vitae.eval.Session;
import vitae.model.Formula;

/** Compiles a task, and recompiles when a policy falls outside the input profile. Thread-safe. */
public final class KernelCompiler {
  private static final String LEFT = "` is left to the interpreter: ";

  private final ValuationTask task;
  private final StringPool strings;
  private final Map<Formula, Object> settings;
  private final AtomicLong bailouts = new AtomicLong();
  private InputProfile profile;
  private @Nullable InputProfile planned;
  private @Nullable CompiledPlan compiled;
  private String obstacle;

  /** With {@code plain}, every policy goes to the interpreter. */
  public KernelCompiler(ValuationTask task, boolean plain) {
    this.task = task;
    this.strings = new StringPool(task.program());
    this.settings = new Session(task.program(), warning -> {}).settings();
    this.profile = InputProfile.narrowest(task.given().size());
    this.obstacle = plain ? "that was asked for" : "";
  }

  public ValuationTask task() {
    return task;
  }

  StringPool strings() {
    return strings;
  }

  /** Encodes a batch's texts as numbers, and widens the input profile to cover the batch. */
  public void admit(Batch batch) {
    int width = task.given().size();
    for (int at = 0; at < batch.texts.length; at++) {
      String text = batch.texts[at];
      if (text != null) {
        int first = at - at % width;
        while (!text.equals(batch.texts[first])) {
          first++;
        }
        int code = strings.admit(text);
        batch.inputs[at] = code >= 0 ? code : strings.size() + first % width;
      }
    }
    synchronized (strings) {
      profile = profile.fitting(batch.inputs, batch.size());
    }
  }

  /** Code that fits every batch admitted so far, or null if there can be none. */
  synchronized @Nullable CompiledPlan compiled() {
    InputProfile wanted;
    synchronized (strings) {
      wanted = profile;
    }
    if (obstacle.isEmpty() && !wanted.equals(planned)) {
      compiled =
          LargeStack.call(
                  () ->
                      Plan.of(task, wanted, strings, settings, reason -> obstacle = reason)
                          .flatMap(CompiledPlan::of))
              .orElse(null);
      planned = wanted;
      obstacle =
          compiled == null && obstacle.isEmpty() ? "it is too large for one JVM class" : obstacle;
    }
    return compiled;
  }

  void countBailout() {
    bailouts.incrementAndGet();
  }

  /** How many policies compiled code bailed out on, though the interpreter could value them. */
  public long bailouts() {
    return bailouts.get();
  }

  /** What is left to the interpreter, and why: a line for each formula. */
  public synchronized List<String> interpretedFormulas() {
    CompiledPlan code = compiled();
    if (code == null) {
      return List.of("`" + task.program().scope().name() + LEFT + obstacle);
    }
    List<String> lines = new ArrayList<>();
    code.plan()
        .interpreted()
        .forEach(
            (formula, reason) ->
                lines.add(formula.span() + ": `" + formula.name() + LEFT + reason));
    return lines;
  }
}
