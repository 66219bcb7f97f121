package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Aggregation;
import vitae.model.Book;
import vitae.model.Domain;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Slots;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Binds what runs over a book, or over a set that is worked out. */
final class AggregateBinder {
  /** A domain, and the type of the variable that runs over it. */
  record Source(Domain domain, Type element) {}

  private AggregateBinder() {}

  /** Null for a range, a set in braces and an enum. */
  static @Nullable Source source(BindingContext context, Expr.@Nullable Domain domain) {
    Expr named = expression(context.scope, domain);
    return named == null ? null : source(context, named);
  }

  /** What follows {@code in} as an expression, unless it is a range, in braces, or an enum. */
  static @Nullable Expr expression(Scope scope, Expr.@Nullable Domain domain) {
    if (domain instanceof Expr.Computed computed) {
      return computed.set();
    }
    if (!(domain instanceof Expr.NamedSet named) || SetBinder.isEnum(scope, named.name())) {
      return null;
    }
    List<Name> path = named.name().path();
    Span start = path.get(0).span();
    Expr expr = new Expr.Ref(start, path.get(0).text());
    for (Name name : path.subList(1, path.size())) {
      expr =
          new Expr.Member(new Span(start.source(), start.start(), name.span().end()), expr, name);
    }
    return expr;
  }

  private static Source source(BindingContext context, Expr expr) {
    NameResolver.Target target = NameResolver.resolve(context, expr, null);
    if (target instanceof NameResolver.Declared declared) {
      if (declared.symbol() instanceof BookSymbol symbol) {
        Book book = symbol.book;
        return book == null
            ? members(BindingContext.unknown(expr.span(), Simple.ERROR))
            : new Source(new Domain.Policies(book), book.type());
      } else if (declared.symbol() instanceof ProductSymbol) {
        return members(BookMessages.productAsBook(context, expr.span()));
      } else if (declared.symbol() instanceof Symbol.TimelineName) {
        return members(SetBinder.notASet(context, expr.span()));
      }
    }
    Node set = NameResolver.value(context, target, expr.span());
    return members(
        set.type() instanceof Type.SetOf || TypeResolver.isUnknown(set.type())
            ? set
            : SetBinder.notASet(context, expr.span()));
  }

  private static Source members(Node set) {
    return new Source(
        new Domain.Members(set), set.type() instanceof Type.SetOf of ? of.element() : set.type());
  }

  /** The set that an expression gives, for what cannot run over a book. */
  static Node set(BindingContext context, Expr expr) {
    return source(context, expr).domain() instanceof Domain.Members members
        ? members.set()
        : BookMessages.bookAsSet(context, expr.span());
  }

  static Node loop(BindingContext context, Expr.Loop e, Source source) {
    Node.Local variable =
        context.newLocal(e.variable().span(), e.variable().text(), source.element());
    BindingContext inner = context.declare(e.variable(), variable);
    Node filter =
        e.filter() == null ? null : inner.bind(e.filter(), Simple.BOOLEAN, "what follows `where`");
    Node body = inner.bind(e.body());
    if (!LoopBinder.takesFor(context, e.function())) {
      return BindingContext.unknown(e.span(), Simple.ERROR);
    }
    Aggregation aggregation = Aggregation.named(e.function().text());
    if (aggregation == null) {
      return context.error(
          e.variable().span(),
          "an integral runs over a range, and not a set",
          "write `sum` for a set");
    }
    if (source.domain() instanceof Domain.Policies policies) {
      BookMessages.warnOfMissingPolicy(context, policies.book(), variable, filter, body);
    }
    return of(context, e.span(), aggregation, variable, source.domain(), filter, body);
  }

  /** {@code count(inforce)}, or the size of a set. */
  static Node count(BindingContext context, Span span, Expr whole) {
    Source source = source(context, whole);
    Node.Local variable = context.newLocal(whole.span(), "policy", source.element());
    Node one = new Node.Constant(whole.span(), Type.INTEGER, 1);
    return of(context, span, Aggregation.COUNT, variable, source.domain(), null, one);
  }

  /** Whether a value is a member of a set. */
  static Node contains(BindingContext context, Span span, Node set, Node value) {
    Source source = members(set);
    Node.Local member = context.newLocal(set.span(), "member", source.element());
    ArithmeticTypes.common(context, List.of(value, member), "the two sides of `in`");
    Node.Operation equation =
        new Node.Operation(span, Simple.BOOLEAN, Operator.EQUAL, List.of(member, value));
    return new Node.Aggregate(
        span,
        Simple.BOOLEAN,
        Aggregation.ANY,
        member,
        source.domain(),
        List.of(new Node.Match(equation, true)),
        null,
        new Node.Constant(span, Simple.BOOLEAN, 1));
  }

  /** The reduction, with the conditions that an index can answer taken out of its filter. */
  static Node of(
      BindingContext context,
      Span span,
      Aggregation aggregation,
      Node.Local variable,
      Domain domain,
      @Nullable Node filter,
      Node body) {
    Type type = LoopBinder.result(context, aggregation, body);
    List<Node.Match> matches = new ArrayList<>();
    Node rest = null;
    if (filter != null && domain instanceof Domain.Policies) {
      for (Node condition : Node.conjuncts(filter)) {
        Node.Match match = match(condition, variable);
        if (match != null) {
          matches.add(match);
        } else {
          rest = rest == null ? condition : both(filter.span(), rest, condition);
        }
      }
    }
    return new Node.Aggregate(
        span,
        type,
        aggregation,
        variable,
        domain,
        matches,
        matches.isEmpty() ? filter : rest,
        aggregation == Aggregation.COUNT ? LoopBinder.counted(body) : body);
  }

  private static Node both(Span span, Node left, Node right) {
    return new Node.If(
        span, Simple.BOOLEAN, left, right, new Node.Constant(span, Simple.BOOLEAN, 0));
  }

  private static Node.@Nullable Match match(Node condition, Node.Local variable) {
    if (condition instanceof Node.Operation equation && equation.operator() == Operator.EQUAL) {
      for (boolean keyFirst : new boolean[] {true, false}) {
        Node.Match match = new Node.Match(equation, keyFirst);
        if (variable.aloneDecides(match.key())
            && !variable.isUsedBy(match.wanted())
            && (!Slots.free(match.wanted()).isEmpty() || Slots.usesOwnPolicy(match.wanted()))) {
          return match;
        }
      }
    }
    return null;
  }
}
