package vitae.check.warnings;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/** Whole files, each with one slip, and the same files without it. */
class SlipFilesTest {
  private static final Path SLIPS = Path.of("src/test/resources/slips");

  @ParameterizedTest
  @CsvSource({
    "annuity_certain_as_an_age, term-as-age",
    "date_as_a_subtraction, date-as-arithmetic",
    "discount_by_months, wrong-period",
    "discount_factor_as_an_age, interest-at-age",
    "guarantee_as_a_life, term-as-age",
    "interest_curve_restarted, policy-year",
    "life_named_twice, repeated-life",
    "month_as_year_key, wrong-time-unit",
    "nominal_rate_as_an_age, interest-at-age",
    "own_i_beside_the_basis, own-interest",
    "per_1000_as_per_unit, per-thousand",
    "percent_sign_left_off, missing-percent",
    "selected_again, selected-again",
    "selection_dropped, selection-dropped",
    "stress_that_reprices, repriced-stress",
    "term_not_run_off, term-not-run-off",
    "two_bases_mixed, mixed-bases",
    "yearly_interest_each_month, wrong-period",
    "yearly_q_each_month, wrong-period",
  })
  void theWrongFileDrawsItsWarningAndTheRightOneNone(String name, String kind) {
    Outcome wrong = Outcome.of("check", SLIPS.resolve("wrong/" + name + ".vitae"));
    wrong.succeeded();
    assertThat(wrong.err().lines().filter(line -> line.contains(" warning: ")))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("[" + kind + "]"));
    assertThat(wrong.err()).contains("  help: ");

    Outcome right = Outcome.of("check", SLIPS.resolve("right/" + name + ".vitae"));
    right.succeeded();
    assertThat(right.err()).doesNotContain("warning:");
  }
}
