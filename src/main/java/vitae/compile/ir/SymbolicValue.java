package vitae.compile.ir;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;

/** The result of partial evaluation: an {@link IrNode}, or a description of a run-time object. */
sealed interface SymbolicValue
    permits IrNode,
        SymbolicValue.Deferred,
        SymbolicValue.SymbolicPolicy,
        SymbolicValue.Conditional,
        SymbolicValue.Blankable {
  /** The values that it is made from. */
  List<? extends SymbolicValue> parts();

  /** The deepest level of any variable in it. */
  default int level() {
    return parts().stream().mapToInt(SymbolicValue::level).max().orElse(0);
  }

  default boolean mentions(LoopVariable variable) {
    return parts().stream().anyMatch(part -> part.mentions(variable));
  }

  /** A value in a frame. The type tells text from a number. */
  record Slot(Type type, SymbolicValue value) {}

  /** An expression left to the interpreter, with its frame: a life, a basis or a function value. */
  record Deferred(Node node, Map<Integer, Slot> slots, int size, SymbolicPolicy policy)
      implements SymbolicValue {
    @Override
    public List<SymbolicValue> parts() {
      return Stream.concat(slots.values().stream().map(Slot::value), Stream.of(policy)).toList();
    }
  }

  /** A policy. The policies that it makes with {@code this} are checked only if it has been. */
  record SymbolicPolicy(Product product, Map<Formula, SymbolicValue> given, boolean checked)
      implements SymbolicValue {
    @Override
    public List<SymbolicValue> parts() {
      return List.copyOf(given.values());
    }
  }

  /**
   * A run-time choice of two values that are not numbers. Either may be {@link IrBuilder#error}.
   */
  record Conditional(IrNode condition, SymbolicValue yes, SymbolicValue no)
      implements SymbolicValue {
    @Override
    public List<SymbolicValue> parts() {
      return List.of(condition, yes, no);
    }
  }

  /** An input whose cell may be blank, and which then takes its default. */
  record Blankable(IrNode filled, IrNode value) implements SymbolicValue {
    @Override
    public List<SymbolicValue> parts() {
      return List.of(filled, value);
    }
  }
}
