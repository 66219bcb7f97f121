package vitae.serve;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.check.warnings.RateScale;
import vitae.compile.JavaValues;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Spelling;

/** Reads the inputs of one product's quotes from JSON. Immutable. */
final class QuoteInputs {
  private static final int MOST_SHOWN = 60;

  private final Program program;
  private final Map<String, Formula> inputs = new LinkedHashMap<>();
  private final Map<Formula, RateScale> scales;

  QuoteInputs(Program program) {
    this.program = program;
    program.scope().inputs().forEach(input -> inputs.put(input.formula().name(), input.formula()));
    scales = RateScale.of(program.scope());
  }

  static boolean isRequired(Formula input) {
    return input.definition().clauses().isEmpty();
  }

  static ReportedProblem missing(Formula input) {
    return ReportedProblem.error(
            "the input `" + input.name() + "` has no value",
            "give it one, or a default in the file")
        .about(List.of(input.name()));
  }

  /** Each value as a Double or a String. The request is refused with all that is wrong. */
  Map<Formula, Object> read(JsonObject json) {
    Map<Formula, Object> values = new HashMap<>();
    List<ReportedProblem> problems = new ArrayList<>();
    for (Map.Entry<String, JsonElement> given : json.entrySet()) {
      try {
        Formula input = input(given.getKey());
        values.put(input, checked(input, JavaValues.in(input, value(input, given.getValue()))));
      } catch (DataException e) {
        problems.add(ReportedProblem.of(e).about(List.of(given.getKey())));
      }
    }
    for (Formula input : inputs.values()) {
      if (isRequired(input) && !json.has(input.name())) {
        problems.add(missing(input));
      }
    }
    if (!problems.isEmpty()) {
      throw new RefusedRequestException(problems);
    }
    return values;
  }

  private Formula input(String name) {
    Formula input = inputs.get(name);
    if (input == null) {
      Set<String> names = inputs.keySet();
      throw new DataException(
          "`" + program.scope().name() + "` has no input `" + name + "`",
          Spelling.suggest(
              name,
              names,
              names.isEmpty() ? "give it none" : "its inputs are " + String.join(", ", names)));
    }
    return input;
  }

  /** A caller would not see a warning, so a rate that seems to lack its percent sign is refused. */
  private Object checked(Formula input, Object value) {
    RateScale scale = scales.get(input);
    if (scale != null
        && value instanceof Double x
        && scale.doubts(x, true)
        && !program.allowances().allow(scale.warning(x))) {
      throw new DataException(
          scale.message(x),
          scale.warning(x).help()
              + "; if it is meant, write `# allow missing-percent: reason` above the input");
    }
    return value;
  }

  /** The Java value of the JSON, if that is of the form which the input takes. */
  private static Object value(Formula input, JsonElement json) {
    if (json.isJsonNull()) {
      throw new DataException(
          "the input `" + input.name() + "` is null",
          isRequired(input)
              ? "give it a value"
              : "give it a value, or leave it out for its default");
    }
    JsonPrimitive given = json.isJsonPrimitive() ? json.getAsJsonPrimitive() : null;
    String text = given != null && given.isString() ? given.getAsString() : null;
    Type type = input.type();
    return switch (type.kind()) {
      case NUMBER -> {
        if (given != null && given.isNumber() && Double.isFinite(given.getAsDouble())) {
          yield given.getAsDouble();
        }
        throw wrongForm(
            input,
            json,
            "a number without quotes" + (type.is(Type.Unit.RATE) ? ", such as 0.04 for 4%" : ""));
      }
      case BOOLEAN -> {
        if (given != null && given.isBoolean()) {
          yield given.getAsBoolean();
        }
        throw wrongForm(input, json, "true or false, without quotes");
      }
      case DATE -> {
        try {
          yield LocalDate.parse(text != null && text.matches("(?!0000)\\d{4}-.*") ? text : "");
        } catch (DateTimeParseException e) {
          throw wrongForm(input, json, "a day of the calendar, as in \"2026-01-31\"");
        }
      }
      case ENUM, TEXT -> {
        if (text != null) {
          yield Normalizer.normalize(text, Normalizer.Form.NFC);
        }
        throw wrongForm(
            input,
            json,
            type instanceof Type.Choice choice
                ? "one of \"" + String.join("\", \"", choice.values()) + "\""
                : "text in quotes");
      }
      case OBJECT ->
          throw new DataException(
              "the input `%s` is %s, which JSON cannot give"
                  .formatted(input.name(), type.description()),
              "make the input a number, text or enum, and build the " + type + " from it");
    };
  }

  private static DataException wrongForm(Formula input, JsonElement json, String wanted) {
    String text = json.toString();
    return new DataException(
        "the input `%s` is %s, which is not %s"
            .formatted(
                input.name(),
                text.length() > MOST_SHOWN ? text.substring(0, MOST_SHOWN) + "..." : text,
                input.type().description()),
        "give " + wanted);
  }
}
