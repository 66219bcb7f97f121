package vitae.tools.export;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.DataSet;
import vitae.Outcome;

/**
 * LibreOffice works out the formulas, before and after inputs are typed over, and Vitae is the
 * judge.
 */
@Tag("external")
class RecalculationTest {
  private static final Path OWN = Path.of("src/test/resources/export");

  /** Large workbooks are slow to load, so they are tried with fewer changes. */
  private static final long BYTES_A_PRODUCT = 1_000_000;

  @TempDir static Path folder;

  private static void assertLive(List<Trial> trials) throws Exception {
    SoftAssertions softly = new SoftAssertions();
    Trial.recalculate(trials, folder)
        .forEach(
            (trial, workbook) ->
                softly.check(
                    () -> {
                      assertThat(trial.compare(workbook)).as(trial + " does not show").isEmpty();
                      assertThat(workbook.status()).as(trial.toString()).startsWith("Current");
                    }));
    softly.assertAll();
  }

  @ParameterizedTest
  @EnumSource
  void theExamplesFollowTheirInputs(DataSet set) throws Exception {
    Path universal = set.example("universal_life/universal_life");
    assertLive(
        Stream.of(
                Trial.of(
                    set.example("conventional/whole_life"),
                    List.of(),
                    "x=20",
                    "x=90 sum_insured=250000"),
                Trial.of(
                    set.example("universal_life/excess_interest"),
                    List.of(),
                    "current=0.07",
                    "face=5000 guaranteed=0.03",
                    "paid=9",
                    "x=60",
                    "x=99"),
                Trial.of(universal, List.of(), "x=60", "premium_years=6 annual_premium=3000"),
                Trial.of(
                    universal, List.of("--product", "type_b"), "additional_benefit=50000 x=30"))
            .flatMap(List::stream)
            .toList());
  }

  @ParameterizedTest
  @EnumSource
  void theTermModelFollowsItsInputs(DataSet set) throws Exception {
    List<String> options =
        Stream.of(
                "age_at_entry=47",
                "policy_term=20",
                "policy_count=86",
                "sum_assured=622000",
                "duration_mth=-3")
            .flatMap(setting -> Stream.of("--set", setting))
            .toList();
    assertLive(
        Trial.of(
            Path.of("bench/term.vitae"),
            Stream.concat(Stream.of("--data", set.path("bench/term").toString()), options.stream())
                .toList(),
            "sum_assured=100000 policy_count=3",
            "age_at_entry=29",
            "policy_term=10",
            "duration_mth=57",
            "duration_mth=-20"));
  }

  @Test
  void everyKindOfNodeFollowsItsInputs() throws Exception {
    assertLive(
        Trial.of(
            OWN.resolve("language.vitae"),
            List.of(),
            "x=30 s=F",
            "x=46 class=Std",
            "x=50 class=S*",
            "n=5",
            "smoker=true issued=2020-01-01",
            "c=2500 r=0.05",
            "R=0.01",
            "lag=3",
            "lag=4",
            "paid=60"));
  }

  @Test
  void overridesStressesAndFallbacksFollowTheirInputs() throws Exception {
    Path file = Path.of("src/test/resources/programs/inheritance.vitae");
    assertLive(
        Stream.of(
                Trial.of(file, List.of("--product", "doubled"), "paid=70 n=2"),
                Trial.of(file, List.of("--product", "floored"), "paid=90"),
                Trial.of(file, List.of("--product", "rider"), "cap=14"),
                Trial.of(
                    file,
                    List.of("--product", "bundle"),
                    "plan=plain",
                    "plan=dearer paid=30",
                    "cap=7"),
                Trial.of(file, List.of("--product", "priced"), "load=0.9", "size=300"))
            .flatMap(List::stream)
            .toList());
  }

