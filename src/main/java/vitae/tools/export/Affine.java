package vitae.tools.export;

import java.util.LinkedHashMap;
import java.util.Map;
import vitae.source.Decimals;

/**
 * An expression as a constant plus multiples of other expressions, so that {@code t - 1} is known
 * to be the row above whatever the inputs are.
 */
record Affine(double constant, Map<CellFormula, Double> multiples) {
  /** A cell that adds up more terms than this is an amount, not a time, and is not looked into. */
  private static final int MAX_TERMS = 4;

  static Affine of(CellFormula expr) {

    if (expr.isFixed()) {
      return new Affine(Decimals.snap(expr.number()), Map.of());
    } else if (expr instanceof Cell cell && cell.look == Cell.Look.PLAIN) {
      if (cell.affine == null) {
        Affine content = of(cell.content());
        cell.affine = content.multiples.size() > MAX_TERMS ? atom(cell) : content;
      }
      return cell.affine;
    }
    return switch (expr.template()) {
      case CellFormulas.ADD -> of(expr.operand(0)).plus(1, of(expr.operand(1)));
      case CellFormulas.SUBTRACT -> of(expr.operand(0)).plus(-1, of(expr.operand(1)));
      default -> atom(expr);
    };
  }

  private static Affine atom(CellFormula expr) {
    return new Affine(0, Map.of(expr, 1.0));
  }

  private Affine plus(double sign, Affine other) {
    if (other.multiples.isEmpty()) {
      return new Affine(constant + sign * other.constant, multiples);
    }
    Map<CellFormula, Double> sum = new LinkedHashMap<>(multiples);
    other.multiples.forEach((expr, multiple) -> sum.merge(expr, sign * multiple, Double::sum));
    sum.values().removeIf(multiple -> multiple == 0);
    return new Affine(constant + sign * other.constant, sum);
  }

  /** The value of a - b if no input changes it, and else NaN. */
  static double difference(CellFormula a, CellFormula b) {
    Affine left = of(a);
    Affine right = of(b);
    return left.multiples.equals(right.multiples) ? left.constant - right.constant : Double.NaN;
  }

  /** The lesser of a and b, with no MIN where the inputs cannot change which it is. */
  static CellFormula min(CellFormula a, CellFormula b) {
    double excess = difference(a, b);
    return Double.isNaN(excess) ? CellFormulas.min(a, b) : excess <= 0 ? a : b;
  }

  /** Whether a is at most b, as a literal where the inputs cannot change it. */
  static CellFormula atMost(CellFormula a, CellFormula b) {
    double excess = difference(a, b);
    return Double.isNaN(excess) ? a.atMost(b) : CellFormulas.truth(excess <= 0);
  }
}
