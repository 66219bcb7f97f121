package vitae.check;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import vitae.model.Aggregation;
import vitae.model.Domain;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** The expressions that bind a variable: reductions such as {@code sum}, and {@code solve}. */
final class LoopBinder {
  /** What spreadsheets and other languages call the reductions. */
  private static final Map<String, String> OTHER_NAMES =
      Map.of(
          "average",
          "mean",
          "avg",
          "mean",
          "unique",
          "distinct",
          "set",
          "distinct",
          "len",
          "count",
          "countif",
          "count",
          "sumif",
          "sum",
          "total",
          "sum",
          "product",
          "prod");

  private LoopBinder() {}

  static Node loop(BindingContext context, Expr.Loop e) {
    AggregateBinder.Source source = AggregateBinder.source(context, e.domain());
    if (source != null) {
      return AggregateBinder.loop(context, e, source);
    }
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
    if (!takesFor(context, e.function())) {
      return BindingContext.unknown(e.function().span(), Simple.ERROR);
    }
    Aggregation aggregation = Aggregation.named(e.function().text());
    if (aggregation == null && filter != null) {
      context.error(
          filter.span(),
          "an integral does not take `where`",
          "write `if ... then ... else 0` inside it");
    }
    if (aggregation == null && set != null) {
      context.error(at, "an integral runs over a range, and not a set", "write `sum` for a set");
    } else if (aggregation != null
        && e.domain() instanceof Expr.Range range
        && range.excludesHigh()) {
      high = lastStepBelow(low, high);
    }
    if (aggregation == Aggregation.DISTINCT) {
      Domain domain = set == null ? new Domain.Steps(low, high) : new Domain.Listed(set);
      return AggregateBinder.of(context, e.span(), aggregation, named, domain, filter, body);
    }
    Reduction reduction =
        aggregation == Aggregation.COUNT || aggregation == Aggregation.MEAN
            ? Reduction.SUM
            : Reduction.valueOf(e.function().text().toUpperCase(Locale.ROOT));
    Node.Loop loop =
        new Node.Loop(
            e.span(),
            aggregation == null
                ? total(context, body, "integral")
                : result(context, aggregation, body),
            reduction,
            variable.slot(),
            low,
            high,
            set == null ? null : SetBinder.ofLoop(context, set, variable, named, reduction),
            filter,
            aggregation == Aggregation.COUNT ? counted(body) : body);
    return aggregation == Aggregation.MEAN ? mean(loop) : loop;
  }

  /** Reports a function that does not. */
  static boolean takesFor(BindingContext context, Name function) {
    List<String> names =
        Stream.concat(
                Stream.of(Aggregation.values()).map(Aggregation::symbol), Stream.of("integral"))
            .toList();
    String name = function.text();
    if (!names.contains(name)) {
      String meant = OTHER_NAMES.get(name.toLowerCase(Locale.ROOT));
      context.error(
          function.span(),
          "`" + name + "` does not take `for`",
          meant != null
              ? "write `" + meant + "`"
              : Spelling.suggest(name, names, "those that do are " + String.join(", ", names)));
      return false;
    }
    context.record(function.span(), new NameResolver.BuiltIn(name), null, null);
    return true;
  }

  /** What {@code count} adds for a value: 1, or for a condition 1 if it holds. */
  static Node counted(Node body) {
    Span span = body.span();
    Node one = new Node.Constant(span, Type.INTEGER, 1);
    return body.type() == Simple.BOOLEAN
        ? new Node.If(span, Type.INTEGER, body, one, new Node.Constant(span, Type.INTEGER, 0))
        : one;
  }

  /** A sum over the number of its terms. All three nodes have the same place. */
  private static Node mean(Node.Loop sum) {
    Node count =
        new Node.Loop(
            sum.span(),
            Type.INTEGER,
            Reduction.SUM,
            sum.slot(),
            sum.low(),
            sum.high(),
            sum.elements(),
            sum.filter(),
            new Node.Constant(sum.span(), Type.INTEGER, 1));
    return new Node.Operation(sum.span(), sum.type(), Operator.DIVIDE, List.of(sum, count));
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

  static Type result(BindingContext context, Aggregation aggregation, Node body) {
    String symbol = aggregation.symbol();
    String what = "each value of `" + symbol + "`";
    return switch (aggregation) {
      case FIRST -> body.type();
      case MIN, MAX ->
          body.type() == Simple.DATE ? body.type() : ArithmeticTypes.numeric(context, body, symbol);
      case ALL, ANY -> {
        context.pass(body, Simple.BOOLEAN, what);
        yield Simple.BOOLEAN;
      }
      case PROD -> {
        context.pass(body, Type.NUMBER, what);
        yield Type.NUMBER;
      }
      case SUM -> total(context, body, symbol);
      case COUNT -> {
        if (body.type() instanceof Type.Function) {
          context.pass(body, Simple.BOOLEAN, what);
        }
        yield Type.INTEGER;
      }
      case MEAN ->
          body.type() instanceof Quantity q && q.unit() != Type.Unit.INTEGER
              ? q
              : total(context, body, symbol);
      case DISTINCT -> {
        Type element = SetBinder.typeOf(context, List.of(body)).withoutPeriod();
        yield TypeResolver.isUnknown(element) ? element : new Type.SetOf(element);
      }
    };
  }

  private static Type total(BindingContext context, Node body, String symbol) {
    if (body.type() == Simple.BOOLEAN) {
      return context
          .error(
              body.span(),
              "`" + symbol + "` needs a number, but this is a boolean",
              "for how many are true, write `count(... for ...)`")
          .type();
    }
    Type type = ArithmeticTypes.numeric(context, body, symbol);
    return type instanceof Quantity q ? ArithmeticTypes.ofPower(q.power(), q.flexible()) : type;
  }

  static Node solve(BindingContext context, Expr.Solve e) {
    String name = e.unknown().text();
    Type type = context.resolve(e.type());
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
