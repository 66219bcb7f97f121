package vitae.check;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;
import vitae.model.Construction.InterestKind;
import vitae.model.Construction.RateKind;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Expr;
import vitae.syntax.Param;

/** The blocks that describe a basis or a mortality. */
final class AssumptionBinder {
  private static final List<String> RATES = List.of("q", "l", "force");
  static final List<String> BASIS_FIELDS = List.of("mortality", "interest", "fractional");

  private AssumptionBinder() {}

  /** {@code base} is the basis that stands before {@code with}, if one does. */
  static Node basis(BindingContext context, Expr.BasisBlock block, @Nullable Node base) {
    Map<String, Node> parts = new LinkedHashMap<>();
    Map<String, Expr.Field> fields = fields(context, block.fields(), BASIS_FIELDS, "a basis");
    if (base != null) {
      parts.put("base", base);
    } else if (fields.size() == block.fields().size()) {
      need(context, block.span(), fields, "mortality", "standard_ultimate");
      need(context, block.span(), fields, "interest", "4%");
    }
    fields.forEach(
        (name, field) -> {
          if (name.equals("interest") && !field.params().isEmpty()) {
            Node.Lambda rate =
                function(context, field, 1, Type.RATE, "interest(x: age)` or `interest(t: years)");
            List<Type> by = rate.type().parameters();
            if (by.size() == 1 && !by.contains(Type.AGE) && !by.contains(Type.YEARS)) {
              context.error(
                  field.params().get(0).span(),
                  "say whether interest varies by age or by policy year",
                  "write `interest(x: age)` or `interest(t: years)`");
            }
            parts.put(name, rate);
          } else {
            parts.put(
                name,
                value(
                    context,
                    field,
                    name.equals("interest")
                        ? Type.RATE
                        : name.equals("mortality") ? Simple.MORTALITY : Simple.FRACTIONAL));
          }
        });
    Node interest = parts.get("interest");
    InterestKind kind =
        !(interest instanceof Node.Lambda rate)
            ? InterestKind.CONSTANT
            : rate.type().parameters().contains(Type.AGE)
                ? InterestKind.BY_AGE
                : InterestKind.BY_YEAR;
    return new Node.Make(
        block.span(),
        Simple.BASIS,
        context.formulaName(),
        new Construction.Basis<>(
            parts.get("base"), parts.get("fractional"), kind, interest, parts.get("mortality")));
  }

  static Node mortality(BindingContext context, Expr.MortalityBlock block) {
    boolean select =
        block.fields().stream()
            .anyMatch(
                f ->
                    List.of("ultimate", "select_period").contains(f.name().text())
                        || f.params().size() == 2);
    Map<String, Expr.Field> fields =
        select
            ? fields(
                context,
                block.fields(),
                List.of("ultimate", "select_period", "q", "force"),
                "a select mortality")
            : fields(
                context,
                block.fields(),
                List.of("ages", "q", "l", "force", "radix", "radix_age"),
                "a mortality");
    List<Expr.Field> rates =
        fields.values().stream().filter(f -> RATES.contains(f.name().text())).toList();
    if (rates.size() > 1) {
      context.report(
          Diagnostic.error(
                  rates.get(1).name().span(),
                  "a mortality is given by just one of `q`, `l` and `force`",
                  "leave one out; the others follow from it")
              .withNote(rates.get(0).name().span(), "already given here"));
    }
    if (fields.size() == block.fields().size()) {
      if (rates.isEmpty()) {
        context.error(
            block.span(),
            "this mortality has no rates",
            select
                ? "add `q(x, s) = ...` or `force(x, s) = ...`"
                : "add `q(x) = ...`, `l(x) = ...` or `force(x) = ...`");
      }
      if (select) {
        need(context, block.span(), fields, "ultimate", "standard_ultimate");
        need(context, block.span(), fields, "select_period", "2");
      }
    }
    Map<String, Node> parts = new LinkedHashMap<>();
    fields.forEach(
        (name, field) -> {
          switch (name) {
            case "ages" -> ages(context, field, parts);
            case "ultimate" -> parts.put(name, value(context, field, Simple.MORTALITY));
            case "select_period" -> parts.put(name, value(context, field, Type.YEARS));
            case "radix" -> parts.put(name, value(context, field, Type.NUMBER));
            case "radix_age" -> parts.put(name, value(context, field, Type.AGE));
            case "q", "l", "force" -> {
              String usage = name + (select ? "(x, s)" : "(x)");
              parts.put(name, function(context, field, select ? 2 : 1, Type.NUMBER, usage));
            }
            default -> throw new IllegalArgumentException("unhandled field " + name);
          }
        });
    RateKind kind =
        parts.containsKey("q") ? RateKind.Q : parts.containsKey("l") ? RateKind.L : RateKind.FORCE;
    Node missing = BindingContext.unknown(block.span(), Simple.ERROR);
    Node given = parts.getOrDefault(kind.name().toLowerCase(Locale.ROOT), missing);
    return new Node.Make(
        block.span(),
        Simple.MORTALITY,
        context.formulaName(),
        select
            ? new Construction.SelectMortality<>(
                kind,
                given,
                parts.getOrDefault("select_period", missing),
                parts.getOrDefault("ultimate", missing),
                block.closed())
            : new Construction.UltimateMortality<>(
                parts.get("first_age"),
                parts.get("last_age"),
                kind,
                given,
                parts.get("radix"),
                parts.get("radix_age"),
                block.closed()));
  }

