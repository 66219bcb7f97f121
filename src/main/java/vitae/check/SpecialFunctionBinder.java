package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIn;
import vitae.model.Construction;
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

/** Builds the node for each {@link SpecialFunction}, and holds their own typing rules. */
final class SpecialFunctionBinder {
  private SpecialFunctionBinder() {}

  static Node call(BindingContext context, SpecialFunction special, Expr.Call call) {
    Span span = call.span();
    BuiltIn function = special.declaration();
    Map<String, Node> given =
        ArgumentMatcher.bind(
            context,
            call,
            function,
            function.help(),
            (name, value) ->
                name.equals("scale")
                    ? scale(context, value, ArgumentMatcher.label(name, function.name()))
                    : context.bind(value));
    if (given == null) {
      return BindingContext.unknown(
          span, special == SpecialFunction.LIFE ? Simple.LIFE : Simple.ERROR);
    }
    if (special == SpecialFunction.IMPROVED
        && given.containsKey("born") == given.containsKey("year")) {
      context.error(
          span,
          "`improved` needs just one of `born` and `year`",
          "write `born = 1960` to follow a generation, or `year = 2025` for one year's rates");
    }
    Function<String, Node> argument = name -> requireNonNull(given.get(name));
    Function<Construction<Node>, Node> make =
        made -> new Node.Make(span, requireNonNull(function.result()), span.text(), made);
    return switch (special) {
      case YEARS -> time(context, span, argument.apply("x"), Type.YEARS);
      case MONTHS -> time(context, span, argument.apply("x"), Type.MONTHS);
      case AGE -> time(context, span, argument.apply("x"), Type.AGE);
      case LIFE ->
          ExpressionBinder.make(
              span,
              new Construction.OnMortality<>(argument.apply("x"), argument.apply("mortality")));
      case AT_LEAST -> atLeast(context, span, given);
      case EFFECTIVE, NOMINAL ->
          convertedRate(context, span, special, argument.apply("rate"), argument.apply("m"));
      case RATED ->
          make.apply(
              new Construction.Rated<>(argument.apply("extra"), argument.apply("mortality")));
      case SCALED ->
          make.apply(
              new Construction.Scaled<>(argument.apply("mortality"), argument.apply("multiple")));
      case FLAT_EXTRA ->
          make.apply(
              new Construction.FlatExtra<>(
                  argument.apply("extra"), argument.apply("mortality"), given.get("years")));
      case SETBACK ->
          make.apply(
              new Construction.Setback<>(argument.apply("mortality"), argument.apply("years")));
      case IMPROVED ->
          make.apply(
              new Construction.Improved<>(
                  argument.apply("base_year"),
                  given.get("born"),
                  argument.apply("mortality"),
                  argument.apply("scale"),
                  given.get("year")));
      case BLEND ->
          make.apply(
              new Construction.Blend<>(
                  argument.apply("mortality"), argument.apply("other"), argument.apply("weight")));
      case PRESERVING -> make.apply(new Construction.Preserving<>(argument.apply("rule")));
      case ODE -> ode(context, call, argument);
    };
  }

  private static Node atLeast(BindingContext context, Span span, Map<String, Node> given) {
    Node count = requireNonNull(given.remove("count"));
    Double written = literal(count);
    if (written != null && (written < 1 || written > given.size())) {
      context.error(
          count.span(),
          "`at_least` asks for %s of %s lives".formatted(count.span().text(), given.size()),
          "write how many must be alive, and then the lives, as in `at_least(2, x, y, z)`");
    }
    return ExpressionBinder.make(
        span, new Construction.AtLeast<>(count, List.copyOf(given.values())));
  }

  private static @Nullable Double literal(Node node) {
    Node value = node instanceof Node.Declared declared ? declared.value() : node;
    return value instanceof Node.Constant constant ? constant.value() : null;
  }

  /** (1 + rate / m) ^ m - 1 for {@code effective}, and its inverse for {@code nominal}. */
  private static Node convertedRate(
      BindingContext context, Span span, SpecialFunction special, Node rate, Node m) {
    Double written = literal(m);
    if (written != null && written < 1) {
      context.error(
          m.span(),
          "`m` is " + m.span().text() + ", but must be 1 or more",
          "write `m = 12` for a rate that is convertible monthly");
    }
    if (rate instanceof Node.Constant bare
        && bare.type().equals(Type.LITERAL)
        && bare.value() >= 1) {
      String text = rate.span().text();
      context.report(
          Diagnostic.warning(
              WarningKind.MISSING_PERCENT,
              rate.span(),
              "`" + text + "` is a rate of 100% or more",
              "for a percentage, write `" + text + "%`"));
    }
    Node one = new Node.Constant(span, Type.NUMBER, 1);
    boolean effective = special == SpecialFunction.EFFECTIVE;
    Node each = effective ? operation(span, Operator.DIVIDE, rate, m) : rate;
    Node periods = effective ? m : operation(span, Operator.DIVIDE, one, m);
    Node grown = operation(span, Operator.POWER, operation(span, Operator.ADD, one, each), periods);
    Node gain = operation(span, Operator.SUBTRACT, grown, one);
    Node converted = effective ? gain : operation(span, Operator.MULTIPLY, gain, m);
    return written != null ? converted : refusingBelowOne(m, converted);
  }

