package vitae.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.eval.CompiledTier.Request;
import vitae.eval.CompiledTier.Wanted;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Timeline;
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

  /** The steps after which many outputs are compiled, though no one of them is heavy. */
  private static final long HEAVY_TOGETHER = 4 * HEAVY;

  private static final long STEPS_AT_A_TIME = 100_000;
  private static final int MOST_SHARED = 16;

  /** Unwinds the Java stack to a call that compiled code has finished. */
  static final class Finished extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Frame frame;

    /** That call, and then other values of its policy. */
    private final transient List<Wanted> wanted;

    private final transient List<double[]> results;

    private Finished(Frame frame, List<Wanted> wanted, List<double[]> results) {
      super(null, null, false, false);
      this.frame = frame;
      this.wanted = wanted;
      this.results = results;
    }

    Frame frame() {
      return frame;
    }

    /** Puts the results in the frame and the caches, once the stack has been unwound. */
    void keep() {
      frame.number = results.get(0)[isStep(frame) ? frame.index : 0];
      if (frame.cache != null) {
        frame.cache.keep(frame.index, frame.number, null);
      }
      for (int k = 0; k < wanted.size(); k++) {
        if (wanted.get(k).arguments().isEmpty()) {
          frame.policy.keep(wanted.get(k).formula(), results.get(k));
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

  private final Map<Formula, Boolean> leadsToAggregate = new HashMap<>();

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
    int outermost = outermostCompilable(calls);
    if (outermost == 0 && !calls.isEmpty()) {
      runWithExpected(calls);
    }
    for (int k = outermost; k < calls.size(); k++) {
      Frame call = calls.get(k);
      Map<Formula, Object> given = isHeavy(call) ? given(call) : null;
      if (given != null) {
        interval = Math.min(3 * interval, Integer.MAX_VALUE);
        run(calls.subList(k, calls.size()), given);
        return;
      }
    }
  }

  /**
   * The position of the outermost call that is worth compiling. Compiled code leaves to the
   * interpreter any reduction over a computed set, and any formula of another product that leads to
   * a total, so the calls that enclose one of those are passed over.
   */
  private int outermostCompilable(List<Frame> calls) {
    if (calls.isEmpty() || !leadsToAggregate(calls.get(0).formula)) {
      return 0;
    }
    Product owner = null;
    for (int k = calls.size() - 1; k >= 0; k--) {
      Formula formula = calls.get(k).formula;
      if (calls.get(k).setReductions > 0 || (owner != null && !owner.equals(formula.owner()))) {
        return k + 1;
      }
      owner = owner != null || leadsToAggregate(formula) ? formula.owner() : null;
    }
    return 0;
  }

  private boolean leadsToAggregate(Formula formula) {
    return leadsToAggregate.computeIfAbsent(
        formula,
        root ->
            Reachable.from(List.of(root)).stream()
                .anyMatch(f -> f.definition().nodes().anyMatch(Node.Aggregate.class::isInstance)));
  }

  private boolean isHeavy(Frame frame) {
    long earlier = frame.cache == null ? 0 : frame.cache.steps;
    return earlier + stack.stepsSince(frame) >= HEAVY / 2;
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

  /**
   * The inputs of a call's policy as {@link Request} has them; null if it cannot be handed over.
   */
  private @Nullable Map<Formula, Object> given(Frame call) {
    Policy policy = call.policy;
    if (!isOpen(call)
        || !call.formula.takesScalars()
        || declined.contains(call)
        || policy.isQuiet()
        || policy.holdsInputs()) {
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

  /**
   * Once for a policy, runs the first of these calls with all that the policy has yet to be asked
   * for, as a book would. If that fails or brings a new warning, nothing of it is used.
   */
  private void runWithExpected(List<Frame> calls) {
    Frame call = calls.get(0);
    Policy policy = call.policy;
    boolean isDue = isHeavy(call) || stack.allSteps() - policy.expectedAt > HEAVY_TOGETHER;
    Map<Formula, Object> given = isDue && !policy.expected.isEmpty() ? given(call) : null;
    if (given == null) {
      return;
    }
    Set<Formula> others = new LinkedHashSet<>();
    for (Formula formula : policy.expected) {
      Timeline timeline = formula.definition().timeline();
      if (formula.isUnboxed() && !formula.equals(call.formula) && !policy.isFinished(formula)) {
        others.add(formula);
        if (timeline != null && timeline.until() != null) {
          others.add(timeline.until());
        }
      }
    }
    policy.expected = List.of();
    if (others.isEmpty()) {
      return;
    }
    Consumer<Diagnostic> refuse =
        warning -> {
          if (!seen.contains(warning)) {
            throw new Abandoned();
          }
        };
    Finished finished = compiled(calls, given, others, refuse);
    if (finished != null) {
      throw finished;
    }
    // The failed attempt worked on several outputs, so its time is not charged to this one.
    stack.stopwatch.restart();
  }

  private void run(List<Frame> calls, Map<Formula, Object> given) {
    Frame call = calls.get(0);
    raised = new ArrayList<>();
    Finished finished = compiled(calls, given, Set.of(), raised::add);
    if (finished != null) {
      deliver(finished);
      return;
    }
    declined.add(call);
    // The calls that only pass this one's work on would fail in the same way.
    scalarsOnTheWay(calls).filter(f -> f.startedAt - call.startedAt < 1000).forEach(declined::add);
  }

  /**
   * The scalars of the first call's policy that are open within it, which others may need later.
   */
  private static Stream<Frame> scalarsOnTheWay(List<Frame> calls) {
    return calls.stream()
        .skip(1)
        .filter(frame -> frame.policy.equals(calls.get(0).policy) && isOpen(frame))
        .filter(frame -> frame.formula.definition().parameters().isEmpty())
        .limit(MOST_SHARED);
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

  /** The result of the first call, with some other scalars and series; null if there is none. */
  private @Nullable Finished compiled(
      List<Frame> calls,
      Map<Formula, Object> given,
      Set<Formula> others,
      Consumer<Diagnostic> listener) {
    Frame call = calls.get(0);
    List<Wanted> wanted = new ArrayList<>(List.of(wanted(call)));
    scalarsOnTheWay(calls).map(Handover::wanted).forEach(wanted::add);
    others.forEach(formula -> wanted.add(new Wanted(formula, List.of())));
    Set<Formula> busy = calls.stream().map(frame -> frame.formula).collect(Collectors.toSet());
    Request request =
        new Request(program, call.policy.product(), given, call.policy.isChecked(), wanted, busy);
    // The fallback only interprets. A request for several outputs, or one that needs a total, gives
    // it few steps, since a later request for less may be able to compile that work.
    boolean isBroad = !others.isEmpty() || leadsToAggregate(call.formula);
    stepsLeft = stack.mostSteps();
    Session fallback = new Session(program, listener);
    fallback.serve(stack, isBroad ? Math.min(stepsLeft, HEAVY_TOGETHER) : stepsLeft);
    try {
      return tier.run(request, fallback, this::moreSteps)
          // A boundary clause may lie beyond the step at which a timeline ends early.
          .filter(results -> !isStep(call) || call.index < results.get(0).length)
          .map(results -> new Finished(call, wanted, results))
          .orElse(null);
    } catch (Abandoned | StackOverflowError | OutOfMemoryError e) {
      abandoned = !isBroad;
      return null;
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
