package vitae.check;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import vitae.model.Aggregation;
import vitae.model.BuiltIn;
import vitae.model.BuiltIns;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.SpecialFunction;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Expr;

/** Calls of the built-in functions that are not actuarial. */
final class FunctionCallBinder {
  private static final Pattern AROUND_COMMA =
      Pattern.compile("(?<![\\p{L}\\d_.])(\\d{1,3}),(\\d+)");

  private FunctionCallBinder() {}

  static Node call(BindingContext context, String name, Expr.Call call) {
    String usage = BuiltIns.help().getOrDefault(name, "");
    Expr only = call.arguments().size() == 1 ? call.arguments().get(0).value() : null;
    if (name.equals("count") && only != null) {
      return AggregateBinder.count(context, call.span(), only);
    }
    Node misuse =
        Aggregation.named(name) == null ? null : BookMessages.columnOfBook(context, name, call);
    if (misuse != null) {
      return misuse;
    }
    for (Operator operator : Operator.values()) {
      if (operator.symbol().equals(name)) {
        return operator == Operator.MIN || operator == Operator.MAX
            ? extreme(context, operator, call, usage)
            : operation(context, operator, call);
      }
    }
    for (SpecialFunction function : SpecialFunction.values()) {
      if (function.declaration().name().equals(name)) {
        return SpecialFunctionBinder.call(context, function, call);
      }
    }
    context.skipArguments(call);
    return context.error(call.span(), "`" + name + "` needs `for` and a range", usage);
  }

  private static Node operation(BindingContext context, Operator operator, Expr.Call call) {
    Span span = call.span();
    String name = operator.symbol();
    BuiltIn function = operator.declaration();
    Map<String, Node> given =
        ArgumentMatcher.bind(
            context, call, function, function.help(), (parameter, value) -> context.bind(value));
    boolean generic = function.parameters().get(0).type() == null;
    if (given == null) {
      return BindingContext.unknown(
          span, generic ? Simple.ERROR : requireNonNull(function.result()));
    }
    List<Node> operands = new ArrayList<>();
    for (BuiltIn.Parameter parameter : function.parameters()) {
      Node argument = given.remove(parameter.name());
      if (argument != null) {
        operands.add(argument);
      } else if (parameter.passing() != BuiltIn.Passing.REPEATED) {
        operands.add(new Node.Constant(span, requireNonNull(parameter.type()), 0));
      }
    }
    operands.addAll(given.values()); // The arguments of a repeated parameter.
    Node x = operands.get(0);
    Type type = generic ? ArithmeticTypes.numeric(context, x, name) : x.type();
    if (operator == Operator.SQRT && type instanceof Quantity q && q.power() % 2 == 0) {
      type = ArithmeticTypes.ofPower(q.power() / 2, false);
    } else if (operator == Operator.SQRT || operator == Operator.EXP || operator == Operator.LN) {
      operands.set(0, plain(context, x, name));
      type = TypeResolver.isUnknown(type) ? type : Type.NUMBER;
    } else if (operator == Operator.ADD_DAYS || operator == Operator.ADD_MONTHS) {
      operands.set(1, count(context, operator, operands.get(1)));
    }
    return new Node.Operation(
        span, requireNonNullElse(function.result(), type), operator, operands);
  }

  /** The days or months that are added to a date, which must be whole. */
  private static Node count(BindingContext context, Operator operator, Node count) {
    String what = ArgumentMatcher.label(operator.declaration().names().get(1), operator.symbol());
    if (operator == Operator.ADD_DAYS && count.type() instanceof Quantity q && q.isTime()) {
      context.error(
          count.span(),
          what + " must be a number of days, but this is " + q.description(),
          "use `add_months`");
    }
    return new Node.Declared(count.span(), Type.INTEGER, count, what);
  }

  /** An argument that may not be money. */
  static Node plain(BindingContext context, Node x, String function) {
    return x.type() instanceof Quantity
        ? context.pass(x, Type.NUMBER, "the argument of `" + function + "`")
        : x;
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
    if (type != Simple.DATE && !TypeResolver.isUnknown(type)) {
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
        Span mark = new Span(call.span().source(), comma, comma + 1);
        String thousands = pair.group().replace(',', '_');
        Diagnostic warning =
            Diagnostic.warning(
                WarningKind.COMMA_IN_NUMBER,
                new Span(call.span().source(), pair.start(), pair.end()),
                "the comma in `" + pair.group() + "` separates two values",
                "if it is one number, write it as 1_500 or 2.5; if two, put a space after the"
                    + " comma");
        context.report(
            (pair.group(2).length() == 3
                    ? warning.withFix("Write " + thousands, mark, "_")
                    : warning)
                .withFix("Write " + pair.group().replace(',', '.'), mark, ".")
                .withFix("Write " + pair.group().replace(",", ", "), mark, ", "));
      }
    }
  }
}
