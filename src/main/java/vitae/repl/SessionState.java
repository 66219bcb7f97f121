package vitae.repl;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.check.Redefinitions;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Reference;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/**
 * The loaded file, with what has been defined and set since. A change gives a new session state, so
 * one that does not check can simply be dropped.
 */
record SessionState(CheckRequest request) {
  static Source entry(String text) {
    return new Source("repl", Path.of(""), text);
  }

  private CheckRequest request(
      Map<String, Source> settings, List<Decl> definitions, List<Source> expressions) {
    return new CheckRequest(
        request.file(),
        request.product(),
        settings,
        definitions,
        expressions,
        request.data(),
        request.storage(),
        request.books());
  }

  private SessionState with(Map<String, Source> settings, List<Decl> definitions) {
    return new SessionState(request(settings, definitions, List.of()));
  }

  /** The same definitions, over another file and policy. */
  SessionState over(Parsed file, @Nullable String product, Map<String, Source> settings) {
    return new SessionState(
        new CheckRequest(
            file,
            product,
            settings,
            request.definitions(),
            List.of(),
            request.data(),
            request.storage(),
            request.books()));
  }

  SessionState withoutDefinitions() {
    return with(request.settings(), List.of());
  }

  SessionState define(String text) {
    Parsed parsed = Syntax.parse(entry(text));
    if (!parsed.diagnostics().isEmpty()) {
      throw new ReplException("", parsed.diagnostics());
    }
    return define(parsed.declarations());
  }

  /** A definition of an input ends its setting, which would otherwise hide the new default. */
  SessionState define(List<Decl> declarations) {
    List<Decl> definitions = new ArrayList<>(request.definitions());
    Map<String, Source> settings = new LinkedHashMap<>(request.settings());
    for (Decl now : declarations) {
      definitions.removeIf(old -> Redefinitions.supersedes(now, old));
      if (now instanceof Decl.Named named) {
        settings.remove(named.name());
      }
    }
    definitions.addAll(declarations);
    return with(settings, definitions);
  }

  /** With no value, the input has its default again. */
  SessionState set(String input, @Nullable String value) {
    Map<String, Source> settings = new LinkedHashMap<>(request.settings());
    settings.compute(input, (name, old) -> value == null ? null : entry(value));
    return with(settings, request.definitions());
  }

  /** The program with these expressions, which may have errors. */
  Program attempt(List<String> expressions) {
    return attempt(expressions.stream().map(SessionState::entry).toArray(Source[]::new));
  }

  Program attempt(Source... expressions) {
    return Checker.check(request(request.settings(), request.definitions(), List.of(expressions)));
  }

  /** The program with these expressions; its errors are thrown as a {@link ReplException}. */
  Program check(List<String> expressions) {
    Program program = attempt(expressions);
    if (program.hasErrors()) {
      throw new ReplException("", program.errors());
    }
    return program;
  }

  Program check() {
    return check(List.of());
  }

  /** The input, formula, schedule or table that a name stands for, if it is one. */
  Optional<Formula> find(String name) {
    return declaration(name).map(Declaration::formula);
  }

  /** What a name, or a path of names with dots, refers to. */
  Optional<Declaration> declaration(String name) {
    Source entry = entry(name);
    return Lexeme.isPath(new Span(entry, 0, entry.text().length()))
        ? attempt(entry)
            .semantics()
            .referenceAt(entry, entry.text().length())
            .map(Reference::declaration)
        : Optional.empty();
  }

  /** Whether it is declared in an imported file, whose formulas cannot see a redefinition. */
  boolean isImported(Formula formula) {
    Source source = formula.span().source();
    return formula.owner().isFiles()
        && !source.equals(request.file().source())
        && !source.name().equals("repl");
  }

  /** Sets an input, and redefines any other scalar. */
  SessionState give(Formula formula, String value) {
    if (isImported(formula)) {
      throw new ReplException(
          "`%s` belongs to %s, which cannot be changed from here; `:load` that file, or make it an input"
              .formatted(formula.name(), formula.span().source().name()));
    }
    return formula.isInput() ? set(formula.name(), value) : define(formula.name() + " = " + value);
  }

  List<String> inputs() {
    return check().scope().inputs().stream().map(input -> input.formula().name()).toList();
  }

  ReplException noInput(String name) {
    return new ReplException(
        "there is no input `"
            + name
            + "`; "
            + Spelling.suggest(name, inputs(), "`:set` lists the inputs"));
  }
}
