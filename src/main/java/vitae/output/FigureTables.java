package vitae.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import vitae.book.CalendarSeries;
import vitae.book.SeriesValues;
import vitae.book.Totals;
import vitae.model.Period;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results.Column;

/**
 * Lays out totals, or statistics of totals, as tables.
 *
 * @param keys the names of the labels of each row
 */
record FigureTables(OutputSelection selection, List<String> keys, List<Row> rows) {
  /** The figures of one group, scenario or statistic. A missing scalar is an empty text. */
  record Row(List<String> labels, List<Object> singles, List<SeriesValues> series) {
    static Row of(List<String> labels, Totals totals, OutputSelection selection) {
      Object[] singles = new Object[selection.singles().size()];
      SeriesValues[] series = new SeriesValues[selection.series().size()];
      Arrays.setAll(singles, totals::single);
      Arrays.setAll(series, totals::series);
      return new Row(labels, List.of(singles), List.of(series));
    }
  }

  List<Column> labels() {
    return labels(rows.size(), line -> line);
  }

  private List<Column> labels(int lines, IntUnaryOperator rowOf) {
    List<Column> columns = new ArrayList<>();
    for (String key : keys) {
      int position = columns.size();
      IntFunction<Object> label = line -> rows.get(rowOf.applyAsInt(line)).labels().get(position);
      columns.add(new Column(key, Type.Simple.TEXT, new LazyCells(lines, label)));
    }
    return columns;
  }

  /** A column for each scalar, without the labels. */
  List<Column> singles() {
    return IntStream.range(0, selection.singles().size())
        .mapToObj(
            k -> column(selection.singles().get(k), rows.size(), r -> rows.get(r).singles().get(k)))
        .toList();
  }

  private static Column column(Product.Output output, int lines, IntFunction<Object> cells) {
    Type type = output.formula().type();
    return new Column(
        output.name(),
        type instanceof Type.Quantity ? type : Type.NUMBER,
        new LazyCells(lines, cells));
  }

  /** A table for each timeline: the labels, the step, and its series. */
  List<List<Column>> series() {
    return selection.timelines().stream().map(this::series).toList();
  }

  private List<Column> series(Timeline timeline) {
    int[] own =
        IntStream.range(0, selection.series().size())
            .filter(
                k -> timeline.equals(selection.series().get(k).formula().definition().timeline()))
            .toArray();
    int[] firsts = new int[rows.size()];
    int[] starts = new int[rows.size() + 1];
    for (int r = 0; r < rows.size(); r++) {
      List<SeriesValues> given =
          IntStream.of(own).mapToObj(rows.get(r).series()::get).filter(s -> !s.isEmpty()).toList();
      firsts[r] = given.stream().mapToInt(SeriesValues::first).min().orElse(0);
      int last = given.stream().mapToInt(SeriesValues::last).max().orElse(-1);
      starts[r + 1] = starts[r] + last - firsts[r] + 1;
    }
    int lines = starts[rows.size()];
    IntUnaryOperator rowOf = line -> LazyCells.part(starts, line);
    List<Column> columns = labels(lines, rowOf);
    columns.add(
        new Column(
            timeline.name(),
            timeline.type(),
            new LazyCells(
                lines,
                line -> {
                  int r = rowOf.applyAsInt(line);
                  return step(firsts[r] + line - starts[r]);
                })));
    for (int k : own) {
      columns.add(
          column(
              selection.series().get(k),
              lines,
              line -> {
                int r = rowOf.applyAsInt(line);
                SeriesValues values = rows.get(r).series().get(k);
                double x = values.orZero(firsts[r] + line - starts[r]);
                return values.isEmpty() || !Double.isFinite(x) ? "" : Double.valueOf(x);
              }));
    }
    return columns;
  }

  private Object step(int step) {
    Period calendar = selection.calendar();
    return calendar == null || calendar == Period.YEAR
        ? Double.valueOf(step)
        : CalendarSeries.label(calendar, step);
  }
}
