package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.compile.ir.TimelineLowering.Extent;
import vitae.model.Formula;
import vitae.model.Operator;

/**
 * Lowers the use of a series at a step. A series that is not recursive is inlined. A recursive one
 * becomes a recurrence in a loop over its timeline: the previous value stays in a variable, and a
 * buffer is filled only if other steps are read.
 */
final class SeriesLowering {
  private record Order(Set<Formula> members, boolean backward) {}

  private final PartialEvaluator evaluator;
  private final Map<Formula, Order> orders = new HashMap<>();
  private final Map<List<Object>, Recurrence> recurrences = new HashMap<>();

  /** The groups of mutually recursive series that are being lowered, each with its loop. */
  private final List<List<Object>> inProgress = new ArrayList<>();

  SeriesLowering(PartialEvaluator evaluator) {
    this.evaluator = evaluator;
  }

  SymbolicValue at(Formula series, SymbolicPolicy policy, IrNode argument, SymbolicFrame caller) {
    IrBuilder ir = evaluator.ir;
    Extent extent = evaluator.timelines.of(requireNonNull(series.definition().timeline()), policy);
    IrNode step = evaluator.simplifier.step(relative(evaluator.simplifier.snap(argument), caller));
    if (!IrBuilder.isGuardedInt(step)) {
      return ir.error;
    }
    IrNode t = IrBuilder.unguarded(step);
    IrNode valid = ir.both(extent.valid(), ir.guardOf(step));
    IrNode grouped = evaluator.inliner.grouped(series, policy, List.of(t), caller);
    if (grouped != null) {
      return ir.guard(valid, grouped);
    }
    Order order =
        orders.computeIfAbsent(
            series,
            f -> {
              Set<Formula> members = evaluator.reach.recursion(f);
              return new Order(members, Reachability.isBackward(members));
            });
    SymbolicValue value =
        order.members().isEmpty()
            ? direct(series, policy, extent, t)
            : recursive(series, policy, extent, t, order, caller);
    return ir.guardValue(valid, value);
  }

