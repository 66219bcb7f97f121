package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

class EnumNamesTest {
  private static final String PRODUCT =
      """
      enum status { current, lapsed }
      enum sex { M, F }
      states model { current -> lapsed(x) = 0.1 }
      product p {
        input current: status = lapsed
        input previous: status = lapsed
        input M: money = 5
        input sex: sex = M
        schedule fee(s: status) { current: 10; lapsed: 0 }
        step(s: status = status.current) = 1
        step(s) = 2
      }
      product own_default { input current: status = current }
      product q extends p {}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          current == previous | true | true
          previous == current | true | true
          fee(current) | 0 | true
          step(s = current) | 2 | true
          this(previous = current).previous | lapsed | true
          if true then current else previous | lapsed | true
          if false then previous else current | lapsed | true
          model.p(current, lapsed, 40) | 1 | true
          model.p(status.current, lapsed, 40, 0) | 0 | false
          previous == status.current | false | false
          fee(status.current) | 10 | false
          sex == M | true | false
          M == sex | true | false
          M == 5 | true | false
          own_default().current | current | false
          """)
  void aNameHasOneMeaningWhereverItStands(String expression, String value, boolean warned)
      throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), PRODUCT);
    Outcome outcome = Outcome.of("eval", file, "--product", "q", "-e", expression);
    outcome.succeeded();
    assertThat(outcome.out().strip()).isEqualTo(value);
    if (warned) {
      assertThat(outcome.err()).contains("`current` is the input here", "`status.current`");
    } else {
      assertThat(outcome.err()).isEmpty();
    }
  }

  @Test
  void aBoundaryClausePicksOutTheValueAndSaysSo() throws IOException {
    Path file = Files.writeString(folder.resolve("p.vitae"), PRODUCT.replace("= status.", "= "));
    Outcome outcome = Outcome.of("eval", file, "-e", "step(lapsed)");
    assertThat(outcome.out().strip()).isEqualTo("2");
    assertThat(outcome.err()).contains("`current` picks out the value of `status`");
  }
}
