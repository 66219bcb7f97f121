package vitae.eval;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.source.Span;
import vitae.source.Warning;

/** What the sessions of a program keep of one book, and share. Thread-safe. */
final class HeldBook {
  /** Every row of a book, and the warnings that reading them gave. */
  record Rows(List<BookRow> all, List<Warning> warnings) {}

  /** Null unless the book is short, joined, or feeds back. */
  volatile @Nullable Rows rows;

  /** Why a long book could not be held, so that it is not read again for each policy that asks. */
  volatile @Nullable EvaluationException failure;

  /** Whether it has been found too long to hold without need. */
  volatile boolean isLong;

  /** By the places of the keys, which are the same in each product that inherits a join. */
  final Map<List<Span>, BookIndex> indexes = new ConcurrentHashMap<>();

  /** Whether some match was answered without an index, so that its rows were not noted. */
  volatile boolean matchedElsewhere;

  private final BitSet reached = new BitSet();

  static HeldBook of(Book book) {
    return book.shared(HeldBook.class, HeldBook::new);
  }

  void requireNoFailure() {
    EvaluationException known = failure;
    if (known != null) {
      throw known;
    }
  }

  synchronized void reach(List<BookRow> found) {
    found.forEach(row -> reached.set((int) row.position()));
  }

  /** The rows that no key has reached; none if that is not known. */
  synchronized List<BookRow> unreached() {
    Rows held = rows;
    return held == null || matchedElsewhere || indexes.isEmpty()
        ? List.of()
        : held.all().stream().filter(row -> !reached.get((int) row.position())).toList();
  }
}
