package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Expr;

/** Calls of the adjustments to a mortality, of {@code preserving} and of {@code ode}. */
final class Methods {
  /** The first {@code needed} parameters must be given; the others go by name only. */
  private record Method(String parameters, int needed, String meaning) {
    List<String> names() {
      return List.of(parameters.split(", "));
    }
  }

  private static final Map<String, Method> METHODS =
      Map.of(
          "rated",
          new Method("mortality, extra", 2, "the exponent method; 100% doubles the force"),
          "scaled",
          new Method("mortality, multiple", 2, "each rate times a multiple, up to 1"),
          "flat_extra",
          new Method(
              "mortality, extra, years",
              2,
              "each rate plus an extra, for life or for `years = n` from selection"),
          "setback",
          new Method("mortality, years", 2, "the rates of a younger life"),
          "improved",
          new Method(
              "mortality, scale, base_year, born, year",
              3,
              "rates improved by scale(age) or scale(age, year), for those `born` in one year or"
                  + " for one calendar `year`"),
          "blend",
          new Method(
              "mortality, other, weight",
              3,
              "the mean of two rates; the weight is that of the first"),
          "preserving",
          new Method("rule", 1, "the rule, at the rate that makes it end on 1 - q"),
          "ode",
          new Method(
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
    if (name.equals("ode")) {
      return ode(context, call, given);
    }
    if (name.equals("improved") && given.containsKey("born") == given.containsKey("year")) {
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
    Construction<Node> made = construction(name, parts);
    Type type = made instanceof Construction.Preserving ? Simple.FRACTIONAL : Simple.MORTALITY;
    return new Node.Make(call.span(), type, call.span().text(), made);
  }

  private static Construction<Node> construction(String name, Map<String, Node> parts) {
    Function<String, Node> part = key -> requireNonNull(parts.get(key));
    return switch (name) {
      case "rated" -> new Construction.Rated<>(part.apply("extra"), part.apply("mortality"));
      case "scaled" -> new Construction.Scaled<>(part.apply("mortality"), part.apply("multiple"));
      case "flat_extra" ->
          new Construction.FlatExtra<>(
              part.apply("extra"), part.apply("mortality"), parts.get("years"));
      case "setback" -> new Construction.Setback<>(part.apply("mortality"), part.apply("years"));
      case "improved" ->
          new Construction.Improved<>(
              part.apply("base_year"),
              parts.get("born"),
              part.apply("mortality"),
              part.apply("scale"),
              parts.get("year"));
      case "blend" ->
          new Construction.Blend<>(
              part.apply("mortality"), part.apply("other"), part.apply("weight"));
      case "preserving" -> new Construction.Preserving<>(part.apply("rule"));
      default -> throw new IllegalArgumentException(name);
    };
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
    Type wanted = new Type.Function(List.of(time, state), state);
    slope = Coercion.pass(context, slope, wanted, "`slope` of `ode`", null);
    Node from = context.bind(requireNonNull(given.get("from")), time, "`from` of `ode`");
    Node to = context.bind(requireNonNull(given.get("to")), time, "`to` of `ode`");
    return new Node.Make(
        call.span(),
        type.is(Type.Unit.INTEGER) ? state : type,
        "ode",
        new Construction.Ode<>(from, slope, start, to));
  }
}
