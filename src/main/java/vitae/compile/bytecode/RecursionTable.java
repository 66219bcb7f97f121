package vitae.compile.bytecode;

import java.util.Arrays;
import vitae.compile.ir.RecursiveGroup;
import vitae.eval.NumberHash;

/**
 * Works out and remembers the calls of a {@link RecursiveGroup}, for one kernel.
 *
 * <p>The methods of the group never call one another. A call whose result is not yet known gives an
 * error, and is put on a stack. If the method's own result is then an error, it is run again after
 * those calls. So the Java stack stays shallow, and a call that compiled code makes speculatively,
 * as at the boundary of a recursion, is not followed.
 *
 * <p>Past a limit the result is an error, which sends the policy to the interpreter.
 */
final class RecursionTable {
  /** As many as the interpreter allows for one formula. */
  private static final int MOST_CALLS = 1_000_000;

  private static final int MOST_WAITING = 100_000;

  /** Above this height of the stack, only the first unknown call of each method is put on it. */
  private static final int TALL_STACK = 1 << 20;

  private static final int FEWEST_SLOTS = 64;

  private static final byte NEW = 0;

  /** It has been run, and waits for the calls above it on the stack. */
  private static final byte WAITING = 1;

  private static final byte KNOWN = 2;

  /** Compiled code puts the key and then the context here, before it calls {@link #enter}. */
  final double[] request;

  /** Before {@link #enter}, it also puts the values of {@link RecursiveGroup#imports} here. */
  final double[] imports;

  /** Compiled code puts the key here, before it calls {@link #recall}. */
  final double[] wanted;

  /** The key of the call that is being worked out. */
  final double[] current;

  private final Kernel kernel;
  private final int number;
  private final int keyLength;

  /** The results of requests in any context, which other policies may share. */
  private final MemoTable answers;

  /** The context to which the calls belong. */
  private final double[] context;

  /** For each call in turn, the bits of its key and then of its result. */
  private long[] calls;

  private byte[] states = new byte[FEWEST_SLOTS / 2];
  private int size;

  /** A hash table with open addressing, of the positions of calls plus 1. */
  private int[] slots = new int[FEWEST_SLOTS];

  private int[] stack = new int[FEWEST_SLOTS];
  private int height;
  private int heightBeforeRun;

  RecursionTable(Kernel kernel, int number, RecursiveGroup group) {
    this.kernel = kernel;
    this.number = number;
    keyLength = group.keyLength();
    context = new double[group.context().size()];
    answers = new MemoTable(keyLength + context.length, 11, this::answer);
    request = answers.arguments;
    imports = new double[group.imports().size()];
    wanted = new double[keyLength];
    current = new double[keyLength];
    calls = new long[states.length * (keyLength + 1)];
  }

  /** The result of a call from outside the recursion. */
  double enter() {
    return answers.get();
  }

  private double answer(double[] asked) {
    if (size > MOST_CALLS / 2
        || !Arrays.equals(context, 0, context.length, asked, keyLength, asked.length)) {
      System.arraycopy(asked, keyLength, context, 0, context.length);
      clear();
    }
    System.arraycopy(asked, 0, wanted, 0, keyLength);
    double known = recall();
    if (height == 0) {
      return known;
    }
    int call = stack[0];
    try {
      return work() ? result(call) : Double.NaN;
    } finally {
      if (height > 0) {
        clear();
      }
    }
  }

  /** Works out the calls on the stack; false if a limit stops it. */
  private boolean work() {
    int waiting = 0;
    while (height > 0) {
      int call = stack[height - 1];
      if (states[call] == KNOWN) {
        height--;
        continue;
      }
      waiting -= states[call] == WAITING ? 1 : 0;
      states[call] = WAITING;
      int at = call * (keyLength + 1);
      for (int k = 0; k < keyLength; k++) {
        current[k] = Double.longBitsToDouble(calls[at + k]);
      }
      heightBeforeRun = height;
      double result = kernel.member(number, (int) current[0]);
      if (!kernel.chargeSteps(0, 2) || size == MOST_CALLS) {
        return false;
      }
      if (RuntimeOperations.finite(result)
          || height == heightBeforeRun
          || waiting == MOST_WAITING) {
        calls[at + keyLength] = Double.doubleToRawLongBits(result + 0.0);
        states[call] = KNOWN;
        height = heightBeforeRun - 1;
      } else {
        waiting++;
      }
    }
    return true;
  }

  /** The result of the {@link #wanted} call if it is known, and else NaN. */
  double recall() {
    long hash = 0;
    for (double part : wanted) {
      hash = NumberHash.mix(hash, bits(part));
    }
    int mask = slots.length - 1;
    for (int slot = (int) (hash >>> 32) & mask; ; slot = (slot + 1) & mask) {
      int call = slots[slot] - 1;
      if (call < 0) {
        add(slot);
        return Double.NaN;
      }
      if (isWanted(call)) {
        if (states[call] == NEW) {
          push(call);
        }
        return result(call);
      }
    }
  }

  private double result(int call) {
    return Double.longBitsToDouble(calls[call * (keyLength + 1) + keyLength]);
  }

  private static long bits(double part) {
    return Double.doubleToRawLongBits(part + 0.0);
  }

  private boolean isWanted(int call) {
    int at = call * (keyLength + 1);
    long differences = 0;
    for (int k = 0; k < keyLength; k++) {
      differences |= calls[at + k] ^ bits(wanted[k]);
    }
    return differences == 0;
  }

  /** Adds the wanted call in a free slot, unless an argument is an error. */
  private void add(int slot) {
    if (size == MOST_CALLS) {
      return;
    }
    int at = size * (keyLength + 1);
    for (int k = 0; k < keyLength; k++) {
      if (!RuntimeOperations.finite(wanted[k])) {
        return;
      }
      calls[at + k] = bits(wanted[k]);
    }
    calls[at + keyLength] = Double.doubleToRawLongBits(Double.NaN);
    states[size] = NEW;
    push(size);
    slots[slot] = ++size;
    if (size == states.length) {
      resize(2 * slots.length);
    }
  }

  private void push(int call) {
    if (height > TALL_STACK && height > heightBeforeRun) {
      return;
    }
    if (height == stack.length) {
      stack = Arrays.copyOf(stack, 2 * height);
    }
    stack[height++] = call;
  }

  private void resize(int length) {
    slots = new int[length];
    states = Arrays.copyOf(states, length / 2);
    calls = Arrays.copyOf(calls, states.length * (keyLength + 1));
    for (int call = 0; call < size; call++) {
      long hash = 0;
      for (int k = 0; k < keyLength; k++) {
        hash = NumberHash.mix(hash, calls[call * (keyLength + 1) + k]);
      }
      int slot = (int) (hash >>> 32) & (length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (length - 1);
      }
      slots[slot] = call + 1;
    }
  }

  /** Forgets every call, and gives back some space if they used little of it. */
  private void clear() {
    boolean sparse = slots.length > FEWEST_SLOTS && slots.length > 64 * size;
    size = 0;
    height = 0;
    if (sparse) {
      resize(slots.length / 2);
    } else {
      Arrays.fill(slots, 0);
    }
  }
}
