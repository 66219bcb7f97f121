package vitae.lsp;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Program;
import vitae.model.Reference;
import vitae.model.SemanticModel;
import vitae.source.Source;
import vitae.syntax.Parsed;

/** A file as the editor holds it, parsed and checked. */
record CheckedFile(CheckRequest request, Program program) {
  static CheckedFile of(Parsed file, OpenDocuments documents) {
    CheckRequest request =
        new CheckRequest(file, null, Map.of(), List.of(), List.of(), null, documents);
    return new CheckedFile(request, Checker.check(request));
  }

  Source source() {
    return request.file().source();
  }

  SemanticModel semantics() {
    return program.semantics();
  }

  Optional<Reference> referenceAt(int offset) {
    return semantics().referenceAt(source(), offset);
  }
}
