package vitae.tools.diff;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.eval.Values;
import vitae.model.Type;
import vitae.output.Json;
import vitae.output.Results.Column;
import vitae.output.TextTable;

/**
 * A comparison as text, Markdown or JSON.
 *
 * @param affected the table of the policies most affected; empty for one policy
 * @param everything whether long series and long lists of cells are shown in full
 */
public record DiffReport(Attribution attribution, List<Column> affected, boolean everything) {
  private static final int STEPS_SHOWN = 8;
  private static final int CELLS_SHOWN = 20;

  public boolean isEmpty() {
    return attribution.changes().isEmpty() && attribution.stages().isEmpty();
  }

  public String text(boolean markdown) {
    if (isEmpty()) {
      return "No change in meaning.\n";
    }
    StringBuilder out = new StringBuilder(changesText(markdown));
    List<String> shown = shown();
    out.append(title("Results", markdown)).append(table(results(shown), markdown));
    long hidden =
        attribution.names().stream().filter(this::moves).count()
            - shown.stream().filter(this::moves).count();
    out.append(
        hidden == 0 ? "" : "\n" + hidden + " more steps of these series move; --all shows them.\n");
    List<String> moved =
        shown.stream()
            .filter(this::moves)
            .filter(name -> attribution.effects(name).stream().anyMatch(Double.class::isInstance))
            .toList();
    if (!moved.isEmpty()) {
      out.append('\n')
          .append(title("Movement by change, made in turn", markdown))
          .append(table(effects(moved), markdown));
    }
    List<String> interacting = shown.stream().filter(attribution::hasInteraction).toList();
    if (!interacting.isEmpty()) {
      out.append('\n')
          .append(title("Movement by change, each made alone", markdown))
          .append(table(effectsAlone(interacting), markdown));
    }
    if (!affected.isEmpty() && !affected.get(0).cells().isEmpty()) {
      List<Column> texts =
          affected.stream().map(c -> textColumn(c.name(), TextTable.cells(c))).toList();
      out.append('\n')
          .append(title("Policies most affected", markdown))
          .append(table(texts, markdown));
    }
    return out.toString();
  }

  /** The numbered list of changes. */
  String changesText(boolean markdown) {
    StringBuilder out = new StringBuilder(title("Changes", markdown));
    for (Change change : attribution.changes()) {
      List<String> lines = lines(change);
      String head =
          (attribution.changes().indexOf(change) + 1)
              + ". "
              + (change.isOfBook() ? "" : change.kind() + " ");
      String fence =
          "`".repeat(3 + (int) String.join("", lines).chars().filter(c -> c == '`').count());
      out.append(
          markdown
              ? head + escaped(change.label()) + "\n\n   " + fence + "diff\n"
              : head + change.label() + "\n");
      lines.forEach(line -> out.append("   ").append(line).append('\n'));
      out.append(markdown ? "   " + fence + "\n\n" : "");
    }
    return out + (markdown ? "" : "\n");
  }

  static String title(String title, boolean markdown) {
    return (markdown ? "### " : "") + title + "\n\n";
  }

  private List<String> lines(Change change) {
    int cells = everything ? change.cells().size() : Math.min(CELLS_SHOWN, change.cells().size());
    Stream<String> more =
        cells < change.cells().size()
            ? Stream.of("and " + (change.cells().size() - cells) + " more cells")
            : Stream.empty();
    return Stream.of(
            change.before().lines().map(line -> "- " + line),
            change.after().lines().map(line -> "+ " + line),
            change.cells().stream().limit(cells),
            more)
        .flatMap(part -> part)
        .map(line -> line.replaceAll("\\p{Cntrl}", " "))
        .toList();
  }

  private boolean moves(String name) {
    return !Objects.equals(attribution.before().get(name), attribution.after().get(name))
        || attribution.effects(name).stream()
            .anyMatch(effect -> effect instanceof Double x && x != 0);
  }

  /** The names of the figures to show: every scalar, and a sample of each series that moves. */
  private List<String> shown() {
    Map<String, List<String>> byOutput = new LinkedHashMap<>();
    for (String name : attribution.names()) {
      byOutput.computeIfAbsent(attribution.either(name).output(), k -> new ArrayList<>()).add(name);
    }
    List<String> shown = new ArrayList<>();
    byOutput.forEach(
        (output, names) ->
            shown.addAll(
                sample(
                    output.endsWith("()") ? names.stream().filter(this::moves).toList() : names)));
    return shown;
  }

  /** Evenly spaced steps of one output, and the step that each stage moves most. */
  private List<String> sample(List<String> steps) {
    Set<String> chosen = new HashSet<>();
    for (int k = 0; k < STEPS_SHOWN && !steps.isEmpty(); k++) {
      chosen.add(steps.get(k * (steps.size() - 1) / (STEPS_SHOWN - 1)));
    }
    for (int k = 0; k < attribution.stages().size(); k++) {
      int stage = k;
      ToDoubleFunction<String> size =
          name -> attribution.effects(name).get(stage) instanceof Double x ? Math.abs(x) : 0;
      steps.stream().max(Comparator.comparingDouble(size)).ifPresent(chosen::add);
    }
    return steps.stream().filter(name -> everything || chosen.contains(name)).toList();
  }

  private Object movement(String name) {
    return OutputValue.movement(attribution.before().get(name), attribution.after().get(name));
  }

