package vitae.eval;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;

/**
 * A node of unboxed type, with what the {@link Interpreter} would ask of it at each evaluation
 * settled once. It gives the same values and errors, and counts the same steps, but tells no {@link
 * ConditionRecorder} or {@link EvaluationListener}. For one session.
 */
abstract class NumberCode {
  abstract double value(Frame frame);

  static NumberCode of(Node node, Interpreter interpreter) {
    if (node instanceof Node.Constant constant) {
      return new Literal(constant.value());
    } else if (node instanceof Node.Local local) {
      return new Variable(local.slot());
    } else if (node instanceof Node.Operation operation
        && operation.operands().size() <= 2
        && operation.operands().get(0).type().unboxed()) {
      return new Arithmetic(operation, interpreter);
    } else if (node instanceof Node.If choice) {
      return new Branch(choice, interpreter);
    } else if (node instanceof Node.Declared declared) {
      return new RangeCheck(declared, interpreter);
    } else if (node instanceof Node.Call call && call.formula().takesUnboxed()) {
      return new Invocation(call, interpreter);
    }
    return new Uncoded(node, interpreter);
  }

  /** One that leaves the whole node to the interpreter. */
  static NumberCode uncoded(Node node, Interpreter interpreter) {
    return new Uncoded(node, interpreter);
  }

  private static final class Uncoded extends NumberCode {
    private final Node node;
    private final Interpreter interpreter;

    Uncoded(Node node, Interpreter interpreter) {
      this.node = node;
      this.interpreter = interpreter;
    }

    @Override
    double value(Frame frame) {
      return interpreter.number(node, frame);
    }
  }

  private static final class Literal extends NumberCode {
    private final double value;

    Literal(double value) {
      this.value = value;
    }

    @Override
    double value(Frame frame) {
      return value;
    }
  }

  private static final class Variable extends NumberCode {
    private final int slot;

    Variable(int slot) {
      this.slot = slot;
    }

    @Override
    double value(Frame frame) {
      return frame.numbers[slot];
    }
  }

  private static final class Arithmetic extends NumberCode {
    private final Node.Operation node;
    private final Operator operator;
    private final NumberCode left;
    private final NumberCode right;

    Arithmetic(Node.Operation node, Interpreter interpreter) {
      List<Node> operands = node.operands();
      this.node = node;
      this.operator = node.operator();
      this.left = of(operands.get(0), interpreter);
      this.right = operands.size() == 1 ? new Literal(0) : of(operands.get(1), interpreter);
    }

    @Override
    double value(Frame frame) {
      double x = left.value(frame);
      double y = right.value(frame);
      double result = Operations.unchecked(operator, x, y);
      return Double.isFinite(result) ? result + 0.0 : Operations.apply(node, x, y, frame);
    }
  }

  private static final class Branch extends NumberCode {
    private final NumberCode condition;
    private final NumberCode yes;
    private final NumberCode no;

    Branch(Node.If node, Interpreter interpreter) {
      this.condition = of(node.condition(), interpreter);
      this.yes = of(node.yes(), interpreter);
      this.no = of(node.no(), interpreter);
    }

    @Override
    double value(Frame frame) {
      return (condition.value(frame) != 0 ? yes : no).value(frame);
    }
  }

  private static final class RangeCheck extends NumberCode {
    private final Node.Declared node;
    private final NumberCode inner;

    RangeCheck(Node.Declared node, Interpreter interpreter) {
      this.node = node;
      this.inner = of(node.value(), interpreter);
    }

    @Override
    double value(Frame frame) {
      return Interpreter.checked(node, inner.value(frame), frame);
    }
  }

  /** A scalar or a step of a series that is known is read without making a frame. */
  private static final class Invocation extends NumberCode {
    private final Node.Call call;
    private final Formula formula;
    private final Interpreter interpreter;
    private final NumberCode[] arguments;
    private final boolean isOfOwnPolicy;
    private final boolean isScalarOrSeries;
    private @Nullable FormulaCode callee;

    Invocation(Node.Call call, Interpreter interpreter) {
      this.call = call;
      this.formula = call.formula();
      this.interpreter = interpreter;
      this.arguments = new NumberCode[call.arguments().size()];
      for (int k = 0; k < arguments.length; k++) {
        arguments[k] = of(call.arguments().get(k), interpreter);
      }
      this.isOfOwnPolicy = call.policy() == null && !formula.owner().isFiles();
      this.isScalarOrSeries = arguments.length == 0 || formula.definition().timeline() != null;
    }

    @Override
    double value(Frame frame) {
      Policy policy = isOfOwnPolicy ? frame.policy : interpreter.policy(call, frame);
      double first = arguments.length == 0 ? 0 : arguments[0].value(frame);
      if (isScalarOrSeries) {
        double known = policy.known(formula, first);
        if (!Double.isNaN(known) && interpreter.stack.chargeKnownCall()) {
          return known;
        }
      }
      Frame inner = new Frame(formula, policy, call.span());
      for (int k = 0; k < arguments.length; k++) {
        inner.numbers[k] = k == 0 ? first : arguments[k].value(frame);
      }
      if (callee == null) {
        callee = interpreter.code(formula);
      }
      inner.code = callee;
      return interpreter.invoke(inner, call.policy() == null).number;
    }
  }
}
