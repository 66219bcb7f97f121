package vitae.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import vitae.Outcome;

/**
 * Tables and mortalities in the layouts of national life tables, regulators and assumption sheets.
 * The figures are made up, and each expected value is read from its file by eye.
 */
class TableLayoutsTest {
  private static final Path FILES = Path.of("src/test/resources/layouts").toAbsolutePath();

  @TempDir Path folder;

  /** A file of the fixtures, or one whose lines are given with ` / ` between them. */
  private Path file(String given) throws IOException {
    return given.contains(" / ")
        ? Files.writeString(folder.resolve("d.csv"), given.replace(" / ", "\n") + "\n")
        : FILES.resolve(given);
  }

  private Outcome test(String file, String declaration, String expectation) throws IOException {
    String from = "from " + ReadOptions.quoted(file(file).toString());
    String closed = declaration.startsWith("mortality") ? " closed" : "";
    String text =
        declaration.replace("from", from)
            + closed
            + "\ntest \"t\" { expect "
            + expectation
            + " }\n";
    return Outcome.of("test", Files.writeString(folder.resolve("p.vitae"), text));
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/layouts/read.txt", delimiter = '|', quoteCharacter = '`')
  void isReadWithNoWarning(String file, String declaration, String expectation) throws IOException {
    Outcome outcome = test(file, declaration, expectation);
    assertThat(outcome.err()).isEmpty();
    assertThat(outcome.status()).as(outcome.out()).isZero();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/layouts/warned.txt", delimiter = '|', quoteCharacter = '`')
  void isReadWithAWarning(String file, String declaration, String expectation, String warning)
      throws IOException {
    Outcome outcome = test(file, declaration, expectation);
    assertThat(outcome.err()).contains("warning", warning);
    assertThat(outcome.status()).as(outcome.out()).isZero();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/layouts/refused.txt", delimiter = '|', quoteCharacter = '\'')
  void isRefusedWithTheWayOut(String file, String declaration, String lookup, String message)
      throws IOException {
    Outcome outcome = test(file, declaration, lookup + " > 0");
    assertThat(outcome.out() + outcome.err()).contains(message);
    assertThat(outcome.status()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/layouts/offered.txt", delimiter = '|', quoteCharacter = '`')
  void isOffered(String file, String offer, String values, String absent) throws IOException {
    Path path = file(file);
    String text = Outcome.of("table", path).succeeded();
    assertThat(text.replace(" " + ReadOptions.quoted(path.toString()), ""))
        .contains("  " + offer + "\n    gives " + values)
        .doesNotContain(absent);
    for (String line : text.lines().filter(l -> l.matches("  (table|mortality) .*")).toList()) {
      Path product = Files.writeString(folder.resolve("p.vitae"), line + "\n");
      Outcome checked = Outcome.of("check", product);
      assertThat(checked.status()).as(checked.err()).isZero();
    }
  }

  @Test
  void aRangeIsDescribedAlone() {
    assertThat(Outcome.of("table", FILES.resolve("ons.xlsx"), "--range", "E3:G5").succeeded())
        .contains("range \"E3:G5\" column \"qx\"", "q(60) = 0.005")
        .doesNotContain("q(60) = 0.01");
  }

  @Test
  void optionsMayFollowOnLaterLinesAndAreNotReserved() throws IOException {
    String text =
        """
        table key(range) from %s
          range "A2:C4"
          key range = 1
          column 3
        ultimate = key(60)
        test "t" { expect ultimate == 0.005 }
        """
            .formatted(ReadOptions.quoted(FILES.resolve("two_header_rows.xlsx").toString()));
    Path product = Files.writeString(folder.resolve("p.vitae"), text);
    Outcome.of("fmt", product).succeeded();
    assertThat(product).content().contains("key range = 1");
    Outcome.of("test", product).succeeded();
  }

  @Test
  void openBandsAreExportedAsFormulas() throws IOException {
    String text =
        "table s(age, year) from %s across year\nproduct p { input x = 15; y = s(x, 2025 + x) }\n"
            .formatted(ReadOptions.quoted(FILES.resolve("scale_mp.csv").toString()));
    Path product = Files.writeString(folder.resolve("p.vitae"), text);
    Path workbook = folder.resolve("p.xlsx");
    Outcome.of("export", product, "--out", workbook).succeeded();
    try (ReadableWorkbook book = new ReadableWorkbook(workbook.toFile())) {
      List<Cell> cells = new ArrayList<>();
      for (Sheet sheet : book.getSheets().toList()) {
        sheet.read().forEach(row -> row.stream().filter(Objects::nonNull).forEach(cells::add));
      }
      assertThat(cells)
          .extracting(Cell::getFormula)
          .filteredOn(Objects::nonNull)
          .anyMatch(formula -> formula.contains("MAX(x,20)"))
          .anyMatch(formula -> formula.contains("MIN(") && formula.contains("2032"));
    }
  }

  @Test
  void aChangedBandIsADifference() throws IOException {
    List<Path> versions = List.of(folder.resolve("old"), folder.resolve("new"));
    for (Path version : versions) {
      Files.createDirectory(version);
      Files.writeString(
          version.resolve("d.csv"),
          "age,r\n20," + (version.endsWith("old") ? "1\n21,2\n" : "1\n21+,2\n"));
      Files.writeString(version.resolve("p.vitae"), "table r(age) from \"d.csv\"\nx = r(20)\n");
    }
    assertThat(
            Outcome.of(
                    "diff", versions.get(0).resolve("p.vitae"), versions.get(1).resolve("p.vitae"))
                .out())
        .contains("r(age = 21+): none -> 2");
  }
}
