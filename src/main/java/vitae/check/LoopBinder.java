package vitae.check;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Expr;

/** The expressions that bind a variable: reductions such as {@code sum}, and {@code solve}. */
final class LoopBinder {
  private LoopBinder() {}

  static Node loop(BindingContext context, Expr.Loop e) {
    String name = e.variable().text();
    Span at = e.variable().span();
    Node low;
    Node high;
    List<Node> set = null;
    if (e.domain() instanceof Expr.Range range) {
      low = context.bind(range.low());
      high = context.bind(range.high());
    } else if (e.domain() != null) {
      set = SetBinder.elements(context, e.domain(), null);
      low = new Node.Constant(at, Type.NUMBER, 0);
      high = new Node.Constant(at, Type.NUMBER, set.size() - 1);
    } else if (context.scope.find(name) instanceof Symbol.TimelineName steps) {
      low = new Node.Bound(at, steps.timeline().type(), steps.timeline(), false);
      high = new Node.Bound(at, steps.timeline().type(), steps.timeline(), true);
    } else {
      low =
          context.scope.find(name) instanceof Symbol.Broken
              ? BindingContext.unknown(at, Simple.ERROR)
              : context.error(
                  at,
                  "`" + name + "` is not a timeline here",
                  "give its range, as in `for " + name + " in 1..n`");
      high = low;
    }
    Type type =
        ArithmeticTypes.numeric(context, low, "..") == Simple.ERROR
            ? Simple.ERROR
            : ArithmeticTypes.common(context, List.of(low, high), "the ends of a range");
    Node.Local variable =
        context.newLocal(at, name, type.equals(Type.LITERAL) ? Type.NUMBER : type);
    Node.Local named =
        set == null ? variable : context.newLocal(at, name, SetBinder.typeOf(context, set));
    BindingContext inner = context.declare(e.variable(), named);
    if (e.domain() == null && context.scope.find(name) instanceof Symbol.TimelineName timeline) {
      context.checker.resolutions.add(at, timeline, context.scope);
    }
    Node filter =
        e.filter() == null ? null : inner.bind(e.filter(), Simple.BOOLEAN, "what follows `where`");
    Node body = inner.bind(e.body());
    List<String> names = Arrays.stream(Reduction.values()).map(Reduction::symbol).toList();
    String function = e.function().text();
    if (!names.contains(function)) {
      return context.error(
          e.function().span(),
          "`" + function + "` does not take `for`",
          Spelling.suggest(function, names, "those that do are " + String.join(", ", names)));
    }
    context.record(e.function().span(), new NameResolver.BuiltIn(function), null, null);
    Reduction reduction = Reduction.valueOf(function.toUpperCase(Locale.ROOT));
    if (reduction == Reduction.INTEGRAL && filter != null) {
      context.error(
          filter.span(),
          "an integral does not take `where`",
          "write `if ... then ... else 0` inside it");
    }
    if (reduction == Reduction.INTEGRAL && set != null) {
      context.error(at, "an integral runs over a range, and not a set", "write `sum` for a set");
    } else if (reduction != Reduction.INTEGRAL
        && e.domain() instanceof Expr.Range range
        && range.excludesHigh()) {
      high = lastStepBelow(low, high);
    }
    return new Node.Loop(
        e.span(),
        result(context, reduction, body),
        reduction,
        variable.slot(),
        low,
        high,
        set == null ? null : SetBinder.ofLoop(context, set, variable, named, reduction),
        filter,
        body);
  }

  /** The last of low, low + 1, ... that is below high by more than a rounding error. */
  private static Node lastStepBelow(Node low, Node high) {
    Span at = high.span();
    Node length = new Node.Operation(at, Type.NUMBER, Operator.SUBTRACT, List.of(high, low));
    Node shortened =
        new Node.Operation(
            at,
            Type.NUMBER,
            Operator.SUBTRACT,
            List.of(length, new Node.Constant(at, Type.NUMBER, 1e-9)));
    Node steps = new Node.Operation(at, Type.NUMBER, Operator.FLOOR, List.of(shortened));
    return new Node.Operation(at, high.type(), Operator.ADD, List.of(steps, low));
  }

  private static Type result(BindingContext context, Reduction reduction, Node body) {
    String what = "each value of `" + reduction.symbol() + "`";
    return switch (reduction) {
      case FIRST -> body.type();
      case MIN, MAX ->
          body.type() == Simple.DATE
              ? body.type()
              : ArithmeticTypes.numeric(context, body, reduction.symbol());
      case ALL, ANY -> {
        Coercion.pass(context, body, Simple.BOOLEAN, what, null);
        yield Simple.BOOLEAN;
      }
      case PROD -> {
        Coercion.pass(context, body, Type.NUMBER, what, null);
        yield Type.NUMBER;
      }
      case SUM, INTEGRAL -> {
        Type type = ArithmeticTypes.numeric(context, body, reduction.symbol());
        yield type instanceof Quantity q ? ArithmeticTypes.ofPower(q.power(), q.flexible()) : type;
      }
    };
  }

  static Node solve(BindingContext context, Expr.Solve e) {
    String name = e.unknown().text();
    Type type =
        TypeResolver.resolve(
            context.checker, context.scope, e.type(), Type.NUMBER, context::report);
    if (!(type instanceof Quantity) && !TypeResolver.isUnknown(type)) {
      type =
          context
              .error(
                  e.unknown().span(),
                  "`solve` finds numbers, but `" + name + "` is " + type.description(),
                  "give it a type such as money or rate")
              .type();
    }
    Node low = e.range() == null ? null : context.define(e.range().low(), type, "the lower bound");
    Node high =
        e.range() == null ? null : context.define(e.range().high(), type, "the upper bound");
    Node.Local unknown = context.newLocal(e.unknown().span(), name, type);
    Node condition =
        context
            .declare(e.unknown(), unknown)
            .bind(e.condition(), Simple.BOOLEAN, "what follows `such that`");
    if (e.least() && low == null) {
      context.error(
          e.unknown().span(),
          "`solve least` needs a range to search",
          "add one, as in `in 0..1e6`");
    }
    boolean equation =
        condition instanceof Node.Operation o
            && o.operator() == Operator.EQUAL
            && o.operands().stream()
                .allMatch(
                    side -> side.type() instanceof Quantity || TypeResolver.isUnknown(side.type()));
    if (!e.least() && !equation && !TypeResolver.isUnknown(condition.type())) {
      context.error(
          condition.span(),
          "`solve` needs an equation between numbers",
          "write `left == right`, or use `solve least` for a threshold");
    }
    return new Node.Solve(e.span(), type, name, unknown.slot(), e.least(), low, high, condition);
  }
}
