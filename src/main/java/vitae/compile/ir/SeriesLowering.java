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
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.compile.ir.TimelineLowering.Course;
import vitae.model.Formula;
import vitae.model.Operator;

/**
 * Lowers the use of a series at a step. A series that is not recursive is inlined. A recursive one
 * becomes a recurrence in a loop over its timeline: the previous value stays in a variable, and a
 * buffer is filled only if other steps are read.
 */
final class SeriesLowering {
  private record Order(Set<Formula> members, boolean backward) {}

  private final PartialEvaluator translator;
  private final Map<Formula, Order> orders = new HashMap<>();
  private final Map<List<Object>, Recurrence> recurrences = new HashMap<>();

  /** The groups of mutually recursive series that are being lowered, each with its loop. */
  private final List<List<Object>> underWay = new ArrayList<>();

  SeriesLowering(PartialEvaluator translator) {
    this.translator = translator;
  }

  SymbolicValue at(Formula series, Holder policy, IrNode argument, SymbolicFrame caller) {
    IrBuilder terms = translator.terms;
    Course course = translator.timelines.of(requireNonNull(series.definition().timeline()), policy);
    IrNode step = translator.algebra.step(relative(translator.algebra.snap(argument), caller));
    if (!IrBuilder.isCountable(step)) {
      return terms.fault;
    }
    Order order =
        orders.computeIfAbsent(
            series,
            f -> {
              Set<Formula> members = translator.reach.recursion(f);
              return new Order(members, Reachability.isBackward(members));
            });
    IrNode t = IrBuilder.bare(step);
    SymbolicValue value =
        order.members().isEmpty()
            ? direct(series, policy, course, t)
            : swept(series, policy, course, t, order, caller);
    return terms.provided(terms.both(course.valid(), terms.proviso(step)), value);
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
      return shift.isConstant() ? translator.algebra.plus(t, shift.constant()) : argument;
    }
    return argument;
  }

  private SymbolicValue direct(Formula series, Holder policy, Course course, IrNode t) {
    IrNode inside = translator.timelines.holds(course, t);
    // A series that contains a loop, and is read from a nested loop, is computed once into a
    // buffer.
    if (t.level() > policy.level() + 1
        && (!course.endsEarly() || course.forward().until() != null)
        && underWay.isEmpty()
        && series.type().isScalar()) {
      LoopVariable range = translator.timelines.range(course, policy.level() + 1, false);
      IrNode own = expand(series, policy, range);
      if (holdsLoop(own, range, new HashSet<>())) {
        Supplier<SymbolicValue> column =
            () -> stored(Kind.COLUMN, recurrence(series, policy, range, Set.of()), t);
        return read(series, policy, t, inside, column);
      }
    }
    return inside.equals(translator.terms.yes)
        ? translator.inliner.expand(series, policy, List.of(t))
        : translator.inliner.clauses(series, policy, List.of(t), inside);
  }

  private static boolean holdsLoop(IrNode term, LoopVariable range, Set<IrNode> seen) {
    return term.mentions(range)
        && seen.add(term)
        && (term.isLoop()
            || term.kind() == Kind.SEARCH
            || term.operands().stream().anyMatch(o -> holdsLoop(o, range, seen)));
  }

  private SymbolicValue swept(
      Formula series, Holder policy, Course course, IrNode t, Order order, SymbolicFrame caller) {
    if (!series.type().isScalar()) {
      throw new NotCompilableException("it recurs, and its values are not numbers");
    }
    IrBuilder terms = translator.terms;
    LoopVariable range = translator.timelines.range(course, policy.level() + 1, order.backward());
    IrNode now = terms.variable(range);
    LinearForm shift = LinearForm.difference(t, now);
    long lag = !shift.isConstant() ? -1 : order.backward() ? shift.constant() : -shift.constant();
    Supplier<Recurrence> recurrence = () -> recurrence(series, policy, range, order.members());
    if (lag == 0) {
      return step(series, policy, range, order.members());
    }
    if (lag == 1) {
      return terms.of(Kind.PREVIOUS, recurrence.get());
    }
    if (lag > 1
        || ((t.mentions(range) || caller.mentions(range))
            && underWay.contains(List.of(order.members(), range)))) {
      Simplifier algebra = translator.algebra;
      IrNode passed =
          order.backward()
              ? terms.both(
                  algebra.compare(Operator.GREATER, t, now),
                  algebra.compare(Operator.AT_MOST, t, range.bounds().get(1)))
              : terms.both(
                  algebra.compare(Operator.LESS, t, now),
                  algebra.compare(Operator.AT_LEAST, t, course.first()));
      return read(series, policy, t, passed, () -> stored(Kind.PAST, recurrence.get(), t));
    }
    IrNode end = order.backward() ? course.first() : course.high();
    return read(
        series,
        policy,
        t,
        translator.timelines.holds(course, t),
        () -> {
          LinearForm gap = LinearForm.difference(t, end);
          return gap.isConstant() && gap.constant() == 0
              ? terms.of(Kind.LAST, recurrence.get())
              : stored(Kind.COLUMN, recurrence.get(), t);
        });
  }

  /** Where the step is not {@code inside}, only a boundary clause gives a value. */
  private SymbolicValue read(
      Formula series, Holder policy, IrNode t, IrNode inside, Supplier<SymbolicValue> value) {
    return translator.terms.either(
        inside,
        value,
        () -> translator.inliner.clauses(series, policy, List.of(t), translator.terms.no));
  }

  private IrNode stored(Kind buffer, Recurrence recurrence, IrNode t) {
    return translator.terms.make(
        Kind.STORED, "", List.of(translator.terms.of(buffer, recurrence), t), null);
  }

  private IrNode step(Formula series, Holder policy, LoopVariable range, Set<Formula> members) {
    underWay.add(List.of(members, range));
    IrNode value = expand(series, policy, range);
    underWay.remove(underWay.size() - 1);
    return value;
  }

  private IrNode expand(Formula series, Holder policy, LoopVariable range) {
    return (IrNode)
        translator.inliner.expand(series, policy, List.of(translator.terms.variable(range)));
  }

  /** An accumulator, such as a running sum. Those with equal {@code meaning} are shared. */
  Recurrence running(LoopVariable range, List<Object> meaning, Consumer<Recurrence> definition) {
    return recurrences.computeIfAbsent(
        List.of(meaning, range),
        key -> {
          Recurrence recurrence = translator.terms.recurrence(range);
          definition.accept(recurrence);
          return recurrence;
        });
  }

  private Recurrence recurrence(
      Formula series, Holder policy, LoopVariable range, Set<Formula> members) {
    List<Object> key = List.of(series, policy, range);
    Recurrence known = recurrences.get(key);
    if (known != null) {
      return known;
    }
    Recurrence recurrence = translator.terms.recurrence(range);
    recurrences.put(key, recurrence);
    IrNode before =
        range.isBackward()
            ? translator.algebra.plus(range.bounds().get(1), 1)
            : translator.algebra.plus(range.bounds().get(0), -1);
    return translator.inliner.aside(
        () ->
            recurrence.define(
                (IrNode)
                    translator.inliner.clauses(
                        series, policy, List.of(before), translator.terms.no),
                step(series, policy, range, members)));
  }
}
