package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.DataSet;
import vitae.Outcome;

class ProgramsTest {
  private static final Path PROGRAMS = Path.of("src/test/resources/programs");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "formulas",
        "products",
        "inheritance",
        "notation",
        "sets",
        "tariff",
        "depth",
        "limits"
      })
  void passesItsOwnTests(String name) {
    Outcome outcome = Outcome.of("test", PROGRAMS.resolve(name + ".vitae"));
    assertThat(outcome.succeeded()).startsWith("ok");
    assertThat(outcome.err()).isEmpty();
  }

  @Test
  void realTablesGiveTheirPublishedValues() {
    assertPasses(PROGRAMS.resolve("tables.vitae"), DataSet.SHARED);
  }

  @Test
  void inventedTablesGiveTheValuesOfDirectSummation() {
    assertPasses(DataSet.INVENTED.path("tables.vitae"), DataSet.INVENTED);
  }

  private static void assertPasses(Path program, DataSet set) {
    assertThat(Outcome.of("test", program, "--data", set.path("tables")).succeeded())
        .startsWith("ok");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          share(0) => division by zero, in `share(k = 0)`
          ln(0) => ln(0) has no value
          max(1,000) => a number cannot hold a comma
          exp(1000) => too large
          chance(2) => must be a probability, but is 2
          stopping().total(5) => outside its timeline, t in 1..4
          stopping().total(1.5) => outside its timeline
          stopping(limit = 0).total(1) => the limit must be positive
          stopping().looping(1) => cycle looping(t = 1) -> looping(t = 2) -> looping(t = 1)
          solve y such that y * y == -1 => finds no single value
          solve y such that 1 / (y - 1) == 0 => finds no single value
          solve y such that floor(y) == 0.5 => finds no single value
          solve y such that y - y == 1 => finds no single value
          solve y such that 1e9 * (0.1 * y + 0.2 * y) == 3e8 * y + 1 => finds no single value
          solve y such that 0.1 * (y + 1e6) + 0.2 * (y + 1e6) == 0.3 * (y + 1e6) + 1 => no single
          solve y in 0..1 such that y == 2 => finds no single value
          max(k for k in 1..0) => finds no value
          """)
  void failsInPlainWords(String expression, String message) {
    Outcome outcome = Outcome.of("eval", PROGRAMS.resolve("products.vitae"), "-e", expression);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).contains(message);
  }

  @Test
  void anAgeThatLooksLikeADurationDrawsOneWarning() {
    Outcome outcome =
        Outcome.typing(
            """
            basis b { mortality = standard_ultimate; interest(t: years) = t / 100 }
            sum(b.A(40 + k : 5) + b.A([40] + k : 5) + b.q(40 + k) for k in 0..3)
            """);
    assertThat(outcome.err()).containsOnlyOnce("warning").contains("`40 + k` is only an age");
  }

  @ParameterizedTest
  @EnumSource
  void theTermModelAgreesWithTheIndependentProjection(DataSet set) throws IOException {
    Path folder = set.path("bench/term");
    List<String> points = Files.readAllLines(folder.resolve("model_points.csv"));
    List<String> expected = Files.readAllLines(folder.resolve("expected.csv"));
    for (int row = 1; row < expected.size(); row++) {
      String[] p = points.get(row).split(",");
      String[] figures = expected.get(row).split(",");
      String[] values =
          Outcome.of(
                  "run",
                  "bench/term.vitae",
                  "--data",
                  folder,
                  "--format",
                  "csv",
                  "--set",
                  "age_at_entry=" + p[1],
                  "--set",
                  "policy_term=" + p[3],
                  "--set",
                  "policy_count=" + p[4],
                  "--set",
                  "sum_assured=" + p[5],
                  "--set",
                  "duration_mth=" + p[6])
              .succeeded()
              .split("\n")[1]
              .split(",");
      for (int k = 0; k < 5; k++) {
        double scale = Double.parseDouble(figures[k == 4 ? 1 : k + 1]);
        assertThat(Double.parseDouble(values[k]))
            .as("policy " + p[0])
            .isCloseTo(Double.parseDouble(figures[k + 1]), within(1e-10 * scale));
      }
    }
  }
}
