package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import vitae.model.Form;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Expr;

/** Calls of the built-in functions that are not actuarial. */
final class FunctionCallBinder {
  private static final Pattern AROUND_COMMA =
      Pattern.compile("(?<![\\p{L}\\d_.])(\\d{1,3}),(\\d+)");

  private FunctionCallBinder() {}

  static Node call(BindingContext context, String name, Expr.Call call) {
    Span span = call.span();
    String usage = BuiltIns.help().getOrDefault(name, "");
    if (Methods.has(name)) {
      return Methods.call(context, name, call, usage);
    }
    if (name.equals("life")) {
      return life(context, call, usage);
    }
    Operator operator =
        Arrays.stream(Operator.values())
            .filter(o -> o.symbol().equals(name))
            .findFirst()
            .orElse(null);
    if (operator == null) {
      context.skipArguments(call);
      return context.error(span, "`" + name + "` needs `for` and a range", usage);
    }
    if (Primitives.has(operator)) {
      return Primitives.call(context, operator, call);
    }
    if (operator == Operator.MIN || operator == Operator.MAX) {
      return extreme(context, operator, call, usage);
    }
    List<String> names = operator == Operator.ROUND ? List.of("x", "digits", "mode") : List.of("x");
    Map<String, Expr> given =
        ArgumentMatcher.match(context, call, names, names.size(), List.of("x"), usage);
    if (given == null) {
      return BindingContext.unknown(span, Simple.ERROR);
    }
    Node x = context.bind(requireNonNull(given.get("x")));
    Type type = ArithmeticTypes.numeric(context, x, name);
    return switch (operator) {
      case YEARS -> time(context, span, x, Type.YEARS);
      case MONTHS -> time(context, span, x, Type.MONTHS);
      case AGE -> time(context, span, x, Type.AGE);
      case ROUND -> round(context, span, x, type, given);
      case EXP, LN ->
          new Node.Operation(span, Type.NUMBER, operator, List.of(plain(context, x, name)));
      case SQRT ->
          type instanceof Quantity q && q.power() % 2 == 0
              ? new Node.Operation(
                  span, ArithmeticTypes.ofPower(q.power() / 2, false), operator, List.of(x))
              : new Node.Operation(
                  span,
                  TypeResolver.isOpen(type) ? type : Type.NUMBER,
                  operator,
                  List.of(plain(context, x, name)));
      default -> new Node.Operation(span, type, operator, List.of(x));
    };
  }

  private static Node plain(BindingContext context, Node x, String function) {
    return x.type() instanceof Quantity
        ? Coercion.pass(context, x, Type.NUMBER, "the argument of `" + function + "`", null)
        : x;
  }

  private static Node life(BindingContext context, Expr.Call call, String usage) {
    List<String> names = List.of("x", "mortality");
    Map<String, Expr> given = ArgumentMatcher.match(context, call, names, 2, names, usage);
    return given == null
        ? BindingContext.unknown(call.span(), Simple.LIFE)
        : ExpressionBinder.make(
            call.span(),
            Form.ON_MORTALITY,
            Map.of(
                "life",
                context.bind(
                    requireNonNull(given.get("x")), Simple.LIFE, "the first argument of `life`"),
                "mortality",
                context.bind(
                    requireNonNull(given.get("mortality")),
                    Simple.MORTALITY,
                    "the second argument of `life`")));
  }

  private static Node extreme(
      BindingContext context, Operator operator, Expr.Call call, String usage) {
    String name = operator.symbol();
    if (call.arguments().size() < 2 || call.arguments().stream().anyMatch(a -> a.name() != null)) {
      context.skipArguments(call);
      return context.error(
          call.span(), "`" + name + "` takes two or more values, without names", usage);
    }
    warnOfCommas(context, call);
    List<Node> values = call.arguments().stream().map(a -> context.bind(a.value())).toList();
    Type type = ArithmeticTypes.common(context, values, "the values of `" + name + "`");
    if (type != Simple.DATE && !TypeResolver.isOpen(type)) {
      ArithmeticTypes.numeric(context, values.get(0), name);
    }
    return new Node.Operation(call.span(), type, operator, values);
  }

  /**
   * {@code max(1,500)} and {@code min(x, 2,5)} may each hold one number fewer than they seem to.
   */
  private static void warnOfCommas(BindingContext context, Expr.Call call) {
    List<Span> spans = call.arguments().stream().map(a -> a.value().span()).toList();
    boolean spaced =
        IntStream.range(1, spans.size())
            .anyMatch(k -> spans.get(k).start() > spans.get(k - 1).end() + 1);
    String text = call.span().source().text();
    for (int k = 1; k < spans.size(); k++) {
      int comma = spans.get(k - 1).end();
      Matcher pair = AROUND_COMMA.matcher(text).useTransparentBounds(true);
      pair.region(
          Math.max(spans.get(k - 1).start(), comma - 3), Math.min(spans.get(k).end(), comma + 30));
      if (spans.get(k).start() == comma + 1
          && pair.find()
          && pair.end(1) == comma
          && (spaced || (pair.group(2).length() == 3 && !pair.group(1).startsWith("0")))) {
        context.report(
            Diagnostic.warning(
                    new Span(call.span().source(), pair.start(), pair.end()),
                    "the comma in `" + pair.group() + "` parts two values")
                .withHelp(
                    "if it is one number, write it as 1_500 or 2.5; if two, put a space after the"
                        + " comma"));
      }
    }
  }

  private static Node round(
      BindingContext context, Span span, Node x, Type type, Map<String, Expr> given) {
    Expr digits = given.get("digits");
    Expr mode = given.get("mode");
    return new Node.Operation(
        span,
        type,
        Operator.ROUND,
        List.of(
            x,
            digits == null
                ? new Node.Constant(span, Type.INTEGER, 0)
                : context.bind(digits, Type.INTEGER, "the number of digits"),
            mode == null
                ? new Node.Constant(span, Operator.MODES, 0)
                : context.bind(mode, Operator.MODES, "`mode`")));
  }

  private static Node time(BindingContext context, Span span, Node x, Quantity to) {
    Type from = plain(context, x, to.toString()).type();
    List<Node> byTwelve = List.of(x, new Node.Constant(span, Type.NUMBER, 12));
    if (from.is(Type.Unit.MONTHS) && !to.is(Type.Unit.MONTHS)) {
      return new Node.Operation(span, to, Operator.DIVIDE, byTwelve);
    }
    if (to.is(Type.Unit.MONTHS) && (from.is(Type.Unit.YEARS) || from.is(Type.Unit.AGE))) {
      return new Node.Operation(span, to, Operator.MULTIPLY, byTwelve);
    }
    boolean evident = x instanceof Node.Constant || x instanceof Node.Operation;
    if (!to.is(Type.Unit.AGE) && from instanceof Quantity q && !q.isTime() && !evident) {
      Type other = to.is(Type.Unit.YEARS) ? Type.MONTHS : Type.YEARS;
      context.report(
          Diagnostic.warning(
                  span,
                  "`"
                      + x.span().text()
                      + "` is a plain number, so it is taken to be "
                      + to
                      + " already and is not converted")
              .withHelp(
                  "declare it as `"
                      + other
                      + "` to have it converted, or as `"
                      + to
                      + "` if it is right"));
    }
    return new Node.Declared(span, to, x, "`" + x.span().text() + "`");
  }
}
