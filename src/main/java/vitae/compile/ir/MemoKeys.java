package vitae.compile.ir;

import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import vitae.model.Operator;

/**
 * The memoisation keys of an IR node: the small integers that determine its value.
 *
 * @param keys null if it depends on anything else
 * @param isWorthwhile whether it costs more to compute than to look up by those keys
 */
public record MemoKeys(@Nullable Set<IrNode> keys, boolean isWorthwhile) {
  private static final MemoKeys NONE = new MemoKeys(null, false);
  private static final int MAX_KEYS = 6;
  private static final int MAX_BITS = 62;
  private static final Set<Operator> CHEAP =
      EnumSet.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.DIV,
          Operator.MOD,
          Operator.NEGATE,
          Operator.MIN,
          Operator.MAX,
          Operator.ABS,
          Operator.FLOOR,
          Operator.CEIL,
          Operator.SQRT);

  /** Empty unless the node is memoised. */
  public Set<IrNode> keysIfWorthwhile() {
    return isWorthwhile && keys != null ? keys : Set.of();
  }

  static MemoKeys of(IrNode node) {
    Set<IrNode> keys =
        switch (node.kind()) {
          // A year or an age is a far better key than the dates that it comes from.
          case OPERATION ->
              Simplifier.CALENDAR.contains(node.detail()) ? null : union(node.operands());
          case CONSTANT, FINITE, BOTH, CLAMP, SNAP, PROBABILITY, CHOICE, CALL ->
              union(node.operands());
          case MEMOISED -> union(node.operands().subList(1, node.operands().size()));
          case RECURSION -> {
            int imports = ((RecursiveGroup.Member) node.detail()).group().imports().size();
            yield union(node.operands().subList(0, node.operands().size() - imports));
          }
          case INPUT, VARIABLE, PREVIOUS, PAST, LAST, COLUMN, STORED, SEARCH -> null;
          case PARAMETER, RECALL -> null;
        };
    if (node.isWhole()
        && !node.isConstant()
        && (keys == null || node.operands().stream().allMatch(MemoKeys::isKey))) {
      return new MemoKeys(Set.of(simplest(node)), false);
    }
    if (keys == null) {
      return NONE;
    }
    boolean costly =
        node.kind() == IrNode.Kind.CALL
            || node.kind() == IrNode.Kind.RECURSION
            || node.kind() == IrNode.Kind.MEMOISED
            || (node.detail() instanceof Operator operator && !CHEAP.contains(operator));
    return new MemoKeys(
        keys,
        !node.isWhole()
            && (costly
                || node.operands().stream()
                    .anyMatch(o -> o.memoKeys().isWorthwhile && keys.equals(o.memoKeys().keys))));
  }

  /** Whether a node can be a key. A test of a memoised value cannot, since it needs that value. */
  private static boolean isKey(IrNode node) {
    return node.isConstant()
        || (node.isWhole() && Set.of(simplest(node)).equals(node.memoKeys().keys));
  }

  /** Strips arithmetic with constants: {@code t} is as good a key as {@code 1 - t}. */
  private static IrNode simplest(IrNode node) {
    if (node.detail() == Operator.NEGATE
        || node.detail() == Operator.ADD
        || node.detail() == Operator.SUBTRACT
        || node.detail() == Operator.MULTIPLY) {
      List<IrNode> varying =
          node.operands().stream().filter(operand -> !operand.isConstant()).toList();
      return varying.size() == 1 ? simplest(varying.get(0)) : node;
    }
    return node;
  }

  /** The keys that decide all of these nodes; null if there are none such, or too many. */
  static @Nullable Set<IrNode> union(List<IrNode> operands) {
    Set<IrNode> keys = new TreeSet<>(Comparator.comparingInt(IrNode::id));
    for (IrNode operand : operands) {
      if (operand.memoKeys().keys == null) {
        return null;
      }
      keys.addAll(operand.memoKeys().keys);
    }
    for (IrNode key : List.copyOf(keys)) {
      keys.remove(key);
      if (!follows(key, keys, 5)) {
        keys.add(key);
      }
    }
    return keys.size() <= MAX_KEYS
            && keys.stream().mapToInt(key -> key.bounds().bits()).sum() <= MAX_BITS
        ? keys
        : null;
  }

  private static boolean follows(IrNode node, Set<IrNode> keys, int depth) {
    boolean pure =
        node.kind() == IrNode.Kind.OPERATION
            || node.kind() == IrNode.Kind.BOTH
            || node.kind() == IrNode.Kind.CHOICE;
    return node.isConstant()
        || keys.contains(node)
        || (pure
            && depth > 0
            && node.operands().stream().allMatch(o -> follows(o, keys, depth - 1)));
  }
}
