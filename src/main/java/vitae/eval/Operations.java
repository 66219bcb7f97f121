package vitae.eval;

import static vitae.source.Numbers.exact;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import vitae.check.model.Node;

/** Arithmetic that never yields NaN, an infinity or a negative zero. */
final class Operations {
  /** In the order of {@link vitae.check.model.Operator#MODES}. */
  private static final List<RoundingMode> MODES =
      List.of(RoundingMode.HALF_UP, RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN);

  /** A spreadsheet keeps this many digits, which sheds the noise of binary fractions. */
  private static final MathContext DECIMAL = new MathContext(15, RoundingMode.HALF_EVEN);

  private Operations() {}

  /** {@code y} is ignored by the operators of one operand. */
  static double apply(Node.Operation node, double x, double y, Frame frame) {
    double result =
        switch (node.operator()) {
          case ADD -> x + y;
          case SUBTRACT -> x - y;
          case MULTIPLY -> x * y;
          case DIVIDE -> x / y;
          case POWER -> Math.pow(x, y);
          case DIV -> Math.floor(x / y);
          case MOD -> x - y * Math.floor(x / y);
          case NEGATE -> -x;
          case NOT -> x == 0 ? 1 : 0;
          case EQUAL -> x == y ? 1 : 0;
          case NOT_EQUAL -> x != y ? 1 : 0;
          case LESS -> x < y ? 1 : 0;
          case AT_MOST -> x <= y ? 1 : 0;
          case GREATER -> x > y ? 1 : 0;
          case AT_LEAST -> x >= y ? 1 : 0;
          case MIN -> Math.min(x, y);
          case MAX -> Math.max(x, y);
          case ABS -> Math.abs(x);
          case FLOOR -> Math.floor(x);
          case CEIL -> Math.ceil(x);
          case EXP -> Math.exp(x);
          case LN -> Math.log(x);
          case SQRT -> Math.sqrt(x);
          case ROUND, YEARS, MONTHS, AGE ->
              throw new IllegalArgumentException(node.operator().symbol());
        };
    if (!Double.isFinite(result)) {
      String fault =
          switch (node.operator()) {
            case DIVIDE, DIV, MOD -> y == 0 ? "division by zero" : "";
            case LN, SQRT -> node.operator().symbol() + "(" + exact(x) + ") has no value";
            case POWER ->
                x == 0 || Double.isNaN(result)
                    ? exact(x) + " to the power " + exact(y) + " has no value"
                    : "";
            default -> "";
          };
      if (!fault.isEmpty()) {
        throw frame.fail(node.span(), fault, "check what goes into it, or guard it with `if`");
      }
    }
    return Evaluator.finite(node, result + 0.0, frame);
  }

  static double round(double x, double digits, double mode) {
    BigDecimal decimal = x == Math.rint(x) ? new BigDecimal(x) : new BigDecimal(x, DECIMAL);
    return decimal
        .setScale((int) Math.max(-400, Math.min(400, digits)), MODES.get((int) mode))
        .doubleValue();
  }
}
