package vitae.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;
import vitae.model.Reduction;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.TypeName;

/** Binds sets where they follow {@code in}: in a condition, in a loop, and for an input. */
final class SetBinder {
  private SetBinder() {}

  /** The elements of a set, of which there is at least one; {@code hint} is their expected type. */
  static List<Node> elements(BindingContext context, Expr.Domain set, @Nullable Type hint) {
    if (set instanceof Expr.NamedSet values) {
      return enumValues(context, values.name());
    }
    Expr.Listed listed = (Expr.Listed) set;
    List<Node> elements = new ArrayList<>();
    Map<Object, Node> literals = new HashMap<>();
    for (Expr expr : listed.elements()) {
      Node element =
          ExpressionBinder.bind(
              context, expr, hint != null || elements.isEmpty() ? hint : elements.get(0).type());
      Object literal = literal(element);
      Node earlier = literal == null ? null : literals.putIfAbsent(literal, element);
      if (earlier != null && earlier.type().kind() == element.type().kind()) {
        context.error(
            expr.span(),
            "this value is in the set already",
            "a set holds each value once: leave one out");
      }
      elements.add(element);
    }
    return elements.isEmpty()
        ? List.of(BindingContext.unknown(listed.span(), Simple.ERROR))
        : elements;
  }

  /** The Double or String that a node spells out, or null if it must be worked out. */
  static @Nullable Object literal(Node node) {
    if (node instanceof Node.Declared declared) {
      return literal(declared.value());
    } else if (node instanceof Node.Text text) {
      return text.value();
    }
    return node instanceof Node.Constant constant && !TypeResolver.isUnknown(node.type())
        ? constant.value() + 0.0
        : null;
  }

  private static List<Node> enumValues(BindingContext context, TypeName.Named name) {
    Span span = name.span();
    Type type =
        TypeResolver.resolve(context.checker, context.scope, name, Simple.ERROR, context::report);
    if (type instanceof Type.Choice choice && !choice.values().isEmpty()) {
      return IntStream.range(0, choice.values().size())
          .<Node>mapToObj(k -> new Node.Constant(span, choice, k))
          .toList();
    }
    return List.of(
        type == Simple.ERROR ? BindingContext.unknown(span, type) : notASet(context, span));
  }

  static Node notASet(BindingContext context, Span span) {
    return context.error(
        span,
        "`" + span.text() + "` is not a set",
        "after `in`, write a range such as `1..n`, a set such as `{10, 15, 20}`, or the name of an"
            + " enum or a book");
  }

  /** Whether a name is an enum's, or follows a fault that may have hidden an enum. */
  static boolean isEnum(Scope scope, TypeName.Named name) {
    Scope home = scope;
    for (Name alias : name.path().subList(0, name.path().size() - 1)) {
      if (!(home.find(alias.text()) instanceof Symbol.Module module)) {
        return false;
      }
      home = module.scope();
    }
    String last = name.path().get(name.path().size() - 1).text();
    return home.find(Scope.ENUM + last) != null || home.find(last) instanceof Symbol.Broken;
  }

  /** The type that the elements share. */
  static Type typeOf(BindingContext context, List<Node> elements) {
    return scalar(
        context,
        elements.get(0).span(),
        ArithmeticTypes.common(context, elements, "the values of a set"));
  }

  private static Type scalar(BindingContext context, Span span, Type type) {
    return type.isScalar() || TypeResolver.isUnknown(type)
        ? type
        : context
            .error(
                span,
                "a set cannot hold " + type.description(),
                "make it a set of numbers, dates, text or enum values, and choose by those in a"
                    + " schedule")
            .type();
  }

  /** {@code x in ...}, as comparisons. */
  static Node membership(BindingContext context, Expr.Membership e) {
    Span span = e.span();
    Node value = ExpressionBinder.bind(context, e.value(), EnumNames.clash(context, e.value()));
    Expr computed = AggregateBinder.expression(context.scope, e.domain());
    Node holds;
    if (computed != null) {
      holds =
          AggregateBinder.contains(context, span, AggregateBinder.set(context, computed), value);
    } else if (e.domain() instanceof Expr.Range range) {
      holds = inRange(context, span, value, range);
    } else {
      List<Node> elements = elements(context, e.domain(), value.type());
      if (typeOf(context, elements) != Simple.ERROR) {
        ArithmeticTypes.common(
            context,
            Stream.concat(Stream.of(value), elements.stream()).toList(),
            "the two sides of `in`");
      }
      holds = isAnyOf(span, value, elements);
    }
    return e.negated() ? test(span, Operator.NOT, holds) : holds;
  }

  private static Node inRange(BindingContext context, Span span, Node value, Expr.Range range) {
    Node low = ExpressionBinder.bind(context, range.low(), value.type());
    Node high = ExpressionBinder.bind(context, range.high(), value.type());
    Type type = ArithmeticTypes.common(context, List.of(value, low, high), "the two sides of `in`");
    if (!ScheduleCoverage.isOrdered(type) && !TypeResolver.isUnknown(type)) {
      context.error(
          span,
          "only numbers and dates lie in a range, and this is " + type.description(),
          "list the values in braces, with commas between them");
    } else if (literal(low) instanceof Double from
        && literal(high) instanceof Double to
        && (range.excludesHigh() ? from >= to : from > to)) {
      context.error(span, "nothing lies in this range", "write the lower end first");
    }
    return new Node.If(
        span,
        Simple.BOOLEAN,
        test(span, Operator.AT_LEAST, value, low),
        test(span, range.excludesHigh() ? Operator.LESS : Operator.AT_MOST, value, high),
        new Node.Constant(span, Simple.BOOLEAN, 0));
  }

