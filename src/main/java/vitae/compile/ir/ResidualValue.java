package vitae.compile.ir;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import vitae.compile.ir.SymbolicValue.Blankable;
import vitae.compile.ir.SymbolicValue.Conditional;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Type;

/**
 * The residual of a symbolic value: how to build it for the interpreter at run time, from the
 * values of its {@link #leaves}. Compared by identity.
 */
final class ResidualValue {
  final SymbolicValue value;
  final Type type;
  final List<ResidualValue> parts = new ArrayList<>();
  final List<IrNode> leaves = new ArrayList<>();
  private final List<int[]> positions = new ArrayList<>();

  private ResidualValue(SymbolicValue value, Type type) {
    this.value = value;
    this.type = type;
  }

  /** Equal values share a residual in {@code known}, and so share the objects built from it. */
  static ResidualValue of(SymbolicValue value, Type type, Map<List<Object>, ResidualValue> known) {
    List<Object> key = List.of(value, type == Type.Simple.TEXT);
    ResidualValue residual = known.get(key);
    if (residual != null) {
      return residual;
    }
    ResidualValue made = new ResidualValue(value, type);
    BiConsumer<SymbolicValue, Type> add = (part, partType) -> made.add(of(part, partType, known));
    if (value instanceof IrNode node && !node.isConstant()) {
      made.leaves.add(node);
    } else if (value instanceof Deferred deferred) {
      deferred.slots().values().forEach(slot -> add.accept(slot.value(), slot.type()));
      add.accept(deferred.policy(), Type.NUMBER);
    } else if (value instanceof SymbolicPolicy holder) {
      holder.given().forEach((input, given) -> add.accept(given, input.type()));
    } else if (value instanceof Conditional || value instanceof Blankable) {
      value.parts().forEach(part -> add.accept(part, made.parts.isEmpty() ? Type.NUMBER : type));
    }
    known.put(key, made);
    return made;
  }

  private void add(ResidualValue part) {
    parts.add(part);
    part.leaves.stream().filter(leaf -> !leaves.contains(leaf)).forEach(leaves::add);
    positions.add(part.leaves.stream().mapToInt(leaves::indexOf).toArray());
  }

  /** The numbers of one part's leaves. */
  double[] numbersOf(int part, double[] numbers) {
    int[] at = positions.get(part);
    double[] own = new double[at.length];
    for (int k = 0; k < at.length; k++) {
      own[k] = numbers[at[k]];
    }
    return own;
  }

  /** Whether an error in any leaf is an error in the whole. */
  boolean isStrict() {
    return !(value instanceof Conditional)
        && !(value instanceof Blankable)
        && parts.stream().allMatch(ResidualValue::isStrict);
  }

  /** Whether building this always builds the other. */
  boolean needs(SymbolicValue other) {
    return value.equals(other)
        || (!(value instanceof Conditional) && parts.stream().anyMatch(part -> part.needs(other)));
  }
}
