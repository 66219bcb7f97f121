package vitae.lsp;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;
import vitae.check.warnings.UnusedNames;
import vitae.eval.EvaluationException;
import vitae.eval.LargeStackPool;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.tools.workspace.Importers;

/** What {@code vitae check} says of a file, in the form that an editor takes. */
record DiagnosticsProvider(OpenDocuments documents, Locations locations) {
  /** A problem, its place in the editor's file, and its form in the protocol. */
  record Shown(Diagnostic problem, Span place, org.eclipse.lsp4j.Diagnostic converted) {}

  /**
   * A warning in another file is left to that file; one in the library is shown at its note here.
   */
  List<Shown> of(Path path, Importers importers) throws IOException {
    CheckedFile checked = documents.check(path);
    Parsed file = checked.request().file();
    Program program = checked.program();
    List<Diagnostic> found = new ArrayList<>(program.diagnostics());
    found.addAll(UnusedNames.find(checked.request(), program, () -> importers.of(path)));
    if (!program.hasErrors()) {
      LargeStackPool.call(() -> verify(program), DocumentService.TIME_LIMIT)
          .ifPresent(found::addAll);
    }
    PositionMapper positions = new PositionMapper(file.source(), documents);
    List<Shown> converted = new ArrayList<>();
    for (Diagnostic problem : found) {
      if (problem.isError()
          || problem.span().source().equals(file.source())
          || isNotedFromLibrary(problem, file)) {
        converted.add(convert(problem, file, positions));
      }
    }
    return converted;
  }

  private static boolean isNotedFromLibrary(Diagnostic problem, Parsed file) {
    return problem.span().source().isStandard()
        && problem.notes().stream().anyMatch(note -> note.span().source().equals(file.source()));
  }

  private static List<Diagnostic> verify(Program program) {
    List<Diagnostic> found = new ArrayList<>();
    try {
      new Session(program, found::add).verify();
    } catch (EvaluationException e) {
      found.add(e.diagnostic());
    }
    return found;
  }

  private Shown convert(Diagnostic problem, Parsed file, PositionMapper positions)
      throws IOException {
    boolean here = problem.span().source().equals(file.source());
    List<DiagnosticRelatedInformation> related = new ArrayList<>();
    for (Diagnostic.Note note :
        (here ? problem : problem.withNote(problem.span(), "the problem is here")).notes()) {
      related.add(
          new DiagnosticRelatedInformation(
              locations.locate(note.span(), documents), note.message()));
    }
    Span place = here ? problem.span() : placeInFile(problem, file);
    var converted =
        new org.eclipse.lsp4j.Diagnostic(
            positions.range(place),
            (here ? "" : problem.span() + ": ")
                + problem.message()
                + (problem.help().isEmpty() ? "" : "\nhelp: " + problem.help()),
            problem.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            "vitae");
    converted.setRelatedInformation(related);
    WarningKind kind = problem.kind();
    if (kind != null) {
      converted.setCode(kind.id());
    }
    return new Shown(problem, place, converted);
  }

  /** Where to show an error of another file: at a note in this one, or at the likeliest import. */
  private static Span placeInFile(Diagnostic problem, Parsed file) {
    Stream<Span> notes =
        problem.notes().stream()
            .map(Diagnostic.Note::span)
            .filter(span -> span.source().equals(file.source()));
    Stream<Span> imports =
        file.declarations().stream()
            .filter(Decl.Import.class::isInstance)
            .map(Decl.Import.class::cast)
            .sorted(
                Comparator.comparing(
                    statement -> !problem.span().source().name().endsWith(statement.path())))
            .map(Decl.Import::span);
    return Stream.concat(notes, imports).findFirst().orElse(new Span(file.source(), 0, 0));
  }
}