  static void ages(BindingContext context, Expr.Field field, Map<String, Node> parts) {
    if (field.upper() == null || !field.params().isEmpty()) {
      context.error(field.span(), "`ages` is a range", "write `ages = 0..99`");
      return;
    }
    parts.put("first_age", context.bind(field.value(), Type.AGE, "the first age"));
    parts.put("last_age", context.bind(field.upper(), Type.AGE, "the last age"));
  }

  static Map<String, Expr.Field> fields(
      BindingContext context, List<Expr.Field> written, List<String> known, String owner) {
    Map<String, Expr.Field> fields = new LinkedHashMap<>();
    for (Expr.Field field : written) {
      String name = field.name().text();
      Expr.Field earlier = fields.get(name);
      if (!known.contains(name)) {
        context.error(
            field.name().span(),
            owner + " has no `" + name + "`",
            Spelling.suggest(name, known, "it has " + String.join(", ", known)));
      } else if (earlier != null) {
        String help = "leave one out, or choose between them with `if`";
        context.report(
            CheckerState.givenTwice(
                "`" + name + "`", field.name().span(), earlier.name().span(), help));
      } else {
        fields.put(name, field);
      }
      if (earlier != null || !known.contains(name)) {
        context.resolutions().deferred.add(() -> function(context, field, 0, Type.NUMBER, ""));
      }
      if (field.upper() != null && !name.equals("ages") && known.contains(name)) {
        context.error(field.span(), "`" + name + "` is not a range", "give one value");
      }
    }
    return fields;
  }

  static void need(
      BindingContext context,
      Span span,
      Map<String, Expr.Field> fields,
      String name,
      String example) {
    if (!fields.containsKey(name)) {
      context.error(
          span,
          "`" + context.formulaName() + "` has no `" + name + "`",
          "add it, as in `" + name + " = " + example + "`");
    }
  }

  static Node value(BindingContext context, Expr.Field field, Type type) {
    String name = "`" + field.name().text() + "`";
    return field.params().isEmpty()
        ? context.bind(field.value(), type, name)
        : context.error(
            field.name().span(), name + " takes no parameters", "leave out the brackets");
  }

  static Node.Lambda function(
      BindingContext context, Expr.Field field, int arity, Type result, String usage) {
    if (field.params().size() != arity
        || field.params().stream().anyMatch(p -> p.point() != null)) {
      context.error(
          field.name().span(),
          "`" + field.name().text() + "` has the wrong parameters",
          "write `" + usage + "`");
    }
    BindingContext inner = context;
    List<Type> types = new ArrayList<>();
    List<Integer> slots = new ArrayList<>();
    for (Param param : field.params()) {
      String name = param.name() == null ? "_" : param.name().text();
      Node.Local local = context.newLocal(param.span(), name, context.resolve(param.type()));
      if (!field.name().text().equals("interest")) {
        context.pass(local, types.isEmpty() ? Type.AGE : Type.YEARS, "`" + name + "`");
      }
      inner = param.name() == null ? inner.with(name, local) : inner.declare(param.name(), local);
      types.add(local.type());
      slots.add(local.slot());
    }
    return new Node.Lambda(
        field.span(),
        new Type.Function(types, result),
        slots,
        inner.bind(field.value(), result, "`" + field.name().text() + "`"));
  }
}
