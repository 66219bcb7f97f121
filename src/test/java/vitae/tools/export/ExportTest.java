package vitae.tools.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

/** What the workbook holds; {@link RecalculationTest} sees what its formulas come to. */
class ExportTest {
  private static final Path OWN = Path.of("src/test/resources/export");

  @TempDir Path folder;

  private Path out() {
    return folder.resolve("out.xlsx");
  }

  private Spreadsheet export(Path product) throws IOException {
    Outcome.of("export", product, "--out", out()).succeeded();
    return Spreadsheet.read(out());
  }

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("p.vitae"), text);
  }

  private static List<String> formulas(Spreadsheet book, String sheet, String heading) {
    return book.column(sheet, heading).stream()
        .map(cell -> cell == null ? null : cell.getFormula())
        .toList();
  }

  @Test
  void anAccountIsARowForEachStepWithNamedInputs() throws IOException {
    Spreadsheet book =
        export(
            file(
                """
                product saver {
                  input paid: money = 100
                  input r: rate = 4%
                  input q1 = 2
                  input Paid: money = 2 * paid
                  timeline t: years in 1..3
                  account fund over t { credit deposit = paid; credit interest = r * balance }
                  output fund
                }
                """));
    assertThat(Spreadsheet.inputNames(out()))
        .isEqualTo(Map.of("paid", "B4", "_r", "B5", "_q1", "B6", "Paid_2", "B7"));
    assertThat(book.cell("Inputs", "paid", "value").getType()).isEqualTo(CellType.NUMBER);
    assertThat(book.cell("Inputs", "Paid", "value").getFormula()).isEqualTo("2*paid");
    assertThat(formulas(book, "t", "fund.deposit.before")).containsExactly(null, "B4", "B5");
    assertThat(formulas(book, "t", "fund.deposit")).containsOnly("paid");
    assertThat(formulas(book, "t", "fund.interest")).containsExactly("_r*E4", "_r*E5", "_r*E6");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "-a ^ 2 | -(a^2)",
        "(-a) ^ 2 | (-a)^2",
        "2 ^ b ^ 2 | 2^(b^2)",
        "a ^ b | IF(AND(a=0,b=0),1,a^b)",
        "(2 ^ b) ^ 2 | (2^b)^2",
        "a - (b - 1) | a-(b-1)",
        "a - b - 1 | a-b-1",
        "a / (b * 2) + 2.5e-9 | a/(b*2)+2.5E-9",
        "a * -b | a*(-b)",
        "(a < b) == (b > 2) | (a<b)=(b>2)"
      })
  void bracketsKeepVitaesOrderOfOperations(String expression, String formula) throws IOException {
    Spreadsheet book =
        export(file("product p { input a = 2; input b = 3; y = " + expression + " }"));
    assertThat(book.cell("Values", "y", "value").getFormula()).isEqualTo(formula);
  }

  @Test
  void nestedSumsFarTooLongForASheetAreOneMarkedValue() throws IOException {
    Spreadsheet book =
        export(
            file(
                """
                product p {
                  input a = 2
                  inner(j) = sum(a * k for k in 1..(if j <= 40 then 500 else 1))
                  vast = sum(inner(j) for j in 1..10_000) / 2
                  small = sum(inner(j) for j in 41..43)
                }
                """));
    assertThat(book.texts("Marked values", "what")).containsExactly("vast");
    assertThat(book.cell("Marked values", "vast", "value").getFormula())
        .contains("," + (40 * 500 * 501 / 2 + 9960) + ",");
    assertThat(book.cell("Values", "small", "value").getFormula()).startsWith("SUM(");
  }

  @Test
  void textInAFormulaSurvivesTheXml() throws IOException {
    Spreadsheet book =
        export(file("product p { input a = 2; y = if a < 1 then \"R&D <'x'>\" else \"%s\" }"));
    assertThat(book.cell("Values", "y", "value").getFormula())
        .isEqualTo("IF(a<1,\"R&D <'x'>\",\"%s\")");
  }

  @Test
  void tablesSchedulesAndLinearEquationsAreLive() throws IOException {
    Spreadsheet book = export(OWN.resolve("language.vitae"));
    assertThat(book.sheets()).containsKeys("coi", "lapse", "load", "corridor", "t", "u");
    assertThat(book.texts("lapse", "lapse")).containsExactly("0.1", "0.07", "0.04");
    assertThat(book.column("Marked values", "value")).containsOnlyNulls();
    assertThat(book.cells().map(Cell::getFormula).filter(Objects::nonNull))
        .allMatch(formula -> formula.length() <= 8192);
  }

  @Test
  void aBasisHasColumnsForUltimateAndSelectLives() throws IOException {
    Spreadsheet book =
        export(
            file(
                """
                basis b { mortality = standard_select; interest = 5% }
                product p { input x: age = 40; y = b.A([x]) / b.ä(x) }
                """));
    for (String sheet : List.of("b columns", "b select columns")) {
      for (String heading : List.of("q", "l", "D", "N", "S", "C", "M", "R")) {
        assertThat(formulas(book, sheet, heading).subList(0, 100)).doesNotContainNull();
      }
    }
    assertThat(book.column("Marked values", "value")).containsOnlyNulls();
  }

  @Test
  void whatHasNoFormulaIsListedWithItsInputs() throws IOException {
    Outcome outcome = Outcome.of("export", OWN.resolve("marked.vitae"), "--out", out());
    assertThat(outcome.succeeded()).isEmpty();
    assertThat(outcome.err()).contains("5 values have no formula");
    Spreadsheet book = Spreadsheet.read(out());
    String root = "root: solve z in 0..100 such that z * z == a";
    assertThat(book.cell("Marked values", root, "depends on").getText()).isEqualTo("a");
    assertThat(book.cell("Marked values", root, "value").getFormula())
        .matches("IF\\('Inputs'!D4,1\\.41421356237\\d*,NA\\(\\)\\)");
    assertThat(book.cell("Marked values", "the length of the timeline t", "depends on").getText())
        .isEqualTo("n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y = seeded_uniform(a, 1) | seeded_uniform",
        "y = solve least z in 0..9 such that z > a | a search",
        "decrements d { given = dependent; death(x) = a / 100; lapse(x) = 0.1 }; y = d.p(40, 2) |"
            + " decrement",
        "schedule s(k) { 1: a; 2: s(1) * 2 }; y = s(2) | refer to themselves"
      })
  void anythingElseIsMarked(String declarations, String why) throws IOException {
    Spreadsheet book = export(file("product p { input a = 2; input b = 3; " + declarations + " }"));
    assertThat(book.texts("Marked values", "why it is not a formula"))
        .singleElement()
        .asString()
        .contains(why);
    assertThat(book.texts("Marked values", "depends on")).containsExactly("a");
  }

  @Test
  void aRuleIsKnownByItsDeclarationAndNotItsName() throws IOException {
    String product =
        """
        product p {
          input j: rate = 0%
          basis c { mortality = standard_ultimate; interest = j; fractional = udd }
          y = c.ebar(60:10)
        }
        """;
    assertThat(export(file(product)).column("Marked values", "value")).isEmpty();
    String own = "fractional udd(s, q, i) = (1 + i) ^ s * (1 - s + s * (1 - q) / (1 + i))\n";
    Cell inputs =
        export(file(own + product)).cell("Marked values", "y: c.ebar(60:10)", "depends on");
    assertThat(inputs.getText()).isEqualTo("j");
  }

  @Test
  void theReaderIsToldOfWarningsAndOfInputsThatHaveNoCell() throws IOException {
    Spreadsheet book =
        export(
            file(
                """
                mortality short { ages = 60..61; q(x) = 0.1 }
                product p { input lives: mortality = short; y = lives.e(60); output y }
                """));
    assertThat(book.cell("About", "input lives", "this workbook").getText()).startsWith("short (");
    assertThat(book.texts("About", "about")).anyMatch(label -> label.startsWith("warning at "));
  }

  @Test
  void textStaysText() throws IOException {
    Spreadsheet book = export(file("product p { input name: text = \"=1+1 <&>\"; y = name }"));
    Cell cell = book.cell("Inputs", "name", "value");
    assertThat(cell.getType()).isEqualTo(CellType.STRING);
    assertThat(cell.getText()).isEqualTo("=1+1 <&>");
  }

  @Test
  void aPolicyThatFailsLeavesTheOldFile() throws IOException {
    Files.writeString(out(), "old");
    Outcome outcome =
        Outcome.of("export", file("product p { input a = 0; y = 1 / a }"), "--out", out());
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("division by zero");
    assertThat(out()).hasContent("old");
  }

  @Test
  void aTableThatIsReadIsNotOverwritten() throws IOException {
    try (OutputStream stream = Files.newOutputStream(out());
        var workbook = new org.dhatim.fastexcel.Workbook(stream, "test", null)) {
      var sheet = workbook.newWorksheet("rates");
      sheet.value(0, 0, "k");
      sheet.value(0, 1, "rate");
      sheet.value(1, 0, 1);
      sheet.value(1, 1, 0.5);
    }
    byte[] before = Files.readAllBytes(out());
    Outcome outcome =
        Outcome.of("export", file("table f(k) from \"out.xlsx\"\ny = f(1)"), "--out", out());
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(out()).hasBinaryContent(before);
  }

  @Test
  void theOutputMustBeNamedAsAWorkbook() throws IOException {
    Path product = file("y = 1");
    assertThat(Outcome.of("export", product, "--out", product).status()).isEqualTo(2);
    assertThat(product).hasContent("y = 1");
  }
}
