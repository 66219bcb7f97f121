package vitae.serve;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.book.SteppedRange;
import vitae.data.ReadOptions;
import vitae.eval.EvaluationException;
import vitae.eval.Policy;
import vitae.eval.Session;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.model.Type;
import vitae.model.TypeTraits;

/**
 * An input as the form shows it. Each value is the text that would be typed for it.
 *
 * @param value its value in the policy; null if it has none
 * @param choices all the values that it may take; null if they are not listed
 * @param sweep the values that a sweep of it starts with
 */
record FormField(
    String name,
    String type,
    TypeTraits.Kind kind,
    boolean percent,
    String doc,
    @Nullable String value,
    @Nullable List<String> choices,
    @Nullable String low,
    @Nullable String high,
    String sweep) {

  /** The fields of a product. Its ranges and requirements are not enforced. */
  static List<FormField> of(Program program) {
    Session session = new Session(program, warning -> {});
    Map<Formula, Object> given;
    try {
      given = session.settings();
    } catch (EvaluationException reportedWithTheResults) {
      given = Map.of();
    }
    Policy policy = session.policy(program.scope(), given, false);
    return program.scope().inputs().stream().map(input -> of(input, policy)).toList();
  }

  private static FormField of(Product.Input input, Policy policy) {
    Formula formula = input.formula();
    Type type = formula.type();
    Object value = valueOf(formula, policy);
    Object low = valueOf(input.low(), policy);
    Object high = valueOf(input.high(), policy);
    List<Object> choices = choices(input, policy);
    String sweep;
    if (!choices.isEmpty()) {
      sweep = list(type, choices.stream());
    } else if (type instanceof Type.Quantity quantity) {
      sweep =
          low instanceof Double from && high instanceof Double to
              ? range(quantity, from, to)
              : around(quantity, value instanceof Double x ? x : 0);
    } else if (type == Type.Simple.DATE && value instanceof Double day) {
      LocalDate date = LocalDate.ofEpochDay(day.longValue());
      sweep =
          list(type, IntStream.range(-2, 3).mapToObj(k -> 1.0 * date.plusYears(k).toEpochDay()));
    } else {
      sweep = value instanceof String text ? ReadOptions.quoted(text) : defaultOf(formula);
    }
    return new FormField(
        formula.name(),
        formula.statedType().toString(),
        type.kind(),
        type.is(Type.Unit.RATE),
        formula.doc(),
        type.isScalar() ? text(type, value) : defaultOf(formula),
        choices.isEmpty() ? null : choices.stream().map(x -> FormText.of(type, x)).toList(),
        text(type, low),
        text(type, high),
        sweep);
  }

  /** Null if there is no formula, or it has no value. */
  static @Nullable Object valueOf(@Nullable Formula formula, Policy policy) {
    try {
      return formula == null ? null : policy.value(formula);
    } catch (EvaluationException reportedWithTheResults) {
      return null;
    }
  }

  private static @Nullable String text(Type type, @Nullable Object value) {
    return value == null ? null : FormText.of(type, value);
  }

  /** The default as it is written; empty if there is none. */
  private static String defaultOf(Formula input) {
    return QuoteInputs.isRequired(input)
        ? ""
        : input.definition().clauses().get(0).body().span().text().replaceAll("\\s+", " ");
  }

  private static List<Object> choices(Product.Input input, Policy policy) {
    Product.InputSet set = input.set();
    Type type = input.formula().type();
    if (set != null) {
      return set.elements().stream()
          .flatMap(element -> Stream.ofNullable(valueOf(element, policy)))
          .distinct()
          .toList();
    }
    int count =
        type instanceof Type.Choice choice
            ? choice.values().size()
            : type == Type.Simple.BOOLEAN ? 2 : 0;
    return IntStream.range(0, count).<Object>mapToObj(k -> (double) k).toList();
  }

  private static String list(Type type, Stream<Object> values) {
    return values.map(value -> Values.written(type, value)).collect(Collectors.joining(", "));
  }

  /** Ten years either side of a time, and from half to one and a half times any other value. */
  private static String around(Type.Quantity type, double x) {
    if (type.isTime()) {
      return range(type, x >= 15 ? x - 10 : Math.min(x, 1), x + 10);
    } else if (type.is(Type.Unit.INTEGER)) {
      return range(type, x > 0 ? Math.max(1, x - 5) : x, x + 5);
    } else if (x == 0) {
      boolean share = type.is(Type.Unit.RATE) || type.is(Type.Unit.PROBABILITY);
      return range(type, 0, share ? 0.05 : type.power() > 0 ? 1000 : 1);
    }
    double half = Math.abs(x) / 2;
    double high = type.is(Type.Unit.PROBABILITY) ? Math.min(1, x + half) : x + half;
    return written(type, x - half, high, half / 5);
  }

  private static String range(Type.Quantity type, double low, double high) {
    double step = SteppedRange.of("", low, high).roundStep();
    boolean whole = type.isTime() || type.is(Type.Unit.INTEGER);
    return written(type, low, high, whole ? Math.max(1, Math.floor(step / 2)) : step);
  }

  private static String written(Type type, double low, double high, double step) {
    return "%s..%s step %s"
        .formatted(
            Values.written(type, FormText.shortened(low)),
            Values.written(type, FormText.shortened(high)),
            Values.written(type, FormText.shortened(step)));
  }
}
