package vitae.compile.ir;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.data.DataException;
import vitae.data.PathTable;
import vitae.data.Table;
import vitae.model.Node;
import vitae.model.Type;

/**
 * Reads a table of numbers straight from compiled code's arguments. A lookup that may warn, goes to
 * the interpreter. For one thread.
 */
final class DirectLookup implements ToDoubleFunction<double[]> {
  private final Table table;
  private final double otherwise;
  private final ResidualValue[] keys;

  /** The keys of the lookup in progress. */
  private final List<Object> at;

  /** For each key, its position among the arguments; -1 for a constant. */
  private final int[] positions;

  private final StringPool strings;
  private final ToDoubleFunction<double[]> interpreter;

  private DirectLookup(
      Node.Lookup node,
      ResidualValue call,
      StringPool strings,
      ToDoubleFunction<double[]> interpreter) {
    this.table = node.table();
    this.otherwise = table.otherwise().orElse(Double.NaN);
    this.keys = call.parts.subList(0, node.keys().size()).toArray(ResidualValue[]::new);
    this.at = Arrays.asList(new Object[keys.length]);
    this.positions =
        Arrays.stream(keys).mapToInt(key -> call.leaves.indexOf((IrNode) key.value)).toArray();
    this.strings = strings;
    this.interpreter = interpreter;
  }

  /** What answers a call: a direct lookup if it can be one, and else the interpreter. */
  static ToDoubleFunction<double[]> of(
      ResidualValue call, StringPool strings, ToDoubleFunction<double[]> interpreter) {
    return call.value instanceof Deferred deferred
            && deferred.node() instanceof Node.Lookup node
            && node.type().unboxed()
            && node.keys().stream().allMatch(Node.Local.class::isInstance)
            && deferred.slots().size() == node.keys().size()
            && deferred.slots().values().stream().allMatch(slot -> slot.value() instanceof IrNode)
        ? new DirectLookup(node, call, strings, interpreter)
        : interpreter;
  }

  @Override
  public double applyAsDouble(double[] numbers) {
    if (table instanceof PathTable paths) {
      double scenario = key(0, numbers);
      double time = key(1, numbers);
      return Double.isFinite(scenario + time)
          ? paths.valueAt(strings.text((int) scenario), time)
          : Double.NaN;
    }
    for (int k = 0; k < keys.length; k++) {
      double x = key(k, numbers);
      if (!Double.isFinite(x)) {
        return Double.NaN;
      }
      at.set(k, keys[k].type == Type.Simple.TEXT ? strings.text((int) x) : Double.valueOf(x));
    }
    try {
      double value = table.lookup(at);
      return value == otherwise ? interpreter.applyAsDouble(numbers) : value;
    } catch (DataException e) {
      return Double.NaN;
    }
  }

  private double key(int k, double[] numbers) {
    return (positions[k] < 0 ? ((IrNode) keys[k].value).constant() : numbers[positions[k]]) + 0.0;
  }
}
