package vitae.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.eval.CompiledTier.Request;
import vitae.eval.CompiledTier.Wanted;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.source.Diagnostic;

/**
 * Hands a heavy call from the interpreter to the {@link CompiledTier}. The interpreter waits where
 * it is, so if compiled code gives no result it carries on, and any error is its own.
 */
final class Handover {
  /** About as many steps as the interpreter takes while a first formula is compiled. */
  static final long HEAVY = 3_000_000;

  /** The steps for which the interpreter goes on, to see if it meets compiled code's warnings. */
  private static final long PATIENCE = 12 * HEAVY;

  private static final long STEPS_AT_A_TIME = 100_000;
  private static final int MOST_SHARED = 16;

  /** Unwinds the Java stack to a call that compiled code has finished. */
  static final class Finished extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** That call, and then those within it that were finished too. */
    private final transient List<Frame> frames;

    private final transient List<double[]> results;

    private Finished(List<Frame> frames, List<double[]> results) {
      super(null, null, false, false);
      this.frames = frames;
      this.results = results;
    }

    Frame frame() {
      return frames.get(0);
    }

    /** Puts the results in their frames and caches, once the stack has been unwound. */
    void keep() {
      for (int k = 0; k < frames.size(); k++) {
        Frame frame = frames.get(k);
        double[] values = results.get(k);
        int from = isStep(frame) ? 0 : frame.index;
        frame.number = values[frame.index - from];
        for (int at = 0; frame.cache != null && at < values.length; at++) {
          frame.cache.keep(from + at, values[at], null);
        }
      }
    }
  }

  /** Ends compiled work that has reached a limit. */
  static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    Abandoned() {
      super(null, null, false, false);
    }
  }

  private final CompiledTier tier;
  private final Program program;
  private final CallStack stack;
  private final Set<Diagnostic> seen;
  private final Consumer<Diagnostic> warnings;

  /** The calls for which compiled code gave nothing. */
  private final Set<Frame> declined = new HashSet<>();

  /** A result that waits because of the warnings that came with it. */
  private @Nullable Finished held;

  private List<Diagnostic> raised = List.of();
  private long interval = HEAVY;
  private long stepsLeft;
  private boolean abandoned;

  /** {@code seen} holds the warnings that the session has met so far. */
  Handover(
      CompiledTier tier,
      Program program,
      CallStack stack,
      Set<Diagnostic> seen,
      Consumer<Diagnostic> warnings) {
    this.tier = tier;
    this.program = program;
    this.stack = stack;
    this.seen = seen;
    this.warnings = warnings;
  }

  /** Starts afresh, for another policy or test. */
  void restart() {
    declined.clear();
    held = null;
    interval = HEAVY;
    abandoned = false;
  }

  /** The steps until the next attempt, which grow while attempts fail. */
  long interval() {
    return interval;
  }

  /**
   * Tries the outermost heavy call that leads to a frame. Compiled code may warn of a value that is
   * not needed, so a result that brings a new warning is held until the interpreter has met that
   * warning too, or has run out of {@link #PATIENCE}.
   *
   * @throws Finished if compiled code gave its result
   */
  void attempt(@Nullable Frame innermost) {
    List<Frame> calls = new ArrayList<>();
    for (Frame frame = innermost; frame != null && !abandoned; frame = frame.caller) {
      calls.add(frame);
    }
    Collections.reverse(calls);
    if (held != null && calls.contains(held.frame())) {
      deliver(held);
      return;
    }
    held = null;
    for (int k = 0; k < calls.size(); k++) {
      Map<Formula, Object> given = isCandidate(calls.get(k)) ? given(calls.get(k).policy) : null;
      if (given != null) {
        interval = Math.min(3 * interval, Integer.MAX_VALUE);
        run(calls.subList(k, calls.size()), given);
        return;
      }
    }
  }

  private boolean isCandidate(Frame frame) {
    long earlier = frame.cache == null ? 0 : frame.cache.steps;
    return isOpen(frame)
        && earlier + stack.stepsSince(frame) >= HEAVY / 2
        && !declined.contains(frame)
        && frame.formula.definition().parameters().stream().allMatch(p -> p.type().isScalar());
  }

  /** Whether a call gives a number, and is running or suspended. */
  private static boolean isOpen(Frame frame) {
    return frame.formula.type().unboxed()
        && (frame.running
            || (frame.cache != null && frame.cache.states[frame.index] == ValueCache.IN_PROGRESS));
  }

  private static boolean isStep(Frame frame) {
    return frame.cache != null && frame.formula.definition().timeline() != null;
  }

  /** A policy's inputs as {@link Request} has them, or null if they cannot be put so. */
  private @Nullable Map<Formula, Object> given(Policy policy) {
    if (policy.isQuiet() || policy.holdsInputs()) {
      return null;
    }
    Map<Formula, Object> given = new HashMap<>();
    for (Map.Entry<Formula, Object> input : policy.inputs().entrySet()) {
      Object value =
          input.getKey().type().isScalar()
              ? input.getValue()
              : stack.interpreter.files.formulaWithValue(input.getValue());
      if (value == null) {
        return null;
      }
      given.put(input.getKey(), value);
    }
    return given;
  }

  /** Runs the first of these calls, with the scalars on its way, which others may need later. */
  private void run(List<Frame> calls, Map<Formula, Object> given) {
    Frame call = calls.get(0);
    List<Frame> frames = new ArrayList<>(List.of(call));
    calls.stream()
        .skip(1)
        .filter(frame -> frame.policy.equals(call.policy) && isOpen(frame))
        .filter(frame -> frame.formula.definition().parameters().isEmpty())
        .limit(MOST_SHARED)
        .forEach(frames::add);
    Request request =
        new Request(
            program,
            call.policy.product(),
            given,
            call.policy.isChecked(),
            frames.stream().map(Handover::wanted).toList(),
            calls.stream().map(frame -> frame.formula).collect(Collectors.toSet()));
    raised = new ArrayList<>();
    Optional<List<double[]>> results = compiled(request);
    if (results.isEmpty() || (isStep(call) && !covers(results.get().get(0), call))) {
      // The calls that only pass this one's work on would fail in the same way.
      declined.addAll(frames.stream().filter(f -> f.startedAt - call.startedAt < 1000).toList());
    } else {
      deliver(new Finished(frames, results.get()));
    }
  }

  private void deliver(Finished finished) {
    interval = HEAVY;
    if (seen.containsAll(raised) || stack.stepsSince(finished.frame()) > PATIENCE) {
      held = null;
      raised.forEach(warnings);
      throw finished;
    }
    held = finished;
  }

  /** False for a boundary clause beyond the step at which a timeline ends early. */
  private static boolean covers(double[] series, Frame step) {
    return step.index < series.length;
  }

  private Optional<List<double[]>> compiled(Request request) {
    Session fallback = new Session(program, raised::add);
    fallback.serve(stack);
    stepsLeft = stack.mostSteps();
    try {
      return tier.run(request, fallback, this::moreSteps);
    } catch (Abandoned | StackOverflowError | OutOfMemoryError e) {
      abandoned = true;
      return Optional.empty();
    }
  }

  private long moreSteps() {
    stack.superviseCompiledWork();
    if (stepsLeft <= 0) {
      throw new Abandoned();
    }
    stepsLeft -= STEPS_AT_A_TIME;
    return STEPS_AT_A_TIME;
  }

  private static Wanted wanted(Frame frame) {
    List<Object> arguments = new ArrayList<>();
    for (Formula.Parameter parameter : frame.formula.definition().parameters()) {
      arguments.add(frame.get(arguments.size(), parameter.type()));
    }
    return new Wanted(frame.formula, isStep(frame) ? List.of() : arguments);
  }
}
