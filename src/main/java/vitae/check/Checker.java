package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.CycleDetector;
import vitae.check.dependencies.DependencyAnalysis;
import vitae.check.warnings.Analysis;
import vitae.model.Book;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.TestCase;
import vitae.model.Type;
import vitae.source.Allowances;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.AllowComments;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Checks a file with all that it imports, and reports every problem in one run. */
public final class Checker {
  private final CheckRequest request;
  private final Parsed parsed;
  private final CheckerState checker;
  private final Scope file;

  private Checker(CheckRequest request) {
    this.request = request;
    this.parsed = Redefinitions.apply(request.file(), request.product(), request.definitions());
    this.checker =
        new CheckerState(new Span(parsed.source(), 0, 0), request.data(), request.storage());
    request.definitions().stream()
        .filter(Decl.Named.class::isInstance)
        .forEach(d -> checker.redefinitions.add(((Decl.Named) d).head()));
    checker.bookFiles.putAll(request.books());
    this.file = new ModuleLoader(checker).main(parsed);
    BookDeclarer.checkGivenFiles(checker, parsed.source());
  }

  /** Parses the prelude now, so that the first check does not wait for it. */
  public static void loadPrelude() {
    requireNonNull(ModuleLoader.PRELUDE);
  }

  public static Program check(CheckRequest request) {
    try {
      return new Checker(request).program();
    } catch (SizeLimit.ExceededException e) {
      Source source = request.file().source();
      CheckerState empty = new CheckerState(new Span(source, 0, 0), null, request.storage());
      Product nothing = empty.files;
      Scope scope = Scope.of(nothing, null);
      return new Program(
          nothing,
          List.of(),
          List.of(),
          List.of(),
          nothing,
          List.of(),
          Map.of(),
          new ReferenceIndex(empty, scope, scope),
          Allowances.NONE,
          List.of(e.diagnostic),
          null);
    }
  }

  private Program program() {
    List<TestCase> tests = new ArrayList<>();
    for (Decl decl : parsed.declarations()) {
      if (decl instanceof Decl.Test test) {
        tests.add(TestBinder.declare(checker, file, test));
      }
    }
    Set<Product> bases = new HashSet<>();
    for (ProductSymbol product : checker.products.values()) {
      if (isLibraryBase(product)) {
        bases.add(product.product);
      }
    }
    checker.inference.setAside(bases);
    checker.inference.bindAll();
    OutputBinder.outputAll(checker, file);
    for (ProductSymbol product : checker.products.values()) {
      ProductDeclarer.checkComplete(checker, product);
      if (isLibraryBase(product)) {
        checker.resolutions.deferred.add(
            () -> {
              checker.inference.takeBack();
              checker.inference.bindAll();
              declareOutputs(product);
            });
      } else {
        declareOutputs(product);
      }
    }
    List<ProductSymbol> complete =
        file.symbols.values().stream()
            .filter(s -> s instanceof ProductSymbol p && p.missing.isEmpty())
            .map(ProductSymbol.class::cast)
            .toList();
    Book book = askedBook();
    List<Scope> scopes = book == null ? List.of(scope(choose(complete))) : scopes(book);
    Scope scope = scopes.get(0);
    Map<Formula, Formula> settings = new LinkedHashMap<>();
    request.settings().forEach((name, value) -> set(scopes, name, value, settings));
    List<Formula> expressions = new ArrayList<>();
    for (Source source : request.expressions()) {
      Expr expr = Syntax.parseExpression(source, checker.diagnostics);
      for (Scope own : expr == null ? List.<Scope>of() : scopes) {
        expressions.add(OutputBinder.expression(checker, own, requireNonNull(expr)).formula);
      }
    }
    checker.inference.bindAll();
    List<Formula> formulas =
        checker.inference.entries.stream().map(entry -> entry.formula).toList();
    DependencyAnalysis.link(formulas);
    checker.diagnostics.addAll(checker.inference.diagnostics());
    checker.diagnostics.addAll(CycleDetector.find(formulas));
    checker.diagnostics.addAll(DiscreteCalls.errors(formulas));
    AllowComments comments = AllowComments.in(sources(formulas));
    checker.diagnostics.addAll(comments.faults());
    Allowances allowances = comments.allowances();
    Program program =
        new Program(
            checker.files,
            complete.stream().map(p -> p.product).toList(),
            BookDeclarer.link(checker, formulas, parsed.source()),
            tests,
            scope.owner,
            expressions,
            settings,
            new ReferenceIndex(checker, file, scope),
            allowances,
            diagnostics(allowances),
            null);
    if (program.hasErrors()) {
      return program;
    }
    for (Analysis analysis : Analysis.all()) {
      checker.diagnostics.addAll(analysis.warnings(program, formulas));
    }
    Program checked = program.withDiagnostics(diagnostics(allowances));
    return book == null
        ? checked
        : checked.ofBook(book, scopes.stream().map(own -> own.owner).toList());
  }