  @Test
  void setsBandsAndTypedTablesFollowTheirInputs() throws Exception {
    assertLive(
        Trial.of(
            Path.of("src/test/resources/programs/sets.vitae"),
            List.of(),
            "plan=A n=10 m=4",
            "face=99999.5 x=39",
            "face=250000",
            "face=0"));
  }

  @Test
  void keysInBandsFollowTheirInputs() throws Exception {
    Files.writeString(folder.resolve("closed.csv"), "x,load\n20-24,1\n25-39,2\n");
    Files.writeString(
        folder.resolve("mixed.csv"),
        "x,load\nup to 19,1\n20-24,2\n25-29,3\n30,4\n35-39,5\n40+,6\n");
    Files.writeString(
        folder.resolve("shared.csv"), "x,load\nunder 20,1\n20-25,2\n25-30,3\n35-40,4\nover 40,5\n");
    Path product =
        Files.writeString(
            folder.resolve("bands.vitae"),
            """
            table closed(x) from "closed.csv" otherwise 0
            table mixed(x) from "mixed.csv" otherwise 0
            table shared(x) from "shared.csv" otherwise 0
            product p {
              input x = 15
              timeline t in 0..60
              a(t) = closed(x + t / 2)
              b(t) = mixed(x + t / 2)
              c(t) = shared(x + t / 2)
            }
            """);
    // A value without a formula would go stale.
    assertLive(Trial.of(product, List.of(), "x=12.5"));
  }

  @Test
  void theNotationFollowsItsInputs() throws Exception {
    assertLive(
        Trial.of(
            OWN.resolve("notation.vitae"),
            List.of(),
            "x=25 y=70",
            "x=80 n=7",
            "rate=0",
            "rate=0.09 extra=2 m=4",
            "female=true",
            "female=true back=4"));
  }

  @Test
  void columnsWhoseAgesMoveFollowTheirInputs() throws Exception {
    assertLive(
        Trial.of(
            Path.of("products/universal_life/eckley.vitae"),
            List.of(),
            "issue_age=36",
            "issue_age=60"));
  }

  @Test
  void decimalValuesAndPowersOfZeroFollowTheirInputs() throws Exception {
    Path amounts = Path.of("src/test/resources/decimals/amounts.vitae");
    Path powers =
        Files.writeString(
            folder.resolve("powers.vitae"),
            """
            product p {
              input a = 2
              input b = 3
              y = a ^ b
              z = a ^ 0
              rest = a mod 0.1
              deep = %s b %s
            }
            """
                .formatted("abs(".repeat(80), ")".repeat(80)));
    Path many = Files.writeString(folder.resolve("many.vitae"), ExcelLimitsTest.manyInputs(900));
    assertLive(
        Stream.of(
                Trial.of(amounts, List.of(), "price=0.29"),
                Trial.of(powers, List.of(), "a=0 b=0", "a=0.3", "a=0.35"),
                Trial.of(many, List.of()))
            .flatMap(List::stream)
            .toList());
  }

  @Test
  void aRequirementThatCannotBeWorkedOutIsAnError() throws Exception {
    Path product =
        Files.writeString(
            folder.resolve("ratio.vitae"),
            "product p { input a = 2; require 1 / a < 1, \"a is too small\"; y = a }");
    Trial trial = Trial.of(product, List.of(), "a=0").get(1);
    assertThat(trial.run().status()).isOne();
    assertThat(Trial.recalculate(List.of(trial), folder).get(trial).status()).startsWith("ERROR");
  }

  @Test
  void whatCannotFollowGoesStale() throws Exception {
    List<Trial> trials = Trial.of(OWN.resolve("marked.vitae"), List.of(), "b=7", "a=3", "n=5");
    Map<Trial, Spreadsheet> books = Trial.recalculate(trials, folder);
    assertThat(trials.stream().map(trial -> trial.compare(books.get(trial))))
        .containsExactly(
            Set.of(),
            Set.of(),
            Set.of("root", "scaled_root", "area"),
            Set.of("t", "area", "total"));
    assertThat(books.values().stream().map(book -> book.status().split(":", -1)[0]))
        .containsExactly("Current", "Current", "STALE", "STALE");
    assertThat(
            books
                .get(trials.get(3))
                .cell("Marked values", "the length of the timeline t", "state")
                .getText())
        .isEqualTo("STALE");
  }

