package vitae.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.model.Type.Quantity;
import vitae.model.Type.Simple;
import vitae.model.Type.Unit;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * The rules of money and time. A mismatch still yields the likeliest type, so that one slip gives
 * one error and a recursive formula can be checked again once its type is known.
 */
final class ArithmeticTypes {

  private ArithmeticTypes() {}

  static Node apply(BindingContext context, Span span, Operator operator, Node left, Node right) {
    Type a = numeric(context, left, operator.symbol());
    Type b = numeric(context, right, operator.symbol());
    boolean additive = operator == Operator.ADD || operator == Operator.SUBTRACT;
    Type type;
    if (a instanceof Quantity x && b instanceof Quantity y) {
      type =
          switch (operator) {
            case MULTIPLY -> ofPower(x.power() + y.power(), x.flexible() || y.flexible());
            case DIVIDE, DIV -> ofPower(x.power() - y.power(), x.flexible());
            case POWER -> power(context, span, left, x, right);
            case MOD ->
                ofPower(
                    agree(context, span, List.of(left, right), x, y, "the two sides of `mod`", true)
                        .power(),
                    false);
            case ADD, SUBTRACT ->
                sum(context, span, operator == Operator.ADD, List.of(left, right), x, y);
            default -> throw new IllegalArgumentException(operator + " is not arithmetic");
          };
    } else if (a == Simple.ERROR || b == Simple.ERROR) {
      type = Simple.ERROR;
    } else {
      type = !additive ? Simple.PENDING : a == Simple.PENDING ? b : a;
    }
    return new Node.Operation(span, type, operator, List.of(left, right));
  }

  /** The operand's type if it is a quantity or not yet known; otherwise reports it. */
  static Type numeric(BindingContext context, Node operand, String symbol) {
    Type type = operand.type();
    if (type instanceof Quantity || TypeResolver.isUnknown(type)) {
      return type;
    }
    return context
        .error(
            operand.span(),
            "`" + symbol + "` needs a number, but this is " + type.description(),
            Coercion.remedy(operand, Type.NUMBER))
        .type();
  }

  static Quantity ofPower(int power, boolean flexible) {
    return new Quantity(power == 0 ? Unit.NUMBER : Unit.MONEY, power, flexible && power <= 0);
  }

  /** Whether reading a literal in it as money would give it that power of money. */
  static boolean canReachPower(Quantity from, int power) {
    return from.flexible() && (from.power() == 0 || from.power() + 1 == power);
  }

  /** Whether it is made of literals alone. */
  static boolean isLiteral(Node node) {
    if (node instanceof Node.Operation operation) {
      return operation.operands().stream().allMatch(ArithmeticTypes::isLiteral);
    }
    if (node instanceof Node.If choice) {
      return isLiteral(choice.yes()) && isLiteral(choice.no());
    }
    if (node instanceof Node.Schedule schedule) {
      return schedule.rows().stream().allMatch(row -> isLiteral(row.value()));
    }
    return node instanceof Node.Constant
        || (node instanceof Node.Call
            && (node.type().equals(Type.LITERAL) || node.type() == Simple.PENDING));
  }

  private static Type power(
      BindingContext context, Span span, Node base, Quantity x, Node exponent) {
    context.pass(exponent, Type.NUMBER, "an exponent");
    if (x.power() == 0) {
      return ofPower(0, x.flexible() && isLiteral(base) && isLiteral(exponent));
    }
    if (exponent instanceof Node.Constant n
        && Math.abs(n.value()) < 100
        && (x.power() * n.value()) % 1 == 0) {
      return ofPower((int) (x.power() * n.value()), false);
    }
    context.error(
        span,
        x + " can only be raised to a whole power written as a number",
        "divide it by an amount of money first");
    return x;
  }

  private static Type sum(
      BindingContext context, Span span, boolean add, List<Node> sides, Quantity x, Quantity y) {
    String subject = "the two sides of `" + (add ? "+" : "-") + "`";
    if (x.power() != 0 || y.power() != 0 || (!x.isTime() && !y.isTime())) {
      Quantity type = agree(context, span, sides, x, y, subject, false);
      boolean plain = type.power() == 0 && (x.unit() != y.unit() || x.unit() == Unit.PROBABILITY);
      return plain ? ofPower(0, type.flexible()) : type;
    }
    if (!add && y.unit() == Unit.AGE && (x.unit() == Unit.AGE || !x.isTime())) {
      return Type.YEARS;
    }
    if ((x.is(Unit.AGE) && y.is(Unit.YEARS)) || (add && x.is(Unit.YEARS) && y.is(Unit.AGE))) {
      return Type.AGE;
    }
    if (x.is(Unit.AGE) && y.is(Unit.AGE)) {
      context.report(
          conflict(span, sides, "two ages cannot be added")
              .withHelp(
                  "add years to an age; if one of these is a length of time, declare it as"
                      + " `years`"));
      return Type.AGE;
    }
    return agree(context, span, sides, x, y, subject, false);
  }

