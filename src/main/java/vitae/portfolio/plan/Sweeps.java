package vitae.portfolio.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import vitae.check.model.Formula;
import vitae.check.model.Operator;
import vitae.check.model.Type;
import vitae.portfolio.plan.Term.Kind;
import vitae.portfolio.plan.Timelines.Course;
import vitae.portfolio.plan.Value.Holder;

/**
 * Plans the use of a series at a step. One that does not recur is worked out on the spot. One that
 * does is swept along its timeline: the step before is held in a register, and a buffer is filled
 * only if other steps are read.
 */
final class Sweeps {
  private record Order(Set<Formula> members, boolean backward) {}

  private final Translator translator;
  private final Map<Formula, Order> orders = new HashMap<>();
  private final Map<List<Object>, Recurrence> recurrences = new HashMap<>();

  /** The recursions whose step is being planned, each with its loop. */
  private final List<List<Object>> underWay = new ArrayList<>();

  Sweeps(Translator translator) {
    this.translator = translator;
  }

  Value at(Formula series, Holder policy, Term argument, Place caller) {
    Terms terms = translator.terms;
    Course course = translator.timelines.of(requireNonNull(series.definition().timeline()), policy);
    Term step = translator.algebra.step(relative(translator.algebra.snap(argument), caller));
    if (!Terms.isCountable(step)) {
      return terms.fault;
    }
    Order order =
        orders.computeIfAbsent(
            series,
            f -> {
              Set<Formula> members = translator.reach.recursion(f);
              return new Order(members, Reach.isBackward(members));
            });
    Term t = Terms.bare(step);
    Value value =
        order.members().isEmpty()
            ? direct(series, policy, course, t)
            : swept(series, policy, course, t, order, caller);
    return terms.provided(terms.both(course.valid(), terms.proviso(step)), value);
  }

  /** In the clause for {@code t = 1}, a use at 1 is a use at t. */
  private Term relative(Term argument, Place caller) {
    Term point = caller.point();
    if (point != null
        && point.isWhole()
        && argument.isWhole()
        && caller.get(0) instanceof Term t
        && t.isWhole()) {
      Linear shift = Linear.difference(argument, point);
      return shift.isConstant() ? translator.algebra.plus(t, shift.constant()) : argument;
    }
    return argument;
  }

  private Value direct(Formula series, Holder policy, Course course, Term t) {
    Term inside = translator.timelines.holds(course, t);
    // Read from a loop within a loop, a series that holds a loop of its own is worked out only
    // once.
    if (t.level() > policy.level() + 1
        && (!course.endsEarly() || course.forward().until() != null)
        && underWay.isEmpty()
        && isNumber(series)) {
      Variable range = translator.timelines.range(course, policy.level() + 1, false);
      Term own =
          (Term)
              translator.inliner.expand(series, policy, List.of(translator.terms.variable(range)));
      if (holdsLoop(own, range, new HashSet<>())) {
        return read(
            series,
            policy,
            t,
            inside,
            () -> stored(Kind.COLUMN, recurrence(series, policy, range, Set.of()), t));
      }
    }
    return inside.equals(translator.terms.yes)
        ? translator.inliner.expand(series, policy, List.of(t))
        : translator.inliner.clauses(series, policy, List.of(t), inside);
  }

  private static boolean isNumber(Formula series) {
    return series.type().unboxed() || series.type() == Type.Simple.TEXT;
  }

  private static boolean holdsLoop(Term term, Variable range, Set<Term> seen) {
    return term.mentions(range)
        && seen.add(term)
        && (term.isLoop()
            || term.kind() == Kind.SEARCH
            || term.operands().stream().anyMatch(o -> holdsLoop(o, range, seen)));
  }

  private Value swept(
      Formula series, Holder policy, Course course, Term t, Order order, Place caller) {
    if (!isNumber(series)) {
      throw new Unplannable("it recurs, and its values are not numbers");
    }
    Terms terms = translator.terms;
    Variable range = translator.timelines.range(course, policy.level() + 1, order.backward());
    Term now = terms.variable(range);
    Linear shift = Linear.difference(t, now);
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
      Algebra algebra = translator.algebra;
      Term passed =
          order.backward()
              ? terms.both(
                  algebra.compare(Operator.GREATER, t, now),
                  algebra.compare(Operator.AT_MOST, t, range.bounds().get(1)))
              : terms.both(
                  algebra.compare(Operator.LESS, t, now),
                  algebra.compare(Operator.AT_LEAST, t, course.first()));
      return read(series, policy, t, passed, () -> stored(Kind.PAST, recurrence.get(), t));
    }
    Term end = order.backward() ? course.first() : course.high();
    return read(
        series,
        policy,
        t,
        translator.timelines.holds(course, t),
        () -> {
          Linear gap = Linear.difference(t, end);
          return gap.isConstant() && gap.constant() == 0
              ? terms.of(Kind.LAST, recurrence.get())
              : stored(Kind.COLUMN, recurrence.get(), t);
        });
  }

  /** Where the step is not {@code inside}, only a boundary clause gives a value. */
  private Value read(Formula series, Holder policy, Term t, Term inside, Supplier<Value> value) {
    return translator.terms.either(
        inside,
        value,
        () -> translator.inliner.clauses(series, policy, List.of(t), translator.terms.no));
  }

  private Term stored(Kind buffer, Recurrence recurrence, Term t) {
    return translator.terms.make(
        Kind.STORED, "", List.of(translator.terms.of(buffer, recurrence), t), null);
  }

  private Term step(Formula series, Holder policy, Variable range, Set<Formula> members) {
    underWay.add(List.of(members, range));
    Term value =
        (Term) translator.inliner.expand(series, policy, List.of(translator.terms.variable(range)));
    underWay.remove(underWay.size() - 1);
    return value;
  }

  /**
   * A recurrence that is no series, such as a running sum; it is defined once for each {@code
   * meaning}.
   */
  Recurrence running(Variable range, List<Object> meaning, Consumer<Recurrence> definition) {
    return recurrences.computeIfAbsent(
        List.of(meaning, range),
        key -> {
          Recurrence recurrence = translator.terms.recurrence(range);
          definition.accept(recurrence);
          return recurrence;
        });
  }

  private Recurrence recurrence(
      Formula series, Holder policy, Variable range, Set<Formula> members) {
    List<Object> key = List.of(series, policy, range);
    Recurrence known = recurrences.get(key);
    if (known != null) {
      return known;
    }
    Recurrence recurrence = translator.terms.recurrence(range);
    recurrences.put(key, recurrence);
    Term before =
        range.isBackward()
            ? translator.algebra.plus(range.bounds().get(1), 1)
            : translator.algebra.plus(range.bounds().get(0), -1);
    return translator.inliner.aside(
        () ->
            recurrence.define(
                (Term)
                    translator.inliner.clauses(
                        series, policy, List.of(before), translator.terms.no),
                step(series, policy, range, members)));
  }
}
