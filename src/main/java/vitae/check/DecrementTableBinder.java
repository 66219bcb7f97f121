package vitae.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import vitae.life.Decrements;
import vitae.model.Construction;
import vitae.model.Construction.Word;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.source.Spelling;
import vitae.syntax.Expr;
import vitae.syntax.Param;

/** The block that describes several causes of exit. */
final class DecrementTableBinder {
  private static final List<String> SETTINGS = List.of("given", "assume", "ages", "radix", "lives");

  private DecrementTableBinder() {}

  static Node bind(BindingContext context, Expr.DecrementsBlock block) {
    List<Expr.Field> written = block.fields().stream().filter(f -> !isTiming(f)).toList();
    List<String> causes =
        written.stream()
            .filter(f -> !f.params().isEmpty() && !SETTINGS.contains(f.name().text()))
            .map(f -> f.name().text())
            .distinct()
            .toList();
    context.checker.valueNames.put(
        causes,
        Stream.concat(
                written.stream().map(Expr.Field::name),
                block.fields().stream()
                    .filter(DecrementTableBinder::isTiming)
                    .flatMap(f -> f.params().stream())
                    .map(Param::name)
                    .filter(Objects::nonNull))
            .filter(name -> causes.contains(name.text()))
            .toList());
    List<String> known = new ArrayList<>(SETTINGS);
    known.addAll(causes);
    Map<String, Expr.Field> fields =
        AssumptionBinder.fields(context, written, known, "a decrement table");
    Map<String, Node> parts = new LinkedHashMap<>();
    Map<String, Node> rates = new TreeMap<>();
    Word<Decrements.Given> given = null;
    Word<Decrements.Assumption> assume = null;
    for (Expr.Field field : fields.values()) {
      String name = field.name().text();
      switch (name) {
        case "given" -> given = word(context, field, Decrements.Given.values());
        case "assume" -> assume = word(context, field, Decrements.Assumption.values());
        case "ages" -> AssumptionBinder.ages(context, field, parts);
        case "radix" -> parts.put(name, AssumptionBinder.value(context, field, Type.NUMBER));
        case "lives" -> parts.put(name, byAge(context, field));
        default -> rates.put(name, cause(context, field));
      }
    }
    Map<String, Word<Decrements.Timing>> timings = new LinkedHashMap<>();
    block.fields().stream()
        .filter(DecrementTableBinder::isTiming)
        .forEach(field -> timing(context, field, causes, timings));
    if (fields.size() == written.size()) {
      complete(context, block, fields, causes);
    }
    return new Node.Make(
        block.span(),
        new Type.Decrements(causes),
        context.formulaName(),
        new Construction.DecrementTable<>(
            given,
            assume,
            timings,
            rates,
            parts.get("first_age"),
            parts.get("last_age"),
            parts.get("lives"),
            parts.get("radix")));
  }

  private static boolean isTiming(Expr.Field field) {
    return field.name().text().equals("timing");
  }

  private static void complete(
      BindingContext context,
      Expr.DecrementsBlock block,
      Map<String, Expr.Field> fields,
      List<String> causes) {
    AssumptionBinder.need(
        context, block.span(), fields, "given", "dependent` or `given = independent");
    if (causes.isEmpty()) {
      context.error(block.span(), "this table has no cause of exit", "add `death(x) = ...`");
    }
    Expr.Field given = fields.get("given");
    Expr.Field lives = fields.get("lives");
    boolean counts = given != null && given.value().span().text().equals("counts");
    if (lives != null && (!counts || fields.containsKey("radix"))) {
      context.error(
          lives.name().span(),
          "`lives` goes with `given = counts`, and in place of `radix`",
          "leave it out; the lives follow from the radix and the exits");
    } else if (counts && lives == null && !fields.containsKey("radix")) {
      context.error(
          block.span(),
          "counts of exits need the number of lives",
          "add `lives(x) = ...`, or `radix = ...` for the first age");
    }
  }

  private static Node cause(BindingContext context, Expr.Field field) {
    String name = field.name().text();
    if (Notation.NOT_CAUSES.contains(name)) {
      context.error(
          field.name().span(),
          "`" + name + "` is a function of every decrement table, so it cannot name a cause",
          "name the cause in a word, such as `death` or `lapse`");
    }
    return byAge(context, field);
  }

  private static Node byAge(BindingContext context, Expr.Field field) {
    return AssumptionBinder.function(context, field, 1, Type.NUMBER, field.name().text() + "(x)");
  }

  private static void timing(
      BindingContext context,
      Expr.Field field,
      List<String> causes,
      Map<String, Word<Decrements.Timing>> timings) {
    List<String> named =
        field.params().stream()
            .map(Param::name)
            .filter(Objects::nonNull)
            .map(n -> n.text())
            .toList();
    if (named.isEmpty() || named.size() != field.params().size() || !causes.containsAll(named)) {
      context.error(
          field.span(),
          "`timing` must name causes of this table",
          "write `timing(cause) = year_end`; the causes are " + String.join(", ", causes));
    }
    Word<Decrements.Timing> timing = word(context, field, Decrements.Timing.values());
    for (String cause : named) {
      if (timings.put(cause, timing) != null) {
        context.error(
            field.span(), "the timing of `" + cause + "` is given twice", "leave one out");
      }
    }
  }

  /** The option that a field names; after an error, the first. */
  private static <E extends Enum<E>> Word<E> word(
      BindingContext context, Expr.Field field, E[] options) {
    List<String> words =
        Arrays.stream(options).map(option -> option.name().toLowerCase(Locale.ROOT)).toList();
    String word = field.value().span().text();
    if (!words.contains(word)) {
      context.error(
          field.value().span(),
          "`" + field.name().text() + "` cannot be `" + word + "`",
          Spelling.suggest(word, words, "write one of " + String.join(", ", words)));
    }
    return new Word<>(field.value().span(), options[Math.max(0, words.indexOf(word))]);
  }
}
