package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import vitae.Outcome;

class TransformationPropertiesTest {
  @Property(tries = 40, seed = "1987")
  void theAccountIsTheTransformedReserve(
      @ForAll @IntRange(min = 20, max = 70) int age,
      @ForAll @IntRange(min = 1, max = 25) int term,
      @ForAll @IntRange(max = 12) int current,
      @ForAll @IntRange(max = 5) int guaranteed,
      @ForAll @IntRange(max = 30) int load,
      @ForAll boolean optionB,
      @ForAll @IntRange(max = 2) int mode) {
    String entries =
        """
        import std.eckley
        product plan extends transformed_plan {
          issue_age = %d; term = %d; face = 1000
          coi_rate(y) = 0.0001 * 1.07 ^ y / periods
          current_rate(year) = (%d + year mod 3) / 100; guaranteed_rate = %d / 100
          override front_load = %d; override load_years = 5
          override option = %s; override periods = %d; override premium_mode = %d
        }
        max(abs(fund(t * periods) - reserve(t)) for t) + abs(direct_premium - level_premium)
        """
            .formatted(
                age,
                term,
                current,
                guaranteed,
                load,
                optionB ? "option_b" : "option_a",
                mode == 0 ? 1 : 12,
                mode == 2 ? 4 : 1);

    Outcome outcome = Outcome.typing(entries);

    assertThat(outcome.err()).isEmpty();
    assertThat(Double.parseDouble(outcome.out())).isLessThan(1e-8);
  }
}
