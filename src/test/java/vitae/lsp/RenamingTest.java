package vitae.lsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.model.Reference;
import vitae.source.Span;
import vitae.tools.workspace.Importers;

class RenamingTest {
  /** A use that the semantic model missed would be left undefined, and the renaming refused. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "products/conventional/whole_life.vitae",
        "src/test/resources/programs/inheritance.vitae",
        "products/decrements/service_table.vitae"
      })
  void everyNameOfAProductCanBeRenamed(Path path) throws IOException {
    OpenDocuments documents = new OpenDocuments();
    CheckedFile file = documents.check(path.toAbsolutePath());
    Importers importers = new Importers(List::of, documents);
    List<Span> declared =
        file.semantics().references().stream()
            .filter(
                name -> name.declaration() != null && name.span().equals(name.declaration().span()))
            .map(Reference::span)
            .filter(span -> span.source().equals(file.source()))
            .toList();
    assertThat(declared).hasSizeGreaterThan(10);
    for (Span name : declared) {
      Occurrences found = Occurrences.at(file, name.start(), documents, importers).orElseThrow();
      assertThat(new Renaming(found, documents).to("fresh").getChanges()).isNotEmpty();
    }
  }
}
