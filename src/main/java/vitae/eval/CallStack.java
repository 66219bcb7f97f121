package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Timeline;
import vitae.model.TreeSize;
import vitae.source.Decimals;
import vitae.source.Diagnostic;
import vitae.source.OutOfMemoryMessages;
import vitae.source.Span;

/**
 * Makes memoised calls of formulas, and enforces the limits on work. When calls nest too deeply,
 * the Java stack is unwound to a trampoline, {@link #trampoline}, which finishes the suspended
 * calls innermost first and then tries again.
 */
final class CallStack {
  /** What a call and an actuarial function count towards {@link Limits#steps}. */
  static final int CALL = 4;

  static final int LIFE_FUNCTION = 40;

  private static final int STEPS_BETWEEN_TIME_CHECKS = 1000;

  /** One step in so many within a function value counts towards a {@link Handover}. */
  private static final int CLOSURE_DISCOUNT = 8;

  private static final int UNWIND_DEPTH = 1000;
  private static final int MAX_DEPTH = 150_000;

  /** A long expression costs a step for each few of its nodes. */
  private static final int NODES_IN_A_STEP = 2;

  /** An expression this tall takes as much of the stack as one more call. */
  private static final int HEIGHT_OF_A_CALL = 16;

  /** The total height at which the stack is unwound; well above that of any one expression. */
  private static final int UNWIND_HEIGHT = 20_000;

  /**
   * With this many calls suspended, only one in {@link #STRIDE} is kept; the rest are recomputed.
   */
  private static final int MANY_SUSPENDED = 100_000;

  private static final int STRIDE = 50;

  /** Unwinds the Java stack to the trampoline, carrying the call to suspend. */
  private static final class Unwind extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Frame frame;

