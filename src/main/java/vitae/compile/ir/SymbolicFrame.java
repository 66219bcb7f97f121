package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.Slot;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;

/**
 * The environment of partial evaluation: the policy, and the symbolic value of each local.
 *
 * @param trial whether it is within a trial of a {@code solve}
 * @param point in a boundary clause of a recursive series, the step that it is for
 * @param bounds what is at least 0 in the branches of {@code if} that it is within
 */
record SymbolicFrame(
    SymbolicPolicy policy,
    Map<Integer, Slot> slots,
    int size,
    boolean trial,
    @Nullable IrNode point,
    List<LinearForm> bounds) {
  SymbolicFrame(SymbolicPolicy policy, Map<Integer, Slot> slots, int size, boolean trial) {
    this(policy, slots, size, trial, null, List.of());
  }

  static SymbolicFrame of(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    Map<Integer, Slot> slots = new TreeMap<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      slots.put(slots.size(), new Slot(parameter.type(), arguments.get(slots.size())));
    }
    return new SymbolicFrame(policy, slots, formula.definition().slots(), false);
  }

  SymbolicValue get(int slot) {
    return requireNonNull(slots.get(slot)).value();
  }

  SymbolicFrame with(int slot, Type type, SymbolicValue value) {
    Map<Integer, Slot> more = new TreeMap<>(slots);
    more.put(slot, new Slot(type, value));
    return new SymbolicFrame(policy, more, size, trial);
  }

  SymbolicFrame asTrial() {
    return new SymbolicFrame(policy, slots, size, true);
  }

  SymbolicFrame at(IrNode step) {
    return new SymbolicFrame(policy, slots, size, trial, step, bounds);
  }

  /** For the branch in which a condition has this value. */
  SymbolicFrame where(IrNode condition, boolean holds) {
    LinearForm bound = LinearForm.implied(IrBuilder.unguarded(condition), holds);
    if (bound == null) {
      return this;
    }
    List<LinearForm> more = Stream.concat(bounds.stream(), Stream.of(bound)).toList();
    return new SymbolicFrame(policy, slots, size, trial, point, more);
  }

  /** With only the slots and inputs that a node can read. */
  SymbolicFrame narrow(Node node, Reachability reach) {
    Map<Integer, Slot> used = new TreeMap<>(slots);
    Set<Integer> read =
        node.descendants()
            .filter(Node.Local.class::isInstance)
            .map(local -> ((Node.Local) local).slot())
            .collect(Collectors.toSet());
    used.keySet()
        .removeIf(
            slot -> !read.contains(slot) && !(GroupLowering.isMarker(get(slot)) && mayRecur(node)));
    return new SymbolicFrame(reach.narrow(policy, node), used, size, trial);
  }

  private static boolean mayRecur(Node node) {
    return node.descendants().flatMap(Reachable::usedBy).anyMatch(Formula::isRecursive);
  }

  /** With the marker of a {@link RecursiveGroup}, in a slot of its own. */
  SymbolicFrame marked(IrNode marker) {
    return new SymbolicFrame(policy, slots, size + 1, trial).with(size, Type.NUMBER, marker);
  }

  /** The marker that {@link #marked} added, or null outside the body of a recursive group. */
  @Nullable IrNode marker() {
    Slot last = slots.get(size - 1);
    return last != null && GroupLowering.isMarker(last.value()) ? (IrNode) last.value() : null;
  }

  Deferred defer(Node node) {
    return new Deferred(node, slots, size, policy);
  }

  int level() {
    return Math.max(
        policy.level(),
        slots.values().stream().mapToInt(slot -> slot.value().level()).max().orElse(0));
  }

  boolean mentions(LoopVariable variable) {
    return slots.values().stream().anyMatch(slot -> slot.value().mentions(variable));
  }
}
