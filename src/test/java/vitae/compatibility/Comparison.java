package vitae.compatibility;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds what a result has lost or changed since a release. What it has gained is no difference. */
public final class Comparison {
  /** JSON fields that hold a message or name the build: they must be there, but may differ. */
  private static final Set<String> FREE_TEXT =
      Set.of("error", "note", "message", "help", "vitae", "version", "commit");

  private static final String DIGITS = "-?\\d+(?:,\\d{3})*(?:\\.\\d+)?(?:[eE][-+]?\\d+)?";
  private static final Pattern NUMBER = Pattern.compile(DIGITS);
  private static final Pattern FIGURE = Pattern.compile("(?<![\\w.])" + DIGITS);
  private static final Pattern TOKEN = Pattern.compile(DIGITS + "|[\\p{L}_][\\p{L}\\w]*|%");
  private static final Pattern PLACE =
      Pattern.compile("(?<=\\.vitae|std\\.\\w{1,40}):\\d+(:\\d+)?");

  private final List<String> differences = new ArrayList<>();
  private final double tolerance;

  /** The largest recorded number under each field or column name. */
  private final Map<String, Double> largest = new HashMap<>();

  private Comparison(double tolerance) {
    this.tolerance = tolerance;
  }

  /** The differences between a recorded result of this case and today's, each in a line. */
  public static List<String> differences(Case recorded, Case.Result old, Case.Result today) {
    if (old.status() != today.status()) {
      return List.of("the exit status was " + old.status() + " and is " + today.status());
    }
    Comparison comparison = new Comparison(recorded.tolerance());
    String command = recorded.command();
    comparison.output("output", form(command), old.out(), today.out());
    old.files()
        .forEach(
            (name, text) -> {
              if (today.files().containsKey(name)) {
                comparison.output(name, formOfFile(name), text, today.files().get(name));
              } else {
                comparison.differences.add(name + " is not written");
              }
            });
    return comparison.differences;
  }

  /** How an output is compared. */
  private enum Form {
    JSON,
    CSV,
    /** Results alone: the same words and numbers, and no others. */
    VALUES,
    /** The words and numbers, in their order, with others allowed between. */
    LABELLED,
    /** Wording is free: only the numbers, in their order. */
    PROSE
  }

  private static Form form(String command) {
    if (command.matches("(?i).*--format[ =]json.*")) {
      return Form.JSON;
    }
    if (command.matches("(?i).*--format[ =]csv.*")) {
      return Form.CSV;
    }
    if (command.matches("(explain|diff|table|convert|check|init) (?!--help).*")) {
      return Form.PROSE;
    }
    return command.matches("eval (?!--help).*") ? Form.VALUES : Form.LABELLED;
  }

  private static Form formOfFile(String name) {
    return name.endsWith(".json") ? Form.JSON : name.endsWith(".csv") ? Form.CSV : Form.LABELLED;
  }

  private void output(String place, Form form, String old, String today) {
    largest.clear();
    if (old.isBlank()) {
      return;
    }
    switch (form) {
      case JSON -> trees(place, JsonParser.parseString(old), JsonParser.parseString(today));
      case CSV -> trees(place, blocks(old), blocks(today));
      case VALUES -> trees(place, tokens(TOKEN, old), tokens(TOKEN, today));
      case LABELLED -> inOrder(place, TOKEN, old, today);
      case PROSE -> inOrder(place, FIGURE, old, today);
    }
  }

  private void trees(String place, JsonElement old, JsonElement today) {
    measure("", old);
    compare(place, "", old, today);
  }

  private void measure(String field, JsonElement old) {
    if (old instanceof JsonObject object) {
      object.asMap().forEach(this::measure);
    } else if (old instanceof JsonArray array) {
      array.forEach(item -> measure(field, item));
    } else if (old instanceof JsonPrimitive value && value.isNumber()) {
      largest.merge(field, Math.abs(value.getAsDouble()), Math::max);
    }
  }

