package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

class UsTaxTest {
  /** Section 7702(c)(3)(E): the accumulation test's minimum rate plus 2 percentage points. */
  @ParameterizedTest
  @CsvSource({"2%, 0%, 1", "4%, 4%, 1", "2%, 4%, 0", "4%, 6%, 0", "3.5%, 5.5%, 0", "2%, 6%, 0"})
  void theSinglePremiumIsRefusedBelowItsFloor(String floor, String single, int status) {
    String limit =
        "tax_limits(floor_rate = %s, single_premium_floor_rate = %s).guideline_single_premium"
            .formatted(floor, single);
    Outcome outcome =
        Outcome.of(
            "eval", "products/universal_life/us_tax.vitae", "--product", "tax_limits", "-e", limit);
    assertThat(outcome.status()).as(outcome.err()).isEqualTo(status);
    assertThat(outcome.err().contains("section 7702(c)(3)(E)")).isEqualTo(status == 1);
  }
}
