package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import vitae.check.NameResolver.Decrement;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.BuiltIn;
import vitae.model.BuiltIns;
import vitae.model.Construction;
import vitae.model.Construction.DecrementMeasure;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** The functions of a decrement table, and of one of its causes. */
final class DecrementCallBinder {
  private DecrementCallBinder() {}

  static NameResolver.Target ofTable(
      BindingContext context, Node table, List<String> causes, Name member) {
    String name = member.text();
    if (causes.contains(name)) {
      return new Decrement(table, name, "");
    }
    List<String> known = new ArrayList<>(causes);
    known.addAll(Notation.OF_DECREMENT_TABLE);
    return Notation.OF_DECREMENT_TABLE.contains(name)
        ? new Decrement(table, "", name)
        : NameResolver.absent(context, "`" + table.span().text() + "`", member, known);
  }

  static NameResolver.Target ofCause(BindingContext context, Decrement path, Name member) {
    return Notation.OF_CAUSE.contains(member.text())
        ? new Decrement(path.table(), path.cause(), member.text())
        : NameResolver.absent(
            context, "the cause `" + path.cause() + "`", member, Notation.OF_CAUSE);
  }

  /** Without brackets, a function is a formula of an age. */
  static Node bare(BindingContext context, Decrement path, Span span) {
    if (path.function().isEmpty()) {
      return context.error(
          span,
          "`" + span.text() + "` is a cause of exit, and has no value by itself",
          "say which rate: `%s.q(x)` is the dependent one, and `%s.independent(x)` the other"
              .formatted(span.text(), span.text()));
    }
    return context.ofAge(
        span, age -> node(context, path, span, Arguments.of(life(context, path, age))));
  }

  static Node call(BindingContext context, Decrement path, Expr.Call call) {
    if (path.function().isEmpty()) {
      return bare(context, path, call.callee().span());
    }
    BuiltIn function = Notation.onDecrements(notation(path));
    String usage =
        "write " + call.callee().span().text() + "(" + String.join(", ", function.names()) + ")";
    Arguments<Node> arguments =
        NotationBinder.arguments(
            context,
            call,
            function,
            usage,
            (name, value) -> life(context, path, context.bind(value)));
    return arguments == null
        ? BindingContext.unknown(call.span(), Simple.ERROR)
        : node(context, path, call.span(), arguments);
  }

  private static DecrementMeasure measure(Decrement path) {
    return switch (path.function()) {
      case "d" -> DecrementMeasure.EXITS;
      case "independent" -> DecrementMeasure.INDEPENDENT_RATE;
      default -> DecrementMeasure.LIFE_FUNCTION;
    };
  }

  /** The function of a mortality with the same arguments; {@code l} for d and independent. */
  private static LifeFunction notation(Decrement path) {
    return measure(path) == DecrementMeasure.LIFE_FUNCTION
        ? requireNonNull(BuiltIns.notation(path.function()))
        : LifeFunction.L;
  }

  private static Node life(BindingContext context, Decrement path, Node life) {
    LifeFunction notation = notation(path);
    if (!path.cause().isEmpty()
        && life.type() == Simple.LIFE_WITH_TERM
        && notation.term() == LifeFunction.Term.OPTIONAL) {
      return context.error(
          life.span(),
          "one cause has no endowment",
          "write `A1` or `A1bar` for the cause, and add the table's `E` for those who stay");
    }
    return NotationBinder.life(context, notation, life, path.function());
  }

  private static Node node(
      BindingContext context, Decrement path, Span span, Arguments<Node> arguments) {
    LifeFunction notation = notation(path);
    List<String> causes = ((Type.Decrements) path.table().type()).causes();
    Node cause =
        path.cause().isEmpty()
            ? null
            : new Node.Constant(span, Type.INTEGER, causes.indexOf(path.cause()));
    if (notation.needsInterest() && arguments.get(Argument.INTEREST) == null) {
      arguments = arguments.with(Argument.BASIS, basis(context, span));
    }
    DecrementMeasure measure = measure(path);
    return new Node.Make(
        span,
        measure == DecrementMeasure.INDEPENDENT_RATE ? Type.PROBABILITY : Notation.type(notation),
        notation == LifeFunction.L ? path.function() : notation.symbol(),
        new Construction.DecrementValue<>(measure, notation, cause, arguments, path.table()));
  }

  /** The basis in force, for a function that takes only its interest. */
  static Node basis(BindingContext context, Span span) {
    Node basis = NotationBinder.basisInForce(context, span);
    return basis == null || basis.type() == Simple.MORTALITY
        ? context.error(
            span,
            "`" + span.text() + "` needs interest, and no basis is in use",
            "add the argument `interest = 5%`, or write `using pricing` in the product or file")
        : basis;
  }
}
