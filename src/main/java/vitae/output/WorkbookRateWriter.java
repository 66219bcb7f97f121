package vitae.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.dhatim.fastexcel.BorderSide;
import org.dhatim.fastexcel.BorderStyle;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import vitae.data.SheetNames;
import vitae.model.Type;

/**
 * A rate book as a workbook that is ready to read and print: a sheet for each table, and a last one
 * that says what they were made from. A table that is too long for a sheet carries on in another.
 */
final class WorkbookRateWriter implements RateTableWriter {
  // A colour is its opacity, red, green and blue.
  private static final String HEADER_FILL = "FF1F3864";
  private static final String KEY_FILL = "FFEEF2F8";
  private static final String RULE = "FFD0D7E2";

  private static final int LABEL_WIDTH = 32;
  private static final int FONT_SIZE = 11;
  private static final int FACT_WIDTH = 72;

  private final Workbook workbook;
  private final String product;
  private final SheetNames names = new SheetNames();
  private @Nullable Worksheet sheet;
  private int row;

  WorkbookRateWriter(OutputStream out, String product) {
    this.product = product;
    workbook = new Workbook(out, "Vitae", "1.0");
    workbook.setCompressionLevel(1);
    workbook.properties().setTitle(product);
  }

  @Override
  public void start(RateTable table) {
    newSheet(table.name());
  }

  private Worksheet newSheet(String name) {
    WorkbookTableWriter.end(sheet);
    Worksheet next = workbook.newWorksheet(names.title(name));
    next.hideGridLines();
    SheetStyle.labelPages(next, product);
    sheet = next;
    row = 0;
    return next;
  }

  @Override
  public void write(RateTable table, List<List<Object>> rows) {
    if (row + rows.size() > Worksheet.MAX_ROWS) {
      start(table);
    }
    Worksheet into = requireNonNull(sheet);
    List<List<String>> texts = table.texts(rows);
    if (row == 0) {
      writeHeader(into, table, texts);
    }
    for (int k = 0; k < table.columns().size() && !rows.isEmpty(); k++) {
      Type type = table.columns().get(k).type();
      StyleSetter style = into.range(row, k, row + rows.size() - 1, k).style();
      for (int at = 0; at < rows.size(); at++) {
        WorkbookTableWriter.put(into, row + at, k, type, rows.get(at).get(k));
      }
      if (type instanceof Type.Quantity) {
        style.format(numberFormat(texts.get(k)));
      } else if (type == Type.Simple.DATE) {
        style.format(SheetStyle.DATE);
      } else if (type == Type.Simple.BOOLEAN) {
        style.format(SheetStyle.BOOLEAN);
      }
      if (k < table.keys()) {
        style.bold().fontSize(FONT_SIZE).fillColor(KEY_FILL);
      }
      style
          .horizontalAlignment(alignment(type))
          .borderStyle(BorderSide.BOTTOM, BorderStyle.THIN)
          .borderColor(BorderSide.BOTTOM, RULE)
          .set();
    }
    row += rows.size();
    try {
      into.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String alignment(Type type) {
    return type instanceof Type.Quantity ? "right" : "center";
  }

  /** The format under which a spreadsheet shows numbers as these texts do. */
  private static String numberFormat(List<String> texts) {
    String longest = "";
    for (String text : texts) {
      if (text.length() > longest.length() && !text.equals(RateColumn.FAILED)) {
        longest = text;
      }
    }
    int point = longest.indexOf('.');
    String decimals = point < 0 ? "" : longest.substring(point).replaceAll("\\d", "0");
    boolean wholePercent = point < 0 && longest.endsWith("%");
    return (longest.contains(",") ? "#,##0" : "0") + (wholePercent ? "%" : decimals);
  }

  /** Also sets the widths and the page, by the first rows. */
  private void writeHeader(Worksheet into, RateTable table, List<List<String>> texts) {
    int widestValue = 0;
    for (int k = table.keys(); k < texts.size() && table.oneOutput(); k++) {
      widestValue = Math.max(widestValue, TextTable.width(texts.get(k)));
    }
    // Later pieces may hold longer numbers, which a narrow column would hide.
    int margin = texts.size() * texts.get(0).size() >= TabularRateWriter.PIECE ? 8 : 4;
    int total = 0;
    for (int k = 0; k < table.columns().size(); k++) {
      RateColumn column = table.columns().get(k);
      int cells = Math.max(k < table.keys() ? 4 : widestValue, TextTable.width(texts.get(k)));
      int width = Math.min(60, Math.max(column.name().length() + 3, cells + margin));
      total += width;
      into.width(k, width);
      into.inlineString(0, k, column.name());
      into.style(0, k)
          .bold()
          .fontSize(FONT_SIZE)
          .fontColor("FFFFFFFF")
          .fillColor(HEADER_FILL)
          .horizontalAlignment(alignment(column.type()))
          .set();
    }
    into.freezePane(table.keys(), 1);
    into.repeatRows(0);
    if (table.keys() > 0) {
      into.repeatCols(0, table.keys() - 1);
    }
    SheetStyle.fitPages(into, total);
    row = 1;
  }

  @Override
  public void finish(List<RateBookWriter.Fact> facts) {
    Worksheet about = newSheet("About");
    about.width(0, LABEL_WIDTH);
    about.width(1, FACT_WIDTH);
    SheetStyle.fitPages(about, LABEL_WIDTH + FACT_WIDTH);
    for (RateBookWriter.Fact fact : facts) {
      boolean heading = fact.text().isEmpty();
      row += heading && row > 0 ? 1 : 0;
      WorkbookTableWriter.put(about, row, 0, Type.Simple.TEXT, fact.label());
      WorkbookTableWriter.put(about, row, 1, Type.Simple.TEXT, fact.text());
      StyleSetter style = about.range(row, 0, row, 1).style();
      if (heading) {
        style.bold().fontSize(FONT_SIZE).fontColor("FFFFFFFF").fillColor(HEADER_FILL);
      }
      style.wrapText(true).verticalAlignment("top").set();
      row++;
    }
    WorkbookTableWriter.end(sheet);
    try {
      workbook.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
