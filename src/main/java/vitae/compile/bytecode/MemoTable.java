package vitae.compile.bytecode;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import vitae.eval.NumberHash;

/** Memoises a function in a direct-mapped cache, keyed by the bits of its arguments. */
final class MemoTable {
  /** Compiled code puts the arguments here. */
  final double[] arguments;

  private final int size;
  private final ToDoubleFunction<double[]> function;

  private final @Nullable ToDoubleFunction<double[]> shortcut;

  /** For each entry: its arguments, its result, and 1 once it is filled. */
  private double[] entries = new double[0];

  /** It keeps up to 2 ^ {@code bits} results. */
  MemoTable(int arity, int bits, ToDoubleFunction<double[]> function) {
    this(arity, bits, function, null);
  }

  /** A finite result of {@code shortcut} is that of the function, and is not worth keeping. */
  MemoTable(
      int arity,
      int bits,
      ToDoubleFunction<double[]> function,
      @Nullable ToDoubleFunction<double[]> shortcut) {
    this.shortcut = shortcut;
    this.arguments = new double[arity];
    this.size = arity == 0 ? 1 : 1 << bits;
    this.function = function;
  }

  double get() {
    double quick = shortcut == null ? Double.NaN : shortcut.applyAsDouble(arguments);
    return RuntimeOperations.finite(quick) ? quick : get(function);
  }

  /** The remembered result, or else that of an equal function. */
  double get(ToDoubleFunction<double[]> work) {
    int count = arguments.length;
    if (entries.length == 0) {
      entries = new double[size * (count + 2)];
    }
    long hash = 0;
    for (double argument : arguments) {
      hash = NumberHash.mix(hash, Double.doubleToRawLongBits(argument));
    }
    int at = ((int) (hash >>> 40) & (size - 1)) * (count + 2);
    long differences = 0;
    for (int k = 0; k < count; k++) {
      differences |=
          Double.doubleToRawLongBits(entries[at + k]) ^ Double.doubleToRawLongBits(arguments[k]);
    }
    if (differences != 0 || entries[at + count + 1] == 0) {
      entries[at + count] = work.applyAsDouble(arguments);
      entries[at + count + 1] = 1;
      System.arraycopy(arguments, 0, entries, at, count);
    }
    return entries[at + count];
  }
}
