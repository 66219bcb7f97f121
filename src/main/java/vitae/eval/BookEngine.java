package vitae.eval;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Program;

/** Works out reductions over books faster than the interpreter, with the same bits. */
public abstract class BookEngine {
  private static final InheritableThreadLocal<BookEngine> IN_FORCE = new InheritableThreadLocal<>();

  /**
   * The total of every policy that a query takes, or nothing to leave it to the interpreter. Called
   * on the thread of the query's session; several sessions may call at once, and the query's own
   * methods may lead to a further call.
   */
  public abstract Optional<BookTotal> total(BookQuery query);

  /**
   * The policies that weigh most in a total that it has given, and those with an id; or nothing to
   * leave them to the interpreter.
   */
  public Optional<Contributions> contributions(BookQuery query, @Nullable String id) {
    return Optional.empty();
  }

  /**
   * An engine that gives the same totals where they are known, and starts no pass: it throws {@link
   * UnknownTotalException} instead.
   */
  public abstract BookEngine withoutPasses();

  /** Whether the interpreter should first try the totals over short books itself. */
  public boolean leavesShortBooks() {
    return false;
  }

  /** Works out one reduction over a few rows at a time. For one thread. */
  public interface RowReducer {
    /** The total of rows whose keys match; null if the interpreter must work it out. */
    @Nullable BookTotal total(Detached.Environment environment, List<BookRow> rows);
  }

  /** What values the rows of a join, if anything but the interpreter does. */
  public Optional<RowReducer> reducer(Program program, Node.Aggregate join) {
    return Optional.empty();
  }

  /** Serves the sessions that some work starts, on this thread and on those that it starts. */
  public final <T> T during(Supplier<T> work) {
    BookEngine outer = IN_FORCE.get();
    IN_FORCE.set(this);
    try {
      return work.get();
    } finally {
      IN_FORCE.set(outer);
    }
  }

  public static Optional<BookEngine> inForce() {
    return Optional.ofNullable(IN_FORCE.get());
  }
}
