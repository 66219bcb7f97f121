package vitae.compile.bytecode;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.MemoKeys;
import vitae.model.Operator;

/**
 * Finds the nodes that are invariant over a run of a loop's steps, such as a rate that depends on
 * {@code t div 12}. They are hoisted, and recomputed only when that quotient changes.
 */
final class PeriodicInvariants {
  private final int level;
  private final Map<IrNode, Optional<IrNode>> periods = new HashMap<>();

  private PeriodicInvariants(int level) {
    this.level = level;
  }

  /** For each such quotient, the hoisted nodes that the rest of the loop uses. */
  static Map<IrNode, Set<IrNode>> of(int level, List<IrNode> roots) {
    PeriodicInvariants search = new PeriodicInvariants(level);
    Map<IrNode, Set<IrNode>> hoisted = new LinkedHashMap<>();
    Set<IrNode> seen = new HashSet<>();
    Deque<IrNode> worklist = new ArrayDeque<>(roots);
    for (IrNode node = worklist.poll(); node != null; node = worklist.poll()) {
      if (node.level() == level && seen.add(node)) {
        Optional<IrNode> period = search.period(node);
        if (period.isPresent()) {
          hoisted.computeIfAbsent(period.get(), p -> new LinkedHashSet<>()).add(node);
        } else {
          // The operands of a memoised node are needed only on a miss, so are not hoisted.
          MemoKeys table = node.memoKeys();
          worklist.addAll(table.isWorthwhile() ? table.keysIfWorthwhile() : node.operands());
        }
      }
    }
    return hoisted;
  }

  /** The quotient through which alone a node depends on the step. */
  private Optional<IrNode> period(IrNode node) {
    Optional<IrNode> known = periods.get(node);
    if (known == null) {
      List<Optional<IrNode>> own =
          node.operands().stream()
              .filter(operand -> operand.level() == level)
              .map(this::period)
              .distinct()
              .toList();
      boolean isQuotient =
          node.isWhole()
              && node.detail() == Operator.DIV
              && node.operand(1).isConstant()
              && isShiftedStep(node.operand(0));
      known = isQuotient ? Optional.of(node) : own.size() == 1 ? own.get(0) : Optional.empty();
      periods.put(node, known);
    }
    return known;
  }

  private boolean isShiftedStep(IrNode node) {
    if (node.detail() == Operator.ADD && node.operand(0).level() < level) {
      return isShiftedStep(node.operand(1));
    }
    boolean sum = node.detail() == Operator.ADD || node.detail() == Operator.SUBTRACT;
    return sum
        ? node.operand(1).level() < level && isShiftedStep(node.operand(0))
        : node.kind() == IrNode.Kind.VARIABLE && node.level() == level;
  }
}
