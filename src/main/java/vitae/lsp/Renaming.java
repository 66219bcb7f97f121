package vitae.lsp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import vitae.model.Program;
import vitae.model.Reference;
import vitae.model.SemanticModel;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Changes a name in every file that uses it, once that is shown to change no meaning. */
record Renaming(Occurrences occurrences, OpenDocuments documents) {
  /** Why a name cannot be changed, in words for the user. */
  static final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    Refusal(String message) {
      super(message);
    }
  }

  private static Path path(Source source) {
    return Path.of(source.name());
  }

  private String oldName() {
    return occurrences.places().get(0).text();
  }

  /** Refuses a name that could not be changed to any other. */
  void checkPossible() {
    String name = oldName();
    if (occurrences.places().stream().anyMatch(place -> place.source().isStandard())) {
      throw new Refusal("`" + name + "` belongs to the standard library, and cannot be renamed.");
    }
    for (CheckedFile checked : occurrences.files()) {
      Parsed file = checked.request().file();
      if (!file.diagnostics().isEmpty() && file.source().text().contains(name)) {
        throw new Refusal(
            "Correct the syntax error at %s first: it may hide a use of `%s`."
                .formatted(file.diagnostics().get(0).span(), name));
      }
    }
  }

  WorkspaceEdit to(String name) throws IOException {
    checkPossible();
    Source typed = new Source("", Path.of(""), name);
    if (!(Syntax.parseExpression(typed, new ArrayList<>()) instanceof Expr.Ref ref)
        || !ref.name().equals(typed.text())) {
      throw new Refusal(
          "`" + name + "` cannot be a name. Use letters, digits and `_`, and no reserved word.");
    }
    Map<String, List<TextEdit>> edits = new LinkedHashMap<>();
    Map<Path, String> texts = new HashMap<>();
    occurrences.places().stream()
        .sorted(Comparator.comparingInt(Span::start).reversed())
        .collect(Collectors.groupingBy(span -> documents.identity(path(span.source()))))
        .forEach(
            (file, spans) -> {
              Source source = spans.get(0).source();
              StringBuilder text = new StringBuilder(source.text());
              spans.forEach(span -> text.replace(span.start(), span.end(), name));
              texts.put(path(source), text.toString());
              PositionMapper positions = new PositionMapper(source, documents);
              edits.put(
                  documents.uri(path(source)),
                  spans.stream().map(span -> new TextEdit(positions.range(span), name)).toList());
            });
    verify(name, documents.with(texts));
    return new WorkspaceEdit(edits);
  }

  private void verify(String name, OpenDocuments renamed) throws IOException {
    String refusal = "Renaming `" + oldName() + "` to `" + name + "` would ";
    boolean same = true;
    for (CheckedFile file : occurrences.files()) {
      Program before = file.program();
      Program after = renamed.check(path(file.source())).program();
      List<String> errors = errors(after);
      if (errors.size() > errors(before).size()) {
        throw new Refusal(
            refusal
                + "cause an error: "
                + errors.stream()
                    .filter(e -> !errors(before).contains(e))
                    .findFirst()
                    .orElse(errors.get(0))
                + ".");
      }
      same &= bindings(before.semantics()).equals(bindings(after.semantics()));
    }
    if (!same) {
      throw new Refusal(refusal + "change what another name refers to. Choose a different name.");
    }
  }

  private static List<String> errors(Program program) {
    return program.errors().stream().map(Diagnostic::message).toList();
  }

  /**
   * For each name in turn, the number of the first name that is an occurrence of the same thing.
   */
  private static List<Integer> bindings(SemanticModel semantics) {
    Map<Span, Integer> first = new HashMap<>();
    List<Integer> bindings = new ArrayList<>();
    for (Reference name : semantics.references()) {
      if (!first.containsKey(name.span())) {
        semantics.occurrences(name.span()).forEach(place -> first.put(place, bindings.size()));
      }
      bindings.add(first.get(name.span()));
    }
    return bindings;
  }
}