  /** Whether a step is in the timeline or has a boundary clause; an error if it is not whole. */
  IrNode hasValue(Formula series, SymbolicPolicy whole, IrNode argument) {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    SymbolicPolicy policy = evaluator.reach.narrow(whole, series);
    Extent extent = evaluator.timelines.of(requireNonNull(series.definition().timeline()), policy);
    IrNode step = simplifier.step(simplifier.snap(argument));
    if (!IrBuilder.isGuardedInt(step)) {
      return ir.error;
    }
    IrNode t = IrBuilder.unguarded(step);
    SymbolicFrame frame = SymbolicFrame.of(series, policy, List.of(t));
    IrNode found = evaluator.timelines.holds(extent, t);
    for (Formula.Clause clause : series.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        IrNode at = simplifier.snap(evaluator.number(point.value(), frame));
        found = ir.choice(simplifier.apply(Operator.EQUAL, t, at), ir.yes, found);
      }
    }
    return ir.guard(ir.both(extent.valid(), ir.guardOf(step)), found);
  }

  /** In the clause for {@code t = 1}, a use at 1 is a use at t. */
  private IrNode relative(IrNode argument, SymbolicFrame caller) {
    IrNode point = caller.point();
    if (point != null
        && point.isWhole()
        && argument.isWhole()
        && caller.get(0) instanceof IrNode t
        && t.isWhole()) {
      LinearForm shift = LinearForm.difference(argument, point);
      return shift.isConstant() ? evaluator.simplifier.plus(t, shift.constant()) : argument;
    }
    return argument;
  }

  private SymbolicValue direct(Formula series, SymbolicPolicy policy, Extent extent, IrNode t) {
    IrNode inside = evaluator.timelines.holds(extent, t);
    // A series that contains a loop, and is read from a nested loop, is computed once into a
    // buffer.
    if (t.level() > policy.level() + 1
        && extent.isSettled()
        && inProgress.isEmpty()
        && series.type().isScalar()) {
      LoopVariable range = evaluator.timelines.range(extent, policy.level() + 1, false);
      IrNode own = expand(series, policy, range);
      if (holdsLoop(own, range, new HashSet<>())) {
        Supplier<SymbolicValue> column =
            () -> stored(Kind.COLUMN, recurrence(series, policy, range, Set.of()), t);
        return read(series, policy, t, inside, column);
      }
    }
    return inside.equals(evaluator.ir.yes)
        ? evaluator.inliner.expand(series, policy, List.of(t))
        : evaluator.inliner.clauses(series, policy, List.of(t), inside);
  }

  private static boolean holdsLoop(IrNode node, LoopVariable range, Set<IrNode> seen) {
    return node.mentions(range)
        && seen.add(node)
        && (node.isLoop()
            || node.kind() == Kind.SEARCH
            || node.operands().stream().anyMatch(o -> holdsLoop(o, range, seen)));
  }

  private SymbolicValue recursive(
      Formula series,
      SymbolicPolicy policy,
      Extent extent,
      IrNode t,
      Order order,
      SymbolicFrame caller) {
    if (!series.type().isScalar()) {
      throw new NotCompilableException("it recurs, and its values are not numbers");
    }
    IrBuilder ir = evaluator.ir;
    LoopVariable range = evaluator.timelines.range(extent, policy.level() + 1, order.backward());
    IrNode now = ir.variable(range);
    LinearForm shift = LinearForm.difference(t, now);
    long lag = !shift.isConstant() ? -1 : order.backward() ? shift.constant() : -shift.constant();
    Supplier<Recurrence> recurrence = () -> recurrence(series, policy, range, order.members());
    if (lag == 0) {
      return step(series, policy, range, order.members());
    }
    if (lag == 1) {
      return ir.of(Kind.PREVIOUS, recurrence.get());
    }
    if (lag > 1
        || ((t.mentions(range) || caller.mentions(range))
            && inProgress.contains(List.of(order.members(), range)))) {
      Simplifier simplifier = evaluator.simplifier;
      IrNode behind = order.backward() ? isBefore(now, t, caller) : isBefore(t, now, caller);
      IrNode passed =
          ir.both(
              behind,
              order.backward()
                  ? simplifier.compare(Operator.AT_MOST, t, range.bounds().get(1))
                  : simplifier.compare(Operator.AT_LEAST, t, extent.first()));
      Supplier<SymbolicValue> past =
          () -> read(series, policy, t, passed, () -> stored(Kind.PAST, recurrence.get(), t));
      if (extent.isSettled()) {
        // A step that the sweep has not passed is worked out apart, as any recursion can be.
        return ir.either(behind, past, () -> evaluator.groups.enter(series, policy, List.of(t)));
      }
      // While the end of the timeline is unknown, the current step is the only other to be had.
      return evaluator.inliner.mayEnter(series, order.members())
          ? ir.either(
              simplifier.compare(Operator.EQUAL, t, now),
              () -> step(series, policy, range, order.members()),
              past)
          : past.get();
    }
    IrNode end = order.backward() ? extent.first() : extent.high();
    return read(
        series,
        policy,
        t,
        evaluator.timelines.holds(extent, t),
        () -> {
          LinearForm gap = LinearForm.difference(t, end);
          return gap.isConstant() && gap.constant() == 0
              ? ir.of(Kind.LAST, recurrence.get())
              : stored(Kind.COLUMN, recurrence.get(), t);
        });
  }

  /**
   * Whether one step is before another, which is often known without a test: in {@code if t > 240
   * then f(240)}, and in {@code f(min(t - 1, 240))}.
   */
  private IrNode isBefore(IrNode early, IrNode late, SymbolicFrame caller) {
    List<IrNode> lows = early.detail() == Operator.MIN ? early.operands() : List.of(early);
    List<IrNode> highs = late.detail() == Operator.MAX ? late.operands() : List.of(late);
    for (IrNode low : lows) {
      for (IrNode high : highs) {
        if (LinearForm.isBelow(low, high, caller.bounds())) {
          return evaluator.ir.yes;
        }
      }
    }
    return evaluator.simplifier.compare(Operator.LESS, early, late);
  }

  /** Where the step is not {@code inside}, only a boundary clause gives a value. */
  private SymbolicValue read(
      Formula series,
      SymbolicPolicy policy,
      IrNode t,
      IrNode inside,
      Supplier<SymbolicValue> value) {
    return evaluator.ir.either(
        inside,
        value,
        () -> evaluator.inliner.clauses(series, policy, List.of(t), evaluator.ir.no));
  }

  private IrNode stored(Kind buffer, Recurrence recurrence, IrNode t) {
    return evaluator.ir.make(
        Kind.STORED, "", List.of(evaluator.ir.of(buffer, recurrence), t), null);
  }

  private IrNode step(
      Formula series, SymbolicPolicy policy, LoopVariable range, Set<Formula> members) {
    inProgress.add(List.of(members, range));
    IrNode value = expand(series, policy, range);
    inProgress.remove(inProgress.size() - 1);
    return value;
  }

  private IrNode expand(Formula series, SymbolicPolicy policy, LoopVariable range) {
    return (IrNode) evaluator.inliner.expand(series, policy, List.of(evaluator.ir.variable(range)));
  }

  /** An accumulator, such as a running sum. Those with equal {@code meaning} are shared. */
  Recurrence running(LoopVariable range, List<Object> meaning, Consumer<Recurrence> definition) {
    return recurrences.computeIfAbsent(
        List.of(meaning, range),
        key -> {
          Recurrence recurrence = evaluator.ir.recurrence(range);
          definition.accept(recurrence);
          return recurrence;
        });
  }

  private Recurrence recurrence(
      Formula series, SymbolicPolicy policy, LoopVariable range, Set<Formula> members) {
    List<Object> key = List.of(series, policy, range);
    Recurrence known = recurrences.get(key);
    if (known != null) {
      return known;
    }
    Recurrence recurrence = evaluator.ir.recurrence(range);
    recurrences.put(key, recurrence);
    IrNode before =
        range.isBackward()
            ? evaluator.simplifier.plus(range.bounds().get(1), 1)
            : evaluator.simplifier.plus(range.bounds().get(0), -1);
    return evaluator.inliner.withFreshCallStack(
        () ->
            recurrence.define(
                (IrNode)
                    evaluator.inliner.clauses(series, policy, List.of(before), evaluator.ir.no),
                step(series, policy, range, members)));
  }
}
