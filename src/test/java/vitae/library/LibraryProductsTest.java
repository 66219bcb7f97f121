package vitae.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/**
 * The library's tariff, statutory, with-profits, annuity and rider products, under the commands.
 */
class LibraryProductsTest {
  @TempDir Path folder;

  @Test
  void profitTestsAndOtherBases() {
    assertThat(Outcome.of("test", "src/test/resources/programs/library.vitae").succeeded())
        .endsWith("6 passed, 0 failed\n");
  }

  @Test
  void aWorkbookGoesStaleWhenARiderOutgrowsItsRows() throws IOException {
    Path workbook = folder.resolve("family.xlsx");
    Outcome.of("export", "products/riders/family_policy.vitae", "--out", workbook).succeeded();
    try (ZipFile zip = new ZipFile(workbook.toFile())) {
      byte[] texts = zip.getInputStream(zip.getEntry("xl/sharedStrings.xml")).readAllBytes();
      assertThat(new String(texts, UTF_8)).contains("the length of the timeline t in policy 4");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "tariff/endowment, endowment",
    "us_statutory/life, permanent_life",
    "with_profits/endowment, with_profits_endowment",
    "annuities/pension, pension",
    "riders/family_policy, accidental_death",
    "riders/family_policy, waiver"
  })
  void convertsToAnAccountWithTheSameReserve(String file, String product) {
    Path converted = folder.resolve("monthly.vitae");
    Outcome.of(
            "convert",
            "products/" + file + ".vitae",
            "--product=" + product,
            "--fractional=udd",
            "--charge=level",
            "--out",
            converted)
        .succeeded();
    assertThat(Outcome.of("test", converted).succeeded()).endsWith("1 passed, 0 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          tariff/endowment       | premium_years=16        | a whole number from 1 to the term
          tariff/endowment       | premiums_paid=0         | from 1 to `premium_years`
          with_profits/endowment | declared=-1%            | cannot be negative
          with_profits/endowment | shareholders_share=100% | from 0 to below 100%
          annuities/pension      | deferral=2.5            | a whole number of years
          annuities/pension      | guarantee=70            | must end within the term
          """)
  void refusesInputsThatMakeNoSense(String file, String setting, String message) {
    assertRefused(Outcome.of("run", "products/" + file + ".vitae", "--set", setting), message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          joint_tariff    | increase(t) = 100      | total_sum(3)    | override `slice(start)`
          joint_tariff    | premium_pattern(t) = 1 | gross_premium   | after `premium_years`
          decreasing_term | premium_pattern(t) = t | crvm_reserve(2) | the premiums vary
          decreasing_term | annuity(t) = 10        | crvm_reserve(2) | CARVM
          old_annuitant   | term = 10              | purchase_price  | someone may still be paid
          """)
  void refusesProductsThatItWouldValueWrongly(
      String parent, String change, String expression, String message) throws IOException {
    Files.copy(Path.of("src/test/resources/programs/library.vitae"), folder.resolve("base.vitae"));
    Path file =
        Files.writeString(
            folder.resolve("changed.vitae"),
            "import \"base.vitae\"\nproduct changed extends %s { override %s }\n"
                .formatted(parent, change));
    assertRefused(Outcome.of("eval", file, "-e", expression), message);
  }

  private static void assertRefused(Outcome outcome, String message) {
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains(message);
  }
}
