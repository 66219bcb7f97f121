package vitae.output;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import vitae.book.Totals;
import vitae.model.Product;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;

/**
 * How the totals vary across scenarios.
 *
 * @param summary with a group for each scenario
 * @param tail the share of the scenarios that a tail expectation leaves out, as a percentage
 */
public record ScenarioStatistics(BookSummary summary, List<Double> percentiles, double tail) {
  /**
   * The scenarios whose totals are over the same policies: of those with the fewest failures, the
   * largest set in which the same ones failed.
   */
  public List<Totals> comparable() {
    long fewest = summary.groups().values().stream().mapToLong(Totals::failed).min().orElse(0);
    return summary.groups().values().stream()
        .filter(totals -> totals.failed() == fewest && !totals.allFailed())
        .collect(Collectors.groupingBy(Totals::failedRows, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of());
  }

  public void write(Destination out) {
    List<Column> statistics = statistics();
    if (out.format() != Format.JSON) {
      out.write(List.of("Scenarios", "Statistics"), List.of(summary.table(), statistics));
      return;
    }
    JsonObject byOutput = new JsonObject();
    for (Column output : statistics.subList(1, statistics.size())) {
      JsonObject own = new JsonObject();
      for (int k = 0; k < output.cells().size(); k++) {
        own.add(
            statistics.get(0).cells().get(k).toString(),
            Json.value(output.type(), output.cells().get(k)));
      }
      byOutput.add(output.name(), own);
    }
    JsonObject json = new JsonObject();
    json.addProperty("failed", summary.whole().failed());
    json.add("scenarios", summary.groupsJson());
    json.add("statistics", byOutput);
    out.write(Json.text(json));
  }

  private List<Column> statistics() {
    List<Totals> scenarios = comparable();
    Map<String, ToDoubleFunction<DescriptiveStatistics>> measures = new LinkedHashMap<>();
    if (!scenarios.isEmpty()) {
      measures.put("mean", DescriptiveStatistics::getMean);
      if (scenarios.size() > 1) {
        measures.put(
            "standard_error",
            sample -> sample.getStandardDeviation() / Math.sqrt((double) sample.getN()));
      }
      measures.put("min", DescriptiveStatistics::getMin);
      percentiles.forEach(
          p -> measures.put("p" + Numbers.exact(p), sample -> sample.getPercentile(p)));
      measures.put("max", DescriptiveStatistics::getMax);
      measures.put(
          "cte" + Numbers.exact(tail) + "_low",
          sample -> tailMean(sample.getSortedValues(), false));
      measures.put(
          "cte" + Numbers.exact(tail) + "_high",
          sample -> tailMean(sample.getSortedValues(), true));
    }
    List<Column> columns =
        new ArrayList<>(
            List.of(new Column("statistic", Type.Simple.TEXT, List.copyOf(measures.keySet()))));
    for (Product.Output output : summary.selection().singles()) {
      int position = columns.size() - 1;
      DescriptiveStatistics sample =
          new DescriptiveStatistics(
              scenarios.stream().mapToDouble(totals -> totals.single(position)).toArray());
      sample.setPercentileImpl(new Percentile().withEstimationType(Percentile.EstimationType.R_7));
      columns.add(
          BookSummary.column(
              output,
              measures.values().stream()
                  .map(measure -> measure.applyAsDouble(sample))
                  .<Object>map(x -> Double.isFinite(x) ? x : "")
                  .toList()));
    }
    return columns;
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
