package vitae.tools.diff;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import vitae.book.GridKey;
import vitae.model.Type;
import vitae.output.Json;
import vitae.output.RateColumn;
import vitae.output.Results.Column;
import vitae.tools.diff.RateFigures.KeyValue;
import vitae.tools.diff.RateFigures.Rate;

/** What the changes between two versions do to each rate of a rate book. */
public final class RateDiffReport {
  /** One rate in both versions; a side that lacks it has an empty text. */
  private record Move(Rate rate, Object before, Object after, List<Object> effects) {
    boolean moves() {
      return !before.equals(after);
    }

    Object movement() {
      return before instanceof Double from && after instanceof Double to
          ? Double.valueOf(to - from)
          : "";
    }

    /** The movement as a share of the old rate's size. */
    Object share() {
      return before instanceof Double from
              && movement() instanceof Double by
              && Double.isFinite(by / from)
          ? Double.valueOf(by / Math.abs(from))
          : "";
    }

    int sign() {
      return movement() instanceof Double by ? (int) Math.signum(by) : 0;
    }
  }

  private final Attribution attribution;
  private final DiffReport changes;
  private final boolean everything;
  private final Map<String, List<Move>> byOutput = new LinkedHashMap<>();

  /** With {@code everything}, the text also lists the rates that do not move. */
  public RateDiffReport(
      Attribution attribution, RateFigures old, RateFigures now, boolean everything) {
    this.attribution = attribution;
    this.changes = new DiffReport(attribution, List.of(), everything);
    this.everything = everything;
    Map<String, Rate> rates = new LinkedHashMap<>(now.rates());
    old.rates().forEach(rates::putIfAbsent);
    rates.forEach(
        (name, rate) -> {
          Object before = value(old.values().get(name));
          Object after = value(now.values().get(name));
          if (!before.equals("") || !after.equals("")) {
            byOutput
                .computeIfAbsent(rate.output().name(), output -> new ArrayList<>())
                .add(new Move(rate, before, after, attribution.effects(name)));
          }
        });
  }

  private static Object value(@Nullable OutputValue figure) {
    return figure == null ? "" : figure.value();
  }

  public boolean isEmpty() {
    return changes.isEmpty();
  }

  /** Whether either version has any rate. */
  public boolean hasRates() {
    return !byOutput.isEmpty();
  }

  public String text(boolean markdown) {
    if (isEmpty()) {
      return changes.text(markdown);
    }
    StringBuilder out = new StringBuilder(changes.changesText(markdown));
    out.append(DiffReport.title("Rates", markdown)).append(DiffReport.table(summary(), markdown));
    byOutput.forEach(
        (output, moves) -> {
          List<Move> shown = moves.stream().filter(move -> everything || move.moves()).toList();
          if (!shown.isEmpty()) {
            out.append('\n')
                .append(DiffReport.title(markdown ? DiffReport.escaped(output) : output, markdown))
                .append(DiffReport.table(rates(shown), markdown));
          }
        });
    return out.toString().replaceAll(" ++\n", "\n");
  }

  private List<Column> summary() {
    return List.of(
        DiffReport.textColumn("output", List.copyOf(byOutput.keySet())),
        count("rates", move -> true),
        count("same", move -> !move.moves()),
        count("up", move -> move.sign() > 0),
        count("down", move -> move.sign() < 0),
        count("added", move -> move.before().equals("")),
        count("withdrawn", move -> move.after().equals("")),
        summary("largest rise", moves -> largest(moves, 1)),
        summary("largest fall", moves -> largest(moves, -1)));
  }

  private Column summary(String name, Function<List<Move>, String> cell) {
    return DiffReport.textColumn(name, byOutput.values().stream().map(cell).toList());
  }

  private Column count(String name, Predicate<Move> counted) {
    return summary(
        name, moves -> String.format(Locale.ROOT, "%,d", moves.stream().filter(counted).count()));
  }

  /** The greatest movement in one direction, as a percentage. */
  private static String largest(List<Move> moves, int sign) {
    double most = 0;
    for (Move move : moves) {
      most = move.share() instanceof Double share ? Math.max(most, sign * share) : most;
    }
    return most == 0 ? "" : percent(sign * most);
  }

  private static String percent(Object share) {
    return share instanceof Double x ? String.format(Locale.ROOT, "%+.2f%%", 100 * x) : "";
  }

  /** The keys, both rates and the movement; then each change's part, if there are several. */
  private List<Column> rates(List<Move> moves) {
    List<Column> columns = new ArrayList<>();
    Rate first = moves.get(0).rate();
    for (int k = 0; k < first.keys().size(); k++) {
      int position = k;
      columns.add(
          DiffReport.textColumn(
              first.keys().get(k).name(),
              moves.stream().map(move -> label(move.rate().keys().get(position))).toList()));
    }
    List<String> headers = new ArrayList<>(List.of("old", "new", "movement"));
    if (attribution.stages().size() > 1) {
      attribution.stages().forEach(stage -> headers.add(changes.label(stage)));
    }
    List<Object> cells = new ArrayList<>();
    for (int k = 0; k < headers.size(); k++) {
      for (Move move : moves) {
        cells.add(
            k < 3
                ? Arrays.asList(move.before(), move.after(), move.movement()).get(k)
                : move.effects().get(k - 3));
      }
    }
    List<String> texts = first.output().texts(cells);
    for (int k = 0; k < headers.size(); k++) {
      columns.add(
          DiffReport.textColumn(
              headers.get(k), texts.subList(k * moves.size(), (k + 1) * moves.size())));
    }
    columns.add(
        first.keys().size() + 3,
        DiffReport.textColumn("%", moves.stream().map(move -> percent(move.share())).toList()));
    return columns;
  }

  private static String label(KeyValue key) {
    return GridKey.label(key.type(), key.value());
  }

  public String json() {
    JsonArray rates = new JsonArray();
    byOutput.values().forEach(moves -> moves.forEach(move -> rates.add(json(move))));
    JsonObject whole = new JsonObject();
    whole.add("changes", changes.changesJson());
    whole.add("rates", rates);
    return Json.text(whole);
  }

  private JsonObject json(Move move) {
    RateColumn output = move.rate().output();
    JsonObject keys = new JsonObject();
    move.rate().keys().forEach(key -> keys.add(key.name(), Json.value(key.type(), key.value())));
    JsonObject steps = new JsonObject();
    for (int k = 0; k < move.effects().size(); k++) {
      steps.add(
          changes.label(attribution.stages().get(k)),
          Json.value(Type.NUMBER, move.effects().get(k)));
    }
    JsonObject json = new JsonObject();
    json.addProperty("output", output.name());
    json.add("keys", keys);
    json.add("old", Json.value(Type.NUMBER, move.before()));
    json.add("new", Json.value(Type.NUMBER, move.after()));
    json.add("movement", Json.value(Type.NUMBER, move.movement()));
    json.add("steps", steps);
    return json;
  }
}
