package vitae.check.periods;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.check.CheckRequest;
import vitae.check.Checker;
import vitae.source.Diagnostic;
import vitae.source.Fix;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

class PeriodAnalysisTest {
  private static final Path FOLDER = Path.of("src/test/resources/periods");
  private static final String SLIP = "«([^¦]*)¦([^»]*)»";
  private static final List<String> KINDS =
      List.of("error", "wrong-period", "wrong-time-unit", "per-thousand");

  private static List<Diagnostic> check(String text) {
    CheckRequest request =
        new CheckRequest(
            Syntax.parse(new Source("case.vitae", FOLDER, text)),
            null,
            Map.of(),
            List.of(),
            List.of(),
            null,
            Storage.disk());
    return Checker.check(request).diagnostics().stream()
        .filter(d -> KINDS.contains(kind(d)))
        .toList();
  }

  private static String kind(Diagnostic diagnostic) {
    return diagnostic.kind() == null ? "error" : diagnostic.kind().id();
  }

  private static String inProduct(String members) {
    return "import \"common.vitae\"\nproduct tried extends policy {\n" + members + "\n}\n";
  }

  private static String rendered(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(Diagnostic::render).collect(Collectors.joining());
  }

  static List<Arguments> cases() throws IOException {
    List<Arguments> cases = new ArrayList<>();
    String kind = "";
    for (String line : Files.readAllLines(FOLDER.resolve("cases.txt"))) {
      if (line.startsWith("[")) {
        kind = line.substring(1, line.length() - 1);
      } else if (!line.isBlank() && !line.startsWith("#")) {
        cases.add(Arguments.of(line, kind));
      }
    }
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void aSlipIsFoundItsFixesMendItAndTheRightFormIsQuiet(String line, String kind) {
    assertThat(rendered(check(inProduct(line.replaceAll(SLIP, "$2"))))).as(line).isEmpty();
    if (kind.equals("sound")) {
      return;
    }
    String wrong = inProduct(line.replaceAll(SLIP, "$1"));
    List<Diagnostic> found = check(wrong);
    assertThat(found.stream().map(PeriodAnalysisTest::kind))
        .as("%s\n%s", line, rendered(found))
        .containsExactly(kind);
    assertThat(found.get(0).message())
        .as(line)
        .containsPattern("per |counts |once a |yearly|scale");
    for (Fix fix : found.get(0).fixes()) {
      Fix.Edit edit = fix.edits().get(0);
      assertThat(edit.span().source().name()).as(line).isEqualTo("case.vitae");
      String mended =
          wrong.substring(0, edit.span().start())
              + edit.text()
              + wrong.substring(edit.span().end());
      assertThat(rendered(check(mended))).as(mended).isEmpty();
    }
  }

  @Test
  void aPeriodThatTheLibraryDeclaresGivesAWarningInTheUsersFile() {
    List<Diagnostic> found =
        check(
            """
            import std.universal_life
            product plan extends monthly_universal_life {
              guaranteed_coi_rate(year) = 0.1
              current_coi_rate(year) = 0.1
              guaranteed_rate(year) = 2% / 12
              current_rate(year) = 4%
              input fee: money per year = 60
              override monthly_charge(year) = fee
            }
            """);
    assertThat(found)
        .extracting(d -> kind(d) + " " + d.span().text())
        .containsExactly("wrong-period 2% / 12", "wrong-period fee");
  }

  @Test
  void helpersThatEachCallTheLastTwiceTakeNoExponentialTime() {
    String helpers =
        IntStream.range(1, 90)
            .mapToObj(k -> "f%d(r) = f%d(r + 1) + f%2$d(r * 1.01)\n".formatted(k, k - 1))
            .collect(Collectors.joining());
    assertThat(check(inProduct("f0(r) = r\n" + helpers + "z = f89(2)\nw = jy + jm")))
        .extracting(d -> d.span().text())
        .containsExactly("jy");
  }

  @Test
  void aPeriodIsCarriedDownALongChainOfFormulas() {
    String chain =
        IntStream.range(1, 300)
            .mapToObj(k -> "f%d(t) = f%d(t)\n".formatted(k, k - 1))
            .collect(Collectors.joining());
    assertThat(check(inProduct("f0(t) = jy\n" + chain + "z(t): rate per month = f299(t)")))
        .hasSize(1);
  }
}
