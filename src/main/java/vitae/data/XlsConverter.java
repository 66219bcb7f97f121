package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.poi.EncryptedDocumentException;
import org.apache.poi.hssf.OldExcelFormatException;
import org.apache.poi.hssf.usermodel.HSSFName;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.FormulaError;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.usermodel.SheetVisibility;
import org.apache.poi.ss.util.CellRangeAddress;
import vitae.source.OutOfMemoryMessages;

/**
 * Rewrites an xls workbook (Excel 97 to 2003) as xlsx in memory, so that one set of rules reads
 * both. It keeps values, number formats, merged cells, named ranges and which sheets are hidden.
 */
final class XlsConverter {
  private static final String OFFICE =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String PART_TYPE =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final Pattern LIKE_AN_ESCAPE = Pattern.compile("_(?=x\\p{XDigit}{4}_)");
  private static final Pattern NOT_XML =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

  private final String name;
  private final HSSFWorkbook workbook;
  private final ZipOutputStream zip;
  private final Writer xml;

  /** False if no formula has a result but 0 or empty text, which is what scripts store. */
  private final boolean calculated;

  /** The characters of all cells of text; many cells can share one long text in the file. */
  private long characters;

  private XlsConverter(String name, HSSFWorkbook workbook, ZipOutputStream zip) {
    this.name = name;
    this.workbook = workbook;
    this.zip = zip;
    this.xml = new BufferedWriter(new OutputStreamWriter(zip, UTF_8));
    this.calculated = hasResult(workbook);
  }

