package vitae.eval;

import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/**
 * Measures a thread's processor time. That clock is slow to read, so it is first read after a
 * second, which is not counted.
 */
final class Stopwatch {
  private static final long SECOND = 1_000_000_000;

  private final LongSupplier wall;
  private final LongSupplier processor;
  private long nextTimeCheck;
  private long first = -1;
  private long seconds;

  Stopwatch() {
    this(System::nanoTime, () -> ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime());
  }

  /** Both clocks are in nanoseconds. */
  Stopwatch(LongSupplier wall, LongSupplier processor) {
    this.wall = wall;
    this.processor = processor;
  }

  void restart() {
    nextTimeCheck = wall.getAsLong() + SECOND;
    first = -1;
    seconds = 0;
  }

  /** The whole seconds of processor time that have surely been used since the restart. */
  long seconds() {
    long now = wall.getAsLong();
    if (now - nextTimeCheck >= 0) {
      long used = processor.getAsLong();
      first = first < 0 ? used : first;
      seconds = (used - first) / SECOND;
      nextTimeCheck = now + SECOND / 4;
    }
    return seconds;
  }
}