  @Test
  void anAgeBetweenTheRowsGoesStale() throws Exception {
    Path product =
        Files.writeString(
            folder.resolve("annuity.vitae"),
            """
            basis b { mortality = standard_ultimate; interest = 5% }
            product annuity { input x: age = 60; price = b.ä(x) }
            """);
    Trial trial = Trial.of(product, List.of(), "x=60.5").get(1);
    Spreadsheet workbook = Trial.recalculate(List.of(trial), folder).get(trial);
    assertThat(trial.compare(workbook)).containsExactly("price");
    assertThat(workbook.status()).startsWith("STALE");
  }

  @Test
  void inputsThatVitaeRefusesGiveNoResult() throws Exception {
    List<Trial> trials =
        Trial.of(
            OWN.resolve("language.vitae"), List.of(), "x=51", "n=2", "s=m", "lag=1.5", "r=high");
    Trial.recalculate(trials.subList(1, trials.size()), folder)
        .forEach(
            (trial, workbook) -> {
              assertThat(trial.run().status()).isEqualTo(1);
              assertThat(workbook.status()).as(trial.toString()).startsWith("REFUSED");
              assertThat(workbook.cell("Results", "curves", "value")).matches(Spreadsheet::isError);
            });
  }

  /** Every sample takes several minutes, and is tried with -Dvitae.everyProduct=true. */
  static List<Path> products() throws IOException {
    if (!Boolean.getBoolean("vitae.everyProduct")) {
      return Stream.of(
              "conversion/monthly_rates", "dates/generations", "universal_life/no_lapse_guarantee")
          .map(name -> Path.of("products", name + ".vitae"))
          .toList();
    }
    try (Stream<Path> files = Files.walk(Path.of("products"))) {
      return files.filter(file -> file.toString().endsWith(".vitae")).sorted().toList();
    }
  }

  /** Each number among the inputs is moved down and up, and each truth value reversed. */
  @ParameterizedTest
  @MethodSource("products")
  void noSampleProductShowsAWrongNumber(Path product) throws Exception {
    Trial unchanged = new Trial(product, List.of(), Map.of());
    Outcome plain = unchanged.run();
    Assumptions.assumeTrue(plain.status() == 0, "it has nothing to run by itself");
    List<String> changes = new ArrayList<>();
    JsonParser.parseString(plain.out())
        .getAsJsonObject()
        .getAsJsonObject("inputs")
        .asMap()
        .forEach(
            (name, value) ->
                nearby(value.getAsJsonPrimitive())
                    .forEach(other -> changes.add(name + "=" + other)));
    List<Trial> trials =
        Trial.of(product, List.of(), changes.toArray(String[]::new)).stream()
            .filter(trial -> trial.run().status() == 0)
            .limit(2 + BYTES_A_PRODUCT / Files.size(unchanged.exported(folder)))
            .toList();
    Trial.recalculate(trials, folder)
        .forEach(
            (trial, workbook) -> {
              Set<String> missing = trial.compare(workbook);

              if (trial.changes().isEmpty()) {
                assertThat(missing).isEmpty();
                assertThat(workbook.status()).startsWith("Current");
              } else if (!missing.isEmpty()) {
                assertThat(workbook.status()).as(trial + " lacks " + missing).startsWith("STALE");
              }
            });
  }

  private static List<Object> nearby(JsonPrimitive value) {
    if (!value.isNumber()) {
      return value.isBoolean() ? List.of(!value.getAsBoolean()) : List.of();
    }
    double x = value.getAsDouble();
    return x == Math.rint(x) ? List.of((long) x - 1, (long) x + 1) : List.of(0.9 * x);
  }
}
