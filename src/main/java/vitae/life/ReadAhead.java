package vitae.life;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model's forces at ages that the life in hand may never have. A force that has no value
 * there is no error, and a mortality draws no warning for its rates there.
 */
final class ReadAhead {
  private static final ThreadLocal<Boolean> ACTIVE = new ThreadLocal<>();

  private ReadAhead() {}

  /**
   * The result of the work, or null if it met a force with no value. If it is stopped for another
   * reason, such as a limit on steps, the model forgets the solutions that are left half made.
   */
  static <T> @Nullable T attempt(MarkovModel model, Supplier<@Nullable T> work) {
    Boolean outer = ACTIVE.get();
    ACTIVE.set(true);
    boolean stopped = true;
    try {
      T result = work.get();
      stopped = false;
      return result;
    } catch (RuntimeException e) {
      stopped = !(e instanceof LifeException || model.meansNoValue(e));
      if (stopped) {
        throw e;
      }
      return null;
    } finally {
      ACTIVE.set(outer);
      if (stopped) {
        model.forgetSolutions();
      }
    }
  }

  /** Ends any attempt on this thread, which has come to a rate that would draw a warning. */
  static void stopBeforeWarning(String mortality) {
    if (ACTIVE.get() != null) {
      throw new LifeException(
          "`" + mortality + "` has no sound rate for this age", "check its rates");
    }
  }
}