  /** A value, once a calculated m is found to be 1 or more, so that 1 / m lies in 0..1. */
  private static Node refusingBelowOne(Node m, Node value) {
    Span span = m.span();
    Node zero = new Node.Constant(span, Type.NUMBER, 0);
    Node one = new Node.Constant(span, Type.NUMBER, 1);
    Node half = new Node.Constant(span, Type.NUMBER, 0.5);
    Node period = operation(span, Operator.DIVIDE, one, operation(span, Operator.MAX, m, half));
    Node.Refusal refusal =
        new Node.Refusal(
            "`m` must be 1 or more", "write `m = 12` for a rate that is convertible monthly");
    Node checked = new Node.Declared(span, Type.PROBABILITY, period, "`m`", refusal);
    Node valid = new Node.Operation(span, Simple.BOOLEAN, Operator.GREATER, List.of(checked, zero));
    return new Node.If(value.span(), Type.RATE, valid, value, zero);
  }

  private static Node operation(Span span, Operator operator, Node left, Node right) {
    return new Node.Operation(span, Type.RATE, operator, List.of(left, right));
  }

  private static Node time(BindingContext context, Span span, Node x, Quantity to) {
    ArithmeticTypes.numeric(context, x, to.toString());
    Type from = FunctionCallBinder.plain(context, x, to.toString()).type();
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
              WarningKind.UNCONVERTED_TIME,
              span,
              "`%s` is a plain number, so it is taken to be %s already and is not converted"
                  .formatted(x.span().text(), to),
              "declare it as `%s` to have it converted, or as `%s` if it is right"
                  .formatted(other, to)));
    }
    return new Node.Declared(span, to, x, "`" + x.span().text() + "`");
  }

  /** A formula of (age, year), whether it was given as that, as one of age, or as one rate. */
  private static Node scale(BindingContext context, Expr value, String what) {
    Node scale = context.bind(value);
    Type.Function type = new Type.Function(List.of(Type.AGE, Type.NUMBER), Type.RATE);
    if (scale.type() instanceof Type.Function given && given.parameters().size() != 1) {
      return context.pass(scale, type, what);
    }
    Node.Local age = context.newLocal(value.span(), "age", Type.AGE);
    Node.Local year = context.newLocal(value.span(), "year", Type.NUMBER);
    Node rate =
        scale.type() instanceof Type.Function
            ? new Node.Apply(
                value.span(),
                Type.RATE,
                context.pass(scale, new Type.Function(List.of(Type.AGE), Type.RATE), what),
                List.of(age))
            : context.pass(scale, Type.RATE, what);
    return new Node.Lambda(value.span(), type, List.of(age.slot(), year.slot()), rate);
  }

  private static Node ode(BindingContext context, Expr.Call call, Function<String, Node> argument) {
    Node slope = argument.apply("slope");
    Node start = argument.apply("start");
    Type time = Type.NUMBER;
    Type type = ArithmeticTypes.numeric(context, start, "ode");
    if (slope.type() instanceof Type.Function function && function.parameters().size() == 2) {
      time = function.parameters().get(0) instanceof Type.Quantity unit ? unit : time;
      // A literal start, such as 0, takes the type that the slope declares for y.
      if (type instanceof Type.Quantity q && q.flexible()) {
        type = function.parameters().get(1) instanceof Type.Quantity y ? y : Type.NUMBER;
        start = context.pass(start, type, "`start` of `ode`");
      }
    }
    // On its way the solver tries values of y that need not be whole, or lie in 0..1.
    Type state = type instanceof Type.Quantity q ? ArithmeticTypes.ofPower(q.power(), false) : type;
    Type wanted = new Type.Function(List.of(time, state), state);
    slope = context.pass(slope, wanted, "`slope` of `ode`");
    Node from = context.pass(argument.apply("from"), time, ArgumentMatcher.label("from", "ode"));
    Node to = context.pass(argument.apply("to"), time, ArgumentMatcher.label("to", "ode"));
    return new Node.Make(
        call.span(),
        type.is(Type.Unit.INTEGER) ? state : type,
        "ode",
        new Construction.Ode<>(from, slope, start, to));
  }
}
