package vitae.book;

import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import vitae.check.warnings.RateScale;
import vitae.data.Row;
import vitae.source.Warning;
import vitae.source.WarningKind;

/** Reads a column of rates, and counts the cells that look like a percentage without its sign. */
final class RateColumnReader implements ToDoubleFunction<Row> {
  private final ToDoubleFunction<Row> reader;
  private final int column;
  private final RateScale scale;
  private long count;
  private long firstRow;
  private double firstValue;

  RateColumnReader(ToDoubleFunction<Row> reader, int column, RateScale scale) {
    this.reader = reader;
    this.column = column;
    this.scale = scale;
  }

  @Override
  public double applyAsDouble(Row row) {
    double x = reader.applyAsDouble(row);
    // The text of the cell is made only if it can matter.
    if (scale.doubts(x, true)
        && scale.doubts(x, RateScale.isBare(row.cell(column)))
        && count++ == 0) {
      firstRow = row.line();
      firstValue = x;
    }
    return x;
  }

  /** One warning for the column, if any cell was in doubt; {@code rows} says what the rows are. */
  void report(String file, String rows, Consumer<Warning> warnings) {
    if (count > 0) {
      String others = String.format(Locale.ROOT, "; %,d %s have such a value", count, rows);
      String message = file + ", row " + firstRow + ": " + scale.message(firstValue);
      warnings.accept(
          new Warning(
              WarningKind.MISSING_PERCENT,
              message + (count > 1 ? others : ""),
              scale.help(firstValue),
              scale.declaration()));
    }
  }
}
