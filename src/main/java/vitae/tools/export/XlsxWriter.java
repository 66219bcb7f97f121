package vitae.tools.export;

import static vitae.tools.export.WorkbookLayout.FIRST_ROW;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.dhatim.fastexcel.BorderSide;
import org.dhatim.fastexcel.ConditionalFormattingExpressionRule;
import org.dhatim.fastexcel.Range;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.SheetStyle;
import vitae.tools.export.SheetModel.Column;

/** Writes a laid-out book. Formulas have no stored results, so they are worked out on opening. */
final class XlsxWriter {
  // A colour is its opacity, red, green and blue.
  private static final String YELLOW = "FFFFF2CC";
  private static final String ORANGE = "FFFFC000";
  private static final String RED = "FFFF9999";
  private static final String GREY = "FFBFBFBF";
  private static final String DARK_GREY = "FF595959";
  private static final String PALE_BLUE = "FFDDE5F2";
  private static final String PALE_GREY = "FFF2F2F2";

  private static final int LONGEST_TEXT = 32_767;

  // In points.
  private static final int FONT_SIZE = 11;
  private static final int NOTE_SIZE = 8;
  private static final double LINE_SPACING = 1.37;

  /** The rows of a table or a basis that are legible on an upright page, and on one on its side. */
  private static final int PORTRAIT_ROWS = 76;

  private static final int LANDSCAPE_ROWS = 52;

  /** The width that the longest status takes, and that of a column with nothing in it. */
  private static final int STATUS_WIDTH = 85;

  private static final int EMPTY_WIDTH = 8;

  /** As many rows of Working as fill a page. */
  private static final int PRINTED_WORKING_ROWS = 40;

  /** What differs between the cells of a column. */
  private record Style(@Nullable String format, @Nullable String fill, boolean wraps) {
    boolean is(@Nullable String otherFormat, @Nullable String otherFill, boolean otherWraps) {
      return Objects.equals(format, otherFormat)
          && Objects.equals(fill, otherFill)
          && wraps == otherWraps;
    }
  }

  private final WorkbookLayout layout;
  private final SheetModel sheet;
  private final Worksheet worksheet;

  /** Of the rows with wrapped text, which not every spreadsheet would heighten by itself. */
  private final Map<Integer, Double> heights = new HashMap<>();

  private XlsxWriter(WorkbookLayout layout, SheetModel sheet, Worksheet worksheet) {
    this.layout = layout;
    this.sheet = sheet;
    this.worksheet = worksheet;
  }

