package vitae.compile.ir;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.IrNode.Whole;
import vitae.eval.Operations;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Decimals;

/**
 * Applies operators to nodes, with constant folding and range analysis to keep integers as ints. It
 * never reorders arithmetic.
 */
record Simplifier(IrBuilder ir) {
  private static final long LARGEST = 1 << 29;

  /** The operations on dates. Each is quick, and gives a whole number that fits an int. */
  static final Set<Operator> CALENDAR = EnumSet.range(Operator.YEAR_OF, Operator.MONTHS_BETWEEN);

  private static final Set<Operator> COMPARISONS = EnumSet.range(Operator.EQUAL, Operator.AT_LEAST);

  IrNode apply(Operator operator, IrNode... given) {
    if (operator == Operator.DAYS_BETWEEN) {
      return apply(Operator.SUBTRACT, given[1], given[0]);
    }
    List<IrNode> operands = Arrays.stream(given).map(IrBuilder::unguarded).toList();
    IrNode valid = ir.yes;
    for (IrNode operand : given) {
      valid =
          ir.both(
              valid,
              COMPARISONS.contains(operator) || operator == Operator.NOT || operand.isConstant()
                  ? ir.finite(operand)
                  : ir.guardOf(operand));
    }
    return valid.equals(ir.no) ? ir.error : ir.guard(valid, unguarded(operator, operands));
  }

  private IrNode unguarded(Operator operator, List<IrNode> operands) {
    IrNode x = operands.get(0);
    IrNode y = operands.size() > 1 ? operands.get(1) : ir.no;
    if (operands.stream().allMatch(IrNode::isConstant)) {
      double value =
          operator == Operator.ROUND
              ? Operations.round(x.constant(), y.constant(), operands.get(2).constant())
              : Operations.unchecked(operator, x.constant(), y.constant());
      return Double.isFinite(value) ? ir.constant(value) : ir.error;
    }
    if (operator == Operator.NOT || COMPARISONS.contains(operator)) {
      return compare(operator == Operator.NOT ? Operator.EQUAL : operator, x, y);
    }
    boolean rounds = operator == Operator.FLOOR || operator == Operator.CEIL;
    if ((y.is(0) && (operator == Operator.ADD || operator == Operator.SUBTRACT))
        || (y.is(1) && (operator == Operator.MULTIPLY || operator == Operator.DIVIDE))
        || (rounds && x.isWhole())) {
      return x;
    }
    if ((x.is(0) && operator == Operator.ADD) || (x.is(1) && operator == Operator.MULTIPLY)) {
      return y;
    }
    if (operator == Operator.FLOOR
        && x.detail() == Operator.DIVIDE
        && x.operands().stream().allMatch(IrNode::isWhole)
        && x.operand(1).bounds().low() > 0) {
      return unguarded(Operator.DIV, x.operands());
    }
    Whole whole = x.isWhole() && y.isWhole() ? bounds(operator, x.bounds(), y.bounds()) : null;
    if (whole != null && Math.max(-whole.low(), whole.high()) <= LARGEST) {
      return whole.low() == whole.high()
          ? ir.constant((double) whole.low())
          : ir.make(Kind.OPERATION, operator, operands, whole);
    }
    IrNode result = ir.make(Kind.OPERATION, operator, operands, null);
    return CALENDAR.contains(operator) ? step(result) : result;
  }

