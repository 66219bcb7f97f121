package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;

/**
 * Has the result of a loop or a search remembered from policy to policy, if a few small whole
 * numbers decide it, as an age and a term decide an annuity that is summed by hand.
 */
record LoopMemoiser(IrBuilder ir, FallbackLowering calls) {
  /** With more keys, too few policies would share a result. */
  private static final int MAX_KEYS = 4;

  /** The value, which is a function of these sources alone; memoised if that is likely to pay. */
  IrNode of(IrNode value, List<? extends SymbolicValue> sources) {
    if (!ir.hasInputs() || value.isConstant() || value.memoKeys().keys() != null) {
      return value;
    }
    Set<IrNode> keys = keys(value, value.operands());
    if (keys == null) {
      keys = keys(value, sources.stream().flatMap(part -> calls.leaves(part).stream()).toList());
    }
    if (keys == null || (!keys.isEmpty() && isPlainTopLoop(value))) {
      return value;
    }
    List<IrNode> operands = new ArrayList<>(List.of(value));
    operands.addAll(keys);
    return ir.make(Kind.MEMOISED, "", operands, null);
  }

  private static @Nullable Set<IrNode> keys(IrNode value, List<IrNode> deciding) {
    Set<IrNode> keys = MemoKeys.union(deciding);
    return keys != null
            && keys.size() <= MAX_KEYS
            && keys.stream().allMatch(key -> key.level() <= value.level())
        ? keys
        : null;
  }

  /**
   * Whether it is a loop that runs once for a policy and holds no other. That is cheap, and gains
   * more from being fused and interleaved.
   */
  private static boolean isPlainTopLoop(IrNode value) {
    return value.level() == 0
        && value.detail() instanceof Recurrence total
        && !repeats(List.of(total.next()), new HashSet<>());
  }

  private static boolean repeats(Collection<IrNode> nodes, Set<IrNode> seen) {
    return nodes.stream()
        .filter(node -> node.level() > 0 && seen.add(node))
        .anyMatch(
            node -> node.isLoop() || node.kind() == Kind.SEARCH || repeats(node.operands(), seen));
  }
}
