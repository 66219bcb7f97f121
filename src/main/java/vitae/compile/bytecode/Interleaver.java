package vitae.compile.bytecode;

import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/** Runs the policies of a batch several at a time, each with those nearest to it in length. */
public final class Interleaver {
  /** Loops of this many steps or more are not told apart. */
  private static final int LONGEST = 2047;

  private final Kernel[] lanes;

  /** For each lane, the number of its policy. */
  private final int[] running;

  private int busy;

  public Interleaver(Kernel kernel) {
    lanes = kernel.lanes();
    running = new int[lanes.length];
  }

  /**
   * Values the wanted policies, whose inputs are rows of a width. Each that gets results goes to
   * {@code finished} with the kernel that holds them, in no fixed order.
   */
  public void run(
      double[] inputs,
      int width,
      int policies,
      IntPredicate wanted,
      long maxSteps,
      ObjIntConsumer<Kernel> finished) {
    int[] lengths = new int[policies];
    boolean sorts = lanes.length > 1 && policies >= lanes.length;
    for (int policy = 0; sorts && policy < policies; policy++) {
      lengths[policy] =
          wanted.test(policy) ? Math.min(LONGEST, lanes[0].length(inputs, policy * width)) : 0;
    }
    busy = 0;
    for (int policy : ascending(lengths)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new CancellationException();
      }
      if (wanted.test(policy) && lanes[busy].begin(inputs, policy * width, maxSteps)) {
        add(policy, finished);
      }
    }
    finish(0, busy, finished);
  }

  /** Takes on the policy that has begun in the first free lane. */
  private void add(int policy, ObjIntConsumer<Kernel> finished) {
    running[busy] = policy;
    if (lanes.length == 1 || !lanes[busy].align()) {
      finish(busy, busy + 1, finished);
    } else if (++busy == lanes.length) {
      lanes[0].runInterleaved(lanes);
      finish(0, busy, finished);
      busy = 0;
    }
  }

  private void finish(int from, int to, ObjIntConsumer<Kernel> finished) {
    for (int lane = from; lane < to; lane++) {
      if (lanes[lane].finish()) {
        finished.accept(lanes[lane], running[lane]);
      }
    }
  }

  /** The positions of some lengths, from the shortest on, by a counting sort. */
  private static int[] ascending(int[] lengths) {
    int longest = 0;
    for (int length : lengths) {
      longest = Math.max(longest, length);
    }
    int[] starts = new int[longest + 2];
    for (int length : lengths) {
      starts[length + 1]++;
    }
    for (int k = 1; k < starts.length; k++) {
      starts[k] += starts[k - 1];
    }
    int[] order = new int[lengths.length];
    for (int k = 0; k < lengths.length; k++) {
      order[starts[lengths[k]]++] = k;
    }
    return order;
  }
}
