package vitae.compile.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A loop counter, or the unknown of a search. Its level is its nesting depth, which exceeds that of
 * every outer variable that its body can use.
 */
public final class LoopVariable {
  private final int level;
  private final List<IrNode> bounds;
  private final boolean backward;
  private @Nullable IrNode until;
  private boolean charged = true;

  LoopVariable(int level, List<IrNode> bounds, boolean backward) {
    this.level = level;
    this.bounds = bounds;
    this.backward = backward;
  }

  /** A forward loop whose steps do not count towards the limit, since another loop repeats them. */
  static LoopVariable uncharged(int level, IrNode low, IrNode high) {
    LoopVariable variable = new LoopVariable(level, List.of(low, high), false);
    variable.charged = false;
    return variable;
  }

  public boolean isCharged() {
    return charged;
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
