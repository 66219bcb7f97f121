package vitae.compile.bytecode;

import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/** Runs the policies of one batch several at a time, each with those nearest to it in length. */
public final class Interleaver {
  /** Loops of this many steps or more are not told apart. */
  private static final int LONGEST = 2047;

  private final Kernel[] lanes;
  private final double[] inputs;
  private final int width;
  private final long maxSteps;
  private final ObjIntConsumer<Kernel> finished;

  /** For each lane, the number of its policy. */
  private final int[] running;

  private int busy;

  /**
   * @param inputs a row of {@code width} numbers for each policy
   * @param finished takes each policy that gets results, with the kernel that holds them
   */
  public Interleaver(
      Kernel kernel, double[] inputs, int width, long maxSteps, ObjIntConsumer<Kernel> finished) {
    this.lanes = kernel.lanes();
    this.inputs = inputs;
    this.width = width;
    this.maxSteps = maxSteps;
    this.finished = finished;
    this.running = new int[lanes.length];
  }

  /** Values those of so many policies that are wanted, in no fixed order. */
  public void run(int policies, IntPredicate wanted) {
    // A linked list of the policies of each length. They count from 1 here, so that 0 ends a list.
    int[] first = new int[lanes.length > 1 && policies >= lanes.length ? LONGEST + 1 : 1];
    int[] next = new int[policies + 1];
    link(wanted, first, next);
    for (int head : first) {
      for (int policy = head; policy > 0; policy = next[policy]) {
        add(policy - 1);
      }
    }
    finish(0, busy);
  }

  private void link(IntPredicate wanted, int[] first, int[] next) {
    int longest = first.length - 1;
    for (int policy = next.length - 1; policy > 0; policy--) {
      if (wanted.test(policy - 1)) {
        int length =
            longest == 0 ? 0 : Math.min(longest, lanes[0].length(inputs, (policy - 1) * width));
        next[policy] = first[length];
        first[length] = policy;
      }
    }
  }

  /** Starts a policy in the first free lane, and runs all the lanes once they are full. */
  private void add(int policy) {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    if (!lanes[busy].begin(inputs, policy * width, maxSteps)) {
      return;
    }
    running[busy] = policy;
    if (lanes.length == 1 || !lanes[busy].align()) {
      finish(busy, busy + 1);
    } else if (++busy == lanes.length) {
      lanes[0].runInterleaved(lanes);
      finish(0, busy);
      busy = 0;
    }
  }

  private void finish(int from, int to) {
    for (int lane = from; lane < to; lane++) {
      if (lanes[lane].finish()) {
        finished.accept(lanes[lane], running[lane]);
      }
    }
  }
}
