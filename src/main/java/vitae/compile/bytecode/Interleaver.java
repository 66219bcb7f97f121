package vitae.compile.bytecode;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/** Keeps several policies in progress, one in each lane, and replaces each as it ends. */
public final class Interleaver {
  private static final int EMPTY = -1;

  private final Kernel[] lanes;

  /** For each lane, the number of its policy. */
  private final int[] running;

  private int busy;
  private int free;

  public Interleaver(Kernel kernel) {
    lanes = kernel.lanes();
    running = new int[lanes.length];
    Arrays.fill(running, EMPTY);
  }

  /**
   * Starts a policy as {@link Kernel#begin} does. Each policy that gets results goes to {@code
   * finished} with the kernel that holds them, now or in a later call, and in no fixed order.
   */
  public void add(
      int policy, double[] inputs, int from, long maxSteps, ObjIntConsumer<Kernel> finished) {
    Kernel lane = lanes[free];
    if (!lane.begin(inputs, from, maxSteps)) {
      return;
    }
    running[free] = policy;
    if (lanes.length > 1 && lane.align()) {
      if (busy < lanes.length - 1) {
        free = ++busy;
        return;
      }
      free = lanes[0].runInterleaved(lanes);
    }
    finish(free, finished);
  }

  /** Finishes the policies that are still in progress. */
  public void drain(ObjIntConsumer<Kernel> finished) {
    for (int lane = 0; lane < lanes.length; lane++) {
      if (running[lane] != EMPTY) {
        finish(lane, finished);
      }
    }
    busy = 0;
    free = 0;
  }

  private void finish(int lane, ObjIntConsumer<Kernel> finished) {
    int policy = running[lane];
    running[lane] = EMPTY;
    if (lanes[lane].finish()) {
      finished.accept(lanes[lane], policy);
    }
  }
}
