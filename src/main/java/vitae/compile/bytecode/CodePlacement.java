package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Recurrence;

/**
 * Schedules the nodes of one loop, search or policy. Each goes in the innermost block that
 * dominates all its uses, so it is emitted once and skipped by branches that do not need it.
 */
final class CodePlacement {
  /** Nodes that run one after another. */
  static final class Block {
    final List<IrNode> nodes = new ArrayList<>();
    private final @Nullable Block parent;
    private final int depth;

    /** The keys of the innermost memo table whose miss this block handles. */
    private final @Nullable Set<IrNode> memoKeys;

    private Block(@Nullable Block parent, @Nullable Set<IrNode> memoKeys) {
      this.parent = parent;
      this.depth = parent == null ? 0 : parent.depth + 1;
      this.memoKeys = memoKeys;
    }

    private Block commonAncestor(Block other) {
      Block first = this;
      Block second = other;
      while (!first.equals(second)) {
        if (first.depth >= second.depth) {
          first = requireNonNull(first.parent);
        } else {
          second = requireNonNull(second.parent);
        }
      }
      return first;
    }
  }

  final Block top = new Block(null, null);

  /** For each memoised node, the block that computes it on a miss. */
  final Map<IrNode, Block> misses = new HashMap<>();

  /** For a choice, its two branches. */
  final Map<IrNode, List<Block>> branches = new HashMap<>();

  /** For a loop's result, all the results of the fused loop. */
  final Map<IrNode, List<IrNode>> fused = new HashMap<>();

  private final int level;
  private final Set<IrNode> hoisted;
  private final Map<IrNode, Integer> stages = new HashMap<>();
  private final Map<IrNode, Block> blocks = new HashMap<>();
  private final Map<IrNode, Integer> uses = new HashMap<>();
  private final Map<IrNode, Integer> usesAsDouble = new HashMap<>();

  /** Nodes of outer loop levels, and those that are {@code hoisted}, are already computed. */
  CodePlacement(int level, Set<IrNode> hoisted, List<IrNode> roots) {
    this.level = level;
    this.hoisted = hoisted;
    roots.forEach(this::stage);
    List<IrNode> order = new ArrayList<>(stages.keySet());
    order.sort(
        Comparator.<IrNode>comparingInt(this::stage)
            .thenComparing(node -> !node.isLoop())
            .thenComparingInt(IrNode::id));
    Set<IrNode> memoised = new HashSet<>();
    for (IrNode node : order) {
      if (node.kind() == IrNode.Kind.MEMOISED) {
        memoised.add(node.operand(0));
      }
    }
    Map<List<Object>, List<IrNode>> loops = new HashMap<>();
    for (IrNode node : order) {
      if (node.isLoop()) {
        // A loop that is fused with another would run even when its own result is remembered.
        List<Object> key =
            memoised.contains(node)
                ? List.of(node)
                : List.of(((Recurrence) node.detail()).range(), stage(node));
        List<IrNode> group = loops.computeIfAbsent(key, k -> new ArrayList<>());
        group.add(node);
        fused.put(node, group);
      }
    }
    roots.forEach(root -> use(root, top, 2));
    Collections.reverse(order);
    order.forEach(this::index);
  }

  private boolean isLocal(IrNode node) {
    return node.level() == level && !node.isConstant() && !hoisted.contains(node);
  }

  /**
   * The length of the longest chain of loops that a node depends on. Loops of one stage can fuse.
   */
  private int stage(IrNode node) {
    if (!isLocal(node)) {
      return 0;
    }
    Integer known = stages.get(node);
    if (known != null) {
      return known;
    }
    int stage = 0;
    for (IrNode operand : node.operands()) {
      stage = Math.max(stage, stage(operand));
    }
    for (IrNode key : node.memoKeys().keysIfWorthwhile()) {
      stage = Math.max(stage, stage(key));
    }
    stages.put(node, stage + (node.isLoop() ? 1 : 0));
    return stage(node);
  }

  private void use(IrNode node, Block block, int times) {
    if (isLocal(node)) {
      blocks.merge(node, block, Block::commonAncestor);
      uses.merge(node, times, Integer::sum);
    }
  }

  /** Puts a node in its block. All its users must have been placed. */
  private void index(IrNode node) {
    List<IrNode> group = fused.getOrDefault(node, List.of(node));
    if (!node.equals(group.get(0))) {
      return;
    }
    Block block =
        group.stream()
            .map(member -> requireNonNull(blocks.get(member)))
            .reduce(Block::commonAncestor)
            .orElseThrow();
    block.nodes.add(0, node);
    Block inner = block;
    Set<IrNode> keys = node.memoKeys().keys();
    if (keys != null && node.memoKeys().isWorthwhile() && !keys.equals(block.memoKeys)) {
      keys.forEach(key -> use(key, block, 2));
      inner = new Block(block, keys);
      misses.put(node, inner);
    }
    if (node.kind() == IrNode.Kind.CHOICE) {
      List<Block> both =
          List.of(new Block(inner, inner.memoKeys), new Block(inner, inner.memoKeys));
      branches.put(node, both);
      use(node.operand(0), inner, 1);
      use(node.operand(1), both.get(0), 1);
      use(node.operand(2), both.get(1), 1);
      return;
    }
    for (IrNode member : group) {
      for (IrNode operand : member.operands()) {
        use(operand, inner, member.isLoop() ? 2 : 1);
        if (member.kind() == IrNode.Kind.OPERATION && !member.isWhole()) {
          usesAsDouble.merge(operand, 1, Integer::sum);
        }
      }
    }
  }

  /**
   * Whether a node is a choice that is only read as a double. Whole numbers are then converted in
   * its branches, where a constant or an invariant costs nothing.
   */
  boolean isChoiceOfDoubles(IrNode node) {
    return branches.containsKey(node) && Objects.equals(uses.get(node), usesAsDouble.get(node));
  }

  /** Whether it leaves compiled code each time that it runs, which then takes most of its time. */
  boolean alwaysCallsOut() {
    return top.nodes.stream()
        .anyMatch(
            node ->
                (node.kind() == IrNode.Kind.CALL || node.kind() == IrNode.Kind.RECURSION)
                    && !misses.containsKey(node));
  }

  /** Whether it has no loop and no search. */
  boolean isLoopFree() {
    return stages.keySet().stream()
        .noneMatch(node -> node.isLoop() || node.kind() == IrNode.Kind.SEARCH);
  }

  /** The number of nodes scheduled. */
  int size() {
    return stages.size();
  }

  /** Whether a node needs no variable: it is used once, and is computed on the operand stack. */
  boolean staysOnStack(IrNode node) {
    return uses.getOrDefault(node, 0) == 1
        && !misses.containsKey(node)
        && !branches.containsKey(node)
        && !node.isLoop();
  }
}
