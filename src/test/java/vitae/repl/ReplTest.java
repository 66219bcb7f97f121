package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.life.LifeFunction;

class ReplTest {
  @TempDir Path folder;

  @Test
  void redefinitionReachesWhatDependsOnItAndErrorsLoseNothing() {
    Outcome outcome =
        Outcome.typing(
            """
            a = 2
            b = a * 10
            a = 3
            a = "text"
            1 / 0
            b
            f(0) = 1
            f(n) = n * f(n - 1)
            f(5)
            schedule s(k) {
              1: 5

              2..: 7
            }
            s(9)
            :type b > 1
            """);
    assertThat(outcome.succeeded()).isEqualTo("30\n120\n7\nboolean\n");
    assertThat(outcome.err()).contains("needs a number", "division by zero");
  }

  @Test
  void anIndentedOperatorCarriesOnAPipedDefinition() {
    assertThat(Outcome.typing("a = 1\n  + 2\n-a\nb = a\n:quit\nb\n").succeeded()).isEqualTo("-3\n");
  }

  @Test
  void worksInTheProductOfALoadedFile() {
    Outcome outcome =
        Outcome.typing(
            """
            :load products/conventional/whole_life.vitae
            round(net_premium, 2)
            sum_insured = 1000
            :reload
            round(net_premium, 2)
            :help renewal_premium
            """);
    assertThat(outcome.succeeded())
        .startsWith("1321.31\n13.21\nrenewal_premium: money\nThe net premium from year 2 on")
        .contains("renewal_premium = sum_insured * A([x]+1) / ä([x]+1)");
  }

