package vitae.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.source.Allowances;
import vitae.source.Diagnostic;

/**
 * A checked file. It may be run only when it has no errors.
 *
 * @param files holds all that is declared outside products; its outputs are the main file's values
 * @param products those of the main file that can be run, in order
 * @param books those of every file that was read, the main file's first
 * @param scope the product that was asked for, or else the last, or {@code files} if there is none
 * @param expressions the extra expressions that were asked for, as formulas of {@code scope}
 * @param settings for each input of {@code scope} that was set, its value as a formula of {@code
 *     files}
 * @param semantics what each name refers to
 * @param allowances the warnings that its comments silence, now and when it runs
 * @param bookScope null unless a book was asked for in place of a product
 */
public record Program(
    Product files,
    List<Product> products,
    List<Book> books,
    List<TestCase> tests,
    Product scope,
    List<Formula> expressions,
    Map<Formula, Formula> settings,
    SemanticModel semantics,
    Allowances allowances,
    List<Diagnostic> diagnostics,
    @Nullable BookScope bookScope) {
  /**
   * A book whose policies are to be valued one by one.
   *
   * @param programs the same program with each product of the book as its scope
   */
  public record BookScope(Book book, List<Program> programs) {}

  /** The program for each product that policies may be of. */
  public List<Program> perProduct() {
    return bookScope == null ? List.of(this) : bookScope.programs();
  }

  /** Whether the policies of some book may be of a product. */
  public boolean isOfBook(Product product) {
    return books.stream().anyMatch(book -> book.type().variants().contains(product));
  }

  /** What results call their product: for a book, the one that all its products extend. */
  public String productName() {
    return (bookScope == null ? scope : bookScope.book().type().product()).name();
  }

  /** With the first of some products of a book as its scope, and the others beside it. */
  public Program ofBook(Book book, List<Product> scopes) {
    List<Program> programs = scopes.stream().map(product -> within(product, null)).toList();
    return within(scopes.get(0), new BookScope(book, programs));
  }

  private Program within(Product product, @Nullable BookScope book) {
    Map<Formula, Formula> own = new LinkedHashMap<>(settings);
    own.keySet().removeIf(input -> !input.owner().equals(product));
    List<Formula> asked =
        expressions.stream().filter(f -> f.owner().equals(product) || f.owner().isFiles()).toList();
    return new Program(
        files,
        products,
        books,
        tests,
        product,
        asked,
        own,
        semantics,
        allowances,
        diagnostics,
        book);
  }

  public Program withDiagnostics(List<Diagnostic> found) {
    return new Program(
        files,
        products,
        books,
        tests,
        scope,
        expressions,
        settings,
        semantics,
        allowances,
        found,
        bookScope);
  }

  public List<Diagnostic> errors() {
    return diagnostics.stream().filter(Diagnostic::isError).toList();
  }

  public boolean hasErrors() {
    return diagnostics.stream().anyMatch(Diagnostic::isError);
  }
}
