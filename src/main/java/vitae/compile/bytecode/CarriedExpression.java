package vitae.compile.bytecode;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.LoopVariable;
import vitae.model.Operator;

/**
 * Arithmetic on values of the step before, such as {@code lives(t - 1) - deaths(t - 1)}, which has
 * no other use for them. It is worked out at the end of that step, so the loop carries one value in
 * place of several, and need not test for its first step.
 *
 * @param node what the loop reads
 * @param first its value at the first step; null if that follows from the recurrences' own starts
 * @param later its value at the other steps
 * @param previous the values of the step before that {@code later} reads
 */
record CarriedExpression(IrNode node, @Nullable IrNode first, IrNode later, List<IrNode> previous) {
  private static final Set<Operator> ARITHMETIC =
      Set.of(Operator.ADD, Operator.SUBTRACT, Operator.MULTIPLY, Operator.NEGATE);

  private static final int DEEPEST = 8;

  /** Those that the roots of a loop use. */
  static List<CarriedExpression> of(LoopVariable range, List<IrNode> roots) {
    Map<IrNode, Integer> uses = new LinkedHashMap<>();
    Deque<IrNode> worklist = new ArrayDeque<>(roots);
    for (IrNode node = worklist.poll(); node != null; node = worklist.poll()) {
      if (node.level() == range.level() && uses.merge(node, 1, Integer::sum) == 1) {
        worklist.addAll(node.operands());
      }
    }
    // A node with one use comes after its user, so the largest expressions are found first.
    List<CarriedExpression> found = new ArrayList<>();
    Set<IrNode> taken = new HashSet<>();
    for (IrNode node : uses.keySet()) {
      boolean starts = isChoiceOfFirstStep(node, range);
      IrNode later = starts ? node.operand(2) : node;
      List<IrNode> previous = new ArrayList<>();
      if ((!starts || uses.getOrDefault(later, 0) == 1)
          && collect(later, uses, previous, DEEPEST)
          && previous.size() > (starts ? 0 : 1)
          && taken.addAll(previous)) {
        found.add(new CarriedExpression(node, starts ? node.operand(1) : null, later, previous));
      }
    }
    return found;
  }

  private static boolean isChoiceOfFirstStep(IrNode node, LoopVariable range) {
    if (node.kind() != IrNode.Kind.CHOICE || node.operand(1).level() >= range.level()) {
      return false;
    }
    IrNode condition = node.operand(0);
    return condition.detail() == Operator.EQUAL
        && EarlyConditions.comparesStepWithFirst(condition, range);
  }

  /** False unless the node is arithmetic on previous values that nothing else uses. */
  private static boolean collect(
      IrNode node, Map<IrNode, Integer> uses, List<IrNode> previous, int depth) {
    if (node.kind() == IrNode.Kind.PREVIOUS) {
      previous.add(node);
      return true;
    }
    if (depth == 0 || !ARITHMETIC.contains(node.detail())) {
      return false;
    }
    for (IrNode operand : node.operands()) {
      Integer count = uses.get(operand);
      if (count != null && (count > 1 || !collect(operand, uses, previous, depth - 1))) {
        return false;
      }
    }
    return true;
  }
}
