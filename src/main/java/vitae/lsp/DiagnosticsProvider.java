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
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.tools.workspace.Importers;

/** What {@code vitae check} says of a file, in the form that an editor takes. */
record DiagnosticsProvider(OpenDocuments documents, Locations locations) {
  List<org.eclipse.lsp4j.Diagnostic> of(Path path, Importers importers) throws IOException {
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
    List<org.eclipse.lsp4j.Diagnostic> converted = new ArrayList<>();
    for (Diagnostic problem : found) {
      if (problem.isError() || problem.span().source().equals(file.source())) {
        converted.add(convert(problem, file, positions));
      }
    }
    return converted;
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

  private org.eclipse.lsp4j.Diagnostic convert(
      Diagnostic problem, Parsed file, PositionMapper positions) throws IOException {
    boolean here = problem.span().source().equals(file.source());
    List<DiagnosticRelatedInformation> related = new ArrayList<>();
    for (Diagnostic.Note note :
        (here ? problem : problem.withNote(problem.span(), "the error is here")).notes()) {
      related.add(
          new DiagnosticRelatedInformation(
              locations.locate(note.span(), documents), note.message()));
    }
    var converted =
        new org.eclipse.lsp4j.Diagnostic(
            positions.range(here ? problem.span() : placeInFile(problem, file)),
            (here ? "" : problem.span() + ": ")
                + problem.message()
                + (problem.help().isEmpty() ? "" : "\nhelp: " + problem.help()),
            problem.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            "vitae");
    converted.setRelatedInformation(related);
    return converted;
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
