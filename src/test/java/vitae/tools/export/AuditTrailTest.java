package vitae.tools.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Outcome;

/**
 * A reader can follow a workbook: its formulas are short, and each of their parts is named once.
 */
class AuditTrailTest {
  private static final Path PARTS = Path.of("src/test/resources/export/parts.vitae");

  @TempDir Path folder;

  private Spreadsheet export(Path product) throws IOException {
    Outcome.of("export", product, "--out", folder.resolve("out.xlsx")).succeeded();
    return Spreadsheet.read(folder.resolve("out.xlsx"));
  }

  private static List<String> formulas(Spreadsheet book, String sheet, String heading) {
    return book.column(sheet, heading).stream().map(Cell::getFormula).toList();
  }

  static List<Path> products() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("products"))) {
      return files.filter(file -> file.toString().endsWith(".vitae")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("products")
  void noFormulaIsLongAndNoLineIsRepeated(Path product) throws IOException {
    Path out = folder.resolve("out.xlsx");
    if (Outcome.of("export", product, "--out", out).status() != 0) {
      Assumptions.assumeTrue(Outcome.of("run", product).status() == 0, "it has no policy to run");
    }
    Spreadsheet book = Spreadsheet.read(out);
    assertThat(book.cells().map(Cell::getFormula).filter(f -> f != null && f.length() > 200))
        .isEmpty();
    assertThat(book.texts("Marked values", "what")).doesNotHaveDuplicates();
    assertThat(book.texts("Working", "part of")).doesNotHaveDuplicates();
  }

  @Test
  void aConditionThatManyFormulasShareIsOneLine() throws IOException {
    Spreadsheet book = export(PARTS);
    assertThat(book.texts("Marked values", "what"))
        .filteredOn(what -> what.startsWith("whole ages"))
        .containsExactly("whole ages and terms on pricing");
    assertThat(book.cell("Marked values", "whole ages and terms on pricing", "place").getText())
        .endsWith("and 5 more");
  }

  @Test
  void theTermsOfASumStandInItsRow() throws IOException {
    Spreadsheet book = export(PARTS);
    assertThat(formulas(book, "t", "smoothed"))
        .allMatch(formula -> formula.matches(".*SUM\\(\\$[A-Z]\\$(\\d+):\\$[A-Z]\\$\\1\\).*"));
    assertThat(formulas(book, "t", "smoothed, part 2")).startsWith("C4*(1+j)^2", "C5*(1+j)^2");
  }

  @Test
  void aPartOfALongFormulaHasAColumnUnderItsText() throws IOException {
    Spreadsheet book = export(PARTS);
    Row notes = book.sheets().get("u").get(1);
    assertThat(notes.stream().filter(Objects::nonNull).map(Cell::getText))
        .contains("pricing.A(x + u : n - u)", "pricing.ä(x + u : n - u)");
    assertThat(book.cells().map(Cell::getFormula).filter(Objects::nonNull))
        .anyMatch(formula -> formula.contains("INDEX(pricing_M,MATCH(x+A5,pricing_age,0))"));
  }

  @Test
  void theMonthsOfAYearShareOneCell() throws IOException {
    Spreadsheet book = export(PARTS);
    assertThat(
            formulas(book, "t", "charge").stream()
                .map(formula -> formula.replaceAll(".*('Working'!B\\d+).*", "$1"))
                .distinct())
        .hasSize(5);
    assertThat(book.texts("Working", "part of")).anyMatch(l -> l.startsWith("yearly_charge(5): "));
  }

  @Test
  void eachMarkedTermOfASumSaysWhichItIs() throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            "product p { input a = 2; y = sum(seeded_uniform(a, k) for k in 1..2) }");
    assertThat(export(product).texts("Marked values", "what"))
        .containsExactly(
            "y: seeded_uniform(a, k), for k = 1", "y: seeded_uniform(a, k), for k = 2");
  }
}
