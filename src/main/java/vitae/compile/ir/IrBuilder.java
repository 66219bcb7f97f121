package vitae.compile.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.IrNode.Whole;
import vitae.model.Operator;

/** Makes each term once, and knows how conditions and faults combine. */
final class IrBuilder {
  /** No step of a loop is farther from 0. */
  static final int FARTHEST = 1 << 22;

  static final String TOO_LARGE = "it is too large to compile";

  private static final int MOST = 200_000;
  private static final int MOST_LOOKED_AT = 400;

  private final Map<List<Object>, IrNode> known = new HashMap<>();
  private final Map<List<Object>, LoopVariable> ranges = new HashMap<>();
  private int recurrences;
  final IrNode fault = constant(Double.NaN);
  final IrNode no = constant(0);
  final IrNode yes = constant(1);

  IrNode make(Kind kind, Object detail, List<IrNode> operands, @Nullable Whole whole) {
    if (known.size() > MOST) {
      throw new NotCompilableException(TOO_LARGE);
    }
    return known.computeIfAbsent(
        List.of(kind, detail, operands, whole != null),
        key -> new IrNode(known.size(), kind, detail, operands, whole));
  }

  IrNode constant(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) <= FARTHEST;
    return make(
        Kind.CONSTANT,
        value + 0.0,
        List.of(),
        whole ? new Whole((long) value, (long) value) : null);
  }

  /** Loops over the same steps share their variable, so that they can be fused. */
  LoopVariable range(int level, IrNode low, IrNode high, boolean backward) {
    return ranges.computeIfAbsent(
        List.of(level, low, high, backward),
        key -> new LoopVariable(level, List.of(low, high), backward));
  }

  IrNode variable(LoopVariable variable) {
    List<IrNode> ends = variable.bounds();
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

  Recurrence recurrence(LoopVariable range) {
    return new Recurrence(range, recurrences++);
  }

  int recurrences() {
    return recurrences;
  }

  IrNode of(Kind kind, Recurrence recurrence) {
    boolean afterLoop = kind == Kind.LAST || kind == Kind.COLUMN;
    return make(
        kind,
        recurrence,
        afterLoop
            ? List.copyOf(LoopBody.of(recurrence.range(), List.of(recurrence), List.of()).imports())
            : List.of(),
        null);
  }

  /** Whether it is a whole number, or a fault only by a condition that can be set apart. */
  static boolean isCountable(IrNode term) {
    return term.isWhole() || (term.isGuard() && term.operand(1).isWhole());
  }

  /** A countable term without its condition; any other as it is. */
  static IrNode bare(IrNode term) {
    return term.isGuard() && term.operand(1).isWhole() ? term.operand(1) : term;
  }

  /** The condition that {@link #bare} leaves out. */
  IrNode proviso(IrNode term) {
    return bare(term).equals(term) ? yes : term.operand(0);
  }

  IrNode finite(IrNode term) {
    if (term.isWhole() || term.isConstant()) {
      return term.isWhole() || Double.isFinite(term.constant()) ? yes : no;
    }
    return isCountable(term) ? proviso(term) : make(Kind.FINITE, "", List.of(term), Whole.TRUTH);
  }

  IrNode both(IrNode first, IrNode second) {
    if (first.equals(no) || includes(first, second)) {
      return first;
    }
    return second.equals(no) || includes(second, first)
        ? second
        : make(Kind.BOTH, "", List.of(first, second), Whole.TRUTH);
  }

  private boolean includes(IrNode all, IrNode one) {
    return one.equals(yes)
        || all.equals(one)
        || (all.kind() == Kind.BOTH
            && all.id() > one.id()
            && (includes(all.operand(0), one) || includes(all.operand(1), one)));
  }

  /** Whether a condition holds and is no fault. */
  IrNode holds(IrNode condition) {
    return both(finite(condition), truth(condition));
  }

  private IrNode truth(IrNode condition) {
    IrNode bare = bare(condition);
    if (bare.isConstant()) {
      return bare.equals(no) ? no : yes;
    }
    return bare.isWhole()
        ? bare
        : make(Kind.OPERATION, Operator.NOT_EQUAL, List.of(bare, no), Whole.TRUTH);
  }

  /** The value, or a fault unless {@code valid}, which is 0 or 1. */
  IrNode guard(IrNode valid, IrNode value) {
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
  boolean ensures(IrNode value, IrNode valid) {
    return valid.equals(yes) || ensures(value, valid, new HashMap<>());
  }

  private boolean ensures(IrNode value, IrNode valid, Map<IrNode, Boolean> seen) {
    IrNode subject = valid.kind() == Kind.FINITE ? valid.operand(0) : valid;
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
              ((CallSite) value.detail()).isStrict()
                  && value.operands().stream().anyMatch(operand -> ensures(operand, valid, seen));
          default -> false;
        };
    seen.put(value, sure);
    return sure;
  }

  private boolean tests(IrNode condition, IrNode valid, Map<IrNode, Boolean> seen) {
    return condition.equals(valid)
        || (condition.kind() == Kind.FINITE && ensures(condition.operand(0), valid, seen))
        || (condition.kind() == Kind.BOTH
            && condition.operands().stream().anyMatch(part -> tests(part, valid, seen)));
  }

  /** {@code if}. A fault in the condition is a fault in the result. */
  IrNode choice(IrNode condition, IrNode first, IrNode second) {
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
  SymbolicValue either(
      IrNode condition, Supplier<SymbolicValue> first, Supplier<SymbolicValue> second) {
    if (condition.isConstant()) {
      return condition.equals(fault) ? fault : condition.equals(no) ? second.get() : first.get();
    }
    SymbolicValue a = first.get();
    SymbolicValue b = second.get();
    return a instanceof IrNode x && b instanceof IrNode y
        ? choice(condition, x, y)
        : new SymbolicValue.Either(condition, a, b);
  }

  SymbolicValue provided(IrNode valid, SymbolicValue value) {
    return value instanceof IrNode term
        ? guard(valid, term)
        : either(valid, () -> value, () -> fault);
  }
}