  /** {@code product} heads each printed page. */
  static byte[] write(WorkbookLayout layout, String product) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "Vitae", null)) {
      workbook.setCompressionLevel(1);
      for (SheetModel sheet : layout.sheets()) {
        try (Worksheet worksheet = workbook.newWorksheet(layout.title(sheet))) {
          new XlsxWriter(layout, sheet, worksheet).fill(product);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void fill(String product) {
    int printed = 0;
    int width = 0;
    for (Column column : sheet.columns) {
      ColumnFormat format = new ColumnFormat(column);
      head(column, format);
      body(column, format);
      if (column.partOf == null) {
        printed++;
        width += format.width;
      }
    }
    for (; width < STATUS_WIDTH && printed >= sheet.columns.size(); width += EMPTY_WIDTH) {
      worksheet.width(printed++, EMPTY_WIDTH);
    }
    worksheet.formula(0, 0, layout.formulas.of(layout.status, sheet));
    worksheet.style(0, 0).bold().fontSize(FONT_SIZE).set();
    worksheet.freezePane(sheet.kind.hasSteps() ? 1 : 0, FIRST_ROW);
    shade(0, 0, Math.max(printed, 6), RED, "NOT(" + statusIs(InputChecks.CURRENT) + ")");
    shadeRows();
    heights.forEach(worksheet::rowHeight);
    setUpPages(product, printed, width);
  }

  /** The parts of formulas are for following on screen, so only the start of them is printed. */
  private void setUpPages(String product, int columns, int width) {
    int bottom = layout.lastRow(sheet);
    SheetStyle.labelPages(worksheet, product);
    if (sheet.equals(layout.status.column.sheet()) && bottom >= FIRST_ROW + PRINTED_WORKING_ROWS) {
      text(1, 0, "Only the first " + PRINTED_WORKING_ROWS + " rows are printed.");
      note(worksheet.style(1, 0)).set();
      bottom = FIRST_ROW + PRINTED_WORKING_ROWS - 1;
    }
    worksheet.repeatRows(FIRST_ROW - 1);
    int across = SheetStyle.fitPages(worksheet, width);
    if (across > 1) {
      worksheet.repeatCols(0);
    }
    if (sheet.kind.isWhole()) {
      int rows = SheetStyle.isUpright(width) ? PORTRAIT_ROWS : LANDSCAPE_ROWS;
      worksheet.fitToHeight((short) (1 + bottom / rows));
    }
    // The status would be cut off in a first column that is repeated on other pages.
    worksheet.range(across > 1 ? 1 : 0, 0, bottom, columns - 1).setName("_xlnm.Print_Area");
  }

  private void shadeRows() {
    int bottom = layout.lastRow(sheet);
    int width = sheet.columns.size();
    String row = String.valueOf(FIRST_ROW + 1);
    if (sheet.inUse != null && sheet.inUse.position >= 0) {
      String flag = "$" + sheet.inUse.letters + row;
      shade(FIRST_ROW, bottom, width, GREY, "NOT(" + flag + ")");
    }
    if (sheet.kind != SheetModel.Kind.ABOUT && sheet.kind != SheetModel.Kind.TABLE) {
      String stale = "A" + row + "=\"" + LimitsSheet.STALE + "\"";
      shade(
          FIRST_ROW, bottom, width, RED, "OR(" + statusIs(InputChecks.REFUSED) + "," + stale + ")");
    }
  }

  private static String statusIs(String word) {
    return "LEFT($A$1," + word.length() + ")=\"" + word + "\"";
  }

  private void shade(int top, int bottom, int width, String colour, String condition) {
    worksheet
        .range(top, 0, bottom, width - 1)
        .style()
        .fillColor(colour)
        .set(new ConditionalFormattingExpressionRule(condition, true));
  }

  private void head(Column column, ColumnFormat format) {
    int at = column.position;
    if (!column.note.isEmpty()) {
      text(1, at, column.note);
      makeRoom(1, format.lines(column.note, (double) NOTE_SIZE / FONT_SIZE), NOTE_SIZE);
      note(aligned(worksheet.style(1, at), at, format))
          .wrapText(true)
          .borderStyle(BorderSide.LEFT, "thin")
          .borderColor(BorderSide.LEFT, GREY)
          .set();
    }
    text(2, at, column.heading);
    makeRoom(2, format.lines(column.heading, 1), FONT_SIZE);
    aligned(worksheet.style(2, at), at, format)
        .bold()
        .fontSize(FONT_SIZE)
        .wrapText(true)
        .fillColor(column.partOf == null ? PALE_BLUE : PALE_GREY)
        .borderStyle(BorderSide.BOTTOM, "thin")
        .set();
    worksheet.width(at, format.width);
  }

  private void makeRoom(int row, int lines, int fontSize) {
    if (lines > 1) {
      double height = Math.min(Worksheet.MAX_ROW_HEIGHT, lines * fontSize * LINE_SPACING);
      heights.merge(row, height, Math::max);
    }
  }

  private static StyleSetter note(StyleSetter style) {
    return style.italic().fontSize(NOTE_SIZE).fontColor(DARK_GREY);
  }

  /** Text is indented, which sets it off from a number on its left. */
  private static StyleSetter aligned(StyleSetter style, int column, ColumnFormat format) {
    return format.isText
        ? style.horizontalAlignment("left").indent(column > 0 ? 1 : 0)
        : style.horizontalAlignment("right");
  }

  /** Styles each run of like cells at once, which is far quicker than one at a time. */
  private void body(Column column, ColumnFormat format) {
    int at = column.position;
    Style run = null;
    int top = 0;
    int bottom = 0;
    for (Cell cell : column.cells()) {
      int row = layout.row(cell);
      put(cell, row, at);
      String fill = cell.look == Cell.Look.INPUT ? YELLOW : showsMark(cell) ? ORANGE : null;
      String text = cell.text();
      int lines = text == null ? 1 : format.lines(text, 1);
      makeRoom(row, lines, FONT_SIZE);
      String numberFormat = format.numberFormat(cell);
      if (row != bottom + 1 || run == null || !run.is(numberFormat, fill, lines > 1)) {
        apply(run, worksheet.range(top, at, bottom, at), format);
        run = new Style(numberFormat, fill, lines > 1);
        top = row;
      }
      bottom = row;
    }
    apply(run, worksheet.range(top, at, bottom, at), format);
    String name = layout.name(column);
    if (name != null) {
      name(worksheet.range(layout.row(column.cells().get(0)), at, bottom, at), name);
    }
  }

  private static void apply(@Nullable Style style, Range cells, ColumnFormat format) {
    if (style != null) {
      aligned(cells.style(), cells.getLeft(), format)
          .verticalAlignment("top")
          .format(style.format)
          .fillColor(style.fill)
          .wrapText(style.wraps)
          .set();
    }
  }

  private void put(Cell cell, int row, int column) {
    CellFormula content = cell.written;
    if (!content.isLiteral()) {
      // fastexcel escapes text, but writes a formula into the XML as it is.
      worksheet.formula(row, column, layout.formulas.of(content, sheet));
    } else if (content.value() instanceof String text) {
      text(row, column, text);
    } else if (content.isTruthValue()) {
      worksheet.value(row, column, content.isTrue());
    } else {
      worksheet.value(row, column, content.number());
    }
    String name = layout.name(cell);
    if (name != null) {
      name(worksheet.range(row, column, row, column), name);
    }
    if (cell.look == Cell.Look.INPUT && cell.type instanceof Type.Choice choice) {
      String list = '"' + String.join(",", choice.values()) + '"';
      if (list.length() <= 255) {
        worksheet.range(row, column, row, column).validateWithListByFormula(list);
      }
    }
  }

  private static void name(Range range, String name) {
    range.setName(name);
    range.setFolderScope(true);
  }

  /** Whether it is a marked value, or only passes one on. */
  private static boolean showsMark(CellFormula expr) {
    if (expr instanceof Cell cell) {
      return cell.look == Cell.Look.MARKED
          || (cell.look == Cell.Look.PLAIN && showsMark(cell.content()));
    }
    return expr.template().equals(CellFormulas.IF)
        && expr.operand(2).equals(CellFormulas.MISSING)
        && showsMark(expr.operand(1));
  }

  private void text(int row, int column, String text) {
    worksheet.value(
        row,
        column,
        text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT - 1) + "…");
  }
}
