package vitae.data;

import java.math.BigDecimal;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.data.ReadOptions.Mark;
import vitae.source.WarningKind;

/** Reads the numbers of one column. It infers the decimal mark, and rejects a row that differs. */
public final class NumberColumn {
  private final SheetReader sheet;
  private final int column;
  private @Nullable Mark mark;
  private String evidence;
  private String currency = "";

  NumberColumn(SheetReader sheet, int column) {
    this.sheet = sheet;
    this.column = column;
    this.mark = sheet.options().decimal();
    this.evidence = "as the option says";
  }

  /** The number in a cell that is not empty. */
  double value(Row row) {
    double plain = Double.NaN;
    if (row.cells() instanceof TextCells cells && column < cells.size()) {
      plain = plain(cells);
    } else if (column < row.cells().size()) {
      char[] text = row.cells().get(column).toCharArray();
      plain = PlainDecimal.parse(text, 0, text.length, row.exact().get(column) ? '.' : knownMark());
    }
    return Double.isNaN(plain) ? written(row).doubleValue() : plain;
  }

  /** The number in a cell that is a {@link PlainDecimal} with the column's mark; else NaN. */
  double plain(TextCells cells) {
    return cells.number(column, knownMark());
  }

  private char knownMark() {
    return mark == Mark.POINT ? '.' : mark == Mark.COMMA ? ',' : PlainDecimal.NO_MARK;
  }

  /** The value in a cell that is not empty, divided by the scale that the file is read with. */
  double perUnit(Row row) {
    int zeros = sheet.options().zeros();
    if (zeros == 0) {
      return value(row);
    }
    if (row.cell(column).contains("%") || row.cell(column).contains("‰")) {
      throw sheet.fileError(
          row,
          column,
          "has a sign of its own, and would be divided twice",
          "leave out `per 1" + "0".repeat(zeros) + "`, or the sign");
    }
    return written(row).scaleByPowerOfTen(-zeros).doubleValue();
  }

  /** The number in a cell that is not empty, with exactly the digits that were written. */
  public BigDecimal written(Row row) {
    String text = row.cell(column);
    FormattedNumber number = row.exact().get(column) || mark == Mark.POINT ? simple(text) : null;
    if (number == null) {
      number = FormattedNumber.of(text);
      if (number == null) {
        throw sheet.fault(row, column, "a number", "write it as 1234.5 or 1234,5");
      }
      learn(row, number);
    }
    BigDecimal value = number.value(mark == null || row.exact().get(column) ? Mark.POINT : mark);
    if (Math.abs(value.scale()) >= 400
        || (value.precision() - value.scale() > 300 && !Double.isFinite(value.doubleValue()))) {
      throw sheet.fault(row, column, "a number of a usable size", "check its exponent");
    }
    return value;
  }

  /** Digits with at most a point and a short exponent; null for any other text. */
  private static @Nullable FormattedNumber simple(String text) {
    int k = text.startsWith("-") ? 1 : 0;
    int end = FormattedNumber.digitsEnd(text, k);
    if (end > k && text.startsWith(".", end)) {
      end = FormattedNumber.digitsEnd(text, end + 1);
    }
    boolean plain =
        end > k
            && text.length() < 40
            && (end == text.length() || text.substring(end).matches("[eE][-+]?\\d{1,3}"));
    return plain ? new FormattedNumber(text, 0, "", null, false) : null;
  }

  private void learn(Row row, FormattedNumber number) {
    if (!number.currency().isEmpty() && !number.currency().equals(currency)) {
      if (!currency.isEmpty()) {
        throw sheet.fileError(
            row,
            column,
            "is in another currency than an earlier row's " + currency,
            "give a column one currency");
      }
      currency = number.currency();
    }
    if (mark == null && number.mark() != null) {
      prove(number.mark(), row.line());
    } else if (mark == null && number.ambiguous()) {
      infer(row, number);
    } else if (mark != null && number.mark() != null && number.mark() != mark) {
      throw sheet.fileError(
          row,
          column,
          "needs a decimal %s, but the column is read with a decimal %s, %s"
              .formatted(ReadOptions.keyword(number.mark()), ReadOptions.keyword(mark), evidence),
          "write the column one way; " + options() + " says which");
    }
  }

  private void prove(Mark proved, long line) {
    mark = proved;
    evidence = "as row " + line + " shows";
  }

  /** Infers what {@code 1,234} means from this column, or failing that from the other columns. */
  private void infer(Row row, FormattedNumber number) {

    // In a comma-separated file, a point is the decimal mark unless the file shows otherwise.
    boolean usual = number.body().contains(".") && sheet.separator() == ',';
    DecimalMarks marks = sheet.marks();
    if (marks.of(column) == null && !usual && marks.among(k -> true).size() != 1) {
      marks.survey(column);
    }
    DecimalMarks.Proof own = marks.of(column);
    if (own != null) {
      prove(own.mark(), own.line());
      return;
    }
    Set<Mark> others = marks.among(k -> !usual || sheet.isNumeric(k));
    evidence =
        others.size() == 1
            ? "as the other columns are"
            : "as row " + row.line() + " was taken to be";
    if (others.size() == 1) {
      mark = others.iterator().next();
      return;
    }
    DataException fileError =
        sheet.fileError(
            row,
            column,
            "could hold a decimal mark or a thousands separator, and no other cell settles it",
            "say what the decimal mark is, with " + options());
    if (!usual && !(number.body().contains(".") && sheet.separator() == '\t')) {
      throw fileError;
    }
    if (!usual || marks.among(k -> true).equals(Set.of(Mark.COMMA))) {
      sheet.warn(
          WarningKind.DECIMAL_MARK,
          fileError.getMessage() + ", so it is read as a decimal",
          fileError.remedy());
    }
    mark = Mark.POINT;
  }

  private String options() {
    return sheet.options().either("decimal", Mark.POINT, Mark.COMMA);
  }
}
