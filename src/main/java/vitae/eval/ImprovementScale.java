package vitae.eval;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An improvement scale by whole age and calendar year, whose formula is read once for each, since
 * the mortalities of many generations read the same cells.
 */
final class ImprovementScale implements DoubleBinaryOperator {
  /** A scale that serves fewer mortalities, as one policy's own does, is not worth its memory. */
  static final int LEAST_USES = 8;

  private static final int AGES = 200;
  private static final int FIRST_YEAR = 1900;
  private static final int YEARS = 350;

  private final Closure formula;

  /** NaN marks a cell that has not been read. */
  private final double[] @Nullable [] falls = new double[AGES][];

  ImprovementScale(Closure formula) {
    this.formula = formula;
  }

  @Override
  public double applyAsDouble(double age, double year) {
    int row = (int) age;
    int column = (int) year - FIRST_YEAR;
    if (row != age || row < 0 || row >= AGES || column < 0 || column >= YEARS) {
      return formula.at(age, year);
    }
    double[] cells = falls[row];
    if (cells == null) {
      cells = new double[YEARS];
      Arrays.fill(cells, Double.NaN);
      falls[row] = cells;
    }
    if (Double.isNaN(cells[column])) {
      cells[column] = formula.at(age, year);
    }
    return cells[column];
  }
}
