package vitae.compile.bytecode;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode;
import vitae.compile.ir.Recurrence;

/**
 * Where the terms of one loop, search or policy are worked out. Each goes in the innermost branch
 * that holds all its uses, so it is written once and is skipped where it can be.
 */
final class CodePlacement {
  /** Terms that run one after another. */
  static final class Block {
    final List<IrNode> terms = new ArrayList<>();
    private final @Nullable Block parent;
    private final int depth;

    /** The keys of the innermost table whose missing value this block works out. */
    private final @Nullable Set<IrNode> filling;

    private Block(@Nullable Block parent, @Nullable Set<IrNode> filling) {
      this.parent = parent;
      this.depth = parent == null ? 0 : parent.depth + 1;
      this.filling = filling;
    }

    private Block shared(Block other) {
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

  /** For a tabulated term, what runs when the table lacks it. */
  final Map<IrNode, Block> misses = new HashMap<>();

  /** For a choice, its two branches. */
  final Map<IrNode, List<Block>> branches = new HashMap<>();

  /** For a loop's result, all the results of the fused loop. */
  final Map<IrNode, List<IrNode>> fused = new HashMap<>();

  private final int level;
  private final Set<IrNode> held;
  private final Map<IrNode, Integer> stages = new HashMap<>();
  private final Map<IrNode, Block> homes = new HashMap<>();
  private final Map<IrNode, Integer> uses = new HashMap<>();

  /** The terms of lower levels, and those that are {@code held}, have been worked out already. */
  CodePlacement(int level, Set<IrNode> held, List<IrNode> roots) {
    this.level = level;
    this.held = held;
    roots.forEach(this::stage);
    List<IrNode> order = new ArrayList<>(stages.keySet());
    order.sort(
        Comparator.<IrNode>comparingInt(this::stage)
            .thenComparing(term -> !term.isLoop())
            .thenComparingInt(IrNode::id));
    Map<List<Object>, List<IrNode>> loops = new HashMap<>();
    for (IrNode term : order) {
      if (term.isLoop()) {
        List<Object> key = List.of(((Recurrence) term.detail()).range(), stage(term));
        List<IrNode> group = loops.computeIfAbsent(key, k -> new ArrayList<>());
        group.add(term);
        fused.put(term, group);
      }
    }
    roots.forEach(root -> use(root, top, 2));
    Collections.reverse(order);
    order.forEach(this::place);
  }

  private boolean isLocal(IrNode term) {
    return term.level() == level && !term.isConstant() && !held.contains(term);
  }

  /**
   * How many loops must end, one after another, before a term is known. Loops of one stage can be
   * fused.
   */
  private int stage(IrNode term) {
    if (!isLocal(term)) {
      return 0;
    }
    Integer known = stages.get(term);
    if (known != null) {
      return known;
    }
    int stage = 0;
    for (IrNode operand : term.operands()) {
      stage = Math.max(stage, stage(operand));
    }
    for (IrNode key : term.tabulation().keysIfWorthwhile()) {
      stage = Math.max(stage, stage(key));
    }
    stages.put(term, stage + (term.isLoop() ? 1 : 0));
    return stage(term);
  }

  private void use(IrNode term, Block block, int times) {
    if (isLocal(term)) {
      homes.merge(term, block, Block::shared);
      uses.merge(term, times, Integer::sum);
    }
  }

  /** All of the term's users have been placed. */
  private void place(IrNode term) {
    List<IrNode> group = fused.getOrDefault(term, List.of(term));
    if (!term.equals(group.get(0))) {
      return;
    }
    Block home =
        group.stream()
            .map(member -> requireNonNull(homes.get(member)))
            .reduce(Block::shared)
            .orElseThrow();
    home.terms.add(0, term);
    Block inner = home;
    Set<IrNode> keys = term.tabulation().keys();
    if (keys != null && term.tabulation().isWorthwhile() && !keys.equals(home.filling)) {
      keys.forEach(key -> use(key, home, 2));
      inner = new Block(home, keys);
      misses.put(term, inner);
    }
    if (term.kind() == IrNode.Kind.CHOICE) {
      List<Block> both = List.of(new Block(inner, inner.filling), new Block(inner, inner.filling));
      branches.put(term, both);
      use(term.operand(0), inner, 1);
      use(term.operand(1), both.get(0), 1);
      use(term.operand(2), both.get(1), 1);
      return;
    }
    for (IrNode member : group) {
      for (IrNode operand : member.operands()) {
        use(operand, inner, member.isLoop() ? 2 : 1);
      }
    }
  }

  /** How many terms it holds. */
  int size() {
    return stages.size();
  }

  /** Whether a term needs no variable: it is used once, and is worked out on the operand stack. */
  boolean isFleeting(IrNode term) {
    return uses.getOrDefault(term, 0) == 1
        && !misses.containsKey(term)
        && !branches.containsKey(term)
        && !term.isLoop();
  }
}
