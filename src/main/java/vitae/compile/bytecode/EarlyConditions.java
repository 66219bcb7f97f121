package vitae.compile.bytecode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.LoopVariable;
import vitae.eval.Operations;
import vitae.model.Operator;

/**
 * Finds the conditions that single out the first steps of a loop, such as the month of issue or the
 * first policy year. A policy takes those steps alone, so interleaved steps need not test them.
 */
final class EarlyConditions {
  /**
   * A comparison of a counter, which moves one way with the step, and a limit that does not move.
   *
   * @param inclusive whether it has its final value at the limit, and not only beyond it
   */
  record Condition(IrNode node, boolean inclusive, boolean finalValue) {
    IrNode counter() {
      return node.operand(0);
    }

    IrNode limit() {
      return node.operand(1);
    }
  }

  private EarlyConditions() {}

  /** Those that the roots use, and that are likely to be settled after about so many steps. */
  static List<Condition> of(LoopVariable range, List<IrNode> roots, int steps) {
    List<Condition> found = new ArrayList<>();
    Set<IrNode> seen = new HashSet<>();
    Deque<IrNode> worklist = new ArrayDeque<>(roots);
    for (IrNode node = worklist.poll(); node != null; node = worklist.poll()) {
      if (node.level() == range.level() && seen.add(node)) {
        worklist.addAll(node.operands());
        if (ExpressionEmitter.isComparison(node)
            && node.operands().stream().allMatch(IrNode::isWhole)) {
          Condition condition = condition(node, range.isBackward() ? -1 : 1);
          if (isEarly(condition, range, steps)) {
            found.add(condition);
          }
        }
      }
    }
    return found;
  }

  private static Condition condition(IrNode node, int direction) {
    Operator operator = (Operator) node.detail();
    boolean beyond = Operations.unchecked(operator, direction, 0) != 0;
    boolean atLimit = Operations.unchecked(operator, 0, 0) != 0;
    return new Condition(node, atLimit == beyond, beyond);
  }

  /** Whether a comparison is of the loop's step with the step at which it starts. */
  static boolean comparesStepWithFirst(IrNode comparison, LoopVariable range) {
    return comparison.operand(0).kind() == IrNode.Kind.VARIABLE
        && range.equals(comparison.operand(0).detail())
        && comparison.operand(1).equals(range.bounds().get(range.isBackward() ? 1 : 0));
  }

  private static boolean isEarly(Condition condition, LoopVariable range, int steps) {
    IrNode limit = condition.limit();
    if (comparesStepWithFirst(condition.node(), range)) {
      return true;
    }
    return !range.isBackward()
        && limit.isConstant()
        && reaches(
            condition.counter(), limit.constant() + (condition.inclusive() ? 0 : 1), range, steps);
  }

  /**
   * Whether a counter never falls as the step rises, and reaches a value by the step after the one
   * given. What is added to it from outside the loop, such as a duration in force, counts as 0.
   */
  private static boolean reaches(IrNode counter, double value, LoopVariable range, int step) {
    if (counter.kind() == IrNode.Kind.VARIABLE) {
      return range.equals(counter.detail()) && value <= step + 1;
    }
    if (counter.kind() != IrNode.Kind.OPERATION || counter.operands().size() != 2) {
      return false;
    }
    Object operator = counter.detail();
    boolean swapped = operator == Operator.ADD && counter.operand(0).level() < range.level();
    IrNode inner = counter.operand(swapped ? 1 : 0);
    IrNode other = counter.operand(swapped ? 0 : 1);
    if (!other.isConstant()) {
      return operator == Operator.ADD
          && other.level() < range.level()
          && reaches(inner, value, range, step);
    }
    double amount = other.constant();
    return (operator == Operator.ADD && reaches(inner, value - amount, range, step))
        || (operator == Operator.SUBTRACT && reaches(inner, value + amount, range, step))
        || (operator == Operator.DIV && amount > 0 && reaches(inner, value * amount, range, step));
  }
}