  static byte[] toXlsx(DataSource source) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream in = source.open();
        HSSFWorkbook workbook = new HSSFWorkbook(in, false);
        ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      new XlsConverter(source.name(), workbook, zip).write();
    } catch (DataException e) {
      throw e;
    } catch (EncryptedDocumentException e) {
      throw Containers.passwordProtected(source.name());
    } catch (OldExcelFormatException e) {
      throw new DataException(
          source.name() + " is a workbook of Excel 95 or before, which is not read",
          "open it in a spreadsheet, and save it as xlsx");
    } catch (OutOfMemoryError e) {
      throw new DataException(
          OutOfMemoryMessages.ranOut() + " while " + source.name() + " was read",
          "save it as xlsx or CSV, or " + OutOfMemoryMessages.remedy());
    } catch (IOException | RuntimeException | StackOverflowError | AssertionError e) {
      throw new DataException(
          source.name() + " is damaged, cut short, or not an xls workbook",
          "copy it again, or open it in a spreadsheet and save it as xlsx");
    }
    return bytes.toByteArray();
  }

  private static boolean hasResult(HSSFWorkbook workbook) {
    for (Sheet sheet : workbook) {
      for (var row : sheet) {
        for (Cell cell : row) {
          if (cell.getCellType() == CellType.FORMULA && !isZeroOrEmpty(cell)) {
            return true;
          }
        }
      }
    }
    return false;
  }

  private static boolean isZeroOrEmpty(Cell formula) {
    CellType type = formula.getCachedFormulaResultType();
    return (type == CellType.NUMERIC && formula.getNumericCellValue() == 0)
        || (type == CellType.STRING && formula.getStringCellValue().isEmpty());
  }

  private void write() throws IOException {
    startPart("[Content_Types].xml");
    xml.write("<Types><Override PartName=\"/xl/workbook.xml\" ContentType=\"" + PART_TYPE);
    xml.write("sheet.main+xml\"/><Override PartName=\"/xl/styles.xml\" ContentType=\"");
    xml.write(PART_TYPE + "styles+xml\"/></Types>");
    writeWorkbook();
    writeStyles();
    for (int k = 0; k < workbook.getNumberOfSheets(); k++) {
      startPart("xl/worksheets/" + k + ".xml");
      writeSheet(workbook.getSheetAt(k));
    }
    xml.flush();
  }

  private void startPart(String part) throws IOException {
    xml.flush();
    zip.putNextEntry(new ZipEntry(part));
  }

  private void writeWorkbook() throws IOException {
    startPart("xl/_rels/workbook.xml.rels");
    xml.write("<Relationships>");
    for (int k = 0; k < workbook.getNumberOfSheets(); k++) {
      xml.write("<Relationship Id=\"s" + k + "\" Type=\"" + OFFICE + "/worksheet\"");
      xml.write(" Target=\"worksheets/" + k + ".xml\"/>");
    }
    xml.write("</Relationships>");
    startPart("xl/workbook.xml");
    xml.write("<workbook xmlns:r=\"" + OFFICE + "\"><workbookPr date1904=\"");
    xml.write(workbook.getInternalWorkbook().isUsing1904DateWindowing() + "\"/><sheets>");
    for (int k = 0; k < workbook.getNumberOfSheets(); k++) {
      boolean visible = workbook.getSheetVisibility(k) == SheetVisibility.VISIBLE;
      xml.write("<sheet name=\"" + escaped(workbook.getSheetName(k)) + "\" sheetId=\"" + (k + 1));
      xml.write("\" r:id=\"s" + k + "\" state=\"" + (visible ? "visible" : "hidden") + "\"/>");
    }
    xml.write("</sheets><definedNames>");
    for (HSSFName range : workbook.getAllNames()) {
      xml.write("<definedName name=\"" + escaped(range.getNameName()) + "\">");
      xml.write(escaped(reference(range)) + "</definedName>");
    }
    xml.write("</definedNames>" + (calculated ? "" : "<calcPr fullCalcOnLoad=\"1\"/>"));
    xml.write("</workbook>");
  }

  /** A name that the library cannot render, such as a link to a lost file, stands for no cells. */
  private static String reference(HSSFName range) {
    try {
      boolean builtIn = range.getNameName().matches("Print_Area|Print_Titles|_FilterDatabase");
      return builtIn ? "#REF!" : Objects.requireNonNullElse(range.getRefersToFormula(), "#REF!");
    } catch (RuntimeException e) {
      return "#REF!";
    }
  }

  private void writeStyles() throws IOException {
    startPart("xl/styles.xml");
    xml.write("<styleSheet><numFmts>");
    for (var format : workbook.getInternalWorkbook().getFormats()) {
      xml.write("<numFmt numFmtId=\"" + format.getIndexCode() + "\" formatCode=\"");
      xml.write(escaped(format.getFormatString()) + "\"/>");
    }
    xml.write("</numFmts><cellXfs>");
    for (int k = 0; k < workbook.getNumCellStyles(); k++) {
      xml.write("<xf numFmtId=\"" + workbook.getCellStyleAt(k).getDataFormat() + "\"/>");
    }
    xml.write("</cellXfs></styleSheet>");
  }

  private void writeSheet(Sheet sheet) throws IOException {
    xml.write("<worksheet><sheetData>");
    for (var row : sheet) {
      xml.write("<row r=\"" + (row.getRowNum() + 1) + "\">");
      for (Cell cell : row) {
        if (cell.getCellType() != CellType.BLANK) {
          xml.write("<c r=\"" + cell.getAddress() + "\" s=\"" + cell.getCellStyle().getIndex());
          xml.write("\"" + typeAndValue(cell) + "</c>");
        }
      }
      xml.write("</row>");
    }
    xml.write("</sheetData>");
    if (sheet.getNumMergedRegions() > 0) {
      xml.write("<mergeCells>");
      for (CellRangeAddress merged : sheet.getMergedRegions()) {
        xml.write("<mergeCell ref=\"" + merged.formatAsString() + "\"/>");
      }
      xml.write("</mergeCells>");
    }
    xml.write("</worksheet>");
  }

  private String typeAndValue(Cell cell) {
    boolean formula = cell.getCellType() == CellType.FORMULA;
    CellType type = formula ? cell.getCachedFormulaResultType() : cell.getCellType();
    if (formula && !calculated) {
      return "><f>"
          + escaped(cell.getCellFormula())
          + "</f>"
          + (type == CellType.NUMERIC ? "<v>0</v>" : "");
    }
    return switch (type) {
      case NUMERIC ->
          Double.isFinite(cell.getNumericCellValue())
              ? "><v>" + cell.getNumericCellValue() + "</v>"
              : " t=\"e\"><v>#NUM!</v>";
      case STRING -> " t=\"inlineStr\"><is><t>" + text(cell.getStringCellValue()) + "</t></is>";
      case BOOLEAN -> " t=\"b\"><v>" + (cell.getBooleanCellValue() ? 1 : 0) + "</v>";
      case ERROR ->
          " t=\"e\"><v>" + FormulaError.forInt(cell.getErrorCellValue()).getString() + "</v>";
      case BLANK, FORMULA, _NONE -> ">";
    };
  }

  private String text(String text) {
    characters += text.length();
    if (characters > DataSource.LARGEST) {
      throw new DataException(name + " holds more than 64 MB of text", "save the sheet as CSV");
    }
    return escaped(LIKE_AN_ESCAPE.matcher(text).replaceAll("_x005F_"));
  }

  private static String escaped(String text) {
    return NOT_XML
        .matcher(text)
        .replaceAll(" ")
        .replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
