package vitae.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import vitae.eval.Operations;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;
import vitae.source.Printable;

/** Results for reading: aligned, money to the cent, rates as percentages. */
public final class TextTable {
  private static final MathContext SHOWN = new MathContext(15);
  private static final double[] POWERS = DoubleStream.iterate(1, x -> x * 10).limit(13).toArray();

  private TextTable() {}

  static String render(Results results) {
    List<Column> singles =
        Stream.concat(results.inputs().stream(), results.values().stream()).toList();
    int names = width(singles.stream().map(Column::name).toList());
    int figures = width(singles.stream().map(column -> cells(column).get(0)).toList());
    StringBuilder out = new StringBuilder(results.product()).append('\n');
    for (List<Column> block : List.of(results.inputs(), results.values())) {
      out.append(block.isEmpty() ? "" : "\n");
      block.forEach(
          c ->
              out.append("  ")
                  .append(c.name())
                  .append(pad(cells(c).get(0), names - c.name().length() + 2 + figures))
                  .append('\n'));
    }
    results.tables().forEach(table -> out.append('\n').append(table(table)));
    return out.toString();
  }

  public static String table(List<Column> columns) {
    StringBuilder out = new StringBuilder();
    new TextTableWriter(out::append).table("", columns);
    return out.toString();
  }

  static int width(List<String> texts) {
    return texts.stream().mapToInt(String::length).max().orElse(0);
  }

  private static String pad(String text, int width) {
    return " ".repeat(width - text.length()) + text;
  }

  /** A column shares its decimals: as few as are exact, up to about seven significant digits. */
  public static List<String> cells(Column column) {
    if (!(column.type() instanceof Type.Quantity type)) {
      return column.texts().stream().map(Printable::line).toList();
    }
    if (type.power() > 0) {
      return column.cells().stream()
          .map(x -> x instanceof Double amount ? fixed(amount, 0, 2, true) : "")
          .toList();
    }
    boolean rate = type.unit() == Type.Unit.RATE;
    int shift = rate ? 2 : 0;
    Object[] cells = column.cells().toArray();
    double largest = 0;
    for (Object cell : cells) {
      largest = cell instanceof Double x ? Math.max(largest, Math.abs(x)) : largest;
    }
    BigDecimal widest = shown(largest, shift);
    int magnitude = largest == 0 ? 1 : widest.precision() - widest.scale();
    int most =
        rate
            ? Math.max(4, Math.min(10, 3 - magnitude))
            : Math.max(2, Math.min(12, magnitude > 0 ? 7 - magnitude : Math.max(6, 4 - magnitude)));
    int decimals = rate ? 2 : 0;
    for (int k = 0; k < cells.length && decimals < most; k++) {
      if (cells[k] instanceof Double x && x != x.longValue()) {
        decimals = Math.min(most, Math.max(decimals, shown(x, shift).scale()));
      }
    }
    List<String> texts = new ArrayList<>(cells.length);
    for (Object cell : cells) {
      String text = cell instanceof Double x ? fixed(x, shift, decimals, magnitude > 4) : "";
      texts.add(rate && !text.isEmpty() ? text + "%" : text);
    }
    return texts;
  }

  /** The first 15 digits of a number, with its point moved {@code shift} places to the right. */
  private static BigDecimal shown(double x, int shift) {
    return new BigDecimal(x, SHOWN).scaleByPowerOfTen(shift).stripTrailingZeros();
  }

  /** A book has millions of figures, so those of up to 14 digits are written from a long. */
  private static String fixed(double x, int shift, int decimals, boolean grouped) {
    double scale = POWERS[shift + decimals];
    if (!(Math.abs(x) * scale < 1e14)) {
      return digits(shown(x, shift).setScale(decimals, RoundingMode.HALF_UP), grouped);
    }
    long units = Math.round(Operations.round(x, shift + decimals, 0) * scale);
    char[] text = new char[Numbers.WIDEST];
    int at = text.length;
    long left = Math.abs(units);
    for (int place = -decimals; left > 0 || place <= 0; place++, left /= 10) {
      if (place == 0 ? decimals > 0 : grouped && place > 0 && place % 3 == 0) {
        text[--at] = place == 0 ? '.' : ',';
      }
      text[--at] = (char) ('0' + left % 10);
    }
    if (units < 0) {
      text[--at] = '-';
    }
    return new String(text, at, text.length - at);
  }

  static String digits(BigDecimal value, boolean grouped) {
    StringBuilder text = new StringBuilder(value.toPlainString());
    int units = value.scale() == 0 ? text.length() : text.length() - value.scale() - 1;
    for (int at = units - 3; grouped && at > (value.signum() < 0 ? 1 : 0); at -= 3) {
      text.insert(at, ',');
    }
    return text.toString();
  }
}
