package vitae.portfolio.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.check.model.Operator;
import vitae.portfolio.plan.Term.Kind;
import vitae.portfolio.plan.Term.Whole;

/** Makes each term once, and knows how conditions and faults combine. */
final class Terms {
  /** No step of a loop is farther from 0. */
  static final int FARTHEST = 1 << 22;

  static final String TOO_LARGE = "it is too large to compile";

  private static final int MOST = 200_000;
  private static final int MOST_LOOKED_AT = 400;

  private final Map<List<Object>, Term> known = new HashMap<>();
  private final Map<List<Object>, Variable> ranges = new HashMap<>();
  private int recurrences;
  final Term fault = constant(Double.NaN);
  final Term no = constant(0);
  final Term yes = constant(1);

  Term make(Kind kind, Object detail, List<Term> operands, @Nullable Whole whole) {
    if (known.size() > MOST) {
      throw new Unplannable(TOO_LARGE);
    }
    return known.computeIfAbsent(
        List.of(kind, detail, operands, whole != null),
        key -> new Term(known.size(), kind, detail, operands, whole));
  }

  Term constant(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) <= FARTHEST;
    return make(
        Kind.CONSTANT,
        value + 0.0,
        List.of(),
        whole ? new Whole((long) value, (long) value) : null);
  }

  /** Loops over the same steps share their variable, so that they can be fused. */
  Variable range(int level, Term low, Term high, boolean backward) {
    return ranges.computeIfAbsent(
        List.of(level, low, high, backward),
        key -> new Variable(level, List.of(low, high), backward));
  }

  Term variable(Variable variable) {
    List<Term> ends = variable.bounds();
    return make(
        Kind.VARIABLE,
        variable,
        List.of(),
        ends.isEmpty()
            ? null
            : new Whole(
                ends.get(0).bounds().low(),
                Math.max(ends.get(0).bounds().low(), ends.get(1).bounds().high())));
  }

  Recurrence recurrence(Variable range) {
    return new Recurrence(range, recurrences++);
  }

  int recurrences() {
    return recurrences;
  }

  Term of(Kind kind, Recurrence recurrence) {
    boolean afterLoop = kind == Kind.LAST || kind == Kind.COLUMN;
    return make(
        kind,
        recurrence,
        afterLoop
            ? List.copyOf(Body.of(recurrence.range(), List.of(recurrence), List.of()).imports())
            : List.of(),
        null);
  }

  /** Whether it is a whole number, or a fault only by a condition that can be set apart. */
  static boolean isCountable(Term term) {
    return term.isWhole() || (term.isGuard() && term.operand(1).isWhole());
  }

  /** A countable term without its condition; any other as it is. */
  static Term bare(Term term) {
    return term.isGuard() && term.operand(1).isWhole() ? term.operand(1) : term;
  }

  /** The condition that {@link #bare} leaves out. */
  Term proviso(Term term) {
    return bare(term).equals(term) ? yes : term.operand(0);
  }

  Term finite(Term term) {
    if (term.isWhole() || term.isConstant()) {
      return term.isWhole() || Double.isFinite(term.constant()) ? yes : no;
    }
    return isCountable(term) ? proviso(term) : make(Kind.FINITE, "", List.of(term), Whole.TRUTH);
  }

  Term both(Term first, Term second) {
    if (first.equals(no) || includes(first, second)) {
      return first;
    }
    return second.equals(no) || includes(second, first)
        ? second
        : make(Kind.BOTH, "", List.of(first, second), Whole.TRUTH);
  }

  private boolean includes(Term all, Term one) {
    return one.equals(yes)
        || all.equals(one)
        || (all.kind() == Kind.BOTH
            && all.id() > one.id()
            && (includes(all.operand(0), one) || includes(all.operand(1), one)));
  }

  /** Whether a condition holds and is no fault. */
  Term holds(Term condition) {
    return both(finite(condition), truth(condition));
  }

  private Term truth(Term condition) {
    Term bare = bare(condition);
    if (bare.isConstant()) {
      return bare.equals(no) ? no : yes;
    }
    return bare.isWhole()
        ? bare
        : make(Kind.OPERATION, Operator.NOT_EQUAL, List.of(bare, no), Whole.TRUTH);
  }

  /** The value, or a fault unless {@code valid}, which is 0 or 1. */
  Term guard(Term valid, Term value) {
    if (valid.kind() == Kind.BOTH && !isCountable(value)) {
      return guard(valid.operand(0), guard(valid.operand(1), value));
    }
    if (valid.equals(no) || value.equals(fault)) {
      return fault;
    }
    if (ensures(value, valid)) {
      return value;
    }
    return make(Kind.CHOICE, "", List.of(both(valid, proviso(value)), bare(value), fault), null);
  }

  /** Whether a value is sure to be a fault when a condition fails. */
  boolean ensures(Term value, Term valid) {
    return valid.equals(yes) || ensures(value, valid, new HashMap<>());
  }

  private boolean ensures(Term value, Term valid, Map<Term, Boolean> seen) {
    Term subject = valid.kind() == Kind.FINITE ? valid.operand(0) : valid;
    if (value.equals(fault) || (valid.kind() == Kind.FINITE && value.equals(subject))) {
      return true;
    }
    if (value.isWhole()
        || value.id() < subject.id()
        || seen.size() > MOST_LOOKED_AT
        || seen.containsKey(value)) {
      return seen.getOrDefault(value, false);
    }
    boolean sure =
        switch (value.kind()) {
          case CHOICE ->
              (value.isGuard() && tests(value.operand(0), valid, seen))
                  || (ensures(value.operand(1), valid, seen)
                      && ensures(value.operand(2), valid, seen));
          case OPERATION, SNAP, PROBABILITY ->
              value.operands().stream().anyMatch(operand -> ensures(operand, valid, seen));
          case CALL ->
              ((Site) value.detail()).isStrict()
                  && value.operands().stream().anyMatch(operand -> ensures(operand, valid, seen));
          default -> false;
        };
    seen.put(value, sure);
    return sure;
  }

  private boolean tests(Term condition, Term valid, Map<Term, Boolean> seen) {
    return condition.equals(valid)
        || (condition.kind() == Kind.FINITE && ensures(condition.operand(0), valid, seen))
        || (condition.kind() == Kind.BOTH
            && condition.operands().stream().anyMatch(part -> tests(part, valid, seen)));
  }

  /** {@code if}. A fault in the condition is a fault in the result. */
  Term choice(Term condition, Term first, Term second) {
    if (!condition.isWhole()) {
      return guard(finite(condition), choice(truth(condition), first, second));
    }
    if (condition.isConstant() || first.equals(second)) {
      return condition.equals(no) ? second : first;
    }
    if (second.equals(fault)) {
      return guard(condition, first);
    }
    if (first.equals(fault)) {
      return guard(
          make(Kind.OPERATION, Operator.EQUAL, List.of(condition, no), Whole.TRUTH), second);
    }
    if (first.isWhole() && second.isWhole()) {
      return first.equals(yes) && second.equals(no)
          ? condition
          : make(
              Kind.CHOICE,
              "",
              List.of(condition, first, second),
              new Whole(
                  Math.min(first.bounds().low(), second.bounds().low()),
                  Math.max(first.bounds().high(), second.bounds().high())));
    }
    if (isCountable(first) && isCountable(second)) {
      return guard(
          choice(condition, proviso(first), proviso(second)),
          choice(condition, bare(first), bare(second)));
    }
    return make(Kind.CHOICE, "", List.of(condition, first, second), null);
  }

  /** Likewise for values of any kind; a branch that cannot be taken is not planned. */
  Value either(Term condition, Supplier<Value> first, Supplier<Value> second) {
    if (condition.isConstant()) {
      return condition.equals(fault) ? fault : condition.equals(no) ? second.get() : first.get();
    }
    Value a = first.get();
    Value b = second.get();
    return a instanceof Term x && b instanceof Term y
        ? choice(condition, x, y)
        : new Value.Either(condition, a, b);
  }

  Value provided(Term valid, Value value) {
    return value instanceof Term term
        ? guard(valid, term)
        : either(valid, () -> value, () -> fault);
  }
}