  /**
   * Whether a product is one of the library's that can only be extended. It has no faults, and a
   * product that extends it has its own copy of each formula, so it is bound only for a tool.
   */
  private boolean isLibraryBase(ProductSymbol product) {
    Source source = product.span().source();
    return source.isStandard() && !source.equals(parsed.source()) && !product.missing.isEmpty();
  }

  private void declareOutputs(ProductSymbol product) {
    if (product.outputs == null) {
      OutputBinder.outputAll(checker, product.scope());
    } else {
      product.outputs.declare(checker);
    }
  }

  /** The book that the request names, with the main file's names winning over imported ones. */
  private @Nullable Book askedBook() {
    CheckRequest.BookChoice choice = request.book();
    if (choice == null) {
      return null;
    }
    return file.find(choice.name()) instanceof BookSymbol named
        ? named.book
        : checker.books.stream()
            .filter(other -> other.declaration.name().equals(choice.name()))
            .findFirst()
            .map(other -> other.book)
            .orElse(null);
  }

  private List<Scope> scopes(Book book) {
    List<Scope> all =
        book.type().variants().stream().map(p -> scope(checker.products.get(p))).toList();
    Integer one = requireNonNull(request.book()).product();
    return one == null ? all : List.of(all.get(Math.min(one, all.size() - 1)));
  }

  private Scope scope(@Nullable ProductSymbol product) {
    return product == null ? file : product.scope();
  }

  /** The main file, and each file or entry in which a formula is written. */
  private Set<Source> sources(List<Formula> formulas) {
    Set<Source> sources = new LinkedHashSet<>(List.of(parsed.source()));
    for (Formula formula : formulas) {
      sources.add(formula.span().source());
      formula.definition().clauses().forEach(clause -> sources.add(clause.span().source()));
    }
    return sources;
  }

  private @Nullable ProductSymbol choose(List<ProductSymbol> complete) {
    String name = request.product();
    if (name == null) {
      return complete.isEmpty() ? null : complete.get(complete.size() - 1);
    }
    Symbol found = file.find(name);
    if (found instanceof ProductSymbol product) {
      if (!product.missing.isEmpty()) {
        checker.diagnostics.add(CallBinder.incomplete(product, product.span()));
      }
      return product;
    }
    List<String> names = complete.stream().map(p -> p.product.name()).toList();
    if (!(found instanceof Symbol.Broken)) {
      checker.error(
          whole(new Source("--product", parsed.source().folder(), name)),
          "there is no product `" + name + "` in " + parsed.source().name(),
          Spelling.suggest(
              name,
              names,
              names.isEmpty()
                  ? "leave out `--product`"
                  : "its products are " + String.join(", ", names)));
    }
    return null;
  }

  private static Span whole(Source source) {
    return new Span(source, 0, source.text().length());
  }

  /** Sets an input in each product that has it; if none has, the first reports that. */
  private void set(List<Scope> scopes, String name, Source value, Map<Formula, Formula> settings) {
    List<Scope> having =
        scopes.stream()
            .filter(s -> s.owner.inputs().stream().anyMatch(i -> i.formula().name().equals(name)))
            .toList();
    (having.isEmpty() ? scopes.subList(0, 1) : having).forEach(s -> set(s, name, value, settings));
  }

  private void set(Scope scope, String name, Source value, Map<Formula, Formula> settings) {
    List<String> names =
        scope.owner.inputs().stream().map(Product.Input::formula).map(Formula::name).toList();
    Span span = whole(value);
    if (!names.contains(name) || !(scope.find(name) instanceof FormulaSymbol input)) {
      checker.error(
          span,
          "`" + scope.owner.name() + "` has no input `" + name + "`",
          Spelling.suggest(
              name,
              names,
              names.isEmpty()
                  ? "only what is declared with `input` can be set"
                  : "its inputs are " + String.join(", ", names)));
      return;
    }
    Type type = input.type;
    Expr expr =
        type == Type.Simple.TEXT && !value.text().startsWith("\"")
            ? new Expr.Text(span, value.text())
            : Syntax.parseExpression(value, checker.diagnostics);
    if (expr != null) {
      settings.put(
          input.formula,
          checker.inference.unnamed(
                  file, span, name, type, c -> c.define(expr, type, "the input `" + name + "`"))
              .formula);
    }
  }

  /** In order of file and place; an inherited fault is reported once, not for each product. */
  private List<Diagnostic> diagnostics(Allowances allowances) {
    List<Source> sources =
        checker.diagnostics.stream().map(d -> d.span().source()).distinct().toList();
    Set<List<Object>> seen = new HashSet<>();
    return checker.diagnostics.stream()
        .filter(d -> !allowances.allow(d) && seen.add(List.of(d.span(), d.message())))
        .sorted(
            Comparator.<Diagnostic>comparingInt(d -> sources.indexOf(d.span().source()))
                .thenComparingInt(d -> d.span().start()))
        .toList();
  }
}
