package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

class LifeWarningsTest {
  private static final String MODELS =
      """
      mortality counted { ages = 0..100; radix_age = 20; l(x) = 100 - x }
      mortality chosen {
        ultimate = flat_extra(standard_ultimate, 0.005, years = 5)
        select_period = 1
        q(x, s) = 0.001
      }
      decrements cover {
        given = independent
        death(x) = 1%
        lapse(x) = 10%
        timing(lapse) = year_end
      }
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          rated(standard_ultimate, 50).q(40) => which is 5000%
          scaled(standard_ultimate, 120).q(40) => write `120%`
          improved(standard_ultimate, 1%, base_year = 12, born = 1960).q(40) => years 12 and 1960
          counted.l(20) => does not scale without a `radix`
          chosen.q([40] + 2) => bears none of its temporary flat extra
          cover.lapse.mu(40) => `mu` leaves it out
          """)
  void aLikelySlipDrawsAWarning(String expression, String warning) throws IOException {
    Outcome outcome = eval(expression);
    assertThat(outcome.status()).isZero();
    assertThat(outcome.err()).contains(warning);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rated(standard_ultimate, 400%).q(40)", "cover.death.mu(40)"})
  void theUsualFormDrawsNone(String expression) throws IOException {
    assertThat(eval(expression).err()).isEmpty();
  }

  private Outcome eval(String expression) throws IOException {
    return Outcome.of(
        "eval", Files.writeString(folder.resolve("p.vitae"), MODELS), "-e", expression);
  }
}
