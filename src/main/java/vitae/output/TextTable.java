package vitae.output;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.eval.Operations;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;
import vitae.source.Printable;

/** Results for reading: aligned, money to the cent, rates as percentages. */
public final class TextTable {
  private static final MathContext SHOWN = new MathContext(15);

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
          .map(x -> x instanceof Double amount ? money(amount) : "")
          .toList();
    }
    boolean rate = type.unit() == Type.Unit.RATE;
    List<BigDecimal> values =
        column.cells().stream()
            .map(
                x ->
                    new BigDecimal(x instanceof Double number ? number : 0, SHOWN)
                        .scaleByPowerOfTen(rate ? 2 : 0)
                        .stripTrailingZeros())
            .toList();
    int exact = values.stream().mapToInt(BigDecimal::scale).reduce(0, Math::max);
    int magnitude =
        values.stream()
            .filter(x -> x.signum() != 0)
            .mapToInt(x -> x.precision() - x.scale())
            .max()
            .orElse(1);
    int decimals =
        rate
            ? Math.max(2, Math.min(exact, Math.max(4, Math.min(10, 3 - magnitude))))
            : Math.min(
                exact,
                Math.max(
                    2, Math.min(12, magnitude > 0 ? 7 - magnitude : Math.max(6, 4 - magnitude))));
    boolean grouped = magnitude > 4;
    return IntStream.range(0, values.size())
        .mapToObj(
            k ->
                column.cells().get(k) instanceof Double
                    ? digits(values.get(k).setScale(decimals, RoundingMode.HALF_UP), grouped)
                        + (rate ? "%" : "")
                    : "")
        .toList();
  }

  /** A book has millions of amounts, so those whose cents fit a long are written from that. */
  private static String money(double amount) {
    if (Math.abs(amount) >= 1e12) {
      return digits(new BigDecimal(amount, SHOWN).setScale(2, RoundingMode.HALF_UP), true);
    }
    long cents = Math.round(Operations.round(amount, 2, 0) * 100);
    char[] text = new char[Numbers.WIDEST];
    int at = text.length;
    long left = Math.abs(cents);
    for (int place = 0; left > 0 || place < 3; place++, left /= 10) {
      if (place % 3 == 2) {
        text[--at] = place == 2 ? '.' : ',';
      }
      text[--at] = (char) ('0' + left % 10);
    }
    if (cents < 0) {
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