  private static Node isAnyOf(Span span, Node value, List<Node> elements) {
    return anyOf(
        span,
        elements.stream().map(element -> test(span, Operator.EQUAL, value, element)).toList());
  }

  /** The conditions joined by {@code or}, in a balanced tree so that a long set is not deep. */
  private static Node anyOf(Span span, List<Node> conditions) {
    if (conditions.size() < 2) {
      return conditions.isEmpty() ? new Node.Constant(span, Simple.BOOLEAN, 0) : conditions.get(0);
    }
    int half = conditions.size() / 2;
    return new Node.If(
        span,
        Simple.BOOLEAN,
        anyOf(span, conditions.subList(0, half)),
        new Node.Constant(span, Simple.BOOLEAN, 1),
        anyOf(span, conditions.subList(half, conditions.size())));
  }

  private static Node test(Span span, Operator operator, Node... operands) {
    return new Node.Operation(span, Simple.BOOLEAN, operator, List.of(operands));
  }

  /**
   * The elements of a loop that counts {@code position} from 0. Formulas among them may turn out
   * equal, which matters only to a sum or a product.
   */
  static Node.Elements ofLoop(
      BindingContext context,
      List<Node> elements,
      Node.Local position,
      Node.Local variable,
      Reduction reduction) {
    Span span = position.span();
    List<Node> repeats = new ArrayList<>();
    List<Node> others = new ArrayList<>(elements.stream().filter(e -> literal(e) != null).toList());
    for (Node element : elements) {
      if (literal(element) == null && (reduction == Reduction.SUM || reduction == Reduction.PROD)) {
        others.forEach(other -> context.count(span));
        repeats.add(isAnyOf(span, element, others));
        others.add(element);
      }
    }
    return new Node.Elements(
        variable.slot(),
        select(elements, 0, position, variable.type()),
        test(span, Operator.NOT, anyOf(span, repeats)));
  }

  /** The element at a position, among those whose positions start at {@code first}. */
  private static Node select(List<Node> elements, int first, Node.Local position, Type type) {
    if (elements.size() == 1) {
      return elements.get(0);
    }
    Span span = position.span();
    int half = elements.size() / 2;
    return new Node.If(
        span,
        type,
        test(span, Operator.LESS, position, new Node.Constant(span, Type.NUMBER, first + half)),
        select(elements.subList(0, half), first, position, type),
        select(elements.subList(half, elements.size()), first + half, position, type));
  }

  /** The type that a set shows for an input that declares none, unless it is one of numbers. */
  static @Nullable Type evidentType(CheckerState checker, Scope scope, Expr.Domain domain) {
    if (domain instanceof Expr.NamedSet values && isEnum(scope, values.name())) {
      return checker.resolve(scope, values.name(), Simple.ERROR);
    }
    Expr first =
        domain instanceof Expr.Listed set && !set.elements().isEmpty()
            ? set.elements().get(0)
            : null;
    if (first instanceof Expr.Ref ref
        && scope.find(ref.name()) == null
        && NameResolver.enumValue(BindingContext.detached(checker, scope), ref.name(), ref.span())
            instanceof NameResolver.Value value
        && value.node().type() instanceof Type.Choice choice) {
      return choice;
    }
    return first instanceof Expr.Text
        ? Simple.TEXT
        : first instanceof Expr.Date ? Simple.DATE : null;
  }

  /** The set that an input is declared in; null if it has none, or has all of an enum. */
  static Product.@Nullable InputSet ofInput(
      CheckerState checker, FormulaSymbol input, Expr.@Nullable Domain domain) {
    String name = input.formula.name();
    Expr computed = AggregateBinder.expression(input.scope, domain);
    if (computed != null) {
      return ofInput(checker, input, computed);
    }
    if (domain instanceof Expr.NamedSet values) {
      checker.inference.unnamed(
          input.scope,
          values.name().span(),
          "set of " + name,
          null,
          c ->
              c.pass(
                  enumValues(c, values.name()).get(0),
                  c.typeOf(input),
                  "a value of `" + name + "`"));
    }
    if (!(domain instanceof Expr.Listed set)) {
      return null;
    }
    List<FormulaSymbol> elements = new ArrayList<>();
    for (Expr element : set.elements()) {
      elements.add(
          checker.inference.unnamed(
              input.scope,
              element.span(),
              "value " + (elements.size() + 1) + " of " + name,
              null,
              c ->
                  c.define(
                      element,
                      scalar(c, set.span(), c.typeOf(input)),
                      "a value of `" + name + "`")));
    }
    FormulaSymbol condition =
        checker.inference.unnamed(
            input.scope,
            set.span(),
            "set of " + name,
            Simple.BOOLEAN,
            c ->
                isAnyOf(
                    set.span(),
                    c.call(set.span(), input),
                    elements.stream().map(e -> c.call(set.span(), e)).toList()));
    return new Product.InputSet(
        elements.stream().map(element -> element.formula).toList(), condition.formula);
  }

  private static Product.InputSet ofInput(CheckerState checker, FormulaSymbol input, Expr set) {
    Span span = set.span();
    String name = "set of " + input.formula.name();
    FormulaSymbol values =
        checker.inference.unnamed(input.scope, span, name, null, c -> AggregateBinder.set(c, set));
    FormulaSymbol condition =
        checker.inference.unnamed(
            input.scope,
            span,
            name,
            Simple.BOOLEAN,
            c -> AggregateBinder.contains(c, span, c.call(span, values), c.call(span, input)));
    return new Product.InputSet(List.of(values.formula), condition.formula);
  }
}
