package vitae.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.model.Program;
import vitae.model.StandardLibrary;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** An import does not check the library's products that can only be extended, so this does. */
class LibraryBasesTest {
  static List<String> modules() {
    return StandardLibrary.modules();
  }

  private static Program check(Source source) {
    return Checker.check(
        new CheckRequest(
            Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk()));
  }

  @ParameterizedTest
  @MethodSource("modules")
  void eachModuleHasNoErrorsOrWarnings(String module) {
    assertThat(check(StandardLibrary.source(module)).diagnostics()).isEmpty();
  }

  @Test
  void toolsStillSeeTheirInputs() {
    Program program = check(new Source("p.vitae", Path.of(""), "import std.universal_life"));
    assertThat(program.semantics().names().get("monthly_universal_life").signature())
        .contains("issue_age: age")
        .doesNotContain("pending");
  }
}
