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
 * Finds what changes only once in a period of a loop's steps, as a rate does that goes by {@code t
 * div 12}. Such terms are worked out when the period starts, and held through it.
 */
final class PeriodicInvariants {
  private final int level;
  private final Map<IrNode, Optional<IrNode>> periods = new HashMap<>();

  private PeriodicInvariants(int level) {
    this.level = level;
  }

  /** For each quotient that numbers periods, the held terms that the rest of the loop uses. */
  static Map<IrNode, Set<IrNode>> of(int level, List<IrNode> roots) {
    PeriodicInvariants search = new PeriodicInvariants(level);
    Map<IrNode, Set<IrNode>> held = new LinkedHashMap<>();
    Set<IrNode> seen = new HashSet<>();
    Deque<IrNode> open = new ArrayDeque<>(roots);
    for (IrNode term = open.poll(); term != null; term = open.poll()) {
      if (term.level() == level && seen.add(term)) {
        Optional<IrNode> period = search.period(term);
        if (period.isPresent()) {
          held.computeIfAbsent(period.get(), p -> new LinkedHashSet<>()).add(term);
        } else {
          // What only fills a table is too seldom needed to hold.
          MemoKeys table = term.tabulation();
          open.addAll(table.isWorthwhile() ? table.keysIfWorthwhile() : term.operands());
        }
      }
    }
    return held;
  }

  /** The quotient through which alone a term depends on the step. */
  private Optional<IrNode> period(IrNode term) {
    Optional<IrNode> known = periods.get(term);
    if (known == null) {
      List<Optional<IrNode>> own =
          term.operands().stream()
              .filter(operand -> operand.level() == level)
              .map(this::period)
              .distinct()
              .toList();
      boolean numbers =
          term.isWhole()
              && term.detail() == Operator.DIV
              && term.operand(1).isConstant()
              && isShiftedStep(term.operand(0));
      known = numbers ? Optional.of(term) : own.size() == 1 ? own.get(0) : Optional.empty();
      periods.put(term, known);
    }
    return known;
  }

  private boolean isShiftedStep(IrNode term) {
    if (term.detail() == Operator.ADD && term.operand(0).level() < level) {
      return isShiftedStep(term.operand(1));
    }
    boolean sum = term.detail() == Operator.ADD || term.detail() == Operator.SUBTRACT;
    return sum
        ? term.operand(1).level() < level && isShiftedStep(term.operand(0))
        : term.kind() == IrNode.Kind.VARIABLE && term.level() == level;
  }
}
