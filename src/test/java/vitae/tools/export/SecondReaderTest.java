package vitae.tools.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.poi.ss.SpreadsheetVersion;
import org.apache.poi.ss.formula.FormulaParser;
import org.apache.poi.ss.formula.FormulaType;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.HorizontalAlignment;
import org.apache.poi.ss.usermodel.Name;
import org.apache.poi.ss.usermodel.PrintSetup;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.AreaReference;
import org.apache.poi.xssf.usermodel.XSSFEvaluationWorkbook;
import org.apache.poi.xssf.usermodel.XSSFFormulaEvaluator;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/**
 * Apache POI, which shares no code with the writer, reads each kind of workbook that Vitae makes.
 */
class SecondReaderTest {
  private static final String PRODUCT =
      """
      enum plan { basic, with_return_of_premiums }
      product p {
        input x: age in 40..42 = 40
        input face: money = 123_456_789.125
        input chosen: plan = with_return_of_premiums
        input note: text = "=1+1 & <more>"
        input issued: date = 2024-02-29
        timeline t: years in 1..3
        premium: money = face * standard_ultimate.q(x) / 7
        old = x > 40
        label = note
        start = issued
        value(t): money = premium * t
        output premium, old, label, start, value
      }
      """;

  private final DataFormatter formatter = new DataFormatter(Locale.US);

  @TempDir Path folder;