  private List<Column> results(List<String> names) {
    return columns(
        List.of("old", "new", "movement"),
        names,
        name ->
            List.of(
                value(attribution.before().get(name)),
                value(attribution.after().get(name)),
                movement(name)));
  }

  private static Object value(@Nullable OutputValue figure) {
    return figure == null
        ? ""
        : figure.type() instanceof Type.Quantity
            ? figure.value()
            : Values.text(figure.type(), figure.value());
  }

  private List<Column> effects(List<String> names) {
    List<String> headers =
        Stream.concat(attribution.stages().stream().map(this::label), Stream.of("total")).toList();
    return columns(
        headers,
        names,
        name ->
            Stream.concat(attribution.effects(name).stream(), Stream.of(movement(name))).toList());
  }

  private List<Column> effectsAlone(List<String> names) {
    return columns(
        Stream.concat(
                attribution.alone().stream().map(this::label), Stream.of("interaction", "total"))
            .toList(),
        names,
        name ->
            Stream.concat(attribution.effectsAlone(name).stream(), Stream.of(movement(name)))
                .toList());
  }

  String label(Attribution.Stage stage) {
    String numbers =
        stage.changes().stream()
            .map(change -> String.valueOf(attribution.changes().indexOf(change) + 1))
            .collect(Collectors.joining("+"));
    return stage.changes().isEmpty()
        ? "order of statements"
        : stage.changes().size() == 1
            ? numbers + ". " + stage.changes().get(0).label()
            : numbers + " together";
  }

  /** The cells of a row share their decimals, since the rows are of different types. */
  private List<Column> columns(
      List<String> headers, List<String> names, Function<String, List<Object>> row) {
    List<Column> columns = new ArrayList<>(List.of(textColumn("output", names)));
    headers.forEach(header -> columns.add(textColumn(header, List.of())));
    for (String name : names) {
      List<Object> cells = row.apply(name);
      Type type = attribution.either(name).type();
      List<String> numbers =
          TextTable.cells(
              new Column(name, type instanceof Type.Quantity ? type : Type.NUMBER, cells));
      for (int k = 0; k < headers.size(); k++) {
        columns.get(k + 1).cells().add(cells.get(k) instanceof String text ? text : numbers.get(k));
      }
    }
    return columns;
  }

  static Column textColumn(String name, List<String> cells) {
    return new Column(name, Type.Simple.TEXT, new ArrayList<>(cells));
  }

  static String table(List<Column> columns, boolean markdown) {
    if (!markdown) {
      return TextTable.table(columns);
    }
    Function<Function<Column, String>, String> line =
        cell -> columns.stream().map(cell).collect(Collectors.joining(" | ", "| ", " |\n"));
    return line.apply(column -> escaped(column.name()))
        + line.apply(column -> column.equals(columns.get(0)) ? "---" : "--:")
        + IntStream.range(0, columns.get(0).cells().size())
            .mapToObj(row -> line.apply(column -> escaped(column.cells().get(row).toString())))
            .collect(Collectors.joining());
  }

  /** Escapes Markdown. An underscore within a word needs no escape. */
  static String escaped(String text) {
    return text.replaceAll("[\\\\`*\\[\\]<>|&~@#$]|(?<![\\p{L}\\d])_|_(?![\\p{L}\\d])", "\\\\$0")
        .replaceAll("\\p{Cntrl}", " ");
  }

  JsonArray changesJson() {
    JsonArray changes = new JsonArray();
    for (Change change : attribution.changes()) {
      JsonObject json = new JsonObject();
      json.addProperty("kind", change.kind());
      json.addProperty("name", change.label());
      json.addProperty("old", change.before());
      json.addProperty("new", change.after());
      JsonArray cells = new JsonArray();
      change.cells().forEach(cells::add);
      json.add("cells", cells);
      if (change.policies() > 0) {
        json.addProperty("policies", change.policies());
      }
      changes.add(json);
    }
    return changes;
  }

  public String json() {
    JsonObject outputs = new JsonObject();
    for (String name : attribution.names()) {
      JsonObject json = new JsonObject();
      json.add("old", json(attribution.before().get(name)));
      json.add("new", json(attribution.after().get(name)));
      json.add("movement", Json.value(Type.NUMBER, movement(name)));
      json.add("steps", byStage(attribution.effects(name)));
      if (!attribution.alone().isEmpty()) {
        List<Object> alone = attribution.effectsAlone(name);
        json.add("alone", byStage(alone));
        json.add("interaction", Json.value(Type.NUMBER, alone.get(alone.size() - 1)));
      }
      outputs.add(name, json);
    }
    JsonObject whole = new JsonObject();
    whole.add("changes", changesJson());
    whole.add("outputs", outputs);
    if (!affected.isEmpty()) {
      whole.add("most_affected", Json.rows(affected));
    }
    return Json.text(whole);
  }

  private JsonObject byStage(List<Object> effects) {
    JsonObject json = new JsonObject();
    for (int k = 0; k < attribution.stages().size(); k++) {
      json.add(label(attribution.stages().get(k)), Json.value(Type.NUMBER, effects.get(k)));
    }
    return json;
  }

  private static JsonElement json(@Nullable OutputValue figure) {
    return figure == null ? Json.value(Type.NUMBER, "") : Json.value(figure.type(), figure.value());
  }
}