  private void compare(String place, String field, JsonElement old, JsonElement today) {
    if (old instanceof JsonObject before && today instanceof JsonObject after) {
      for (String name : before.keySet()) {
        if (after.has(name)) {
          compare(place + "." + name, name, before.get(name), after.get(name));
        } else {
          differences.add(place + "." + name + " is missing");
        }
      }
    } else if (old instanceof JsonArray before && today instanceof JsonArray after) {
      if (before.size() != after.size()) {
        differences.add(place + " had " + before.size() + " items and has " + after.size());
      }
      for (int k = 0; k < Math.min(before.size(), after.size()); k++) {
        compare(place + "[" + k + "]", field, before.get(k), after.get(k));
      }
    } else if (!agree(field, old, today)) {
      differences.add(place + " was " + old + " and is " + today);
    }
  }

  private boolean agree(String field, JsonElement old, JsonElement today) {
    if (FREE_TEXT.contains(field) && !(old instanceof JsonPrimitive value && value.isNumber())) {
      return true;
    }
    if (old instanceof JsonPrimitive before && today instanceof JsonPrimitive after) {
      if (before.isNumber() && after.isNumber()) {
        return near(field, before.getAsDouble(), after.getAsDouble());
      }
      if (before.isString() && after.isString()) {
        return withoutLines(before.getAsString()).equals(withoutLines(after.getAsString()));
      }
    }
    return old.equals(today);
  }

  /**
   * A number in a column is measured against the column's largest. Numbers too small to show beside
   * the output's largest are what rounding has left of a zero.
   */
  private boolean near(String field, double old, double today) {
    double size = field.matches("|value|old|new") ? Math.abs(old) : largest.get(field);
    return Math.abs(old - today) <= tolerance * size
        || Math.max(Math.abs(old), Math.abs(today))
            <= Case.ARITHMETIC * largest.values().stream().reduce(1.0, Math::max);
  }

  private void inOrder(String place, Pattern token, String old, String today) {
    measure("", tokens(token, old));
    JsonArray after = tokens(token, today);
    int next = 0;
    for (String line : old.lines().toList()) {
      for (JsonElement wanted : tokens(token, line)) {
        while (next < after.size() && !agree("", wanted, after.get(next))) {
          next++;
        }
        if (next++ >= after.size()) {
          differences.add(place + " lacks " + wanted + ", at or before the line: " + line);
          return;
        }
      }
    }
  }

  /** Drops line numbers, which move with every edit of the standard library. */
  private static String withoutLines(String text) {
    return text.contains(":") ? PLACE.matcher(text).replaceAll("") : text;
  }

  private static JsonArray tokens(Pattern token, String text) {
    JsonArray tokens = new JsonArray();
    token
        .matcher(withoutLines(text))
        .results()
        .map(MatchResult::group)
        .forEach(word -> tokens.add(cell(word)));
    return tokens;
  }

  private static JsonPrimitive cell(String text) {
    return NUMBER.matcher(text).matches() && !text.matches("0\\d+")
        ? new JsonPrimitive(Double.parseDouble(text.replace(",", "")))
        : new JsonPrimitive(text);
  }

  /** CSV as blocks of rows. A cell is named by its heading and position, so neither may change. */
  private static JsonArray blocks(String csv) {
    JsonArray blocks = new JsonArray();
    for (String block : csv.strip().split("(\r?\n){2,}")) {
      List<CsvRecord> records = CsvReader.builder().ofCsvRecord(block).stream().toList();
      JsonArray rows = new JsonArray();
      for (CsvRecord record : records) {
        JsonObject row = new JsonObject();
        for (int k = 0; k < record.getFieldCount(); k++) {
          row.add(records.get(0).getField(k) + "#" + (k + 1), cell(record.getField(k)));
        }
        rows.add(row);
      }
      blocks.add(rows);
    }
    return blocks;
  }
}
