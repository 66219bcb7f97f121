package vitae.life;

import vitae.life.Benefit.Timing;

/** The textbook ways to get an m-thly or continuous value from yearly ones. */
final class Approximation {
  private final Basis basis;
  private final Benefit benefit;
  private final Status status;
  private final double term;
  private final Options options;

  /** The length of a period: 1/m, or 0 for continuous payments. */
  private final double h;

  private final double delta;

  Approximation(Basis basis, Benefit benefit, Status status, double term, Options options) {
    String method = "`method = " + options.method().symbol() + "`";
    String remedy = "leave the method out, and the value is exact";
    if (!basis.interest().isConstant()) {
      throw new LifeException(method + " needs a constant rate of interest", remedy);
    }
    if (!Times.isWhole(term)) {
      throw new LifeException(method + " needs a term of whole years", remedy);
    }
    this.basis = basis;
    this.benefit = benefit;
    this.status = status;
    this.term = term;
    this.options = options;
    this.h = benefit.isContinuous() ? 0 : 1.0 / options.m();
    this.delta = options.moment() * Math.log1p(basis.interest().rate(0));
  }

  double value() {
    if (term == 0 || h == 1) {
      return yearly(benefit, term);
    }
    if (!benefit.isInsurance()) {
      return annuityDue() - (benefit.timing() == Timing.IN_ARREARS ? h * runOff() : 0);
    }
    Benefit cover = new Benefit(Timing.AFTER_DEATH, benefit.amount(), false, true);
    double claims =
        switch (options.method()) {
          case UDD -> growth(delta) / growth(delta * h) * yearly(cover, term);
          case CLAIMS_ACCELERATION -> Math.exp(delta * (1 - h) / 2) * yearly(cover, term);
          case EXACT, WOOLHOUSE, WOOLHOUSE2 -> runOff() - delta * growth(-delta * h) * annuityDue();
        };
    double maturity = Math.pow(benefit.maturity(term), options.moment());
    return maturity == 0 ? claims : claims + maturity * endowment(term);
  }

  private double annuityDue() {
    double yearly = yearly(LifeFunction.ANNUITY_DUE.benefit(), term);
    if (options.method() == Method.UDD) {
      // i(m) d(m) / delta^2; alpha and beta are written so that they hold at i = 0.
      double nominal = growth(delta * h) * growth(-delta * h);
      double alpha = growth(delta) * growth(-delta) / nominal;
      double beta = (curvature(delta) - h * curvature(delta * h)) / nominal;
      return alpha * yearly - beta * runOff();
    }
    double twoTerms = yearly - (1 - h) / 2 * runOff();
    return options.method() == Method.WOOLHOUSE2
        ? twoTerms
        : twoTerms - (1 - h * h) / 12 * (decay(0) - decay(term));
  }

  /** The pure endowment to the start of the term, less that to its end. */
  private double runOff() {
    return endowment(0) - endowment(term);
  }

  private double endowment(double years) {
    return years == Basis.NO_TERM ? 0 : yearly(LifeFunction.E.benefit(), years);
  }

  /** The pure endowment so far into the term, times delta + mu there. */
  private double decay(double years) {
    double endowment = endowment(years);
    if (endowment == 0) {
      return 0;
    }
    SurvivalCurve curve = basis.curve(status);
    double t = options.defer() + years;
    return endowment * (delta + curve.density(t) / curve.survival(t));
  }

  private double yearly(Benefit paid, double years) {
    return basis.exact(
        paid, status, years, new Options(1, options.defer(), options.moment(), Method.EXACT));
  }

  /** (e^x - 1) / x, so that i = delta growth(delta). */
  private static double growth(double x) {
    return x == 0 ? 1 : Math.expm1(x) / x;
  }

  /** (e^x - 1 - x) / x^2. */
  private static double curvature(double x) {
    return Math.abs(x) < 1e-3
        ? 0.5 + x / 6 * (1 + x / 4 * (1 + x / 5))
        : (Math.expm1(x) - x) / (x * x);
  }
}
