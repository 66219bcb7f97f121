package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Whatever makes a whole number or matches a key sees the decimal value. */
class DecimalValuesTest {
  private static final Path AMOUNTS = Path.of("src/test/resources/decimals/amounts.vitae");

  @TempDir Path folder;

  /** A book with no column for an input has its formulas folded to constants. */
  @ParameterizedTest
  @ValueSource(strings = {"id,tenth,price\na,0.1,19.99\n", "id\na\n"})
  void inTheInterpreterAndInCompiledCode(String policies) throws IOException {
    Path book = Files.writeString(folder.resolve("book.csv"), policies);
    String expected = "110,1999,3,0,3,2026-04-15,1.235,1,7,9,31,50,103,0";
    assertThat(Outcome.of("run", AMOUNTS, "--policies", book, "--format", "csv").succeeded())
        .contains(expected);
    assertThat(
            Outcome.of("run", AMOUNTS, "--policies", book, "--format", "csv", "--plain")
                .succeeded())
        .contains(expected);
  }

  @Test
  void aPolicyCellMayBeWholeToFifteenDigits() throws IOException {
    Path file =
        Files.writeString(folder.resolve("p.vitae"), "product p { input n: integer; y = n == 3 }");
    Path book = Files.writeString(folder.resolve("book.csv"), "id,n\na,2.9999999999999996\n");
    assertThat(Outcome.of("run", file, "--policies", book, "--format", "csv").succeeded())
        .contains("true");
  }

  @Test
  void aTimelineEndsAtTheDecimalValueAndWarnsOfComparisons() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            product p {
              input n = 0.3 / 0.1
              timeline t in 1..n
              left(t = n) = 10
              left(t) = left(t + 1) + 1
            }
            """);
    Outcome outcome = Outcome.of("eval", file, "-e", "left(1)");
    assertThat(outcome.succeeded().strip()).isEqualTo("12");
    assertThat(outcome.err()).contains("whole to 15 digits but not exactly");
    assertThat(Outcome.of("eval", file, "-e", "left(1)", "--set", "n=3").err()).isEmpty();
  }
}
