package vitae.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
import org.dhatim.fastexcel.BorderSide;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import vitae.compile.JavaValues;
import vitae.data.SheetNames;
import vitae.eval.Values;
import vitae.model.Type;
import vitae.output.Results.Column;

/** Tables as the sheets of a workbook. One that is too long for a sheet carries on in another. */
final class WorkbookTableWriter implements TableWriter {
  private static final int WIDEST = 100;
  private static final String GENERAL = "General";

  private final Workbook workbook;
  private final SheetNames names = new SheetNames();
  private @Nullable Worksheet sheet;
  private String name = "";
  private List<Column> header = List.of();
  private List<String> formats = List.of();
  private int row;
  private int continuations;

  WorkbookTableWriter(OutputStream out) {
    workbook = new Workbook(out, "Vitae", "1.0");
    workbook.setCompressionLevel(1);
  }

  @Override
  public void start(String title, List<Column> columns) {
    name = title;
    header = columns;
    continuations = 0;
    startSheet(title, columns);
  }

  private void startSheet(String title, List<Column> columns) {
    end(sheet);
    sheet = workbook.newWorksheet(names.title(title));
    sheet.freezePane(0, 1);
    sheet.repeatRows(0);
    SheetStyle.labelPages(sheet, "");
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      sheet.inlineString(0, k, column.name());
      aligned(sheet.style(0, k), k, column.type())
          .bold()
          .fontSize(11)
          .borderStyle(BorderSide.BOTTOM, "thin")
          .set();
    }
    row = 1;
    setWidths(sheet, columns);
  }

  /** Sets the widths and the page by the first rows, with room for longer numbers later. */
  private static void setWidths(Worksheet into, List<Column> rows) {
    int total = 0;
    for (int k = 0; k < rows.size(); k++) {
      Column column = rows.get(k);
      int contents = 12;
      if (column.type().is(Type.Unit.MONEY)) {
        int digits = (int) Math.log10(Math.max(1, largest(column))) + 3;
        contents = Math.max(contents, digits + digits / 3 + 4);
      } else if (isText(column.type())) {
        contents = Math.max(contents, TextTable.width(column.texts()));
      }
      int width = Math.min(WIDEST, Math.max(contents, column.name().length() * 11 / 10) + 3);
      into.width(k, width);
      total += width;
    }
    SheetStyle.fitPages(into, total);
  }

  private static double largest(Column column) {
    double largest = 0;
    for (Object cell : column.cells()) {
      largest = cell instanceof Double x ? Math.max(largest, Math.abs(x)) : largest;
    }
    return largest;
  }

  private static boolean isText(Type type) {
    return type == Type.Simple.TEXT || type instanceof Type.Choice || !type.isScalar();
  }

  /** A heading stands on the side where a spreadsheet puts the values below it. */
  private static StyleSetter aligned(StyleSetter style, int column, Type type) {
    return isText(type)
        ? style.horizontalAlignment("left").indent(column > 0 ? 1 : 0)
        : style.horizontalAlignment("right");
  }

  @Override
  public Runnable prepare(List<Column> rows) {
    return () -> {
      int count = rows.get(0).cells().size();
      for (int from = 0; from < count; ) {
        if (row == Worksheet.MAX_ROWS) {
          continuations++;
          startSheet(name + "_" + continuations, header);
        }
        int to = Math.min(count, from + Worksheet.MAX_ROWS - row);
        write(requireNonNull(sheet), rows, from, to);
        from = to;
      }
      try {
        requireNonNull(sheet).flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private void write(Worksheet into, List<Column> rows, int from, int to) {
    if (row == 1) {
      setWidths(into, rows);
      formats = rows.stream().map(WorkbookTableWriter::format).toList();
    }
    for (int at = from; at < to; at++) {
      for (int k = 0; k < rows.size(); k++) {
        put(into, row + at - from, k, rows.get(k).type(), rows.get(k).cells().get(at));
      }
    }
    for (int k = 0; k < rows.size(); k++) {
      Type type = rows.get(k).type();
      if (!formats.get(k).equals(GENERAL) || isText(type)) {
        aligned(into.range(row, k, row + to - from - 1, k).style(), k, type)
            .format(formats.get(k))
            .set();
      }
    }
    row += to - from;
  }

  private static String format(Column column) {
    if (column.type().is(Type.Unit.MONEY)) {
      return SheetStyle.money(largest(column));
    }
    return column.type() == Type.Simple.BOOLEAN ? SheetStyle.BOOLEAN : GENERAL;
  }

  /** Text goes in as text, so that a spreadsheet never takes it for a formula. */
  static void put(Worksheet into, int row, int column, Type type, Object value) {
    Object plain = JavaValues.out(type, value);
    if (plain instanceof Double x) {
      into.value(row, column, x);
    } else if (plain instanceof Boolean truth) {
      into.value(row, column, truth);
    } else if (plain instanceof LocalDate date && date.getYear() > 1900) {
      into.value(row, column, date);
      into.style(row, column).format(SheetStyle.DATE).set();
    } else if (!value.equals("")) {
      into.inlineString(row, column, Values.text(type, value));
    }
  }

  /** Writes out the rest of a sheet, if one has been started. */
  static void end(@Nullable Worksheet sheet) {
    try {
      if (sheet != null) {
        sheet.finish();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void finish() {
    end(sheet);
    try {
      workbook.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
