package vitae.output;

import com.google.gson.JsonObject;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.book.Totals;
import vitae.output.Results.Column;

/** The totals under each scenario, by group if there are groups, and their statistics. */
public final class ScenarioSummary {
  private static final String STATISTIC = "statistic";

  /** The totals of one scenario, and of its groups. */
  private record Scenario(String name, BookSummary totals) {}

  private final BookSummary summary;
  private final OutputSelection selection;
  private final List<String> groupBy;
  private final ScenarioStatistics statistics;
  private final List<Scenario> scenarios = new ArrayList<>();
  private final List<Scenario> comparable;

  /** The first key of {@code summary} is the scenario, and its groups are in the file's order. */
  public ScenarioSummary(BookSummary summary, ScenarioStatistics statistics) {
    this.summary = summary;
    this.selection = summary.selection();
    this.groupBy = summary.keys().subList(1, summary.keys().size());
    this.statistics = statistics;
    Map<String, Map<List<String>, Totals>> byName = new LinkedHashMap<>();
    summary
        .groups()
        .forEach(
            (labels, totals) ->
                byName
                    .computeIfAbsent(labels.get(0), name -> new LinkedHashMap<>())
                    .put(labels.subList(1, labels.size()), totals));
    byName.forEach(
        (name, groups) -> {
          Totals whole =
              groups.size() == 1
                  ? groups.values().iterator().next()
                  : Totals.of(summary.whole().task(), groups.values());
          Map<List<String>, Totals> sorted =
              groups.size() == 1 ? groups : BookSummary.sorted(groups);
          scenarios.add(new Scenario(name, new BookSummary(selection, groupBy, sorted, whole)));
        });
    comparable = comparable(scenarios);
  }

  /**
   * The scenarios whose totals are over the same policies: of those with the fewest failures, the
   * largest set in which the same ones failed.
   */
  private static List<Scenario> comparable(List<Scenario> all) {
    long fewest = all.stream().mapToLong(one -> one.totals().whole().failed()).min().orElse(0);
    return all.stream()
        .filter(one -> one.totals().whole().failed() == fewest && !one.totals().whole().allFailed())
        .collect(
            Collectors.groupingBy(
                one -> one.totals().whole().failedRows(), LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .max(Comparator.comparingInt(List::size))
        .orElse(List.of());
  }

  public int scenarios() {
    return scenarios.size();
  }

  /** How many scenarios are in no statistic, for the policies that failed in them. */
  public int leftOut() {
    return scenarios.size() - comparable.size();
  }

  public void write(Destination out) {
    if (out.format() == Format.JSON) {
      out.write(this::writeJson);
      return;
    }
    BookSummary each = groupBy.isEmpty() ? summary : withGroupsSorted();
    List<FigureTables.Row> rows = new ArrayList<>();
    byGroup().forEach((labels, own) -> rows.addAll(statistics.of(labels, own, comparable.size())));
    FigureTables across = new FigureTables(selection, join(groupBy, List.of(STATISTIC)), rows);
    List<String> names = new ArrayList<>();
    List<List<Column>> tables = new ArrayList<>();
    if (selection.series().isEmpty()) {
      names.addAll(List.of("Scenarios", "Statistics"));
      tables.addAll(List.of(each.table(), join(across.labels(), across.singles())));
    }
    for (List<Column> table : each.series()) {
      names.add("By " + table.get(summary.keys().size()).name());
      tables.add(table);
    }
    for (List<Column> table : across.series()) {
      names.add("Statistics by " + table.get(across.keys().size()).name());
      tables.add(table);
    }
    out.write(names, tables);
  }

  private BookSummary withGroupsSorted() {
    Map<List<String>, Totals> ordered = new LinkedHashMap<>();
    for (Scenario scenario : scenarios) {
      scenario
          .totals()
          .groups()
          .forEach((labels, totals) -> ordered.put(join(List.of(scenario.name()), labels), totals));
    }
    return new BookSummary(selection, summary.keys(), ordered, summary.whole());
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  /** The totals of each group, in those of the comparable scenarios that have it. */
  private Map<List<String>, List<FigureTables.Row>> byGroup() {
    Map<List<String>, List<FigureTables.Row>> groups = new LinkedHashMap<>();
    for (Scenario scenario : comparable) {
      scenario
          .totals()
          .groups()
          .forEach(
              (labels, totals) ->
                  groups
                      .computeIfAbsent(labels, unused -> new ArrayList<>())
                      .add(FigureTables.Row.of(labels, totals, selection)));
    }
    return BookSummary.sorted(groups);
  }

  private void writeJson(JsonWriter json) throws IOException {
    json.beginObject().name("failed").value(summary.whole().failed());
    json.name("scenarios").beginArray();
    for (Scenario scenario : scenarios) {
      json.beginObject();
      BookSummary.writeLabels(json, summary.keys().subList(0, 1), List.of(scenario.name()));
      scenario.totals().writeMembers(json);
      json.endObject();
    }
    json.endArray();
    writeStatistics(
        json,
        comparable.stream()
            .map(one -> FigureTables.Row.of(List.of(), one.totals().whole(), selection))
            .toList());
    if (!groupBy.isEmpty()) {
      json.name("groups").beginArray();
      for (Map.Entry<List<String>, List<FigureTables.Row>> group : byGroup().entrySet()) {
        json.beginObject();
        BookSummary.writeLabels(json, groupBy, group.getKey());
        writeStatistics(json, group.getValue());
        json.endObject();
      }
      json.endArray();
    }
    json.endObject();
  }

  private void writeStatistics(JsonWriter json, List<FigureTables.Row> totals) throws IOException {
    List<FigureTables.Row> rows = statistics.of(List.of(), totals, comparable.size());
    JsonObject byOutput = new JsonObject();
    for (Column output : new FigureTables(selection, List.of(), rows).singles()) {
      JsonObject own = new JsonObject();
      for (int k = 0; k < rows.size(); k++) {
        own.add(rows.get(k).labels().get(0), Json.value(output.type(), output.cells().get(k)));
      }
      byOutput.add(output.name(), own);
    }
    Json.write(json.name("statistics"), byOutput);
    if (!selection.series().isEmpty()) {
      json.name("tables").beginObject();
      for (FigureTables.Row row : rows) {
        Json.writeTables(
            json.name(row.labels().get(0)),
            new FigureTables(selection, List.of(), List.of(row)).series());
      }
      json.endObject();
    }
  }
}