  /** The type that all the nodes can have; {@code subject} names them in an error. */
  static Type common(BindingContext context, List<Node> nodes, String subject) {
    Type type = Simple.PENDING;
    Node witness = null;
    for (Node node : nodes) {
      Type next = node.type();
      Type before = type;
      if (next == Simple.ERROR) {
        return next;
      } else if (witness == null || type == Simple.PENDING) {
        type = next;
      } else if (type instanceof Quantity x && next instanceof Quantity y) {
        type = agree(context, node.span(), List.of(witness, node), x, y, subject, false);
      } else if (type instanceof Type.Policy x && next instanceof Type.Policy y && !x.equals(y)) {
        type = PolicyDispatch.common(context, node, x, y);
        if (type == Simple.ERROR) {
          return type;
        }
      } else if (next != Simple.PENDING && !next.equals(type)) {
        String help =
            !(next instanceof Type.Function)
                    && (type instanceof Type.Function || next instanceof Type.Choice)
                ? Coercion.remedy(witness, next)
                : Coercion.remedy(node, type);
        context.report(
            mismatch(node.span(), List.of(witness, node), type, next, subject).withHelp(help));
      }
      if (!type.equals(before)) {
        witness = node;
      }
    }
    return type;
  }

  private static Quantity agree(
      BindingContext context,
      Span span,
      List<Node> sides,
      Quantity x,
      Quantity y,
      String subject,
      boolean anyTime) {
    if (x.power() != y.power()) {
      if (canReachPower(y, x.power()) && !(x.flexible() && x.power() < 0)) {
        return x;
      }
      if (canReachPower(x, y.power())) {
        return y;
      }
      context.report(
          mismatch(span, sides, x, y, subject)
              .withHelp(
                  x.power() == 0 || y.power() == 0
                      ? moneyHelp(x.power() == 0 ? x : y)
                      : "look for an amount of money that is multiplied in once too often"));
      return x.power() == 1 || y.power() == 0 ? x : y;
    }
    if (x.isTime() && y.isTime() && x.unit() != y.unit() && !anyTime) {
      context.report(mismatch(span, sides, x, y, subject).withHelp(timeHelp(sides, x, y)));
    }
    if (x.unit() == y.unit()) {
      return new Quantity(x.unit(), x.power(), x.flexible() && y.flexible());
    }
    if (x.isTime() || (y.flexible() && x.unit() != Unit.INTEGER)) {
      return x;
    }
    return y.isTime() || (x.flexible() && y.unit() != Unit.INTEGER) ? y : Type.NUMBER;
  }

  /**
   * Help for a number that stands where money must. A rate is never an amount under another name.
   */
  static String moneyHelp(Quantity number) {
    return number.unit() == Unit.RATE || number.unit() == Unit.PROBABILITY || number.isTime()
        ? "multiply " + number.description() + " by the amount to which it applies"
        : "multiply the plain number by an amount; if it is an amount itself, declare it so, as in"
            + " `fee: money = ...`";
  }

  /** Says how to convert the side that is in months, or else the one that is in years. */
  private static String timeHelp(List<Node> sides, Quantity x, Quantity y) {
    boolean first = x.unit() == Unit.MONTHS || y.unit() == Unit.AGE;
    return timeHelp(sides.get(first ? 0 : 1), first ? x : y, first ? y : x);
  }

  /**
   * Help on converting one unit of time to another. It never suggests merely changing the declared
   * unit, which would hide the mistake.
   */
  static String timeHelp(Node value, Quantity from, Quantity to) {
    String text = value.span().text();
    // The brackets keep an added or subtracted age from joining the last branch of an `if`.
    String operand = value instanceof Node.If ? "(" + text + ")" : text;
    String years = from.unit() == Unit.MONTHS ? "years(" + text + ")" : operand;
    Node first = value;
    while (first instanceof Node.Operation sum
        && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)) {
      first = sum.operands().get(0);
    }
    if (to.unit() == Unit.AGE && from.unit() == Unit.YEARS && first instanceof Node.Constant) {
      return "unless %s is an age, add one, as in `x + %2$s`; if it is, write it as `age(%1$s)`"
          .formatted(first.span().text(), text);
    }
    if (to.unit() == Unit.AGE) {
      return "for the age after that time, add it to the present age, as in `x + " + years + "`";
    }
    if (from.unit() == Unit.AGE) {
      String until = to.unit() == Unit.MONTHS ? "months(" + operand + " - x)" : operand + " - x";
      return "for the time until that age, subtract the present age, as in `" + until + "`";
    }
    return "convert it: `" + to + "(" + text + ")`";
  }

  private static Diagnostic mismatch(Span span, List<Node> sides, Type x, Type y, String subject) {
    return conflict(
        span, sides, subject + " do not agree: " + x.description() + " and " + y.description());
  }

  private static Diagnostic conflict(Span span, List<Node> sides, String message) {
    Diagnostic error = Diagnostic.error(span, message);
    for (Node side : sides) {
      Span declared = declaration(side);
      if (declared != null || !side.span().equals(span)) {
        String text = declared == null ? "this" : "`" + declared.text() + "`";
        error =
            error.withNote(
                declared == null ? side.span() : declared,
                text + " is " + side.type().description());
      }
    }
    return error;
  }

  private static @Nullable Span declaration(Node node) {
    return node instanceof Node.Call call ? call.formula().span() : null;
  }
}
