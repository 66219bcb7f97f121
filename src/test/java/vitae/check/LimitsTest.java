package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.eval.Session;
import vitae.model.Program;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/** Past each limit there is an error at its line, and large work below it is done. */
class LimitsTest {
  @TempDir Path folder;

  private Outcome eval(String text) throws IOException {
    return Outcome.of("eval", Files.writeString(folder.resolve("p.vitae"), text), "-e", "y");
  }

  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private void assertRefused(String text, String place, String message) throws IOException {
    Outcome outcome = eval(text);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err().lines().findFirst().orElse("")).contains(place, message);
  }

  @Test
  void nesting() throws IOException {
    assertThat(eval("y = " + "(".repeat(5000) + "7" + ")".repeat(5000)).succeeded())
        .isEqualTo("7\n");
    assertRefused("\ny = " + "(".repeat(5001) + "7" + ")".repeat(5001), "p.vitae:2:", "5,000 deep");
    assertRefused("y = " + "- ".repeat(5001) + "7", "p.vitae:1:", "5,000 deep");
  }

  @Test
  void length() throws IOException {
    assertRefused("y = 1" + "+1".repeat(50_000), "p.vitae:1:", "100,000 names");
    assertRefused("a=1\n".repeat(250_001), "p.vitae:250001:", "1,000,000 names");
    assertRefused("#".repeat((16 << 20) + 1), "p.vitae", "16 MB");
    assertRefused("y(" + lines(250, k -> "a" + k + ",") + "z) = 1", "p.vitae:1:", "250 parameters");
  }

  @Test
  void chainsOfImportsAndProducts() throws IOException {
    for (int k = 0; k <= 1000; k++) {
      Files.writeString(
          folder.resolve(k + ".vitae"), k == 0 ? "y = 7" : "import \"" + (k - 1) + ".vitae\"");
    }
    assertThat(eval("import \"999.vitae\"").succeeded()).isEqualTo("7\n");
    assertThat(eval("import \"1000.vitae\"").err())
        .contains("1.vitae:1:1: error: imports are nested more than 1,000");
    assertRefused(
        "product p0 {}\n" + lines(2000, k -> "product p" + (k + 1) + " extends p" + k + " {}"),
        "p.vitae:",
        "program is too large");
  }

  @Test
  void importsThatCannotBeRead() throws IOException {
    Files.writeString(folder.resolve("other.vitae"), "import \"p.vitae\"");
    assertRefused("import \"other.vitae\"\ny = 1", "other.vitae:1:", "form a cycle");
    assertRefused("import \"absent.vitae\"\ny = 1", "p.vitae:1:", "there is no file");
  }

  @Test
  void aLongScheduleIsSearchedForOverlapsAndGaps() throws IOException {
    String rows =
        "y = s(7, 9)\nschedule s(j, k) {\n" + lines(2500, k -> k / 50 + ", " + k % 50 + ": " + k);
    assertThat(eval(rows + "}").succeeded()).isEqualTo("359\n");
    assertRefused(rows + "3..4, 20: 0 }", "p.vitae:", "overlap");
    assertRefused(rows.replace("\n7, 9: 359", "") + "}", "p.vitae:", "no row holds j = 7, k = 9");
  }

  @Test
  void recursion() throws IOException {
    assertThat(eval("c(0, s) = 0\nc(n, s) = c(n - 1, s) + s\ny = c(300_000, 2)").succeeded())
        .isEqualTo("600000\n");
    assertRefused("y = c(1)\nc(n) = c(n + 1)", "p.vitae:2:", "1,000,000 values");
    assertRefused("y = c(0)\nc(n) = c((n + 1) mod 200_000)", "p.vitae:2:", "depends on itself");
  }

  @Test
  void timelines() throws IOException {
    String product =
        "product p {\ntimeline t in 1..%s\n"
            + lines(13, k -> "s" + k + "(t) = s" + (k + 1) + "(t)")
            + "s13(t) = t\ny = s0(5)\n}";
    assertRefused(product.formatted("1_000_001"), "p.vitae:2:", "would run from 1 to 1000001");
    assertRefused(product.formatted("1_000_000"), "p.vitae:14:", "12,000,000 values");
    assertRefused("y = sum(k for k in 0..1e9)", "p.vitae:1:", "too long");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sum(%s for k in 1..1000)", "sum(long(k) for k in 1..1000)"})
  void aLongExpressionCostsMoreStepsThanAShortOne(String loop) {
    String body = "k" + " + k".repeat(200);
    Source source =
        new Source(
            "p",
            folder,
            "long(k) = "
                + body
                + "\ny = "
                + loop.formatted(body)
                + "\nz = sum(k for k in 1..1000)");
    Program program =
        Checker.check(
            new CheckRequest(
                Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk()));
    Session session = new Session(program, warning -> {});
    session.allow(10_000);
    var outputs = program.files().outputs();
    assertThatThrownBy(() -> session.start().value(outputs.get(0).formula()))
        .hasMessageContaining("after 10,000 steps");
    assertThat(session.start().value(outputs.get(1).formula())).isEqualTo(500_500.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "such that exp(-z) == 0",
        "in 0..1000 such that exp(-z) == 0",
        "in -1000..0 such that exp(z) == 0",
        "such that 1 - exp(-z) == 1",
        "in 0..100 such that 1e6 * exp(-z * z) == 0"
      })
  void aValueTooSmallToHoldIsNoRoot(String equation) throws IOException {
    assertRefused("y = solve z " + equation, "p.vitae:1:", "finds no");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "z such that z^3 == 0 # 0",
        "z in 0..10 such that 1 + (z - 5)^2 == 1 # 5",
        "z in 0..10 such that max(0, 5 - z) == 0 # 10",
        "z in -1..1 such that max(0, z)^2 == 0 # -1",
        "z in 0..3.5 such that floor(z) == 3 # 3.5",
        "least z in 0..1e300 such that z >= 7 # 7"
      })
  void anExactZeroIsStillARoot(String equation, String root) throws IOException {
    assertThat(eval("y = solve " + equation).succeeded()).isEqualTo(root + "\n");
  }

  @Test
  void aBuiltInDoesNotHideAnEnumValue() throws IOException {
    assertThat(
            eval("enum rule { day_of, exact, first }\n"
                    + "u = day_of\n"
                    + "w = exact\n"
                    + "y = u != w and day_of(2026-01-31) == 31")
                .succeeded())
        .isEqualTo("true\n");
  }
}
