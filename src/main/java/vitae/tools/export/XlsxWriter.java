package vitae.tools.export;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.dhatim.fastexcel.BorderSide;
import org.dhatim.fastexcel.ConditionalFormattingExpressionRule;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.XmlEscapeHelper;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;

/** Writes a laid-out book. Formulas have no stored results, so they are worked out on opening. */
final class XlsxWriter {
  // A colour is its opacity, red, green and blue.
  private static final String YELLOW = "FFFFF2CC";
  private static final String ORANGE = "FFFFC000";
  private static final String RED = "FFFF9999";
  private static final String GREY = "FFBFBFBF";
  private static final String DARK_GREY = "FF7F7F7F";
  private static final int LONGEST_TEXT = 32_767;

  private final WorkbookLayout layout;
  private final SheetModel sheet;
  private final Worksheet worksheet;

  private XlsxWriter(WorkbookLayout layout, SheetModel sheet, Worksheet worksheet) {
    this.layout = layout;
    this.sheet = sheet;
    this.worksheet = worksheet;
  }

  static byte[] write(WorkbookLayout layout) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook workbook = new Workbook(bytes, "Vitae", null)) {
      for (SheetModel sheet : layout.sheets()) {
        new XlsxWriter(layout, sheet, workbook.newWorksheet(layout.title(sheet))).fill();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void fill() {
    List<Cell> cells = layout.cells(sheet);
    int width = 0;
    for (SheetModel.Column column : sheet.columns) {
      if (layout.column(column) >= 0) {
        head(column);
        width++;
      }
    }
    cells.forEach(this::put);
    worksheet.formula(0, 0, layout.formula(layout.status, sheet));
    worksheet.style(0, 0).bold().set();
    worksheet.freezePane(sheet.kind == SheetModel.Kind.TIMELINE ? 1 : 0, WorkbookLayout.FIRST_ROW);
    shade(0, 0, Math.max(width, 6), RED, "NOT(" + statusIs(InputChecks.CURRENT) + ")");
    int bottom = cells.stream().mapToInt(layout::row).max().orElse(WorkbookLayout.FIRST_ROW);
    String row = String.valueOf(WorkbookLayout.FIRST_ROW + 1);
    if (sheet.inUse != null && layout.column(sheet.inUse) >= 0) {
      String flag = "$" + WorkbookLayout.letters(layout.column(sheet.inUse)) + row;
      shade(WorkbookLayout.FIRST_ROW, bottom, width, GREY, "NOT(" + flag + ")");
    }
    if (sheet.kind != SheetModel.Kind.ABOUT && sheet.kind != SheetModel.Kind.TABLE) {
      String stale = "A" + row + "=\"" + LimitsSheet.STALE + "\"";
      shade(
          WorkbookLayout.FIRST_ROW,
          bottom,
          width,
          RED,
          "OR(" + statusIs(InputChecks.REFUSED) + "," + stale + ")");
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

  private void head(SheetModel.Column column) {
    int at = layout.column(column);
    if (!column.note.isEmpty()) {
      text(1, at, column.note);
      worksheet.style(1, at).italic().fontColor(DARK_GREY).set();
    }
    text(2, at, column.heading);
    worksheet.style(2, at).bold().borderStyle(BorderSide.BOTTOM, "thin").set();
    int longest =
        column.cells.values().stream()
            .filter(cell -> cell.value() instanceof String)
            .mapToInt(cell -> cell.value().toString().length())
            .reduce(column.heading.length(), Math::max);
    worksheet.width(at, Math.max(14, Math.min(70, longest + 2)));
  }

  private void put(Cell cell) {
    int row = layout.row(cell);
    int column = layout.column(cell.column);
    CellFormula content = cell.content();
    if (!content.isLiteral()) {
      // fastexcel escapes text, but writes a formula into the XML as it is.
      worksheet.formula(row, column, XmlEscapeHelper.escape(layout.formula(content, sheet)));
    } else if (content.value() instanceof String text) {
      text(row, column, text);
    } else if (content.equals(CellFormulas.TRUE) || content.equals(CellFormulas.FALSE)) {
      worksheet.value(row, column, content.isTrue());
    } else {
      worksheet.value(row, column, content.number());
    }
    style(cell, row, column);
    org.dhatim.fastexcel.Range range = worksheet.range(row, column, row, column);
    String name = layout.name(cell);
    if (name != null) {
      range.setName(name);
      range.setFolderScope(true);
    }
    if (cell.look == Cell.Look.INPUT && cell.type instanceof Type.Choice choice) {
      String list = '"' + String.join(",", choice.values()) + '"';
      if (list.length() <= 255) {
        range.validateWithListByFormula(list);
      }
    }
  }

  private void style(Cell cell, int row, int column) {
    String format = format(cell);
    String fill = cell.look == Cell.Look.INPUT ? YELLOW : showsMark(cell) ? ORANGE : null;
    if (format != null || fill != null) {
      worksheet.style(row, column).format(format).fillColor(fill).set();
    }
  }

  /** An input's format also decides how what is typed there is read: 5 in a percentage is 5%. */
  private @Nullable String format(Cell cell) {
    boolean input = cell.look == Cell.Look.INPUT;
    if (cell.type == Type.Simple.DATE) {
      return "yyyy-mm-dd";
    } else if (cell.type.is(Type.Unit.RATE) && cell.column.sheet().equals(layout.inputs)) {
      return "0.00######%";
    } else if (cell.type == Type.Simple.TEXT && input && cell.content().isLiteral()) {
      return "@";
    }
    return cell.type.is(Type.Unit.MONEY) && !input ? "#,##0.00####" : null;
  }

  /** Whether it is a marked value, or only passes one on. */
  private static boolean showsMark(CellFormula expr) {
    if (expr instanceof Cell cell) {
      return cell.look == Cell.Look.MARKED
          || (cell.look == Cell.Look.PLAIN && showsMark(cell.content()));
    }
    return expr.template().equals(CellFormulas.IF)
        && expr.operands().get(2).equals(CellFormulas.MISSING)
        && showsMark(expr.operands().get(1));
  }

  private void text(int row, int column, String text) {
    worksheet.value(
        row,
        column,
        text.length() <= LONGEST_TEXT ? text : text.substring(0, LONGEST_TEXT - 1) + "…");
  }
}
