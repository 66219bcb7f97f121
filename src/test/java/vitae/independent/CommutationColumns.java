package vitae.independent;

import java.util.function.IntToDoubleFunction;

/** Yearly insurances and annuities from the columns D, N and M, for ages 0 to 140. */
final class CommutationColumns {
  private static final int LAST_AGE = 140;

  private final double[] columnD = new double[LAST_AGE + 2];
  private final double[] columnN = new double[LAST_AGE + 2];
  private final double[] columnM = new double[LAST_AGE + 2];

  CommutationColumns(IntToDoubleFunction q, double interest) {
    double v = 1 / (1 + interest);
    columnD[0] = 1;
    for (int x = 0; x <= LAST_AGE; x++) {
      columnD[x + 1] = columnD[x] * v * (1 - q.applyAsDouble(x));
    }
    for (int x = LAST_AGE; x >= 0; x--) {
      columnN[x] = columnN[x + 1] + columnD[x];
      columnM[x] = columnM[x + 1] + columnD[x] * v * q.applyAsDouble(x);
    }
  }

  static CommutationColumns standardUltimate(double interest) {
    return new CommutationColumns(x -> 1 - StandardUltimate.survival(x, 1), interest);
  }

  /** The annuity-due for n years; 0 if n is not positive. */
  double annuity(int x, int n) {
    return n <= 0 ? 0 : (columnN[x] - columnN[x + n]) / columnD[x];
  }

  double term(int x, int n) {
    return (columnM[x] - columnM[x + n]) / columnD[x];
  }

  double wholeLife(int x) {
    return columnM[x] / columnD[x];
  }

  double pureEndowment(int x, int n) {
    return columnD[x + n] / columnD[x];
  }

  double endowment(int x, int n) {
    return term(x, n) + pureEndowment(x, n);
  }
}
