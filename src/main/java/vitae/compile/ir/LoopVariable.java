package vitae.compile.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The step of a loop, or an unknown. Its level is above that of every variable that its body can
 * see.
 */
public final class LoopVariable {
  private final int level;
  private final List<IrNode> bounds;
  private final boolean backward;
  private @Nullable IrNode until;

  LoopVariable(int level, List<IrNode> bounds, boolean backward) {
    this.level = level;
    this.bounds = bounds;
    this.backward = backward;
  }

  public int level() {
    return level;
  }

  /** The lowest and highest step; an unknown has none. */
  public List<IrNode> bounds() {
    return bounds;
  }

  public boolean isBackward() {
    return backward;
  }

  /** The condition that makes a step the last. */
  public @Nullable IrNode until() {
    return until;
  }

  void endWhen(IrNode condition) {
    until = condition;
  }
}
