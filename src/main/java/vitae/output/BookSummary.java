package vitae.output;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import vitae.book.Totals;
import vitae.model.Type;
import vitae.output.Results.Column;

/**
 * The totals of a book, and of each of its groups.
 *
 * @param keys the names of the columns that tell the groups apart
 */
public record BookSummary(
    OutputSelection selection, List<String> keys, Map<List<String>, Totals> groups, Totals whole) {
  private static final Set<String> MEMBERS =
      Set.of("policies", "failed", "totals", "tables", "groups", "statistics");

  /** Puts groups in order: numbers by their size, and then text. */
  public static <T> Map<List<String>, T> sorted(Map<List<String>, T> groups) {
    Comparator<String> byLabel =
        Comparator.<String>comparingDouble(
                label ->
                    label.matches("-?\\d{1,99}(\\.\\d+)?")
                        ? Double.parseDouble(label)
                        : Double.MAX_VALUE)
            .thenComparing(label -> label);
    Map<List<String>, T> sorted =
        new TreeMap<>(
            (a, b) -> Arrays.compare(a.toArray(String[]::new), b.toArray(String[]::new), byLabel));
    sorted.putAll(groups);
    return sorted;
  }

  public void write(Destination out) {
    if (out.format() == Format.JSON) {
      out.write(
          json -> {
            json.beginObject();
            writeMembers(json);
            json.endObject();
          });
      return;
    }
    List<String> names = new ArrayList<>();
    List<List<Column>> tables = new ArrayList<>();
    if (!selection.singles().isEmpty() || selection.series().isEmpty()) {
      names.add("Totals");
      tables.add(table());
    }
    for (List<Column> table : series()) {
      names.add("By " + table.get(keys.size()).name());
      tables.add(table);
    }
    out.write(names, tables);
  }

  /** The counts and totals of the whole, and then the groups, within a JSON object. */
  void writeMembers(JsonWriter json) throws IOException {
    writeTotals(json, whole);
    if (keys.isEmpty()) {
      return;
    }
    json.name("groups").beginArray();
    for (Map.Entry<List<String>, Totals> group : groups.entrySet()) {
      json.beginObject();
      writeLabels(json, keys, group.getKey());
      writeTotals(json, group.getValue());
      json.endObject();
    }
    json.endArray();
  }

  /** A group's key gives way to a member of the same name, and takes " (group)" after its own. */
  static void writeLabels(JsonWriter json, List<String> names, List<String> labels)
      throws IOException {
    for (int k = 0; k < names.size(); k++) {
      String name = names.get(k);
      if (names.indexOf(name) == k) {
        json.name(MEMBERS.contains(name) ? name + " (group)" : name).value(labels.get(k));
      }
    }
  }

  private void writeTotals(JsonWriter json, Totals totals) throws IOException {
    FigureTables figures = figuresOf(List.of(), Map.of(List.of(), totals));
    json.name("policies").value(totals.policies()).name("failed").value(totals.failed());
    Json.write(json.name("totals"), Json.row(figures.singles(), 0));
    if (!selection.series().isEmpty()) {
      Json.writeTables(json.name("tables"), figures.series());
    }
  }

  /** The series of some totals: a table for each timeline. */
  public List<List<Column>> flows(Totals totals) {
    return figuresOf(List.of(), Map.of(List.of(), totals)).series();
  }

  /** A row for each group, or one for the whole book. */
  public List<Column> table() {
    Collection<Totals> rows = keys.isEmpty() ? List.of(whole) : groups.values();
    FigureTables figures = figures();
    List<Column> columns = new ArrayList<>(figures.labels());
    columns.add(counts("policies", rows, Totals::policies));
    columns.add(counts("failed", rows, Totals::failed));
    columns.addAll(figures.singles());
    return columns;
  }

  /** A table for each timeline, with the steps of each group. */
  List<List<Column>> series() {
    return selection.series().isEmpty() ? List.of() : figures().series();
  }

  private FigureTables figures() {
    return figuresOf(keys, keys.isEmpty() ? Map.of(List.of(), whole) : groups);
  }

  private FigureTables figuresOf(List<String> names, Map<List<String>, Totals> parts) {
    List<FigureTables.Row> rows = new ArrayList<>();
    parts.forEach((labels, totals) -> rows.add(FigureTables.Row.of(labels, totals, selection)));
    return new FigureTables(selection, names, rows);
  }

  private static Column counts(
      String name, Collection<Totals> rows, ToDoubleFunction<Totals> count) {
    return new Column(name, Type.INTEGER, rows.stream().<Object>map(count::applyAsDouble).toList());
  }
}
