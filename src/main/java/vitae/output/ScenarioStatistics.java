package vitae.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import vitae.book.SeriesValues;
import vitae.source.Numbers;

/**
 * How totals vary across scenarios.
 *
 * @param tail the share of the scenarios that a tail expectation leaves out, as a percentage
 */
public record ScenarioStatistics(List<Double> percentiles, double tail) {
  /**
   * A row for each statistic, whose name follows the labels.
   *
   * @param totals those of some of the scenarios
   * @param count the number of scenarios; those with no totals have no policy here, and count as 0
   */
  List<FigureTables.Row> of(List<String> labels, List<FigureTables.Row> totals, int count) {
    if (totals.isEmpty()) {
      return List.of();
    }
    Map<String, ToDoubleFunction<DescriptiveStatistics>> measures = measures(count);
    List<FigureTables.Row> rows = new ArrayList<>();
    for (String name : measures.keySet()) {
      List<String> all = Stream.concat(labels.stream(), Stream.of(name)).toList();
      rows.add(new FigureTables.Row(all, new ArrayList<>(), new ArrayList<>()));
    }
    for (int k = 0; k < totals.get(0).singles().size(); k++) {
      int output = k;
      List<Object> cells = totals.stream().map(row -> row.singles().get(output)).toList();
      boolean given = cells.stream().anyMatch(Double.class::isInstance);
      double[] figures = apply(measures, cells, count, cell -> cell instanceof Double x ? x : 0);
      for (int m = 0; m < figures.length; m++) {
        rows.get(m).singles().add(given && Double.isFinite(figures[m]) ? figures[m] : "");
      }
    }
    for (int k = 0; k < totals.get(0).series().size(); k++) {
      int output = k;
      List<SeriesValues> given =
          totals.stream().map(row -> row.series().get(output)).filter(s -> !s.isEmpty()).toList();
      int first = given.stream().mapToInt(SeriesValues::first).min().orElse(0);
      int last = given.stream().mapToInt(SeriesValues::last).max().orElse(-1);
      double[][] values = new double[rows.size()][last - first + 1];
      for (int step = first; step <= last; step++) {
        int at = step;
        double[] figures = apply(measures, given, count, series -> series.orZero(at));
        for (int m = 0; m < figures.length; m++) {
          values[m][step - first] = figures[m];
        }
      }
      for (int m = 0; m < values.length; m++) {
        rows.get(m).series().add(new SeriesValues(first, values[m]));
      }
    }
    return rows;
  }

  private static <T> double[] apply(
      Map<String, ToDoubleFunction<DescriptiveStatistics>> measures,
      List<T> scenarios,
      int count,
      ToDoubleFunction<T> figure) {
    double[] values = new double[count];
    for (int k = 0; k < scenarios.size(); k++) {
      values[k] = figure.applyAsDouble(scenarios.get(k));
    }
    DescriptiveStatistics sample = new DescriptiveStatistics(values);
    sample.setPercentileImpl(new Percentile().withEstimationType(Percentile.EstimationType.R_7));
    return measures.values().stream().mapToDouble(each -> each.applyAsDouble(sample)).toArray();
  }

  private Map<String, ToDoubleFunction<DescriptiveStatistics>> measures(int scenarios) {
    Map<String, ToDoubleFunction<DescriptiveStatistics>> measures = new LinkedHashMap<>();
    measures.put("mean", DescriptiveStatistics::getMean);
    if (scenarios > 1) {
      measures.put(
          "standard_error",
          sample -> sample.getStandardDeviation() / Math.sqrt((double) sample.getN()));
    }
    measures.put("min", DescriptiveStatistics::getMin);
    percentiles.forEach(
        p -> measures.put("p" + Numbers.exact(p), sample -> sample.getPercentile(p)));
    measures.put("max", DescriptiveStatistics::getMax);
    measures.put(
        "cte" + Numbers.exact(tail) + "_low", sample -> tailMean(sample.getSortedValues(), false));
    measures.put(
        "cte" + Numbers.exact(tail) + "_high", sample -> tailMean(sample.getSortedValues(), true));
    return measures;
  }

  /** The mean of the highest or lowest values. One that the tail cuts through counts in part. */
  private double tailMean(double[] sorted, boolean high) {
    double size = sorted.length * (100 - tail) / 100;
    double sum = 0;
    for (int k = 0; k < size; k++) {
      sum += Math.min(1, size - k) * sorted[high ? sorted.length - 1 - k : k];
    }
    return sum / size;
  }
}
