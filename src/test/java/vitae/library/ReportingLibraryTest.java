package vitae.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.Shared;

/** The library's IFRS 17, Solvency II, Smith-Wilson and reinsurance modules. */
class ReportingLibraryTest {
  private static final Path PROGRAMS = Path.of("src/test/resources/programs");

  @TempDir Path folder;

  @Test
  void identitiesHold() {
    assertThat(Outcome.of("test", PROGRAMS.resolve("reporting.vitae"), "--strict").succeeded())
        .endsWith(" passed, 0 failed\n");
  }

  @Test
  void theCurvesOfEiopaAreReproduced() {
    Path curves = Shared.path("reference/practice");
    assertThat(
            Outcome.of("test", PROGRAMS.resolve("eiopa.vitae"), "--data", curves, "--strict")
                .succeeded())
        .endsWith("4 passed, 0 failed\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ifrs17/portfolio", "solvency2/life_company", "reinsurance/treaty"})
  void aBookIsReadOnce(String product) {
    Outcome outcome = Outcome.of("run", "products/" + product + ".vitae", "--plan", "--strict");
    outcome.succeeded();
    assertThat(outcome.err()).contains("pass 1 over").doesNotContain("pass 2");
  }

  @Test
  void policiesOnAFittedCurveStayInCompiledCode() {
    Outcome outcome =
        Outcome.of(
            "run",
            "products/solvency2/life_company.vitae",
            "--product=assurance",
            "--policies=products/solvency2/policies.csv",
            "--plan");
    outcome.succeeded();
    assertThat(outcome.err()).doesNotContain("left to the interpreter", "went to the interpreter");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          level         | premiums(t) = if t == 0 then 1000 else 0    | csm(1)      | years count from 1
          level         | claims(t) = if t in 1..9 then 150 else 0    | csm(1)      | after year `term`
          level         | claims(t) = if t in 1..5 then -150 else 0   | csm(1)      | all as positive amounts
          level         | risk_adjustment(t) = 4 * (6 - t)            | csm(1)      | must be 0 at `term`
          level         | risk_adjustment(t) = 4 * (t - 5)            | csm(1)      | cannot be negative
          level         | term = 240                                  | csm(1)      | a number of years
          level         | coverage_units(t) = 0                       | csm(1)      | no coverage units
          level         | claim_timing = 6                            | csm(1)      | a share of the year
          level         | spot_rate(n: years) = n + 2                 | csm(1)      | a yearly rate
          savings       | second = this with { short_rate = 4% }      | csm(2)      | which is locked in
          savings       | second = this with { load = -100% }         | csm(2)      | all as positive amounts
          level_later   | opening_loss_component = 5                  | csm(1)      | the other is 0
          small_company | risk_driver(t) = t - 30                     | risk_margin | never negative
          small_company | risk_driver(t) = 40 - t                     | risk_margin | cut short
          small_company | loss(s: life_stress) = 0                    | life_scr    | outgo less income
          small_company | loss(s: life_stress) = -1                   | life_scr    | add up `stress_loss`
          long_curve    | liquid_rate(n: years) = n / 10              | spot(1)     | such as 2.5%
          long_curve    | liquid_rate(n: years) = 12%                 | spot(1)     | prices turn negative
          long_curve    | is_liquid(n: years) = n < 30                | spot(1)     | must be liquid
          """)
  void refusesAProductThatIsPluggedInWrongly(
      String parent, String change, String expression, String message) throws IOException {
    assertRefused(
        "product changed extends %s { override %s }".formatted(parent, change),
        expression,
        message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          stressed_mortality(catastrophe, 0.01, 0)      | which is 1 for the 12 months
          stressed_inception(disability_up, 0.01, 0.25) | which is 1 for the 12 months
          cession(1000, 1000, 1000).retained            | with `<` in the one
          cession(1000, 0, 1000, quota_share = 1.5)     | from 0 to 100%
          """)
  void refusesArgumentsThatMakeNoSense(String formula, String message) throws IOException {
    assertRefused("product changed { result = %s }".formatted(formula), "result", message);
  }

  @Test
  void monthlyCashFlowsDoNotPassForYearlyOnes() throws IOException {
    assertRefused(
        """
        product monthly { timeline m: months in 1..60; claims(m) = 12.5 }
        product changed extends level { override claims(t) = monthly().claims(t) otherwise 0 }
        """,
        "csm(1)",
        "months");
  }

  private void assertRefused(String text, String expression, String message) throws IOException {
    Files.copy(PROGRAMS.resolve("reporting.vitae"), folder.resolve("base.vitae"));
    Path file =
        Files.writeString(folder.resolve("changed.vitae"), "import \"base.vitae\"\n" + text + "\n");
    Outcome outcome = Outcome.of("eval", file, "--product", "changed", "-e", expression);
    assertThat(outcome.status()).as(outcome.out()).isEqualTo(1);
    assertThat(outcome.err()).contains(message);
  }
}
