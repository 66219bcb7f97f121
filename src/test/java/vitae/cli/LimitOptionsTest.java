package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.eval.Limits;

class LimitOptionsTest {
  /** Each of its values takes over 5,000 steps, and fewer than 500,000. */
  private static final String PRODUCT =
      """
      import std.conventional
      work(n) = sum(sqrt(k) for k in 1..n)
      basis b { mortality = standard_ultimate; interest = 4% + 0 * work(5000) }
      product p extends conventional {
        input n = 5000
        premium_basis = b
        insured = 40
        term = 2
        death_benefit(t) = 1000
        y = work(n)
        output y, net_premium
      }
      test "work" { expect p().y > 0 }
      """;

  @TempDir Path folder;

  private Outcome run(String line) throws IOException {
    Map<String, Path> files =
        Map.of(
            "F", Files.writeString(folder.resolve("p.vitae"), PRODUCT),
            "P", Files.writeString(folder.resolve("book.csv"), "id,n\n1,5000\n2,6000\n"),
            "X", folder.resolve("out.xlsx"),
            "V", folder.resolve("new.vitae"));
    return Outcome.typing(
        "y\n",
        Stream.of(line.split(" ")).map(w -> files.containsKey(w) ? files.get(w) : w).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "run F",
        "run F --policies P",
        "run F --policies P --plain --totals",
        "run F --scenarios P",
        "eval F -e y",
        "test F",
        "check F",
        "explain F -e y",
        "diff F F",
        "diff F F --policies P",
        "report F",
        "export F --out X",
        "convert F --fractional udd --charge level --out V",
        "repl F"
      })
  void everyCommandKeepsToTheLimitAndNamesItsFlag(String line) throws IOException {
    String command = line.substring(0, line.indexOf(' '));
    assertThat(run(line + " --max-steps 1e3").err())
        .contains(
            "after 1,000 steps", "give `vitae " + command + "` the option `--max-steps 10_000`");
    Outcome raised = run(line + " --max-steps 2_000_000_000 --max-seconds 60");
    raised.succeeded();
    assertThat(raised.err()).doesNotContain("has not ended");
  }

  private static Limits limits(String line) {
    return LimitOptions.of(
        Main.commandLine(Console.silent(), List.of("repl", "fmt")).parseArgs(line.split(" ")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"2e9", "2E+9", "0.2e10", "2000000000", "2_000_000_000", "2,000,000,000"})
  void moreStepsLiftTheLimitOnTime(String count) {
    assertThat(limits("repl --max-steps " + count))
        .isEqualTo(new Limits(2_000_000_000, Limits.UNTIMED, "vitae repl"));
  }

  @ParameterizedTest
  @CsvSource({
    "repl, 400000000, 15",
    "repl --max-steps 10, 10, 15",
    "repl --max-seconds 90, 400000000, 90",
    "repl --max-steps 1e9 --max-seconds 5, 1000000000, 5"
  })
  void aLimitThatIsNotGivenStaysAsUsual(String line, long steps, long seconds) {
    assertThat(limits(line)).isEqualTo(new Limits(steps, seconds, "vitae repl"));
  }

  @Test
  void noFlagIsNamedWhereThereIsNone() throws IOException {
    assertThat(limits("fmt p.vitae").command()).isNull();
    run("eval F -e y --max-steps 1");
    assertThat(Limits.inForce()).isEqualTo(Limits.USUAL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-5", "1.5", "2,5", "lots", "1e19", "1e999999999"})
  void aLimitThatIsNoCountIsWrongUsage(String count) {
    Outcome outcome = Outcome.of("eval", "-e", "1", "--max-steps=" + count);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("--max-steps", "is not a whole number");
  }
}
