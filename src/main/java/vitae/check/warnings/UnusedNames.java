package vitae.check.warnings;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.dependencies.Reachable;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Reference;
import vitae.model.SemanticModel;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.source.WarningKind;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;
import vitae.syntax.Name;
import vitae.syntax.Parsed;

/**
 * Finds the inputs and formulas of a file on which no output, test or requirement depends. A file
 * with no product that can be run is a library, and draws no warning.
 */
public final class UnusedNames {
  private final Program program;

  /** The declarations that may be unused, by the place of their names. */
  private final Map<Span, Decl.Named> candidates = new LinkedHashMap<>();

  /** The products that cannot be run, whose formulas may still use one of those declarations. */
  private final List<Span> incomplete = new ArrayList<>();

  private UnusedNames(Program program) {
    this.program = program;
  }

  /** The warnings; whatever one of the file's {@code importers} refers to counts as used. */
  public static List<Diagnostic> find(
      CheckRequest request, Program program, Supplier<List<Parsed>> importers) {
    if (program.hasErrors() || program.products().isEmpty()) {
      return List.of();
    }
    UnusedNames unused = new UnusedNames(program);
    unused.gather(request.file().declarations());
    if (unused.unreached().isEmpty()) {
      return List.of();
    }
    unused.keepLinked();
    for (Parsed importer : importers.get()) {
      if (!unused.unreached().isEmpty()) {
        unused.keepUsedBy(importer, request);
      }
    }
    return unused.unreached().stream()
        .map(UnusedNames::warning)
        .filter(warning -> !program.allowances().allow(warning))
        .toList();
  }

  private void gather(List<Decl> declarations) {
    for (Decl decl : declarations) {
      if (decl instanceof Decl.Product product) {
        if (program.products().stream()
            .anyMatch(p -> p.span().equals(product.head().name().span()))) {
          gather(product.members());
        } else {
          incomplete.add(product.span());
        }
      } else if (decl instanceof Decl.Named named
          && !(decl instanceof Decl.Account || decl instanceof Decl.Timeline)
          && !named.name().startsWith("_")) {
        candidates.put(named.head().name().span(), named);
      }
    }
  }

  /**
   * Keeps what is linked to another declaration, as by overriding, or used by an incomplete
   * product.
   */
  private void keepLinked() {
    SemanticModel semantics = program.semantics();
    Set<Span> declarations = new HashSet<>();
    for (Reference name : semantics.references()) {
      if (name.declaration() != null && name.span().equals(name.declaration().span())) {
        declarations.add(name.span());
      }
    }
    Predicate<Span> isLinked =
        name ->
            semantics.occurrences(name).stream()
                .anyMatch(
                    place ->
                        (declarations.contains(place) && !place.equals(name))
                            || incomplete.stream().anyMatch(product -> product.contains(place)));
    candidates.keySet().removeIf(name -> declarations.contains(name) && isLinked.test(name));
  }

  private void keepUsedBy(Parsed importer, CheckRequest request) {
    Storage storage = request.storage();
    Program other =
        Checker.check(
            new CheckRequest(
                importer, null, Map.of(), List.of(), List.of(), request.data(), storage));
    if (other.hasErrors()) { // An error may hide a use, so any word that is written counts.
      Set<String> words =
          Lexeme.of(importer.source()).stream()
              .map(word -> word.span().text())
              .collect(Collectors.toSet());
      candidates.keySet().removeIf(name -> words.contains(name.text()));
      return;
    }
    Source own = request.file().source();
    Set<Span> used = new HashSet<>();
    for (Reference reference : other.semantics().references()) {
      if (reference.span().source().equals(importer.source()) && !used.contains(reference.span())) {
        used.addAll(other.semantics().occurrences(reference.span()));
      }
    }
    String identity = storage.identity(Path.of(own.name()));
    // The importer has read the file afresh, so its spans are in another source.
    used.stream()
        .collect(Collectors.groupingBy(Span::source))
        .forEach(
            (source, places) -> {
              if (storage.identity(Path.of(source.name())).equals(identity)) {
                places.forEach(
                    place -> candidates.remove(new Span(own, place.start(), place.end())));
              }
            });
  }

  /** A product that extends another has its own copy of each formula, at the same place. */
  private List<Decl.Named> unreached() {
    List<Product> scopes = new ArrayList<>(program.products());
    scopes.add(program.files());
    program.tests().forEach(test -> scopes.add(test.scope()));
    List<Formula> roots = new ArrayList<>();
    Set<Span> idle = new HashSet<>();
    for (Product scope : scopes) {
      for (Formula formula : scope.formulas()) {
        if (candidates.containsKey(formula.span())) {
          idle.add(formula.span());
        } else {
          roots.add(formula);
        }
      }
    }
    program.products().forEach(p -> p.outputs().forEach(output -> roots.add(output.formula())));
    Reachable.closure(roots, formula -> formula.dependencies().stream().map(Dependency::target))
        .forEach(reached -> idle.remove(reached.span()));
    return candidates.values().stream().filter(d -> idle.contains(d.head().name().span())).toList();
  }

  private static Diagnostic warning(Decl.Named decl) {
    Name name = decl.head().name();
    return Diagnostic.warning(
        WarningKind.UNUSED,
        name.span(),
        (decl instanceof Decl.Input ? "the input `" : "`")
            + name.text()
            + "` is unused: no output or test depends on it",
        "use it or remove it; to keep it as it is, begin its name with `_`");
  }
}