  private Outcome typing(String entries) throws IOException {
    Files.writeString(folder.resolve("shared.vitae"), "fee = 3\ntwice = 2 * fee");
    Path file =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            import "shared.vitae"
            yield = 10%
            enum sex { M, F }
            product p {
              input x: age in 20..60 = 40
              input s: sex = M
              input n: years = 65 - x
              timeline t: years in 1..3
              fund(0) = 100
              fund(t) = fund(t - 1) * (1 + yield)
              cost = n + (if s == F then 100 else 0)
            }
            """);
    return Outcome.typing(entries, "repl", file);
  }

  /** The rows of the tables printed, with single spaces. */
  private List<String> rows(String entries) throws IOException {
    return typing(entries)
        .succeeded()
        .lines()
        .filter(line -> !line.matches("[ -]*"))
        .map(line -> line.strip().replaceAll(" +", " "))
        .toList();
  }

  @Test
  void aSettingLastsUntilItIsUndoneOrRedefined() throws IOException {
    assertThat(rows(":set x = 45\nn\n:reload\nn\n:unset x\nn\n:set x=50\nx = 30\nn\n:reset\nn\n"))
        .containsExactly("20", "20", "25", "35", "25");
  }

  @Test
  void aSettingThatIsRefusedChangesNothing() throws IOException {
    Outcome outcome = typing(":set x = 5\n:set xx = 45\n:set x = true\n:set x\n:set fee = 1\nx\n");
    assertThat(outcome.succeeded()).isEqualTo("40\n");
    assertThat(outcome.err())
        .contains(
            "outside its range", "did you mean `x`?", "needs a name and a value", "belongs to");
  }

  @Test
  void hidingAnImportedNameIsPointedOut() throws IOException {
    Outcome outcome = typing("fee = 5\ntwice\n");
    assertThat(outcome.succeeded()).isEqualTo("6\n");
    assertThat(outcome.err()).contains("keep their own `fee`");
  }

  @Test
  void tablesRunOverATimelineOrARange() throws IOException {
    assertThat(rows(":table fund\n")).containsExactly("t fund", "1 110.0", "2 121.0", "3 133.1");
    assertThat(rows(":table fund, min(t, 0) for t in 0..1\n"))
        .containsExactly("t fund min(t, 0)", "0 100 0", "1 110 0");
    assertThat(rows(":table 2 * t for t\n")).endsWith("3 6");
    assertThat(rows(":table 10 * k for k in 0.1..0.3 step 0.1\n"))
        .containsExactly("k 10 * k", "0.1 1", "0.2 2", "0.3 3");
  }

  @Test
  void aSweepReachesAllThatDependsOnTheNameAndLeavesItAsItWas() throws IOException {
    assertThat(rows(":sweep cost over x in 20..60 step 20\nx\n"))
        .containsExactly("x cost", "20 45", "40 25", "60 5", "40");
    assertThat(rows(":table cost for x in 20..21\n")).containsExactly("x cost", "20 45", "21 44");
    assertThat(rows(":sweep cost over s in M, F\n")).containsExactly("s cost", "M 25", "F 125");
    assertThat(rows(":sweep fund(1) over yield in 1%, 2%\n")).endsWith("1.00% 101", "2.00% 102");
  }

  @Test
  void aRowWithNoValueIsNamedAndTheOthersAreKept() throws IOException {
    Outcome outcome = typing(":sweep n over x in 60..62\n");
    assertThat(outcome.succeeded()).endsWith("60  5\n");
    assertThat(outcome.err()).contains("outside its range", "no row for x = 61, 62");
  }

  @Test
  void anExplanationFollowsSettingsAndRedefinitions() throws IOException {
    String entries = ":set x = 45\ncost = 2 * n\n:explain cost";
    assertThat(typing(entries + "\n").succeeded())
        .contains("cost = 40", "2 * n", "n = 20", "x = 45");
    assertThat(typing(entries + " --depth 1\n").succeeded())
        .contains("cost = 40")
        .doesNotContain("x = 45");
  }

  @Test
  void aPlotPutsEachPointInItsPlace() {
    List<String> lines =
        Outcome.typing(":plot 12 - k for k in 0..12\n").succeeded().lines().toList();
    assertThat(lines.get(1)).startsWith("12 ┤*");
    for (int k = 0; k <= 12; k++) {
      assertThat(lines.get(1 + k).indexOf('*')).isEqualTo(4 + Math.round(59f * k / 12));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":table cost",
        ":table k for k",
        ":table k for k in 2..1",
        ":table k for k in 1..2 step 0",
        ":table k for k in 1..1e9 step 1",
        ":table , for k in 1..2",
        ":table k for k in true..false",
        ":plot s == M for k in 1..2",
        ":sweep",
        ":sweep cost",
        ":sweep fund over x in 20..21",
        ":sweep cost over z in 1..2",
        ":sweep cost over s in 1..2",
        ":sweep cost over x",
        ":unset x",
        ":help nothing",
        ":save",
        ":save p.csv",
        ":tabel",
        ":type",
        ":explain",
        ":quit now"
      })
  void aFaultyCommandIsExplainedAndTheSessionGoesOn(String entry) throws IOException {
    Outcome outcome = typing(entry + "\nx\n");
    assertThat(outcome.succeeded()).isEqualTo("40\n");
    assertThat(outcome.err()).contains("error: ").doesNotContain("Vitae itself");
  }

  @ParameterizedTest
  @EnumSource(LifeFunction.class)
  void theFormulaInTheHelpIsTrue(LifeFunction notation) {
    String[] sides = notation.formula().split(" = ", 2);
    List<String> lines =
        Outcome.typing(
                """
                using b; basis b { mortality = standard_ultimate; interest = 5%% }
                x = 50; n = 10; t = 7; omega = 129
                %s
                %s
                :help %s
                """
                    .formatted(sides[0], sides[1], notation.names().get(0)))
            .succeeded()
            .lines()
            .toList();
    assertThat(Double.parseDouble(lines.get(1)))
        .isCloseTo(Double.parseDouble(lines.get(0)), withinPercentage(1e-7));
    assertThat(lines).contains("  " + notation.formula());
  }
}
