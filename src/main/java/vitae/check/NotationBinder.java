package vitae.check;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.life.Method;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Expr;

/** Uses of the actuarial functions. */
final class NotationBinder {
  private NotationBinder() {}

  /** What follows {@code using} or {@code on}: a basis, or a mortality. */
  static Node basis(BindingContext context, Expr expr) {
    Node node = context.bind(expr);
    return node.type() == Simple.MORTALITY
        ? node
        : Coercion.pass(context, node, Simple.BASIS, "what follows `using` or `on`", null);
  }

  /** Without brackets: the interest functions are values, and the others formulas of an age. */
  static Node bare(BindingContext context, NameResolver.Actuarial target, Span span) {
    Notation function = target.function();
    if (function.isInterest()) {
      return node(context, target, span, Arguments.none());
    }
    if (target.basis() == null) {
      return context.error(
          span,
          "`"
              + span.text()
              + "` is not defined, except as a built-in function that needs its arguments",
          "define it, or write " + function.help());
    }
    Node.Local age = context.newLocal(span, "x", Type.AGE);
    Node body =
        node(
            context,
            target,
            span,
            Arguments.<Node>none().with(Argument.LIFE, life(context, function, age, span.text())));
    return new Node.Lambda(
        span, new Type.Function(List.of(Type.AGE), function.type()), List.of(age.slot()), body);
  }

  static Node call(BindingContext context, NameResolver.Actuarial target, Expr.Call call) {
    Notation function = target.function();
    List<String> parameters = function.parameters();
    Map<String, Expr> given =
        ArgumentMatcher.match(
            context,
            call,
            parameters,
            parameters.contains("t") ? 2 : 1,
            function.isInterest() ? List.of() : List.of("life"),
            function.help());
    if (given == null) {
      return BindingContext.unknown(call.span(), function.type());
    }
    String callee = call.callee().span().text();
    return node(
        context,
        target,
        call.span(),
        arguments(context, given, life -> life(context, function, life, callee)));
  }

  /** Binds the arguments of an actuarial function; {@code asLife} checks its life. */
  static Arguments<Node> arguments(
      BindingContext context, Map<String, Expr> given, UnaryOperator<Node> asLife) {
    Map<Argument, Node> nodes = new EnumMap<>(Argument.class);
    Method method = null;
    for (Map.Entry<String, Expr> entry : given.entrySet()) {
      String name = entry.getKey();
      switch (name) {
        case "life" -> nodes.put(Argument.LIFE, asLife.apply(context.bind(entry.getValue())));
        case "method" -> method = method(context, entry.getValue());
        default -> nodes.put(Argument.named(name), option(context, name, entry.getValue()));
      }
    }
    return new Arguments<>(nodes, method);
  }

  /** Any argument but the life and the method. */
  static Node option(BindingContext context, String name, Expr value) {
    return context.bind(value, Argument.named(name).type(), "`" + name + "`");
  }

  static Node life(BindingContext context, Notation function, Node life, String name) {
    if (life.type() == Simple.LIFE_WITH_TERM) {
      return function.term() == Notation.Term.NONE
          ? context.error(
              life.span(), "`" + name + "` takes a life without a term", function.help())
          : life;
    }
    if (function.term() == Notation.Term.REQUIRED && !TypeResolver.isOpen(life.type())) {
      return context.error(
          life.span(),
          "`" + name + "` needs a term",
          "write `" + name + "(" + life.span().text() + ":n)`");
    }
    return Coercion.pass(context, life, Simple.LIFE, "the argument of `" + name + "`", null);
  }

  private static @Nullable Method method(BindingContext context, Expr value) {
    String name = value.span().text();
    if (Notation.METHODS.contains(name)) {
      return Method.valueOf(name.toUpperCase(Locale.ROOT));
    }
    context.error(
        value.span(),
        "there is no method `" + name + "`",
        Spelling.suggest(
            name, Notation.METHODS, "the methods are " + String.join(", ", Notation.METHODS)));
    return null;
  }

  private static Node node(
      BindingContext context, NameResolver.Actuarial target, Span span, Arguments<Node> arguments) {
    Notation function = target.function();
    Node basis = target.basis();
    if (basis == null && context.on != null) {
      context.on.used = true;
      basis = context.on.basis;
    } else if (basis == null && context.scope.find(Scope.USING) instanceof FormulaSymbol using) {
      basis = context.call(span, using);
    } else if (basis == null) {
      basis =
          context.error(
              span,
              "`" + span.text() + "` needs a basis, and none is in use",
              "write `using pricing` in the product or file, or name one, as in `pricing."
                  + span.text()
                  + "`");
    }
    if (basis.type() == Simple.MORTALITY && function.function().needsInterest()) {
      context.error(
          span,
          "`" + function.names().get(0) + "` needs interest, and a mortality has none",
          "declare a basis, as in `basis pricing { mortality = ...; interest = 4% }`");
    }
    return new Node.Actuarial(span, function.type(), function, basis, arguments);
  }
}
