package vitae.check.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

class UnusedTest {
  @TempDir Path folder;

  private List<String> unused(String text) throws IOException {
    Outcome outcome = Outcome.of("check", Files.writeString(folder.resolve("p.vitae"), text));
    outcome.succeeded();
    return Pattern.compile("`(\\w+)` is unused")
        .matcher(outcome.err())
        .results()
        .map(m -> m.group(1))
        .toList();
  }

  @Test
  void whatNoOutputDependsOnIsReportedByCheckAlone() throws IOException {
    assertThat(
            unused(
                """
                stale = 3%
                schedule old(k) { 1: 2 }
                product p {
                  input used = 1; input idle in 0..9 = 2; input _spare = 3
                  loop(0) = 0; loop(k) = loop(k - 1) + feeder
                  feeder = 4
                  a = used
                  output a
                }\
                """))
        .containsExactly("stale", "old", "idle", "loop", "feeder");
    assertThat(Outcome.of("run", folder.resolve("p.vitae")).err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = 1; f(k) = k",
        "product p { input x = 1; a = x; b = 2 }",
        "product p { a = 1; b = 2; output a }\ntest \"t\" { spare = 1; expect p().b == 2 }",
        "product p { input n = 1; input m = 2; input k in 0..m = 1; require n > 0; output k }",
        "product p { a = 1; b = 2; output a }\nproduct q extends p { override b = 3; output b }",
        "product p { a = 1; b = 2; output a }\nproduct q extends p { output b }",
        "h = 1\n"
            + "product p { required r; a = r + h }\n"
            + "product q extends p { r = 1; override a = 2; output a }",
        "basis b { mortality = standard_ultimate; interest = 4% }\n"
            + "product p { using b; c = A(40) }",
        "product p { input n = 2; timeline t in 1..n; f(t) = t; g(h: (number) -> number) = h(1); a"
            + " = g(f); output a }"
      })
  void thereAreNoFalseAlarms(String text) throws IOException {
    assertThat(unused(text)).isEmpty();
  }

  @Test
  void aUseInAFileThatImportsItCounts() throws IOException {
    Files.writeString(
        folder.resolve("t.vitae"), "import \"p.vitae\"\n# c\ntest \"c\" { expect p().b == 2 }");
    assertThat(unused("product p { a = 1; b = 2; c = 3; output a }")).containsExactly("c");
  }

  @Test
  void anImporterExcusesOnlyWhatItRefersToUnlessItHasErrors() throws IOException {
    String product = "product p { a = 1; b = 2; c = 3; output a }";
    Path importer = folder.resolve("t.vitae");
    Files.writeString(
        importer, "import \"p.vitae\"\nf(c) = c\nproduct q extends p { override b = 3 }");
    assertThat(unused(product)).containsExactly("c");
    Files.writeString(importer, "import \"p.vitae\"\nd = p().c + * 2");
    assertThat(unused(product)).containsExactly("b");
  }
}
