package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.output.provenance.Manifest;

/** Policy files in the layouts that actuaries are handed, and the options that name columns. */
class PolicyFileTest {
  private static final Path FILES = Path.of("src/test/resources/files").toAbsolutePath();

  @TempDir Path folder;

  /** A product or a file that is given by its bare name is one of {@link #FILES}. */
  private static Outcome run(Object product, Object file, Object... options) {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "run",
                    FILES.resolve(product.toString()),
                    "--policies",
                    FILES.resolve(file.toString()),
                    "--format",
                    "csv"),
                Stream.of(options))
            .toArray());
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fixed_width.txt",
        "pipes.txt",
        "prophet_plain.pro",
        "prophet_ampersand_trailer.rpt"
      })
  void twoPolicies(String file) {
    Outcome outcome = run("book.vitae", file);
    assertThat(outcome.succeeded()).endsWith(",value\nA1,1000\nA2,2000\n");
    assertThat(outcome.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "space_before_quote.csv | a,2000-01-01,5,Gold,",
        "space_after_quote.csv | a,2000-01-01,5,Gold,",
        "text_phonetic.xlsx | b,2000-01-01,6000,Gold,",
        "text_escape.xlsx | b,2000-01-01,6000,Gold,",
        "conditional_format.xlsx | a,2000-01-01,5000,A,",
        "merged_policies.xlsx | b,2000-01-01,5000,Gold,"
      })
  void cellsAreReadAsTheyAreShown(String file, String row) {
    assertThat(run("plans.vitae", file).succeeded()).contains("\n" + row);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text_errors.xlsx", "text_failed_lookup.xlsx"})
  void anErrorOrAFormulaWithNoValueIsNotText(String file) {
    Outcome outcome = run("plans.vitae", file);
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("\"#N/A\" is not text", "2 of 2 policies failed");
  }

  @Test
  void prophetsCountOfRowsIsChecked() {
    Outcome outcome = run("book.vitae", "prophet_short.pro");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("has 2 rows, but its `NUMLINES` says 3");
  }

  @Test
  void prophetsDatesNeedNoOption() {
    assertThat(run("plans.vitae", "prophet_plain.pro", "--column", "born=ENTRY_DATE").succeeded())
        .contains("A1,2022-03-11,", "A2,2022-04-12,");
  }

  @Test
  void modelPointsWithNoNumberGoByTheirRows() throws IOException {
    Path file = write("mp.own", "!,SPCODE,AGE_AT_ENTRY,SUM_ASSURED\n*,1,40,1000\n*,1,50,2000\n");
    assertThat(run("book.vitae", file).succeeded()).isEqualTo("row,value\n2,1000\n3,2000\n");
    assertThat(run("book.vitae", file, "--policy", "3").succeeded()).contains("2000");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "prophet_list.fac | (age, sex: text) | | t(60, \"F\") | 0.005",
        "prophet_trailer.fac | (age, sex: text) | | t(60, \"F\") | 0.005",
        "prophet_grid.fac | (prod: text, year) | across year | t(\"ENDOW\", 2) | 0.06"
      })
  void prophetsTables(String file, String keys, String option, String lookup, String value)
      throws IOException {
    Files.copy(FILES.resolve(file), folder.resolve(file));
    Path product =
        write(
            "t.vitae",
            "table t%s from \"%s\" %s\n".formatted(keys, file, option == null ? "" : option));
    assertThat(Outcome.of("eval", product, "-e", lookup).succeeded()).isEqualTo(value + "\n");
  }

  @ParameterizedTest
  @CsvSource({
    "book_defaults.vitae, longer_header.csv, `--column \"sum_assured=Basic Sum Assured\"`",
    "book.vitae, cut_short.csv, where `sum_assured` is only 20 [cut-short]",
    "book.vitae, repeated_id.csv, has the policy A1 again in row 3"
  })
  void doubtfulFilesAreValuedWithAWarning(String product, String file, String warning) {
    Outcome outcome = run(product, file);
    outcome.succeeded();
    assertThat(outcome.err()).contains("warning:", warning);
  }

  @Test
  void idsThatAreNotInTheFirstColumnArePointedOut() throws IOException {
    assertThat(run("plans.vitae", write("f.csv", "face,Policy No\n5,A1\n")).err())
        .contains("add `--id \"Policy No\"`");
  }

  @Test
  void textInAnotherCodePageIsPointedOut() throws IOException {
    Path file = folder.resolve("f.csv");
    Files.writeString(file, "id,plan\na,终身寿险\n", Charset.forName("GBK"));
    assertThat(run("plans.vitae", file).err()).contains("row 2, column `plan` looks garbled");
    Files.writeString(file, "id,plan\na,PENSÃO Säästö\n", Charset.forName("windows-1252"));
    assertThat(run("plans.vitae", file).err()).isEmpty();
  }

  @Test
  void anAccentThatIsSavedApartFromItsLetterMatches() throws IOException {
    String apart = Normalizer.normalize("Zürich", Normalizer.Form.NFD);
    write("loads.csv", "town,load\n" + apart + ",7\n");
    Path product =
        write(
            "p.vitae",
            """
            table load(town: text) from "loads.csv"
            product p { input town: text; value = if town == "Zürich" then load("Zürich") else 0 }
            """);
    assertThat(run(product, write("f.csv", "id,town\na," + apart + "\n")).succeeded())
        .isEqualTo("id,value\na,7\n");
  }

  @Test
  void aWholeLastLineAndARepeatedAgeDrawNoWarning() throws IOException {
    Path file = write("f.csv", "age_at_entry,sum_assured\n40,1000\n40,2000");
    assertThat(run("book.vitae", file).err()).isEmpty();
  }

  @Test
  void columnsAreNamedByOptionsWhichTheManifestRecords() throws IOException {
    Path file = write("f.csv", "x,,,,\n,Fund,Ref,Age,SA\n,F,A1,40,1000\n,F,A2,50,2000\n,,,,3000\n");
    Path out = folder.resolve("out.csv");
    run(
            "book.vitae",
            file,
            "--range",
            "B2:E4",
            "--id",
            "Ref",
            "--column",
            "sum_assured=SA",
            "--column",
            "age_at_entry=3",
            "--out",
            out)
        .succeeded();
    assertThat(out).hasContent("Ref,value\nA1,1000\nA2,2000\n");
    assertThat(Files.readString(Manifest.beside(out)))
        .contains("\"range\": \"B2:E4\"", "\"id\": \"Ref\"", "\"column sum_assured\": \"SA\"");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "age_at_entry=age_at_entry | add `--column \"sum_assured=Basic Sum Assured\"`",
        "Basic Sum Assured=sum_assured | put the input first",
        "sum_assured=Face | has no column `Face`",
        "sum_assured | does not give an input and a header"
      })
  void aMistakenColumnIsRefused(String column, String message) {
    Outcome outcome = run("book.vitae", "longer_header.csv", "--column", column);
    assertThat(outcome.status()).isNotZero();
    assertThat(outcome.err()).contains(message);
  }
}
