package vitae.eval;

import static vitae.source.Numbers.exact;

import java.math.RoundingMode;
import java.util.List;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Decimals;

/** The arithmetic of both the interpreter and compiled code. */
public final class Operations {
  /** In the order of {@link Type#ROUNDING_MODE}. */
  private static final List<RoundingMode> MODES =
      List.of(RoundingMode.HALF_UP, RoundingMode.HALF_EVEN, RoundingMode.UP, RoundingMode.DOWN);

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12
  };

  private Operations() {}

  /**
   * Of finite operands; not finite where there is no value. An operator of one operand ignores y.
   */
  public static double unchecked(Operator operator, double x, double y) {
    return switch (operator) {
      case ADD -> x + y;
      case SUBTRACT -> x - y;
      case MULTIPLY -> x * y;
      case DIVIDE -> x / y;
      case POWER -> Math.pow(x, y);
      case DIV -> Decimals.div(x, y);
      case MOD -> Decimals.mod(x, y);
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
      case FLOOR -> Decimals.floor(x);
      case CEIL -> Decimals.ceil(x);
      case EXP -> Math.exp(x);
      case LN -> Math.log(x);
      case SQRT -> Math.sqrt(x);
      case NORMAL_CDF -> NormalDistribution.cdf(x);
      case NORMAL_PDF -> NormalDistribution.density(x);
      case NORMAL_QUANTILE -> NormalDistribution.quantile(x);
      case SEEDED_UNIFORM -> NormalDistribution.uniform(x, y);
      case YEAR_OF -> Dates.of(x).getYear();
      case MONTH_OF -> Dates.of(x).getMonthValue();
      case DAY_OF -> Dates.of(x).getDayOfMonth();
      case ADD_DAYS -> Dates.checked(x + y);
      case ADD_MONTHS -> Dates.addMonths(x, y);
      case DAYS_BETWEEN -> y - x;
      case MONTHS_BETWEEN -> Dates.monthsBetween(x, y);
      case ROUND -> throw new IllegalArgumentException("`round` has three operands");
    };
  }

  /** Never NaN, an infinity or a negative zero. */
  static double apply(Node.Operation node, double x, double y, Frame frame) {
    double result = unchecked(node.operator(), x, y);
    return Double.isFinite(result) ? result + 0.0 : fail(node, x, y, result, frame);
  }

  private static double fail(Node.Operation node, double x, double y, double result, Frame frame) {
    String fault =
        switch (node.operator()) {
          case DIVIDE, DIV, MOD -> y == 0 ? "division by zero" : "";
          case ADD_DAYS, ADD_MONTHS -> "the date falls outside the years 1 to 9999";
          case LN, SQRT, NORMAL_QUANTILE ->
              node.operator().symbol() + "(" + exact(x) + ") has no value";
          case POWER ->
              x == 0 || Double.isNaN(result)
                  ? exact(x) + " to the power " + exact(y) + " has no value"
                  : "";
          default -> "";
        };
    if (!fault.isEmpty()) {
      throw frame.fail(node.span(), fault, "check what goes into it, or guard it with `if`");
    }
    return Interpreter.finite(node, result, frame);
  }

  /**
   * Clamps to 0..1 a probability that only rounding error took outside; NaN if it is further out.
   */
  public static double probability(double x) {
    return x >= 0 && x <= 1 ? x : x >= -1e-14 && x <= 1 + 1e-14 ? Math.rint(x) + 0.0 : Double.NaN;
  }

  /**
   * Rounds the decimal value of a finite number; {@code mode} is a position in {@link
   * Type#ROUNDING_MODE}.
   */
  public static double round(double x, double digits, double mode) {
    if (digits >= 0 && digits < POWERS_OF_TEN.length) {
      double unit = POWERS_OF_TEN[(int) digits];
      double scaled = Math.abs(x) * unit;
      double below = Math.floor(scaled);
      double part = scaled - below;
      double margin = scaled * 1e-13;
      // Away from a rounding boundary, the binary value rounds as the decimal one would.
      if (mode < 2 ? Math.abs(part - 0.5) > margin : part > margin && 1 - part > margin) {
        double whole = mode < 2 ? Math.rint(scaled) : mode == 2 ? below + 1 : below;
        return Math.copySign(whole / unit, x) + 0.0;
      }
    }
    return roundDecimal(x, digits, mode);
  }

  private static double roundDecimal(double x, double digits, double mode) {
    return Decimals.of(x)
        .setScale((int) Math.max(-400, Math.min(400, digits)), MODES.get((int) mode))
        .doubleValue();
  }
}
