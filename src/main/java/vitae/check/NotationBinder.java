package vitae.check;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.BuiltIn;
import vitae.model.Construction;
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
        : context.pass(node, Simple.BASIS, "what follows `using` or `on`");
  }

  /** Without brackets: the interest functions are values, and the others formulas of an age. */
  static Node bare(BindingContext context, NameResolver.Actuarial target, Span span) {
    LifeFunction function = target.function();
    if (function.isInterest()) {
      return node(context, target, span, Arguments.none());
    }
    if (target.basis() == null) {
      return context.error(
          span,
          "`"
              + span.text()
              + "` is not defined, except as a built-in function that needs its arguments",
          "define it, or write " + Notation.declaration(function).help());
    }
    return context.ofAge(
        span,
        age ->
            node(context, target, span, Arguments.of(life(context, function, age, span.text()))));
  }

  static Node call(BindingContext context, NameResolver.Actuarial target, Expr.Call call) {
    LifeFunction function = target.function();
    BuiltIn declaration = Notation.declaration(function);
    String callee = call.callee().span().text();
    Arguments<Node> arguments =
        arguments(
            context,
            call,
            declaration,
            declaration.help(),
            (name, value) ->
                function.isAnnuity()
                        && value instanceof Expr.Unary term
                        && term.operator().equals(":")
                    ? termCertain(context, term)
                    : life(context, function, context.bind(value), callee));
    if (arguments == null) {
      return BindingContext.unknown(call.span(), Notation.type(function));
    }
    OptionConflicts.check(context, call.span(), function, arguments);
    return node(context, target, call.span(), arguments);
  }

  private static Node termCertain(BindingContext context, Expr.Unary term) {
    return ExpressionBinder.make(
        term.span(),
        new Construction.Term<>(null, context.bind(term.operand(), Type.YEARS, "a term")));
  }

  /** The error for {@code :n} anywhere but as the first argument of an annuity on a basis. */
  static Node misplacedTerm(BindingContext context, Expr.Unary term) {
    context.skip(term.operand());
    return context.error(
        term.span(),
        "a term needs a life before its colon, except in an annuity certain",
        "write `x"
            + term.span().text()
            + "`; annuities certain are `ä(:n)`, `a(:n)`, `s(:n)` and their kin");
  }

  /** As {@link ArgumentMatcher#bind}, for an actuarial function. */
  static @Nullable Arguments<Node> arguments(
      BindingContext context,
      Expr.Call call,
      BuiltIn function,
      String usage,
      BiFunction<String, Expr, @Nullable Node> untyped) {
    Map<String, Node> given =
        ArgumentMatcher.bind(
            context,
            call,
            function,
            usage,
            (name, value) ->
                name.equals("method") ? method(context, value) : untyped.apply(name, value));
    if (given == null) {
      return null;
    }
    Method method =
        given.remove("method") instanceof Node.Text text
            ? Method.valueOf(text.value().toUpperCase(Locale.ROOT))
            : null;
    Map<Argument, Node> nodes = new EnumMap<>(Argument.class);
    given.forEach((name, node) -> nodes.put(Argument.named(name), node));
    return new Arguments<>(nodes, method);
  }

  static Node life(BindingContext context, LifeFunction function, Node life, String name) {
    if (life.type() == Simple.LIFE_WITH_TERM) {
      return function.term() == LifeFunction.Term.NONE
          ? context.error(
              life.span(),
              "`" + name + "` takes a life without a term",
              Notation.declaration(function).help())
          : life;
    }
    if (function.term() == LifeFunction.Term.REQUIRED && !TypeResolver.isUnknown(life.type())) {
      return context.error(
          life.span(),
          "`" + name + "` needs a term",
          function.isAccumulation()
              ? "write `" + name + "(:n)` for n years of interest alone; survival is `p(x, t)`"
              : "write `" + name + "(" + life.span().text() + ":n)`");
    }
    if (function.isInterest()
        && (life.type().is(Type.Unit.YEARS) || life.type().is(Type.Unit.MONTHS))) {
      String time = life.span().text();
      return context.error(
          life.span(),
          "`" + name + "` takes a life, but this is a length of time",
          "to discount over that time, write `v ^ (%s)`; for one year's `%s` where interest varies, write `%2$s([x] + %1$s)`"
              .formatted(life.type().is(Type.Unit.MONTHS) ? "years(" + time + ")" : time, name));
    }
    return context.pass(life, Simple.LIFE, "the argument of `" + name + "`");
  }

  private static Node method(BindingContext context, Expr value) {
    String name = value.span().text();
    return Notation.METHODS.contains(name)
        ? new Node.Text(value.span(), Simple.TEXT, name)
        : context.error(
            value.span(),
            "there is no method `" + name + "`",
            Spelling.suggest(
                name, Notation.METHODS, "the methods are " + String.join(", ", Notation.METHODS)));
  }

  /**
   * The basis of the enclosing {@code on}, or else that of {@code using}; null if there is none.
   */
  static @Nullable Node basisInForce(BindingContext context, Span span) {
    if (context.on != null) {
      context.on.used = true;
      return context.on.basis;
    }
    return context.scope.find(Scope.USING) instanceof FormulaSymbol using
        ? context.call(span, using)
        : null;
  }

  private static Node node(
      BindingContext context, NameResolver.Actuarial target, Span span, Arguments<Node> arguments) {
    LifeFunction function = target.function();
    Node basis = target.basis() == null ? basisInForce(context, span) : target.basis();
    if (basis == null) {
      basis =
          context.error(
              span,
              "`" + span.text() + "` needs a basis, and none is in use",
              "declare one, as in `basis pricing { mortality = standard_ultimate; interest = 4% }`,"
                  + " and write `using pricing` in the product or file");
    }
    if (basis.type() == Simple.MORTALITY && function.needsInterest()) {
      context.error(
          span,
          "`" + function.symbol() + "` needs interest, and a mortality has none",
          function == LifeFunction.DISCOUNT_RATE
              ? TextbookSpellings.DEATHS
              : "declare a basis, as in `basis pricing { mortality = ...; interest = 4% }`, and use"
                  + " it in place of the mortality");
    }
    return new Node.Actuarial(span, Notation.type(function), function, basis, arguments);
  }
}
