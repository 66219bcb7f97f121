package vitae.tools.report;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import vitae.model.Type;
import vitae.output.Results.Column;

/** A series as an SVG line chart, whose vertical axis includes zero. */
final class Chart {
  private static final int LEFT = 62;
  private static final int RIGHT = 328;
  private static final int TOP = 8;
  private static final int BOTTOM = 140;
  private static final int MAX_MARKERS = 40;
  private static final int MAX_BUCKETS = 600;

  /** A range, and the round interval between its ticks. */
  private record Axis(double low, double high, BigDecimal interval) {
    static Axis over(double low, double high, double finest) {
      double rough = Math.max(finest, high > low ? high / 5 - low / 5 : Math.max(1, finest));
      int power = (int) Math.floor(Math.log10(rough));
      double leading = rough / Math.pow(10, power);
      int multiple = leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10;
      BigDecimal interval = BigDecimal.valueOf(multiple).scaleByPowerOfTen(power);
      return new Axis(low, high > low ? high : low + interval.doubleValue(), interval);
    }

    /** Widened to whole intervals, ignoring what is only rounding error. */
    Axis rounded() {
      double step = interval.doubleValue();
      double bottom = Math.max(-Double.MAX_VALUE, Math.floor(low / step + 1e-6) * step);
      double top = Math.min(Double.MAX_VALUE, Math.ceil(high / step - 1e-6) * step);
      return new Axis(bottom, Math.max(top, bottom + step), interval);
    }

    List<BigDecimal> ticks() {
      double step = interval.doubleValue();
      return LongStream.rangeClosed(
              (long) Math.ceil(low / step - 1e-6), (long) Math.floor(high / step + 1e-6))
          .mapToObj(k -> interval.multiply(BigDecimal.valueOf(k)))
          .toList();
    }

    String coordinate(double value, int from, int to) {
      double share = (value / 2 - low / 2) / (high / 2 - low / 2);
      return String.format(Locale.ROOT, "%.1f", from + share * (to - from));
    }
  }

  private Chart() {}

  /** The markup of the chart; empty unless the series has at least two numbers. */
  static String of(Column steps, Column series) {
    if (!(series.type() instanceof Type.Quantity type) || series.cells().size() < 2) {
      return "";
    }
    double[] t = steps.cells().stream().mapToDouble(x -> (Double) x).toArray();
    double[] y = series.cells().stream().mapToDouble(x -> (Double) x).toArray();
    DoubleSummaryStatistics range =
        DoubleStream.concat(DoubleStream.of(0), DoubleStream.of(y)).summaryStatistics();
    Axis xAxis = Axis.over(t[0], t[t.length - 1], 1);
    Axis yAxis =
        Axis.over(range.getMin(), range.getMax(), type.power() > 0 ? 0.01 : 1e-300).rounded();
    StringBuilder svg =
        new StringBuilder(Html.text("title", series.name() + " by " + steps.name()));
    for (BigDecimal tick : yAxis.ticks()) {
      String at = yAxis.coordinate(tick.doubleValue(), BOTTOM, TOP);
      svg.append(
          "<path class=\"%s\" d=\"M%d %sH%d\"/>"
              .formatted(tick.signum() == 0 ? "zero" : "grid", LEFT, at, RIGHT));
      String label =
          type.unit() == Type.Unit.RATE ? label(tick.movePointRight(2)) + "%" : label(tick);
      svg.append(Html.text("text class=\"up\" x=\"" + (LEFT - 5) + "\" y=\"" + at + "\"", label));
    }
    for (BigDecimal tick : xAxis.ticks()) {
      String at = xAxis.coordinate(tick.doubleValue(), LEFT, RIGHT);
      svg.append("<path class=\"zero\" d=\"M%s %dv3\"/>".formatted(at, BOTTOM));
      svg.append(
          Html.text("text x=\"" + at + "\" y=\"" + (BOTTOM + 14) + "\"", tick.toPlainString()));
    }
    String unit = steps.type().is(Type.Unit.NUMBER) ? "" : " (" + steps.type() + ")";
    svg.append(
        Html.text(
            "text x=\"" + (LEFT + RIGHT) / 2 + "\" y=\"" + (BOTTOM + 27) + "\"",
            steps.name() + unit));
    StringJoiner points = new StringJoiner(" ");
    for (int k : drawn(y)) {
      String x = xAxis.coordinate(t[k], LEFT, RIGHT);
      String height = yAxis.coordinate(y[k], BOTTOM, TOP);
      points.add(x + "," + height);
      if (y.length <= MAX_MARKERS) {
        svg.append("<circle cx=\"%s\" cy=\"%s\" r=\"1.8\"/>".formatted(x, height));
      }
    }
    svg.append("<polyline points=\"").append(points).append("\"/>");
    return Html.element(
        "figure",
        Html.text("figcaption", series.name()),
        Html.element("svg viewBox=\"0 0 340 172\" role=\"img\"", svg.toString()));
  }

  /** The indices to plot: all, or for a long series its ends and the extremes of each bucket. */
  private static SortedSet<Integer> drawn(double[] y) {
    SortedSet<Integer> kept = new TreeSet<>(List.of(0, y.length - 1));
    int bucketSize = y.length / MAX_BUCKETS + 1;
    for (int start = 0; start < y.length; start += bucketSize) {
      List<Integer> part =
          IntStream.range(start, Math.min(y.length, start + bucketSize)).boxed().toList();
      kept.add(Collections.min(part, Comparator.comparingDouble(k -> y[k])));
      kept.add(Collections.max(part, Comparator.comparingDouble(k -> y[k])));
    }
    return kept;
  }

  private static String label(BigDecimal tick) {
    BigDecimal value = tick.stripTrailingZeros();
    String plain = String.format(Locale.ROOT, "%,." + Math.max(0, value.scale()) + "f", value);
    return plain.length() > 11 ? value.toString().replace("E+", "e").replace('E', 'e') : plain;
  }
}
