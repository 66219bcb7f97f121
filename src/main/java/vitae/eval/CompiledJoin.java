package vitae.eval;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Type;

/**
 * Answers the queries of one join from its index, with the rows valued by compiled code. Any query
 * that would give an error or a warning is left to {@link BookPass}.
 */
final class CompiledJoin {
  private final Node.Aggregate node;
  private final Captures captures;
  private final HeldBook held;
  private final BookIndex index;
  private final BookEngine.RowReducer reducer;

  /** For each match, the index of its key alone if that is text; made by the first empty total. */
  private @Nullable List<@Nullable BookIndex> textIndexes;

  private boolean hasMetEmptyTotal;

  CompiledJoin(Node.Aggregate node, HeldBook held, BookIndex index, BookEngine.RowReducer reducer) {
    this.node = node;
    this.captures = Captures.ofTerms(node);
    this.held = held;
    this.index = index;
    this.reducer = reducer;
  }

  List<BookRow> rows(List<Object> wanted) {
    return index.candidates(wanted);
  }

  /** Null if it is left to the interpreter. */
  @Nullable Object value(List<Object> wanted, List<BookRow> rows, Frame frame, Detacher detacher) {
    BookTotal total =
        rows.isEmpty()
            ? new BookTotal(node.aggregation())
            : reducer.total(detacher.environment(captures, frame), rows);
    if (total == null || (total.isEmpty() && mayWarn(wanted))) {
      return null;
    }
    if (!rows.isEmpty()) {
      held.reach(rows);
    }
    Object result = total.result();
    return result instanceof Double x && !Double.isFinite(x) ? null : result;
  }

  /** Whether a total of no rows may draw a warning that some key nearly matches. */
  private boolean mayWarn(List<Object> wanted) {
    if (!hasMetEmptyTotal) {
      hasMetEmptyTotal = true;
      return true;
    }
    List<@Nullable BookIndex> indexes = textIndexes == null ? findTextIndexes() : textIndexes;
    textIndexes = indexes;
    for (int k = 0; k < indexes.size(); k++) {
      BookIndex own = indexes.get(k);
      if (wanted.get(k) instanceof String
          && (own == null || own.nearMiss(List.of(wanted.get(k))) != null)) {
        return true;
      }
    }
    return false;
  }

  private List<@Nullable BookIndex> findTextIndexes() {
    List<@Nullable BookIndex> found = new ArrayList<>();
    for (Node.Match match : node.matches()) {
      Node key = match.key();
      found.add(key.type() == Type.Simple.TEXT ? held.indexes.get(List.of(key.span())) : null);
    }
    return found;
  }
}
