package vitae.check.warnings;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;

/**
 * The values of plain arithmetic with every input at its default, for warnings about the scale of a
 * number. Anything else is NaN.
 */
final class DefaultValueEstimator {
  private static final int DEEPEST = 100;

  private final Map<Formula, Double> known = new HashMap<>();
  private int depth;

  double of(Formula formula) {
    Double value = known.get(formula);
    if (value == null) {
      known.put(formula, Double.NaN);
      List<Formula.Clause> clauses = formula.definition().clauses();
      value = clauses.size() == 1 ? of(clauses.get(0).body()) : Double.NaN;
      known.put(formula, value);
    }
    return value;
  }

  double of(Node node) {
    if (depth == DEEPEST) {
      return Double.NaN;
    }
    depth++;
    double value =
        node instanceof Node.Call call && call.policy() == null
            ? of(call.formula())
            : combine(node, this::of);
    depth--;
    return value;
  }

  private static double combine(Node node, ToDoubleFunction<Node> parts) {
    if (node instanceof Node.Constant constant) {
      return constant.value();
    }
    if (node instanceof Node.Declared declared) {
      return parts.applyAsDouble(declared.value());
    }
    return node instanceof Node.Operation operation
        ? apply(operation.operator(), operation.operands().stream().mapToDouble(parts).toArray())
        : Double.NaN;
  }

  /** A comparison gives 1 or 0. */
  static double apply(Operator operator, double... operands) {
    double x = operands[0];
    for (int k = 1; k < operands.length; k++) {
      x = Double.isNaN(x + operands[k]) ? Double.NaN : binary(operator, x, operands[k]);
    }
    if (operands.length > 1) {
      return x;
    }
    return switch (operator) {
      case NEGATE -> -x;
      case ABS -> Math.abs(x);
      case EXP -> Math.exp(x);
      case LN -> Math.log(x);
      case SQRT -> Math.sqrt(x);
      default -> Double.NaN;
    };
  }

  private static double binary(Operator operator, double x, double y) {
    return switch (operator) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case POWER -> Math.pow(x, y);
      case MIN -> Math.min(x, y);
      case MAX -> Math.max(x, y);
      case ROUND -> x;
      case LESS -> x < y ? 1 : 0;
      case AT_MOST -> x <= y ? 1 : 0;
      case GREATER -> x > y ? 1 : 0;
      case AT_LEAST -> x >= y ? 1 : 0;
      default -> Double.NaN;
    };
  }
}
