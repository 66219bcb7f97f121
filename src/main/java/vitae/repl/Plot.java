package vitae.repl;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;

/** Draws columns against the first of them, in characters and on one scale. */
final class Plot {
  private static final int HEIGHT = 13;
  private static final int WIDEST = 60;
  private static final String MARKS = "*o+x#@";

  /** The range of an axis, which has {@code cells} places. */
  private record Scale(double low, double high, int cells) {
    static Scale over(List<Column> columns, int cells) {
      DoubleSummaryStatistics all =
          columns.stream()
              .flatMap(c -> c.cells().stream())
              .mapToDouble(x -> (Double) x)
              .summaryStatistics();
      return new Scale(all.getMin(), all.getMax(), all.getMin() < all.getMax() ? cells : 1);
    }

    double place(Object value) {
      return cells == 1 ? 0 : ((Double) value / 2 - low / 2) / (high / 2 - low / 2) * (cells - 1);
    }

    /** The value at a place, to about a ten-thousandth of the range. */
    String label(int place, Type type) {
      double share = cells == 1 ? 0 : (double) place / (cells - 1);
      boolean rate = type.is(Type.Unit.RATE);
      BigDecimal value = BigDecimal.valueOf(low * (1 - share) + high * share);
      value =
          cells == 1
              ? value.round(new MathContext(7))
              : value.setScale(
                  Math.max(0, 4 - (int) Math.floor(Math.log10(high / 2 - low / 2))),
                  RoundingMode.HALF_UP);
      value = value.movePointRight(rate ? 2 : 0).stripTrailingZeros();
      String plain = String.format(Locale.ROOT, "%,." + Math.max(0, value.scale()) + "f", value);
      return (plain.length() > 20 ? Numbers.exact(value.doubleValue()) : plain) + (rate ? "%" : "");
    }
  }

  private Plot() {}

  /** {@code room} is the width of the terminal. */
  static String of(List<Column> columns, int room) {
    for (Column column : columns) {
      if (!(column.type() instanceof Type.Quantity) || column.cells().isEmpty()) {
        throw new ReplException("`" + column.name() + "` has no numbers to plot; use `:table`");
      }
    }
    Column steps = columns.get(0);
    List<Column> series = columns.subList(1, columns.size());
    if (series.size() > MARKS.length()) {
      throw new ReplException(
          "a plot holds at most " + MARKS.length() + " series; name those to show");
    }
    Scale up = Scale.over(series, HEIGHT);
    Type type =
        series.stream().allMatch(c -> c.type().is(Type.Unit.RATE)) ? Type.RATE : Type.NUMBER;
    List<String> labels =
        IntStream.range(0, up.cells())
            .mapToObj(row -> row % 4 == 0 ? up.label(row, type) : "")
            .toList();
    int margin = labels.stream().mapToInt(String::length).max().orElse(0);
    Scale across = Scale.over(List.of(steps), Math.max(10, Math.min(WIDEST, room - margin - 3)));
    char[][] canvas = new char[up.cells()][across.cells()];
    Stream.of(canvas).forEach(line -> Arrays.fill(line, ' '));
    StringJoiner key = new StringJoiner("   ");
    for (int k = 0; k < series.size(); k++) {
      draw(
          canvas,
          steps.cells().stream().mapToDouble(across::place).toArray(),
          series.get(k).cells().stream().mapToDouble(up::place).toArray(),
          MARKS.charAt(k));
      key.add(MARKS.charAt(k) + " " + series.get(k).name());
    }
    String indent = " ".repeat(margin + 2);
    StringJoiner out = new StringJoiner("\n").add(indent + key);
    for (int row = up.cells() - 1; row >= 0; row--) {
      String label = labels.get(row);
      out.add(
          (" ".repeat(margin - label.length())
                  + label
                  + (label.isEmpty() ? " │" : " ┤")
                  + new String(canvas[row]))
              .stripTrailing());
    }
    String first = across.label(0, steps.type());
    String last = across.cells() == 1 ? "" : across.label(across.cells() - 1, steps.type());
    int gap = Math.max(2, across.cells() - first.length() - last.length() - steps.name().length());
    return out.add(indent.substring(1) + "└" + "─".repeat(across.cells()))
        .add(indent + first + " ".repeat(gap / 2) + steps.name() + " ".repeat(gap - gap / 2) + last)
        .toString();
  }

  /** Marks each point, and joins it to the last with dots. */
  private static void draw(char[][] canvas, double[] x, double[] y, char mark) {
    for (int k = 0; k < x.length; k++) {
      int column = (int) Math.round(x[k]);
      for (int between = k == 0 ? column : (int) Math.round(x[k - 1]) + 1;
          between < column;
          between++) {
        double share = (between - x[k - 1]) / (x[k] - x[k - 1]);
        char[] line = canvas[(int) Math.round(y[k - 1] + share * (y[k] - y[k - 1]))];
        line[between] = line[between] == ' ' ? '·' : line[between];
      }
      canvas[(int) Math.round(y[k])][column] = mark;
    }
  }
}
