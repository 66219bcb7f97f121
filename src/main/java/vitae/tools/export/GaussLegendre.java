package vitae.tools.export;

import java.util.function.UnaryOperator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * Gauss-Legendre sums, which give the integral over 0..1 of a smooth function to full precision.
 */
final class GaussLegendre {
  static final GaussLegendre USUAL = new GaussLegendre(6);
  static final GaussLegendre FINE = new GaussLegendre(8);

  private final GaussIntegrator rule;

  private GaussLegendre(int points) {
    this.rule = new GaussIntegratorFactory().legendreHighPrecision(points, 0, 1);
  }

  /** {@code bound} keeps the running sum short. */
  CellFormula integral(UnaryOperator<CellFormula> function, UnaryOperator<CellFormula> bound) {
    CellFormula sum = CellFormulas.ZERO;
    for (int k = 0; k < rule.getNumberOfPoints(); k++) {
      CellFormula height = function.apply(CellFormulas.number(rule.getPoint(k)));
      sum = bound.apply(sum.plus(CellFormulas.number(rule.getWeight(k)).times(height)));
    }
    return sum;
  }
}
