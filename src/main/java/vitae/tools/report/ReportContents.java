package vitae.tools.report;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.StatementLocator;

/** The declarations that belong in a product's note, each with the statements that define it. */
final class ReportContents {
  /**
   * A declared name.
   *
   * @param statements the clauses that are in force, inherited ones among them, as they are written
   * @param home the product in which it is written, or null for a file
   */
  record Item(Formula formula, List<Decl> statements, Decl.@Nullable Product home) {
    Decl first() {
      return statements.get(0);
    }

    /** Whether the product has replaced it, and uses it through {@code super}. */
    boolean isOverridden() {
      return formula.name().startsWith("super.");
    }
  }

  private final Program program;
  private final StatementLocator locator;
  private final List<Item> items = new ArrayList<>();
  private final Set<Formula> behindResults;

  ReportContents(Program program, StatementLocator locator) {
    this.locator = locator;
    this.program = program;
    Product scope = program.scope();
    behindResults = withDependencies(scope.outputs().stream().map(Product.Output::formula));
    Set<Formula> ofOthers =
        withDependencies(program.products().stream().flatMap(p -> p.formulas().stream()));
    Stream<Formula> alongside =
        program.files().formulas().stream()
            .filter(f -> isInMainFile(f.span()) && !ofOthers.contains(f));
    Stream<Formula> own = scope.isFiles() ? Stream.of() : scope.formulas().stream();
    Set<Span> seen = new HashSet<>();
    for (Formula formula : withDependencies(Stream.concat(own, alongside))) {
      Decl decl = locator.statementAt(formula.span());
      if (decl instanceof Decl.Named named
          && named.head().name().span().equals(formula.span())
          && seen.add(formula.span())) {
        items.add(new Item(formula, statements(formula, decl), locator.productAt(formula.span())));
      }
    }
  }

  private List<Decl> statements(Formula formula, Decl decl) {
    return decl instanceof Decl.Formula
        ? formula.definition().clauses().stream()
            .map(clause -> Objects.requireNonNull(locator.statementAt(clause.span())))
            .distinct()
            .toList()
        : List.of(decl);
  }

  /** These formulas, then all that they use. */
  private static Set<Formula> withDependencies(Stream<Formula> roots) {
    Set<Formula> found = new LinkedHashSet<>();
    Deque<Formula> pending = new ArrayDeque<>(roots.toList());
    while (!pending.isEmpty()) {
      Formula formula = pending.poll();
      if (found.add(formula)) {
        formula.dependencies().forEach(use -> pending.add(use.target()));
      }
    }
    return found;
  }

  List<Item> items() {
    return items;
  }

  boolean isBehindResults(Formula formula) {
    return behindResults.contains(formula);
  }

  boolean isInMainFile(Span span) {
    return span.source().equals(program.files().span().source());
  }

  boolean isInput(Item item) {
    return item.first() instanceof Decl.Input
        && !item.isOverridden()
        && item.formula().owner().equals(program.scope());
  }

  /** The statements of the main file, and then those written in the product itself. */
  List<Decl> ownStatements() {
    List<Decl> own = new ArrayList<>(locator.statementsOf(program.files().span().source()));
    Decl.Product product =
        program.scope().isFiles() ? null : locator.productAt(program.scope().span());
    own.addAll(product == null ? List.of() : product.members());
    return own;
  }
}
