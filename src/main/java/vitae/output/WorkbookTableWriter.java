package vitae.output;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.List;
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
  private final Workbook workbook;
  private final SheetNames names = new SheetNames();
  private @Nullable Worksheet sheet;
  private String name = "";
  private List<Column> header = List.of();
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
    endSheet();
    sheet = workbook.newWorksheet(names.title(title));
    sheet.freezePane(0, 1);
    for (int k = 0; k < columns.size(); k++) {
      sheet.inlineString(0, k, columns.get(k).name());
      sheet.style(0, k).bold().set();
      sheet.width(k, Math.min(60, Math.max(14, columns.get(k).name().length() + 2)));
    }
    row = 1;
  }

  @Override
  public Runnable prepare(List<Column> rows) {
    return () -> {
      for (int at = 0; at < rows.get(0).cells().size(); at++, row++) {
        if (row == Worksheet.MAX_ROWS) {
          continuations++;
          startSheet(name + "_" + continuations, header);
        }
        for (int k = 0; k < rows.size(); k++) {
          put(requireNonNull(sheet), row, k, rows.get(k).type(), rows.get(k).cells().get(at));
        }
      }
      try {
        requireNonNull(sheet).flush();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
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
      into.style(row, column).format("yyyy-mm-dd").set();
    } else if (!value.equals("")) {
      into.inlineString(row, column, Values.text(type, value));
    }
  }

  private void endSheet() {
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
    endSheet();
    try {
      workbook.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
