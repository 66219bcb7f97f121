package vitae.eval;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;

/** Warns of the rows of a book that is only ever joined, once no key can still reach them. */
final class JoinWarnings {
  private static final int MOST_NAMED = 3;

  private final Program program;
  private final Consumer<Diagnostic> warnings;

  /** The products of which every policy has been valued. */
  private final Set<Product> valued;

  /** The formulas that those valuations could need. */
  private final Set<Formula> needed;

  private final Set<Book> settled = new HashSet<>();
  private final Set<List<Object>> searched = new HashSet<>();

  /**
   * {@code waiting} belongs to the session that has handed work over to compiled code, if this one
   * is that code's fallback. Each then counts the policies that the other has valued.
   */
  JoinWarnings(Program program, Consumer<Diagnostic> warnings, @Nullable JoinWarnings waiting) {
    this.valued = waiting == null ? new HashSet<>() : waiting.valued;
    this.needed = waiting == null ? new HashSet<>() : waiting.needed;
    this.program = program;
    this.warnings = warnings;
  }

  /** Whether a long book has yet to be searched for keys that nearly match a text. */
  boolean isFirstSearch(Node key, Object text) {
    return searched.size() < NearKeyWarnings.MOST && searched.add(List.of(key.span(), text));
  }

  /** Notes that some formulas have been worked out for every policy of a file. */
  void valuedAll(Collection<Product> products, Set<Formula> formulas) {
    valued.addAll(products);
    needed.addAll(formulas);
    for (Book book : program.books()) {
      if (!settled.contains(book) && isFullyJoined(book)) {
        List<BookRow> rows = HeldBook.of(book).unreached();
        if (!rows.isEmpty()) {
          settled.add(book);
          warnings.accept(warning(book, rows));
        }
      }
    }
  }

  /** Whether every use of a book has a key, and each product that joins it has been valued. */
  private boolean isFullyJoined(Book book) {
    return book.uses().stream().noneMatch(use -> use.node().matches().isEmpty())
        && book.uses().stream().anyMatch(use -> needed.contains(use.formula()))
        && book.type().variants().stream().noneMatch(valued::contains)
        && book.uses().stream()
            .map(use -> use.formula().owner())
            .filter(program::isOfBook)
            .allMatch(product -> hasJoined(product, book));
  }

  private boolean hasJoined(Product product, Book book) {
    return book.uses().stream()
        .anyMatch(use -> use.formula().owner().equals(product) && needed.contains(use.formula()));
  }

  private static Diagnostic warning(Book book, List<BookRow> rows) {
    String named =
        rows.stream()
            .limit(MOST_NAMED)
            .map(row -> row.id().replaceAll("\\p{Cntrl}", " ") + " in row " + row.line())
            .collect(Collectors.joining(", "));
    Node.Match match = book.uses().get(0).node().matches().get(0);
    return Diagnostic.warning(
            WarningKind.UNMATCHED_ROWS,
            book.span(),
            String.format(
                Locale.ROOT,
                "%,d %s of %s matched no policy, and so %s in no result: %s%s",
                rows.size(),
                rows.size() == 1 ? "row" : "rows",
                BookRows.fileName(book),
                rows.size() == 1 ? "is" : "are",
                named,
                rows.size() > MOST_NAMED ? ", ..." : ""),
            "correct the keys, or add the policies that are missing; if such rows are expected,"
                + " write `# allow unmatched-rows: REASON` above the book")
        .withNote(match.equation().span(), "it is joined here");
  }
}
