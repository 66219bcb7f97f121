package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import vitae.DataSet;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Runs the tests in the files under {@code resources/mortality}. */
class MortalityTest {
  private static final Path FOLDER = Path.of("src/test/resources/mortality");

  @Test
  void rulesAdjustmentsAndDecrementsObeyTheirIdentities() throws IOException {
    assertPasses(FOLDER.resolve("methods.vitae"), null);
  }

  @Test
  void publishedScalesImproveAPublishedTable() throws IOException {
    assertPasses(FOLDER.resolve("improvement.vitae"), DataSet.SHARED.path("tables"));
  }

  @Test
  void inventedScalesImproveAnInventedTable() throws IOException {
    assertPasses(DataSet.INVENTED.path("improvement.vitae"), DataSet.INVENTED.path("tables"));
  }

  private static void assertPasses(Path file, @Nullable Path data) throws IOException {
    Source source = new Source(file.toString(), file.getParent(), Files.readString(file));
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(source), null, Map.of(), List.of(), List.of(), data, Storage.disk()));
    assertThat(program.diagnostics()).map(Diagnostic::render).isEmpty();
    Session session = new Session(program, warning -> {});
    assertThat(program.tests())
        .isNotEmpty()
        .flatMap(test -> session.run(test).failures())
        .map(Diagnostic::render)
        .isEmpty();
  }
}
