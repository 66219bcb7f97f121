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
  private static final int MOST_KEYS = 6;
  private static final int MOST_BITS = 62;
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

  static MemoKeys of(IrNode term) {
    Set<IrNode> keys =
        switch (term.kind()) {
          case CONSTANT, OPERATION, FINITE, BOTH, CLAMP, SNAP, PROBABILITY, CHOICE, CALL ->
              union(term.operands());
          case INPUT, VARIABLE, PREVIOUS, PAST, LAST, COLUMN, STORED, SEARCH -> null;
        };
    if (term.isWhole()
        && !term.isConstant()
        && (keys == null || term.operands().stream().allMatch(MemoKeys::isKey))) {
      return new MemoKeys(Set.of(simplest(term)), false);
    }
    if (keys == null) {
      return NONE;
    }
    boolean costly =
        term.kind() == IrNode.Kind.CALL
            || (term.detail() instanceof Operator operator && !CHEAP.contains(operator));
    return new MemoKeys(
        keys,
        !term.isWhole()
            && (costly
                || term.operands().stream()
                    .anyMatch(
                        o -> o.tabulation().isWorthwhile && keys.equals(o.tabulation().keys))));
  }

  /** Whether a node can be a key. A test of a memoised value cannot, since it needs that value. */
  private static boolean isKey(IrNode term) {
    return term.isConstant()
        || (term.isWhole() && Set.of(simplest(term)).equals(term.tabulation().keys));
  }

  /** Strips arithmetic with constants: {@code t} is as good a key as {@code 1 - t}. */
  private static IrNode simplest(IrNode term) {
    if (term.detail() == Operator.NEGATE
        || term.detail() == Operator.ADD
        || term.detail() == Operator.SUBTRACT
        || term.detail() == Operator.MULTIPLY) {
      List<IrNode> varying =
          term.operands().stream().filter(operand -> !operand.isConstant()).toList();
      return varying.size() == 1 ? simplest(varying.get(0)) : term;
    }
    return term;
  }

  private static @Nullable Set<IrNode> union(List<IrNode> operands) {
    Set<IrNode> keys = new TreeSet<>(Comparator.comparingInt(IrNode::id));
    for (IrNode operand : operands) {
      if (operand.tabulation().keys == null) {
        return null;
      }
      keys.addAll(operand.tabulation().keys);
    }
    for (IrNode key : List.copyOf(keys)) {
      keys.remove(key);
      if (!follows(key, keys, 5)) {
        keys.add(key);
      }
    }
    return keys.size() <= MOST_KEYS
            && keys.stream().mapToInt(key -> key.bounds().bits()).sum() <= MOST_BITS
        ? keys
        : null;
  }

  private static boolean follows(IrNode term, Set<IrNode> keys, int depth) {
    boolean pure =
        term.kind() == IrNode.Kind.OPERATION
            || term.kind() == IrNode.Kind.BOTH
            || term.kind() == IrNode.Kind.CHOICE;
    return term.isConstant()
        || keys.contains(term)
        || (pure
            && depth > 0
            && term.operands().stream().allMatch(o -> follows(o, keys, depth - 1)));
  }
}
