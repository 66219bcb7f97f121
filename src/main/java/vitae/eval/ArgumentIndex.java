package vitae.eval;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import vitae.model.Formula;
import vitae.model.Type;

/** Numbers the distinct arguments of a recursive formula from 0, in a few bytes for each. */
final class ArgumentIndex {
  private final int arity;
  private final Map<Object, Integer> texts = new HashMap<>();

  /** The bits of each set of arguments in turn, and then of the set being looked for. */
  private long[] bits;

  /** A hash table with open addressing, of positions plus 1. */
  private int[] table = new int[8];

  private int size;

  ArgumentIndex(Formula formula) {
    this.arity = formula.definition().parameters().size();
    this.bits = new long[4 * arity];
  }

  int size() {
    return size;
  }

  /** The position of a frame's arguments, which is the next one if they are new. */
  int position(Frame frame) {
    if ((size + 1) * arity > bits.length) {
      bits = Arrays.copyOf(bits, 2 * bits.length);
    }
    for (int k = 0; k < arity; k++) {
      bits[size * arity + k] =
          frame.formula.takesUnboxed()
              ? Double.doubleToRawLongBits(frame.numbers[k])
              : numberOrText(frame, k);
    }
    int slot = slot(size);
    if (table[slot] != 0) {
      return table[slot] - 1;
    }
    table[slot] = ++size;
    if (2 * size > table.length) {
      table = new int[2 * table.length];
      for (int position = 0; position < size; position++) {
        table[slot(position)] = position + 1;
      }
    }
    return size - 1;
  }

  private long numberOrText(Frame frame, int k) {
    Type type = frame.formula.definition().parameters().get(k).type();
    return type.unboxed()
        ? Double.doubleToRawLongBits(frame.numbers[k])
        : texts.computeIfAbsent(frame.get(k, type), text -> texts.size());
  }

  /** The slot that holds arguments equal to those at a position, or else an empty one. */
  private int slot(int position) {
    int from = position * arity;
    long hash = 0;
    for (int k = 0; k < arity; k++) {
      hash = NumberHash.mix(Long.rotateLeft(hash, 29), bits[from + k]);
    }
    int mask = table.length - 1;
    int slot = (int) (hash >>> 40) & mask;
    while (table[slot] != 0 && !areEqual(from, (table[slot] - 1) * arity)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private boolean areEqual(int one, int other) {
    for (int k = 0; k < arity; k++) {
      if (bits[one + k] != bits[other + k]) {
        return false;
      }
    }
    return true;
  }
}
