package vitae.output;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import vitae.book.Totals;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results.Column;

/**
 * The totals of a book, and of each of its groups.
 *
 * @param keys the names of the columns that tell the groups apart
 */
public record BookSummary(
    OutputSelection selection, List<String> keys, Map<List<String>, Totals> groups, Totals whole) {
  /** Puts groups in order: numbers by their size, and then text. */
  public static Map<List<String>, Totals> sorted(Map<List<String>, Totals> groups) {
    Comparator<String> byLabel =
        Comparator.<String>comparingDouble(
                label ->
                    label.matches("-?\\d{1,99}(\\.\\d+)?")
                        ? Double.parseDouble(label)
                        : Double.MAX_VALUE)
            .thenComparing(label -> label);
    Map<List<String>, Totals> sorted =
        new TreeMap<>(
            (a, b) -> Arrays.compare(a.toArray(String[]::new), b.toArray(String[]::new), byLabel));
    sorted.putAll(groups);
    return sorted;
  }

  public void write(Destination out) {
    if (out.format() == Format.JSON) {
      JsonObject json = json(new JsonObject(), whole);
      if (!keys.isEmpty()) {
        json.add("groups", groupsJson());
      }
      out.write(Json.text(json));
      return;
    }
    List<String> names = new ArrayList<>();
    List<List<Column>> tables = new ArrayList<>();
    if (!selection.singles().isEmpty() || selection.series().isEmpty()) {
      names.add("Totals");
      tables.add(table());
    }
    for (Timeline timeline : timelines()) {
      names.add("By " + timeline.name());
      tables.add(flows(timeline, keys.isEmpty() ? Map.of(List.of(), whole) : groups, keys));
    }
    out.write(names, tables);
  }

  JsonArray groupsJson() {
    JsonArray array = new JsonArray();
    groups.forEach(
        (labels, totals) -> {
          JsonObject group = new JsonObject();
          IntStream.range(0, keys.size())
              .forEach(k -> group.addProperty(keys.get(k), labels.get(k)));
          array.add(json(group, totals));
        });
    return array;
  }

  private JsonObject json(JsonObject into, Totals totals) {
    into.addProperty("policies", totals.policies());
    into.addProperty("failed", totals.failed());
    into.add("totals", Json.row(singles(List.of(totals)), 0));
    if (!selection.series().isEmpty()) {
      into.add("tables", Json.tables(flows(totals)));
    }
    return into;
  }

  /** The series of some totals: a table for each timeline. */
  public List<List<Column>> flows(Totals totals) {
    return timelines().stream()
        .map(timeline -> flows(timeline, Map.of(List.of(), totals), List.of()))
        .toList();
  }

  /** A row for each group, or one for the whole book. */
  public List<Column> table() {
    Collection<Totals> rows = keys.isEmpty() ? List.of(whole) : groups.values();
    List<Column> columns = labels(keys, List.copyOf(groups.keySet()));
    columns.add(counts("policies", rows, Totals::policies));
    columns.add(counts("failed", rows, Totals::failed));
    columns.addAll(singles(rows));
    return columns;
  }

  private static Column counts(
      String name, Collection<Totals> rows, ToDoubleFunction<Totals> count) {
    return new Column(name, Type.INTEGER, rows.stream().<Object>map(count::applyAsDouble).toList());
  }

  private static List<Column> labels(List<String> names, List<List<String>> rows) {
    List<Column> columns = new ArrayList<>();
    for (String name : names) {
      int position = columns.size();
      columns.add(
          new Column(
              name,
              Type.Simple.TEXT,
              rows.stream().<Object>map(labels -> labels.get(position)).toList()));
    }
    return columns;
  }

  private List<Column> singles(Collection<Totals> rows) {
    return IntStream.range(0, selection.singles().size())
        .mapToObj(
            k ->
                column(
                    selection.singles().get(k),
                    rows.stream()
                        .<Object>map(totals -> totals.allFailed() ? "" : totals.single(k))
                        .toList()))
        .toList();
  }

  static Column column(Product.Output output, List<Object> sums) {
    Type type = output.formula().type();
    return new Column(output.name(), type instanceof Type.Quantity ? type : Type.NUMBER, sums);
  }

  private List<Timeline> timelines() {
    return selection.series().stream()
        .map(output -> requireNonNull(output.formula().definition().timeline()))
        .distinct()
        .toList();
  }

  private List<Column> flows(
      Timeline timeline, Map<List<String>, Totals> parts, List<String> names) {
    List<Integer> own =
        IntStream.range(0, selection.series().size())
            .filter(
                k -> timeline.equals(selection.series().get(k).formula().definition().timeline()))
            .boxed()
            .toList();
    List<List<String>> labels = new ArrayList<>();
    List<Object> steps = new ArrayList<>();
    parts.forEach(
        (group, totals) -> {
          for (int step : totals.steps(own.get(0)).toArray()) {
            labels.add(group);
            steps.add((double) step);
          }
        });
    List<Column> columns = labels(names, labels);
    columns.add(new Column(timeline.name(), timeline.type(), steps));
    for (int k : own) {
      columns.add(
          column(
              selection.series().get(k),
              parts.values().stream()
                  .flatMap(
                      totals -> totals.steps(k).<Object>mapToObj(step -> totals.series(k, step)))
                  .toList()));
    }
    return columns;
  }
}