  /** The range of the result, or null for an operation that is done in doubles. */
  private static @Nullable Whole bounds(Operator operator, Whole x, Whole y) {
    return switch (operator) {
      case ADD -> new Whole(x.low() + y.low(), x.high() + y.high());
      case SUBTRACT -> new Whole(x.low() - y.high(), x.high() - y.low());
      case MULTIPLY -> {
        long[] corners = {
          x.low() * y.low(), x.low() * y.high(), x.high() * y.low(), x.high() * y.high()
        };
        Arrays.sort(corners);
        yield new Whole(corners[0], corners[3]);
      }
      case NEGATE -> new Whole(-x.high(), -x.low());
      case ABS -> new Whole(0, Math.max(-x.low(), x.high()));
      case MIN -> new Whole(Math.min(x.low(), y.low()), Math.min(x.high(), y.high()));
      case MAX -> new Whole(Math.max(x.low(), y.low()), Math.max(x.high(), y.high()));
      case DIV ->
          y.low() < 1
              ? null
              : new Whole(
                  Math.floorDiv(x.low(), x.low() < 0 ? y.low() : y.high()),
                  Math.floorDiv(x.high(), x.high() < 0 ? y.high() : y.low()));
      case MOD -> y.low() < 1 ? null : new Whole(0, y.high() - 1);
      default -> null;
    };
  }

  /** A comparison with no guard against errors in its operands. */
  IrNode compare(Operator operator, IrNode x, IrNode y) {
    if (x.isWhole() && y.isWhole()) {
      Set<Double> outcomes = new HashSet<>();
      boolean atMost = LinearForm.isAtMost(x, y);
      boolean atLeast = LinearForm.isAtMost(y, x);
      for (int sign = -1; sign <= 1; sign++) {
        boolean ruledOut =
            sign < 0
                ? atLeast
                : sign > 0 ? atMost : LinearForm.isBelow(x, y) || LinearForm.isBelow(y, x);
        if (!ruledOut) {
          outcomes.add(Operations.unchecked(operator, sign, 0));
        }
      }
      if (outcomes.size() == 1) {
        return ir.constant(outcomes.iterator().next());
      }
    }
    return ir.make(Kind.OPERATION, operator, List.of(x, y), Whole.TRUTH);
  }

  /** Whether a comparison is true, and neither operand is an error. */
  IrNode holds(Operator comparison, IrNode x, IrNode y) {
    return ir.holds(apply(comparison, x, y));
  }

  IrNode plus(IrNode whole, long amount) {
    return apply(Operator.ADD, whole, ir.constant((double) amount));
  }

  /** {@link Decimals#snap} of a node. It costs nothing where the node is known to be whole. */
  IrNode snap(IrNode node) {
    Object operator = node.detail();
    if (IrBuilder.isGuardedInt(node)
        || node.kind() == Kind.SNAP
        || operator == Operator.FLOOR
        || operator == Operator.CEIL
        || operator == Operator.DIV) {
      return node;
    }
    return node.isConstant()
        ? ir.constant(Decimals.snap(node.constant()))
        : ir.make(Kind.SNAP, "", List.of(node), null);
  }

  /** A node as a loop counter: an int, guarded against a fraction or too large a value. */
  IrNode step(IrNode node) {
    IrNode unguarded = IrBuilder.unguarded(node);
    if (unguarded.isWhole()
        && Math.max(-unguarded.bounds().low(), unguarded.bounds().high()) <= IrBuilder.MAX_STEP) {
      return node;
    }
    IrNode clamped =
        ir.make(
            Kind.CLAMP, "", List.of(unguarded), new Whole(-IrBuilder.MAX_STEP, IrBuilder.MAX_STEP));
    return ir.guard(
        ir.both(ir.guardOf(node), compare(Operator.EQUAL, clamped, unguarded)), clamped);
  }

  /** The checks of {@link Node.Declared}. */
  IrNode declared(Type type, IrNode value) {
    if (type.is(Type.Unit.INTEGER) && !IrBuilder.isGuardedInt(value)) {
      IrNode whole = snap(value);
      return ir.guard(holds(Operator.EQUAL, whole, apply(Operator.FLOOR, whole)), whole);
    }
    if (!type.is(Type.Unit.PROBABILITY)) {
      return value;
    }
    return value.isConstant()
        ? ir.constant(Operations.probability(value.constant()))
        : ir.make(Kind.PROBABILITY, "", List.of(value), null);
  }
}
