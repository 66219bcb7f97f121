package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIns;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.model.Type.Unit;
import vitae.source.Diagnostic;
import vitae.source.Span;

/** When a value may serve as another type. */
final class Coercion {
  private static final Type RULE =
      new Type.Function(List.of(Type.NUMBER, Type.NUMBER, Type.NUMBER), Type.NUMBER);

  private Coercion() {}

  /** A declaration may also make a plain number money, or divide money by a literal amount. */
  static Node declare(BindingContext context, Node value, Type type, String what) {
    if (value.type() instanceof Quantity from) {
      boolean perUnit =
          type.is(Unit.NUMBER)
              && from.power() == 1
              && value instanceof Node.Operation division
              && division.operator() == Operator.DIVIDE
              && ArithmeticTypes.isLiteral(division.operands().get(1));
      if (perUnit || (type.is(Unit.MONEY) && from.power() == 0)) {
        return new Node.Declared(value.span(), type, value, what);
      }
    }
    return pass(context, value, type, what, null);
  }

  /** {@code origin} is where the expectation was declared, if that is in a file. */
  static Node pass(
      BindingContext context, Node value, Type type, String what, @Nullable Span origin) {
    Type actual = value.type();
    Span span = value.span();
    if (TypeResolver.isUnknown(actual) || TypeResolver.isUnknown(type)) {
      return value;
    }
    if (actual instanceof Quantity from && type instanceof Quantity to && isAssignable(from, to)) {
      boolean checked = to.unit() == Unit.PROBABILITY || to.unit() == Unit.INTEGER;
      return checked ? checked(context, value, to, what) : value;
    }
    if (actual.equals(type)
        || (actual instanceof Type.Policy given
            && type instanceof Type.Policy wanted
            && wanted.variants().containsAll(given.variants()))) {
      return value;
    }
    if (type == Simple.LIFE && actual instanceof Quantity from && isAssignable(from, Type.AGE)) {
      return new Node.Make(span, type, span.text(), new Construction.Life<>(value, false));
    }
    if (actual instanceof Type.Function from) {
      if (type == Simple.FRACTIONAL && from.parameters().size() == 3) {
        return new Node.Make(
            span,
            type,
            span.text(),
            new Construction.Rule<>(pass(context, value, RULE, what, origin)));
      }
      if (type instanceof Type.Function to && to.parameters().size() == from.parameters().size()) {
        return adapt(context, value, from, to, origin);
      }
    }
    return mismatch(context, value, type, what, remedy(value, type), origin);
  }

  private static Node mismatch(
      BindingContext context,
      Node value,
      Type type,
      String what,
      String help,
      @Nullable Span origin) {
    String message =
        what + " must be " + type.description() + ", but this is " + value.type().description();
    Diagnostic error = Diagnostic.error(value.span(), message, help);
    context.report(origin == null ? error : error.withNote(origin, "declared here"));
    return BindingContext.unknown(value.span(), type);
  }

  private static Node checked(BindingContext context, Node value, Quantity type, String what) {
    if (value instanceof Node.Constant constant) {
      double x = constant.value();
      boolean whole = type.unit() == Unit.INTEGER;
      if (whole ? x != Math.rint(x) : (x < 0 || x > 1)) {
        context.error(
            value.span(),
            what + " must be " + type.description() + ", but this is " + value.span().text(),
            whole
                ? "write a whole number"
                : "a probability lies in 0..1; for a percentage, add `%`");
      }
    }
    return new Node.Declared(value.span(), type, value, what);
  }

  private static boolean isAssignable(Quantity from, Quantity to) {
    if (from.power() != to.power()) {
      return ArithmeticTypes.canReachPower(from, to.power())
          || (to.flexible() && from.power() == 1);
    }
    return !from.isTime() || !to.isTime() || from.unit() == to.unit();
  }

  private static Node adapt(
      BindingContext context,
      Node function,
      Type.Function from,
      Type.Function to,
      @Nullable Span origin) {
    Span span = function.span();
    String name = "`" + span.text() + "`";
    List<Integer> slots = new ArrayList<>();
    List<Node> arguments = new ArrayList<>();
    for (int k = 0; k < to.parameters().size(); k++) {
      Node.Local local = context.newLocal(span, "argument " + (k + 1), to.parameters().get(k));
      slots.add(local.slot());
      arguments.add(passToFormula(context, local, from.parameters().get(k), origin));
    }
    Node result = new Node.Apply(span, from.result(), function, arguments);
    return new Node.Lambda(
        span, to, slots, pass(context, result, to.result(), "the result of " + name, origin));
  }

  /**
   * Passes a value that Vitae supplies to a formula given by name, at whose place it stands. The
   * user cannot change the value, so the remedy is in the formula's parameter.
   */
  static Node passToFormula(
      BindingContext context, Node.Local value, Type parameter, @Nullable Span origin) {
    String name = "`" + value.span().text() + "`";
    String what = "what is passed to " + name;
    if (value.type() instanceof Quantity from
        && parameter instanceof Quantity to
        && !isAssignable(from, to)) {
      String help =
          "give a formula of %s; change the type of the parameter of %s only if its formula is right for %1$s"
              .formatted(from.description(), name);
      return mismatch(context, value, to, what, help, origin);
    }
    return pass(context, value, parameter, what, origin);
  }

  static String remedy(Node value, Type wanted) {
    Type actual = value.type();
    if (value instanceof Node.NewPolicy policy && !(wanted instanceof Type.Policy)) {
      String name = policy.product().name();
      return BuiltIns.notation(name) == null
          ? "follow it with a dot and the name of one of its values"
          : "the product `%s` hides the built-in function; rename it, or name a basis, as in `pricing.%1$s(x)`"
              .formatted(name);
    }
    if (actual instanceof Type.Function
        && !(wanted instanceof Type.Function)
        && wanted != Simple.FRACTIONAL) {
      return "give it its arguments, as in `" + value.span().text() + "(...)`";
    }
    if (actual instanceof Quantity from) {
      if (wanted instanceof Quantity to && to.power() == 1 && from.power() == 0) {
        return ArithmeticTypes.moneyHelp(from);
      }
      if (from.power() != 0 && wanted instanceof Quantity) {
        return "only dividing by money makes money a plain number";
      }
      Type time = wanted == Simple.LIFE ? Type.AGE : wanted;
      if (from.isTime() && time instanceof Quantity to && to.isTime()) {
        return ArithmeticTypes.timeHelp(value, from, to);
      }
      if (wanted == Simple.BOOLEAN) {
        return "compare it with something, as in `x > 0`";
      }
    }
    if (wanted instanceof Type.Choice choice) {
      return "write one of " + String.join(", ", choice.values());
    }
    return actual == Simple.LIFE_WITH_TERM
        ? "a term comes last, in the function that takes it, as in `ä(x & y : n)` or `ä([x]+t : n)`"
        : "give " + wanted.description() + " here";
  }
}
