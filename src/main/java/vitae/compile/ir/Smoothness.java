package vitae.compile.ir;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.life.LifeFunction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;

/**
 * Tells whether compiled code can integrate a node alone, or the interpreter must find its jumps.
 */
final class Smoothness {
  private static final Set<Operator> SMOOTH =
      EnumSet.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.NEGATE,
          Operator.EXP,
          Operator.LN,
          Operator.SQRT,
          Operator.NORMAL_CDF,
          Operator.NORMAL_PDF,
          Operator.NORMAL_QUANTILE);

  private Smoothness() {}

  /** Whether no condition, and nothing that may hide one, depends on the variable. */
  static boolean isSmooth(IrNode body, LoopVariable variable) {
    Deque<IrNode> open = new ArrayDeque<>(List.of(body));
    Set<IrNode> seen = new HashSet<>();
    for (IrNode node = open.poll(); node != null; node = open.poll()) {
      if (!node.mentions(variable) || !seen.add(node)) {
        continue;
      }
      boolean smooth =
          switch (node.kind()) {
            case VARIABLE -> node.detail().equals(variable);
            case PROBABILITY -> true;
            case CALL -> isSmooth(((FallbackCall) node.detail()).residual());
            case OPERATION -> SMOOTH.contains(node.detail());
            case CHOICE -> node.isGuard() || !node.operand(0).mentions(variable);
            case CONSTANT, INPUT, FINITE, BOTH, CLAMP, SNAP -> false;
            case PREVIOUS, PAST, LAST, COLUMN, STORED, SEARCH -> false;
            case MEMOISED, PARAMETER, RECALL, RECURSION -> false;
          };
      if (!smooth) {
        return false;
      }
      open.addAll(node.isGuard() ? List.of(node.operand(1)) : node.operands());
    }
    return true;
  }

  /** Of the actuarial functions, only the force itself shows the jumps of a mortality. */
  private static boolean isSmooth(ResidualValue call) {
    return call.value instanceof SymbolicValue.Deferred deferred
        && deferred.node() instanceof Node.Actuarial function
        && (function.function() != LifeFunction.MU || !hasCondition(call));
  }

  /** Whether any formula that goes into a value has a condition in it. */
  private static boolean hasCondition(ResidualValue residual) {
    if (residual.parts.stream().anyMatch(Smoothness::hasCondition)) {
      return true;
    }
    Deque<Node> open = new ArrayDeque<>();
    if (residual.value instanceof SymbolicValue.Deferred deferred) {
      open.add(deferred.node());
    }
    Set<Formula> seen = new HashSet<>();
    for (Node node = open.poll(); node != null; node = open.poll()) {
      if (node instanceof Node.Schedule
          || node instanceof Node.Lookup
          || node instanceof Node.Loop
          || (node instanceof Node.Operation operation && !SMOOTH.contains(operation.operator()))) {
        return true;
      }
      if (node instanceof Node.Call call && seen.add(call.formula())) {
        call.formula().definition().clauses().forEach(clause -> open.add(clause.body()));
      }
      open.addAll(node.children());
    }
    return false;
  }
}