    Unwind(Frame frame) {
      super(null, null, false, false);
      this.frame = frame;
    }
  }

  final Interpreter interpreter;

  /** The innermost call in progress. */
  @Nullable Frame current;

  private int depth;
  private int base;
  private int height;
  private int baseHeight;
  private @Nullable Formula latest;
  private final IdentityHashMap<Node, Integer> costs = new IdentityHashMap<>();
  private final Limits given = Limits.inForce();
  private Limits limits = given;
  private long mostSteps = given.steps();
  private long steps;

  /** The steps that were dropped from the count whenever it started afresh. */
  private long earlierSteps;

  private long endOfShortBooks = Long.MAX_VALUE;
  final Stopwatch stopwatch = new Stopwatch();
  private long nextTimeCheck;

  /** No limit, time check or handover is due until the steps exceed this. */
  private long nextCheck;

  private int trampolines;
  private @Nullable Handover handover;
  private long nextHandover = Long.MAX_VALUE;

  /** How many calls of function values are in progress, and the steps before the outermost. */
  private int closures;

  private long closureStart;

  /** The stack that waits for the compiled code whose fallback this is. */
  @Nullable CallStack waiting;

  CallStack(Interpreter interpreter) {
    this.interpreter = interpreter;
  }

  /** Starts the count of steps afresh. */
  void allow(long most) {
    limits = most == mostSteps ? limits : given.withSteps(most);
    mostSteps = most;
    countFrom(0);
    nextTimeCheck = 0;
    handOverTo(handover);
  }

  /** Sets what takes heavy work from the interpreter, if anything does. */
  void handOverTo(@Nullable Handover taker) {
    handover = taker;
    nextCheck = 0;
    nextHandover = taker == null ? Long.MAX_VALUE : steps + Handover.HEAVY;
    if (taker != null) {
      taker.restart();
    }
  }

  /**
   * Runs a pass over a book. Its work does not count against the value that needs it, and none of
   * it is handed over.
   */
  <T> T apart(Supplier<T> pass) {
    long outerSteps = steps;
    long outerHandover = nextHandover;
    Handover taker = handover;
    handover = null;
    nextHandover = Long.MAX_VALUE;
    try {
      return trampoline(pass);
    } finally {
      handover = taker;
      nextHandover = outerHandover;
      countFrom(outerSteps + RememberedCalls.VERY_COSTLY);
      nextTimeCheck = 0;
      stopwatch.restart();
    }
  }

  /** Within such a pass, gives the next policy the whole of the limits. */
  void startPolicy(Frame frame, Span place) {
    countFrom(0);
    nextTimeCheck = STEPS_BETWEEN_TIME_CHECKS;
    stopwatch.restart();
    charge(CALL, frame, place);
  }

  private void countFrom(long count) {
    earlierSteps += steps - count;
    steps = count;
    nextCheck = 0;
  }

  /** All the steps of the session so far. */
  long allSteps() {
    return earlierSteps + steps;
  }

  /** Has work end with {@link ShortBooks.StepsSpent} soon after {@link #allSteps} exceeds this. */
  void endShortBooksAt(long count) {
    endOfShortBooks = count;
  }

  void serve(CallStack stack) {
    waiting = stack;
  }

  long mostSteps() {
    return mostSteps;
  }

  long stepsSince(Frame call) {
    return steps - call.startedAt;
  }

  /** Ends the compiled work that this stack waits for, if its time is up or it is interrupted. */
  void superviseCompiledWork() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    if (stopwatch.seconds() >= limits.seconds()) {
      throw new Handover.Abandoned();
    }
  }

  private void handOver() {
    boolean due = closures == 0 || steps - closureStart > CLOSURE_DISCOUNT * Handover.HEAVY;
    if (due && handover != null && interpreter.recorder == null && trampolines > 0) {
      try {
        handover.attempt(current);
      } finally {
        nextHandover = steps + handover.interval();
      }
    }
  }

  /**
   * Counts work done at a place, and stops it when it is past the limit or has been interrupted.
   */
  void charge(int cost, Frame frame, Span place) {
    steps += cost;
    if (steps > nextCheck || Thread.currentThread().isInterrupted()) {
      supervise(frame, place);
    }
  }

  /** Counts the call of a value that is known. False, with nothing counted, if a check is due. */
  boolean chargeKnownCall() {
    if (steps + CALL > nextCheck) {
      return false;
    }
    steps += CALL;
    return true;
  }

  private void supervise(Frame frame, Span place) {
    if (allSteps() > endOfShortBooks) {
      throw new ShortBooks.StepsSpent();
    }
    if (steps > nextHandover) {
      handOver();
    }
    if (steps > mostSteps) {
      if (waiting != null) {
        throw new Handover.Abandoned();
      }
      throw limitExceeded(frame, place, mostSteps, "steps", limits.stepsRemedy());
    }
    if (steps > nextTimeCheck && trampolines > 0) {
      nextTimeCheck = steps + STEPS_BETWEEN_TIME_CHECKS;
      if (waiting != null) {
        waiting.superviseCompiledWork();
      }
      // Steps cannot tell how long actuarial functions take, so one value also has only so long.
      if (stopwatch.seconds() >= limits.seconds()) {
        String unit = (limits.seconds() == 1 ? "second" : "seconds") + " of processor time";
        throw limitExceeded(frame, place, limits.seconds(), unit, limits.secondsRemedy());
      }
    }
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    nextCheck = Math.min(Math.min(nextHandover, mostSteps), nextTimeCheck);
  }

  private static EvaluationException limitExceeded(
      Frame frame, Span place, long most, String unit, String remedy) {
    return frame
        .fail(
            place,
            String.format(Locale.ROOT, "the calculation has not ended after %,d %s", most, unit),
            remedy)
        .pastLimit();
  }

  /** What each evaluation of a repeated expression costs beyond the usual. */
  int cost(Node repeated) {
    return costs.computeIfAbsent(repeated, node -> TreeSize.of(node).nodes() / NODES_IN_A_STEP);
  }

  /**
   * Runs work under a new trampoline, past which the stack is not unwound. A caller needs one if
   * running it again would make a new policy, or if it catches errors.
   */
  <T> T trampoline(Supplier<T> work) {
    int outerBase = base;
    int outerHeight = baseHeight;
    base = depth;
    baseHeight = height;
    if (trampolines++ == 0) {
      stopwatch.restart();
    }
    Deque<Frame> suspended = new ArrayDeque<>(1);
    try {
      while (true) {
        Frame next = suspended.poll();
        try {
          if (next == null) {
            return work.get();
          }
          compute(next);
        } catch (Unwind unwind) {
          suspend(unwind.frame, next == null ? current : next.caller, suspended);
        } catch (Handover.Finished finished) {
          resume(finished, suspended);
        }
      }
    } catch (OutOfMemoryError | StackOverflowError e) {
      // Only the outermost has room to report it.
      if (trampolines > 1 || latest == null) {
        throw e;
      }
      release(suspended);
      throw new EvaluationException(exhausted(e, latest), false).exhausted();
    } finally {
      release(suspended);
      base = outerBase;
      baseHeight = outerHeight;
      trampolines--;
    }
  }

  /** Drops a suspended call that compiled code has finished, and those within it. */
  private static void resume(Handover.Finished finished, Deque<Frame> suspended) {
    if (!suspended.contains(finished.frame())) {
      throw finished;
    }
    Frame dropped;
    do {
      dropped = suspended.pop();
      mark(dropped, ValueCache.UNKNOWN);
    } while (!dropped.equals(finished.frame()));
    finished.keep();
  }

  private static Diagnostic exhausted(VirtualMachineError cause, Formula formula) {
    String during = " while `" + formula.name() + "` was worked out";
    return cause instanceof OutOfMemoryError
        ? Diagnostic.error(
            formula.span(),
            OutOfMemoryMessages.ranOut() + during,
            "keep fewer long series, policies and groups at once, or "
                + OutOfMemoryMessages.remedy())
        : Diagnostic.error(
            formula.span(), "the stack ran out" + during, "split deeply nested expressions");
  }

  private static void release(Deque<Frame> suspended) {
    while (!suspended.isEmpty()) {
      mark(suspended.pop(), ValueCache.UNKNOWN);
    }
  }

  /** Runs work of a policy, under a new trampoline unless that policy is being evaluated. */
  <T> T within(Policy policy, Supplier<T> work) {
    closureStart = closures++ == 0 ? steps : closureStart;
    try {
      return current != null && current.policy.equals(policy) ? work.get() : trampoline(work);
    } finally {
      // Function values mostly serve life functions, which compiled code leaves to the interpreter.
      if (--closures == 0 && handover != null) {
        nextHandover += (steps - closureStart) * (CLOSURE_DISCOUNT - 1) / CLOSURE_DISCOUNT;
      }
    }
  }

  private static void suspend(Frame innermost, @Nullable Frame stop, Deque<Frame> suspended) {
    Deque<Frame> chain = new ArrayDeque<>();
    for (Frame frame = innermost; frame != null && !frame.equals(stop); frame = frame.caller) {
      if (frame.cache != null) {
        chain.push(frame);
      }
    }
    int stride = suspended.size() < MANY_SUSPENDED ? 1 : STRIDE;
    Frame kept = null;
    for (int k = 0; !chain.isEmpty(); k++) {
      Frame frame = chain.pop();
      if (k % stride == 0 || chain.isEmpty()) {
        frame.caller = stride > 1 && kept != null ? kept : frame.caller;
        mark(frame, ValueCache.IN_PROGRESS);
        suspended.push(frame);
        kept = frame;
      }
    }
  }

  private static void mark(Frame frame, byte state) {
    if (frame.cache != null) {
      frame.cache.states[frame.index] = state;
    }
  }

  /** Leaves the result in the frame, whose arguments are in place. */
  Frame call(Frame frame) {
    frame.caller = current;
    frame.startedAt = steps;
    charge(CALL, frame, frame.calledAt);
    try {
      frame.policy.assignCache(frame);
    } catch (OutOfMemoryError e) {
      // The cache of a series is allocated here for all its steps, so the error names this formula.
      latest = frame.formula;
      throw e;
    }
    ValueCache cache = frame.cache;
    if (cache != null) {
      if (cache.states[frame.index] == ValueCache.KNOWN) {
        frame.number = cache.numbers[frame.index];
        frame.object = cache.objects.length == 0 ? null : cache.objects[frame.index];
        return frame;
      }
      if (cache.states[frame.index] == ValueCache.IN_PROGRESS) {
        throw cycle(frame);
      }
      if (depth - base > UNWIND_DEPTH || height - baseHeight > UNWIND_HEIGHT) {
        throw new Unwind(frame);
      }
    } else if (interpreter.recorder == null) {
      return recallOrCompute(frame);
    }
    compute(frame);
    return frame;
  }

  /** A probe of an integrator does not come this way, since it must meet every condition. */
  private Frame recallOrCompute(Frame frame) {
    double known = frame.policy.recall(frame);
    if (Double.isNaN(known)) {
      long before = steps;
      int rivals = interpreter.solver.rivals;
      compute(frame);
      // A `solve` of the library warns of a second answer at each place that calls it.
      if (rivals == interpreter.solver.rivals || !frame.formula.span().source().isStandard()) {
        frame.policy.remember(frame, steps - before);
      }
    } else {
      frame.number = known;
    }
    return frame;
  }

  private void compute(Frame frame) {
    TreeSize treeSize = frame.formula.treeSize();
    steps += treeSize.nodes() / NODES_IN_A_STEP;
    if (depth + height > MAX_DEPTH) {
      throw frame
          .fail(
              frame.formula.span(),
              "formulas are nested more than 150,000 deep",
              "look for a policy or basis that needs itself")
          .pastLimit();
    }
    Frame outer = current;
    current = frame;
    latest = treeSize.nodes() > 1 || latest == null ? frame.formula : latest;
    depth++;
    height += treeSize.height() / HEIGHT_OF_A_CALL;
    frame.running = true;
    frame.policy.running++;
    mark(frame, ValueCache.IN_PROGRESS);
    try {
      Policy holder = frame.policy.holder(frame.formula);
      if (holder != null) {
        copyResult(holder, frame);
      } else if (frame.formula.isUnboxed()) {
        frame.number = interpreter.result(frame);
      } else {
        frame.object = interpreter.value(clause(frame).body(), frame);
      }
    } catch (Handover.Finished finished) {
      if (!finished.frame().equals(frame)) {
        throw finished;
      }
      finished.keep();
    } finally {
      mark(frame, ValueCache.UNKNOWN);
      frame.running = false;
      frame.policy.running--;
      depth--;
      height -= treeSize.height() / HEIGHT_OF_A_CALL;
      current = outer;
    }
    if (frame.cache != null) {
      frame.cache.keep(frame.index, frame.number, frame.object);
      frame.cache.steps += frame.caller == null ? stepsSince(frame) : 0;
    }
  }

  private void copyResult(Policy holder, Frame frame) {
    Frame held = trampoline(() -> call(new Frame(frame.formula, holder, frame.calledAt)));
    frame.number = held.number;
    frame.object = held.object;
  }

  /** Whether a series is asked for a time beyond its timeline, for which it has no clause. */
  boolean isOutside(Frame frame) {
    Formula.Definition series = frame.formula.definition();
    for (Formula.Clause clause : series.clauses()) {
      if (!clause.points().isEmpty() && applies(clause, frame)) {
        return false;
      }
    }
    return frame.policy.isBeyond(
        requireNonNull(series.timeline()), Decimals.snap(frame.numbers[0]));
  }

  /** The clause that applies to a frame's arguments. */
  Formula.Clause clause(Frame frame) {
    Formula formula = frame.formula;
    Timeline timeline = formula.definition().timeline();
    List<Formula.Clause> clauses = formula.definition().clauses();
    for (int k = 0; k < clauses.size(); k++) {
      Formula.Clause clause = clauses.get(k);
      if (!clause.points().isEmpty()
          ? applies(clause, frame)
          : timeline == null || frame.policy.holds(timeline, frame.numbers[0])) {
        return clause;
      }
    }
    throw noClause(frame);
  }

  private static EvaluationException noClause(Frame frame) {
    Formula formula = frame.formula;
    Timeline timeline = formula.definition().timeline();
    if (formula.definition().clauses().isEmpty()) {
      String name = formula.name();
      return new EvaluationException(
          Diagnostic.error(
              formula.span(),
              "the input `" + name + "` has no value",
              "give it one with `--set " + name + "=...`, or a default in the file"),
          true);
    }
    Span at = frame.calledAt;
    Frame caller = frame.caller == null ? frame : frame.caller;
    if (timeline == null || frame.policy.holds(timeline, frame.numbers[0])) {
      return caller.fail(
          at, "no clause gives `" + frame + "`", "add a clause for it, or a general one");
    }
    EvaluationException outside =
        caller.fail(
            at,
            "`" + frame + "` is outside its timeline, " + frame.policy.describe(timeline),
            "keep to the whole steps of the timeline, or add a boundary clause, as in `"
                + frame
                + " = ...`");
    outside.isOutsideTimeline = frame.numbers[0] == Math.rint(frame.numbers[0]);
    return outside;
  }

  private boolean applies(Formula.Clause clause, Frame frame) {
    for (Formula.Point point : clause.points()) {
      var type = point.value().type();
      if (type.unboxed()
          ? !samePoint(interpreter.number(point.value(), frame), frame.numbers[point.slot()])
          : !interpreter.nearKeys.matches(
              frame.formula,
              point.slot(),
              interpreter.value(point.value(), frame),
              frame.get(point.slot(), type))) {
        return false;
      }
    }
    return true;
  }

  private static boolean samePoint(double point, double argument) {
    return point == argument || Decimals.snap(point) == Decimals.snap(argument);
  }

  private static EvaluationException cycle(Frame again) {
    List<Frame> loop = new ArrayList<>(List.of(again));
    for (Frame frame = again.caller; frame != null; frame = frame.caller) {
      loop.add(frame);
      if (requireNonNull(again.cache).equals(frame.cache) && frame.index == again.index) {
        break;
      }
    }
    Collections.reverse(loop);
    List<String> names = new ArrayList<>(loop.stream().limit(12).map(Frame::toString).toList());
    if (loop.size() > names.size()) {
      names.addAll(List.of("...", again.toString()));
    }
    return new EvaluationException(
        Diagnostic.error(
            again.calledAt,
            "`" + again + "` depends on itself, in the cycle " + String.join(" -> ", names),
            "break the cycle, or state it as an equation with `solve`"),
        false);
  }
}
