package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A value that a loop carries from step to step: a series that uses itself, or a running sum. */
public final class Recurrence {
  private final LoopVariable range;
  private final int number;
  private @Nullable IrNode start;
  private @Nullable IrNode next;

  Recurrence(LoopVariable range, int number) {
    this.range = range;
    this.number = number;
  }

  public LoopVariable range() {
    return range;
  }

  /** Its position among the recurrences of the plan. */
  public int number() {
    return number;
  }

  /** Its value before the first step. */
  public IrNode start() {
    return requireNonNull(start);
  }

  /** Its value at a step. */
  public IrNode next() {
    return requireNonNull(next);
  }

  boolean isDefined() {
    return next != null;
  }

  Recurrence define(IrNode before, IrNode step) {
    start = before;
    next = step;
    return this;
  }
}
