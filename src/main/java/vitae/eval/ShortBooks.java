package vitae.eval;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;

/**
 * Has the interpreter work out the totals over short books, until that has taken about as long as
 * planning and compiling a pass would. From then on they are offered to the {@link BookEngine}.
 */
final class ShortBooks {
  private static final long MOST_BYTES = 8192;
  private static final long STEPS = Handover.HEAVY;

  /** Ends the interpreter's work on a total, once the steps for short books are spent. */
  static final class StepsSpent extends RuntimeException {
    private static final long serialVersionUID = 1;

    StepsSpent() {
      super(null, null, false, false);
    }
  }

  private final CallStack stack;
  private final Map<Book, Boolean> isShort = new HashMap<>();
  private long stepsLeft = STEPS;
  private boolean isWorking;

  ShortBooks(CallStack stack) {
    this.stack = stack;
  }

  /** The total, or null if it should be offered to the engine. */
  @Nullable BookTotal total(Book book, Supplier<BookTotal> interpreted) {
    if (stepsLeft <= 0 || !isShort.computeIfAbsent(book, ShortBooks::hasSmallFile)) {
      return null;
    } else if (isWorking) {
      return interpreted.get();
    }
    long end = stack.allSteps() + stepsLeft;
    isWorking = true;
    stack.endShortBooksAt(end);
    try {
      return interpreted.get();
    } catch (StepsSpent e) {
      return null;
    } catch (EvaluationException e) {
      if (!e.isPastLimit()) {
        throw e;
      }
      // Compiled code may keep within the limit.
      end = 0;
      return null;
    } finally {
      isWorking = false;
      stack.endShortBooksAt(Long.MAX_VALUE);
      stepsLeft = end - stack.allSteps();
    }
  }

  private static boolean hasSmallFile(Book book) {
    Path file = book.file().onDisk();
    try {
      return file != null && Files.isRegularFile(file) && Files.size(file) <= MOST_BYTES;
    } catch (IOException e) {
      return false;
    }
  }
}
