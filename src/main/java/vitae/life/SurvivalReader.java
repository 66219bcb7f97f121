package vitae.life;

/**
 * Gives p, q or E of one status for one period after another, as a projection reads them, in a few
 * operations each. Every value is that of {@link Basis#value} to the last bit. For one thread.
 */
public final class SurvivalReader {
  private final Basis basis;
  private final LifeFunction function;
  private final Status status;

  /** Whether polynomials stand for the force in {@link #curve}. */
  private final boolean fitted;

  private final SurvivalCurve curve;

  /** For a function and a status that it {@link #serves}. */
  public SurvivalReader(Basis basis, LifeFunction function, Status status) {
    this.basis = basis;
    this.function = function;
    this.status = status;
    this.fitted = !basis.rule().hasFormula();
    this.curve = basis.curve(status, status, fitted);
  }

  /** Whether it can give this function of any status. */
  public static boolean serves(LifeFunction function) {
    return function.isProbability() || function == LifeFunction.E;
  }

  /** Whether it can give such a function of this status, for a period in years. */
  public static boolean serves(LifeFunction function, Status status, double period) {
    double years = Times.snap(period);
    if (!(years > 0 && years <= Times.OLDEST) || (function == LifeFunction.Q && years > 1)) {
      return false;
    }
    return status instanceof Status.Life life
        ? !WholeYearValuation.covers(function.benefit(), life, years, Options.NONE)
        : function == LifeFunction.P && status instanceof Status.Pair;
  }

  /**
   * The value for a period that it serves; NaN to leave it to the basis.
   *
   * @throws LifeException if there is no such value
   */
  public double value(double period) {
    double years = Times.snap(period);
    if (function == LifeFunction.P) {
      return curve.survival(years);
    }
    Benefit benefit = function.benefit();
    return basis.mayFit(benefit, years) == fitted
        ? basis.onePayment(benefit, status, curve, years, Options.NONE)
        : Double.NaN;
  }
}
