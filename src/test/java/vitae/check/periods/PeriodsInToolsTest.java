package vitae.check.periods;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Periods, scales and the per mille sign, as the commands read and show them. */
class PeriodsInToolsTest {
  private static final String PRODUCT =
      """
      schedule coi(x: age): rate per 1000 per month { ..49: 0.21; 50..: 2 * 0.19 }
      table extra(age): probability per 1000 from "rates.csv" otherwise 4
      table signed(age): rate from "rates.csv" per 100 otherwise 4‰
      mortality own from "rates.csv" per 1000 closed

      product cover {
        input x: age = 40
        input alpha: rate = 40‰
        input fee: money per month = 5
        cost: money per month = fee + 100_000 * coi(x)
        commission: money = 100_000 * alpha
        output cost, commission
      }
      """;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void write() throws IOException {
    Files.writeString(folder.resolve("rates.csv"), "age,q\n60,2.1\n61,50\n");
    file = Files.writeString(folder.resolve("cover.vitae"), PRODUCT);
  }

  @Test
  void figuresAreDividedInDecimalAndAnOverrideDoesNotInheritTheScale() throws IOException {
    Files.writeString(
        file,
        PRODUCT
            + """
            per = 3
            product base { load(y): rate per 1000 = if y == 1 then 7 else per }
            product child extends base { override load(y) = 0.002 }
            test "scales" {
              expect coi(40) == 0.00021 and extra(60) == 0.0021 and own.q(60) == 0.0021
              expect extra(1) == 0.004 and signed(1) == 0.004 and signed(61) == 0.5
              expect base().load(1) == 0.007 and base().load(2) == 0.003
              expect child().load(1) == 0.002
              expect 0.04004 ~= 40.0‰
            }
            """);
    assertThat(Outcome.of("test", file).succeeded()).contains("1 passed");
  }

  @Test
  void theDigitsOfAFigurePerMilleSetTheTolerance() throws IOException {
    Files.writeString(file, "test \"digits\" { expect 0.04006 ~= 40.0‰ }");
    assertThat(Outcome.of("test", file).status()).isEqualTo(1);
  }

  @Test
  void aCellWithItsOwnSignIsNotDividedAgain() throws IOException {
    Files.writeString(folder.resolve("rates.csv"), "age,q\n60,2.1‰\n");
    Outcome outcome = Outcome.of("check", file);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("would be divided twice");
  }

  @Test
  void settingsAndPoliciesMayBePerMille() throws IOException {
    assertThat(Outcome.of("run", file, "--set", "alpha=25‰").succeeded()).contains("2,500.00");
    Path book = Files.writeString(folder.resolve("book.csv"), "id,x,alpha\n1,40,25‰\n2,50,1%\n");
    assertThat(Outcome.of("run", file, "--policies", book, "--format", "csv").succeeded())
        .contains("1,26,2500\n", "2,43,1000\n");
  }

  @Test
  void theReportShowsPeriodsAndScalesAndJsonTypesHaveNone() throws IOException {
    Path page = folder.resolve("note.html");
    Outcome.of("report", file, "--out", page).succeeded();
    assertThat(Files.readString(page))
        .contains("rate per 1000 per month", "<td>money per month</td>", "40‰");
    assertThat(Outcome.of("explain", file, "-e", "cost", "--format", "json").succeeded())
        .contains("\"money\"")
        .doesNotContain("per month");
  }

  @Test
  void theLayoutIsLeftAsItIs() {
    Outcome.of("fmt", "--check", file).succeeded();
  }

  @Test
  void diffSeesAChangeOfScale() throws IOException {
    Path changed =
        Files.writeString(
            folder.resolve("changed.vitae"), PRODUCT.replace("per 1000 per", "per 100 per"));
    assertThat(Outcome.of("diff", file, changed).out()).contains("coi", "215");
  }
}
