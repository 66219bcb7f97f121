package vitae.compile.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.IrNode.Whole;
import vitae.model.Operator;

/** Builds IR nodes, sharing equal ones (hash-consing) and simplifying conditions and guards. */
final class IrBuilder {
  /** The largest magnitude of a loop counter. */
  static final int MAX_STEP = 1 << 22;

  private static final int MAX_NODES = 200_000;
  private static final int MAX_VISITED = 400;

  private final Map<List<Object>, IrNode> known = new HashMap<>();
  private final Map<List<Object>, LoopVariable> ranges = new HashMap<>();
  private int recurrences;
  private boolean hasInputs;
  final IrNode error = constant(Double.NaN);
  final IrNode no = constant(0);
  final IrNode yes = constant(1);

  IrNode make(Kind kind, Object detail, List<IrNode> operands, @Nullable Whole whole) {
    if (known.size() > MAX_NODES) {
      throw new NotCompilableException("it is too large to compile", true);
    }
    hasInputs |= kind == Kind.INPUT;
    return known.computeIfAbsent(
        List.of(kind, detail, operands, whole != null),
        key -> new IrNode(known.size(), kind, detail, operands, whole));
  }

  /** False for code that runs once, with every input a constant. */
  boolean hasInputs() {
    return hasInputs;
  }

  IrNode constant(double value) {
    boolean whole = value == Math.rint(value) && Math.abs(value) <= MAX_STEP;
    Whole bounds = whole ? new Whole((long) value, (long) value) : null;
    return make(Kind.CONSTANT, value + 0.0, List.of(), bounds);
  }

  /** Loops over the same steps share their variable, so that they can be fused. */
  LoopVariable range(int level, IrNode low, IrNode high, boolean backward) {
    return ranges.computeIfAbsent(
        List.of(level, low, high, backward),
        key -> new LoopVariable(level, List.of(low, high), backward));
  }

  IrNode variable(LoopVariable variable) {
    Whole whole = null;
    if (!variable.bounds().isEmpty()) {
      long low = variable.bounds().get(0).bounds().low();
      whole = new Whole(low, Math.max(low, variable.bounds().get(1).bounds().high()));
    }
    return make(Kind.VARIABLE, variable, List.of(), whole);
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

  /** Whether it is an int, or an int under a guard. */
  static boolean isGuardedInt(IrNode node) {
    return node.isWhole() || (node.isGuard() && node.operand(1).isWhole());
  }

  /** A guarded int without its guard; any other node as it is. */
  static IrNode unguarded(IrNode node) {
    return node.isGuard() && node.operand(1).isWhole() ? node.operand(1) : node;
  }

  /** The condition that {@link #unguarded} leaves out. */
  IrNode guardOf(IrNode node) {
    return unguarded(node).equals(node) ? yes : node.operand(0);
  }

  IrNode finite(IrNode node) {
    if (node.isWhole() || node.isConstant()) {
      return node.isWhole() || Double.isFinite(node.constant()) ? yes : no;
    }
    return isGuardedInt(node) ? guardOf(node) : make(Kind.FINITE, "", List.of(node), Whole.TRUTH);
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

  /** Whether a condition is true and is not an error. */
  IrNode holds(IrNode condition) {
    return both(finite(condition), truth(condition));
  }

  private IrNode truth(IrNode condition) {
    IrNode unguarded = unguarded(condition);
    if (unguarded.isConstant()) {
      return unguarded.equals(no) ? no : yes;
    }
    return unguarded.isWhole()
        ? unguarded
        : make(Kind.OPERATION, Operator.NOT_EQUAL, List.of(unguarded, no), Whole.TRUTH);
  }

  /** The value, or an error unless {@code valid}, which is 0 or 1. */
  IrNode guard(IrNode valid, IrNode value) {
    if (valid.kind() == Kind.BOTH && !isGuardedInt(value)) {
      return guard(valid.operand(0), guard(valid.operand(1), value));
    }
    if (valid.equals(no) || value.equals(error)) {
      return error;
    }
    if (ensures(value, valid)) {
      return value;
    }
    return make(
        Kind.CHOICE, "", List.of(both(valid, guardOf(value)), unguarded(value), error), null);
  }

  /** Whether a value is sure to be an error when a condition fails. */
  boolean ensures(IrNode value, IrNode valid) {
    return valid.equals(yes) || ensures(value, valid, new HashMap<>());
  }

  private boolean ensures(IrNode value, IrNode valid, Map<IrNode, Boolean> seen) {
    IrNode subject = valid.kind() == Kind.FINITE ? valid.operand(0) : valid;
    if (value.equals(error) || (valid.kind() == Kind.FINITE && value.equals(subject))) {
      return true;
    }
    if (value.isWhole()
        || value.id() < subject.id()
        || seen.size() > MAX_VISITED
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
              ((FallbackCall) value.detail()).isStrict()
                  && value.operands().stream().anyMatch(operand -> ensures(operand, valid, seen));
          case CONSTANT, INPUT, VARIABLE, FINITE, BOTH, CLAMP -> false;
          case PREVIOUS, PAST, LAST, COLUMN, STORED, SEARCH -> false;
          case MEMOISED, PARAMETER, RECALL, RECURSION -> false;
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

  /** {@code if}. An error in the condition is an error in the result. */
  IrNode choice(IrNode condition, IrNode first, IrNode second) {
    if (!condition.isWhole()) {
      return guard(finite(condition), choice(truth(condition), first, second));
    }
    if (condition.isConstant() || first.equals(second)) {
      return condition.equals(no) ? second : first;
    }
    if (second.equals(error)) {
      return guard(condition, first);
    }
    if (first.equals(error)) {
      return guard(
          make(Kind.OPERATION, Operator.EQUAL, List.of(condition, no), Whole.TRUTH), second);
    }
    if (first.isWhole() && second.isWhole()) {
      long low = Math.min(first.bounds().low(), second.bounds().low());
      long high = Math.max(first.bounds().high(), second.bounds().high());
      return first.equals(yes) && second.equals(no)
          ? condition
          : make(Kind.CHOICE, "", List.of(condition, first, second), new Whole(low, high));
    }
    if (isGuardedInt(first) && isGuardedInt(second)) {
      return guard(
          choice(condition, guardOf(first), guardOf(second)),
          choice(condition, unguarded(first), unguarded(second)));
    }
    return make(Kind.CHOICE, "", List.of(condition, first, second), null);
  }

  /** {@code if} for values of any kind. A branch that cannot be taken is not lowered. */
  SymbolicValue either(
      IrNode condition, Supplier<SymbolicValue> first, Supplier<SymbolicValue> second) {
    if (condition.isConstant()) {
      return condition.equals(error) ? error : condition.equals(no) ? second.get() : first.get();
    }
    SymbolicValue a = first.get();
    SymbolicValue b = second.get();
    return a instanceof IrNode x && b instanceof IrNode y
        ? choice(condition, x, y)
        : new SymbolicValue.Conditional(condition, a, b);
  }

  SymbolicValue guardValue(IrNode valid, SymbolicValue value) {
    return value instanceof IrNode node
        ? guard(valid, node)
        : either(valid, () -> value, () -> error);
  }
}