  private static XSSFWorkbook open(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new XSSFWorkbook(in);
    }
  }

  private Path written(String command, Path product, String... options) {
    Path out = folder.resolve("out.xlsx");
    Outcome.of(
            Stream.concat(Stream.of(command, product, "--out", out), Stream.of(options)).toArray())
        .succeeded();
    return out;
  }

  /** Its names and formulas parse, its styles are valid, and it is set up for printing. */
  private static void assertWellFormed(XSSFWorkbook book) {
    for (Name name : book.getAllNames()) {
      // POI checks a name only when it is given.
      name.setNameName(name.getNameName());
      if (!name.getNameName().equals("_xlnm.Print_Titles")) {
        AreaReference area =
            new AreaReference(name.getRefersToFormula(), SpreadsheetVersion.EXCEL2007);
        Sheet sheet = book.getSheet(area.getFirstCell().getSheetName());
        assertThat(area.getFirstCell().getRow()).isLessThanOrEqualTo(sheet.getLastRowNum());
      }
    }
    assertThat(book.getStylesSource().getFills())
        .allMatch(fill -> fill.getCTFill().validate(), "valid by the schema");
    assertThat(book.getStylesSource().getFonts())
        .allMatch(font -> font.getXSSFColor() == null || font.getXSSFColor().hasAlpha());
    XSSFEvaluationWorkbook parsing = XSSFEvaluationWorkbook.create(book);
    for (Sheet sheet : book) {
      assertThat(sheet.getPrintSetup().getPaperSize()).isEqualTo(PrintSetup.A4_PAPERSIZE);
      assertThat(sheet.getFitToPage()).as(sheet.getSheetName()).isTrue();
      assertThat(sheet.getFooter().getCenter()).contains("&P");
      for (Row row : sheet) {
        for (Cell cell : row) {
          if (cell.getCellType() == CellType.FORMULA) {
            int index = book.getSheetIndex(sheet);
            assertThat(FormulaParser.parse(cell.getCellFormula(), parsing, FormulaType.CELL, index))
                .isNotEmpty();
          }
        }
      }
    }
  }

  /** Each heading is on the side of its values and is repeated in print, and nothing is clipped. */
  private void assertLegible(Sheet sheet, int headings) {
    assertThat(sheet.getRepeatingRows().getLastRow()).isEqualTo(headings);
    formatter.setUseCachedValuesForFormulaCells(true);
    for (Row row : sheet) {
      for (Cell cell : row) {
        String shown = formatter.formatCellValue(cell);
        if (row.getRowNum() >= headings && !shown.isEmpty()) {
          String place = sheet.getSheetName() + "!" + cell.getAddress() + " " + shown;
          Cell heading = sheet.getRow(headings).getCell(cell.getColumnIndex());
          assertThat(side(cell)).as(place).isEqualTo(side(heading));
          if (!cell.getCellStyle().getWrapText()) {
            assertThat(256 * shown.length())
                .as(place)
                .isLessThanOrEqualTo(sheet.getColumnWidth(cell.getColumnIndex()));
          }
        }
      }
    }
  }

  private static HorizontalAlignment side(Cell cell) {
    HorizontalAlignment set = cell.getCellStyle().getAlignment();
    if (set != HorizontalAlignment.GENERAL) {
      return set;
    }
    return cell.getCellType() == CellType.NUMERIC
        ? HorizontalAlignment.RIGHT
        : cell.getCellType() == CellType.STRING
            ? HorizontalAlignment.LEFT
            : HorizontalAlignment.CENTER;
  }

  private List<String> shown(Sheet sheet, int row) {
    return Stream.iterate(0, k -> k < sheet.getRow(row).getLastCellNum(), k -> k + 1)
        .map(k -> formatter.formatCellValue(sheet.getRow(row).getCell(k)))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "--policies", "--over"})
  void resultsBooksAndRateBooks(String option) throws IOException {
    Path product = Files.writeString(folder.resolve("p.vitae"), PRODUCT);
    Path policies = Files.writeString(folder.resolve("book.csv"), "x\n40\n41\n");
    String[] options =
        option.isEmpty()
            ? new String[0]
            : new String[] {option, option.equals("--over") ? "x" : policies.toString()};
    try (XSSFWorkbook book = open(written("run", product, options))) {
      assertWellFormed(book);
      for (Sheet sheet : book) {
        if (!sheet.getSheetName().equals("About")) {
          assertLegible(sheet, 0);
        }
      }
      // 123,456,789.125 * q(40) / 7, where q(40) is 0.000527220 by Makeham's law.
      assertThat(shown(book.getSheetAt(0), 1)).contains("9,298.42");
    }
  }

  /**
   * POI has neither ISFORMULA nor every function over arrays, so it cannot work all of these out.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "src/test/resources/export/language.vitae",
        "src/test/resources/export/marked.vitae"
      })
  void everyKindOfFormulaParses(Path product) throws IOException {
    try (XSSFWorkbook book = open(written("export", product))) {
      assertWellFormed(book);
    }
  }

  /** POI cannot apply ISERROR to a range, so the counts of errors are left to the comparison. */
  private static void evaluate(XSSFWorkbook book) {
    for (Row row : book.getSheet("Working")) {
      Cell cell = row.getCell(1);
      if (cell != null && cell.toString().startsWith("SUMPRODUCT(ISERROR(")) {
        cell.setCellFormula("0");
      }
    }
    XSSFFormulaEvaluator.evaluateAllFormulaCells(book);
  }

  private void assertAgrees(List<Trial> trials) throws IOException {
    for (Trial trial : trials) {
      Path file = trial.typedOver(folder, Files.createTempDirectory(folder, "").resolve("t.xlsx"));
      try (XSSFWorkbook book = open(file);
          OutputStream out = Files.newOutputStream(file)) {
        evaluate(book);
        if (trial.changes().isEmpty()) {
          assertWellFormed(book);
          book.forEach(sheet -> assertLegible(sheet, 2));
        }
        book.write(out);
      }
      Spreadsheet worked = Spreadsheet.read(file);
      assertThat(trial.compare(worked)).as(trial + " does not show").isEmpty();
      assertThat(worked.status()).as(trial.toString()).startsWith("Current");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "conventional/endowment, x=57 term=12 interest=0.02",
    "universal_life/universal_life, x=60 annual_premium=3000",
    "disability/income, x=35"
  })
  void itsResultsAreVitaes(String name, String change) throws IOException {
    assertAgrees(Trial.of(Path.of("products", name + ".vitae"), List.of(), change));
  }

  @Test
  void anExportShowsMoneyToTheCentAndInputsInFull() throws IOException {
    Path product = Files.writeString(folder.resolve("p.vitae"), PRODUCT);
    assertAgrees(Trial.of(product, List.of()));
    try (XSSFWorkbook book = open(written("export", product))) {
      evaluate(book);
      assertThat(shown(book.getSheet("Results"), 3)).containsExactly("premium", "9,298.42");
      assertThat(shown(book.getSheet("Inputs"), 4)).startsWith("face", "123,456,789.125");
    }
  }

  @Test
  void theMonthsOfAYearAndTheTermsOfASumFollowTheirInputs() throws IOException {
    assertAgrees(
        Trial.of(
            Path.of("src/test/resources/export/parts.vitae"),
            List.of(),
            "x=71 n=4 j=0.07 quarters=3"));
  }
}
