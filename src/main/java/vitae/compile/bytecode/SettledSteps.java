package vitae.compile.bytecode;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Recurrence;
import vitae.model.Operator;

/**
 * What is known at the steps of a loop that come after its {@link EarlyConditions} have settled.
 *
 * @param conditions the value of each of them
 * @param zeros nodes that add nothing, such as a present value of first-year commission
 * @param witnesses sums that must be finite afterwards. An error times 0 is an error, so a product
 *     is among the zeros only if its other factor also goes into one of these.
 */
record SettledSteps(
    Map<IrNode, Boolean> conditions, Set<IrNode> zeros, List<Recurrence> witnesses) {
  static final SettledSteps NONE = new SettledSteps(Map.of(), Set.of(), List.of());

  static SettledSteps of(List<EarlyConditions.Condition> early, Collection<Recurrence> carried) {
    SettledSteps settled = new SettledSteps(new HashMap<>(), new HashSet<>(), new ArrayList<>());
    early.forEach(condition -> settled.conditions.put(condition.node(), condition.finalValue()));
    List<Recurrence> sums = carried.stream().filter(SettledSteps::isSumOfProducts).toList();
    List<Recurrence> live =
        sums.stream().filter(sum -> factors(sum).stream().noneMatch(settled::isZero)).toList();
    for (Recurrence sum : sums) {
      List<IrNode> others = factors(sum).stream().filter(f -> !settled.isZero(f)).toList();
      if (others.size() < 2) {
        live.stream()
            .filter(witness -> factors(witness).containsAll(others))
            .findFirst()
            .ifPresent(
                witness -> {
                  settled.zeros.add(sum.next().operand(1));
                  settled.witnesses.add(witness);
                });
      }
    }
    return settled;
  }

  private static boolean isSumOfProducts(Recurrence recurrence) {
    IrNode next = recurrence.next();
    return next.detail() == Operator.ADD
        && next.operand(0).kind() == IrNode.Kind.PREVIOUS
        && recurrence.equals(next.operand(0).detail())
        && next.operand(1).detail() == Operator.MULTIPLY;
  }

  private static List<IrNode> factors(Recurrence sum) {
    return sum.next().operand(1).operands();
  }

  /** Whether a node may be taken as 0. */
  boolean isZero(IrNode node) {
    Boolean holds = node.kind() == IrNode.Kind.CHOICE ? conditions.get(node.operand(0)) : null;
    if (holds == null) {
      return zeros.contains(node);
    }
    IrNode chosen = node.operand(holds ? 1 : 2);
    return chosen.isConstant() && chosen.constant() == 0;
  }
}
