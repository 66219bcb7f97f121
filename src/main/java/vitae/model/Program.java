package vitae.model;

import java.util.List;
import java.util.Map;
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
    List<Diagnostic> diagnostics) {
  public Program withDiagnostics(List<Diagnostic> found) {
    return new Program(
        files, products, books, tests, scope, expressions, settings, semantics, allowances, found);
  }

  public boolean hasErrors() {
    return diagnostics.stream().anyMatch(Diagnostic::isError);
  }
}
