package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import vitae.model.Form;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Expr;

/** Calls of the adjustments to a mortality, of {@code preserving} and of {@code ode}. */
final class Methods {
  /** The first {@code needed} parameters must be given; the others go by name only. */
  private record Method(Form form, String parameters, int needed, String meaning) {
    List<String> names() {
      return List.of(parameters.split(", "));
    }
  }

  private static final Map<String, Method> METHODS =
      Map.of(
          "rated",
          new Method(
              Form.RATED, "mortality, extra", 2, "the exponent method; 100% doubles the force"),
          "scaled",
          new Method(Form.SCALED, "mortality, multiple", 2, "each rate times a multiple, up to 1"),
          "flat_extra",
          new Method(
              Form.FLAT_EXTRA,
              "mortality, extra, years",
              2,
              "each rate plus an extra, for life or for `years = n` from selection"),
          "setback",
          new Method(Form.SETBACK, "mortality, years", 2, "the rates of a younger life"),
          "improved",
          new Method(
              Form.IMPROVED,
              "mortality, scale, base_year, born, year",
              3,
              "rates improved by scale(age) or scale(age, year), for those `born` in one year or"
                  + " for one calendar `year`"),
          "blend",
          new Method(
              Form.BLEND,
              "mortality, other, weight",
              3,
              "the mean of two rates; the weight is that of the first"),
          "preserving",
          new Method(
              Form.PRESERVING, "rule", 1, "the rule, at the rate that makes it end on 1 - q"),
          "ode",
          new Method(
              Form.ODE,
              "slope, start, from, to",
              4,
              "y at `to`, where dy/dt = slope(t, y) and y is `start` at `from`"));

  private Methods() {}

  static void describe(Map<String, String> help) {
    METHODS.forEach((name, m) -> help.put(name, name + "(" + m.parameters + "): " + m.meaning));
  }

  static boolean has(String name) {
    return METHODS.containsKey(name);
  }

  static Node call(BindingContext context, String name, Expr.Call call, String usage) {
    Method method = requireNonNull(METHODS.get(name));
    List<String> names = method.names();
    Map<String, Expr> given =
        ArgumentMatcher.match(
            context, call, names, method.needed, names.subList(0, method.needed), usage);
    if (given == null) {
      return BindingContext.unknown(call.span(), Simple.ERROR);
    }
    if (method.form == Form.ODE) {
      return ode(context, call, given);
    }
    if (method.form == Form.IMPROVED && given.containsKey("born") == given.containsKey("year")) {
      context.error(
          call.span(),
          "`improved` needs just one of `born` and `year`",
          "write `born = 1960` to follow a generation, or `year = 2025` for one year's rates");
    }
    Map<String, Node> parts = new LinkedHashMap<>();
    given.forEach(
        (part, value) -> {
          String what = "`" + part + "` of `" + name + "`";
          parts.put(
              part,
              switch (part) {
                case "mortality", "other" -> context.bind(value, Simple.MORTALITY, what);
                case "rule" -> context.bind(value, Simple.FRACTIONAL, what);
                case "years" -> context.bind(value, Type.YEARS, what);
                case "weight" -> context.bind(value, Type.PROBABILITY, what);
                case "scale" -> scale(context, value, what);
                default -> context.bind(value, Type.NUMBER, what);
              });
        });
    Type type = method.form == Form.PRESERVING ? Simple.FRACTIONAL : Simple.MORTALITY;
    return new Node.Make(call.span(), type, method.form, call.span().text(), parts);
  }

  /** A formula of (age, year), whether it was given as that, as one of age, or as one rate. */
  private static Node scale(BindingContext context, Expr value, String what) {
    Node scale = context.bind(value);
    Type.Function type = new Type.Function(List.of(Type.AGE, Type.NUMBER), Type.RATE);
    if (scale.type() instanceof Type.Function given && given.parameters().size() != 1) {
      return Coercion.pass(context, scale, type, what, null);
    }
    Node.Local age = context.newLocal(value.span(), "age", Type.AGE);
    Node.Local year = context.newLocal(value.span(), "year", Type.NUMBER);
    Node rate =
        scale.type() instanceof Type.Function
            ? new Node.Apply(
                value.span(),
                Type.RATE,
                Coercion.pass(
                    context, scale, new Type.Function(List.of(Type.AGE), Type.RATE), what, null),
                List.of(age))
            : Coercion.pass(context, scale, Type.RATE, what, null);
    return new Node.Lambda(value.span(), type, List.of(age.slot(), year.slot()), rate);
  }

  private static Node ode(BindingContext context, Expr.Call call, Map<String, Expr> given) {
    Node slope = context.bind(requireNonNull(given.get("slope")));
    Node start = context.bind(requireNonNull(given.get("start")));
    Type time = Type.NUMBER;
    Type type = ArithmeticTypes.numeric(context, start, "ode");
    if (slope.type() instanceof Type.Function function && function.parameters().size() == 2) {
      time = function.parameters().get(0) instanceof Type.Quantity unit ? unit : time;
      // A literal start, such as 0, takes the type that the slope declares for y.
      if (type instanceof Type.Quantity q && q.flexible()) {
        type = function.parameters().get(1) instanceof Type.Quantity y ? y : Type.NUMBER;
        start = Coercion.pass(context, start, type, "`start` of `ode`", null);
      }
    }
    // On its way the solver tries values of y that need not be whole, or lie in 0..1.
    Type state = type instanceof Type.Quantity q ? ArithmeticTypes.ofPower(q.power(), false) : type;
    Map<String, Node> parts = new LinkedHashMap<>();
    Type wanted = new Type.Function(List.of(time, state), state);
    parts.put("slope", Coercion.pass(context, slope, wanted, "`slope` of `ode`", null));
    parts.put("start", start);
    for (String end : List.of("from", "to")) {
      parts.put(end, context.bind(requireNonNull(given.get(end)), time, "`" + end + "` of `ode`"));
    }
    return new Node.Make(
        call.span(), type.is(Type.Unit.INTEGER) ? state : type, Form.ODE, "ode", parts);
  }
}
