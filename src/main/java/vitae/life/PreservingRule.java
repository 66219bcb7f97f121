package vitae.life;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import vitae.source.Numbers;

/** A rule applied to whichever rate makes it lose exactly q over the year. */
final class PreservingRule implements FractionalRule.Formula {
  private static final int CACHE_SIZE = 4096;
  private static final int MOST_DOUBLINGS = 64;
  private static final double EXACT = 4e-16;

  private record Rates(double q, double i) {}

  private final String name;
  private final FractionalRule.Formula rule;
  private final Map<Rates, Double> roots = new HashMap<>();

  PreservingRule(String name, FractionalRule.Formula rule) {
    this.name = name;
    this.rule = rule;
  }

  @Override
  public double survival(double s, double q, double i) {
    if (roots.size() == CACHE_SIZE) {
      roots.clear();
    }
    return rule.survival(s, roots.computeIfAbsent(new Rates(q, i), key -> root(q, i)), i);
  }

  private double root(double q, double i) {
    DoubleUnaryOperator excess = rate -> rule.survival(1, rate, i) - (1 - q);
    double near = q;
    double atNear = excess.applyAsDouble(q);
    double step = atNear;
    for (int k = 0; k < MOST_DOUBLINGS && Double.isFinite(atNear); k++, step *= 2) {
      if (Math.abs(atNear) <= EXACT) {
        return near;
      }
      // A rule may have no value outside 0..1, so the search pauses at each end.
      double far = near > 0 && near < 1 ? Math.max(0, Math.min(1, near + step)) : near + step;
      double atFar = excess.applyAsDouble(far);
      if (atFar * atNear < 0) {
        return new BrentSolver(1e-15, 1e-18, 0)
            .solve(10_000, excess::applyAsDouble, Math.min(near, far), Math.max(near, far));
      }
      near = far;
      atNear = atFar;
    }
    throw new LifeException(
        "no rate makes the rule `%s` give 1 - q at s = 1, for q = %s"
            .formatted(name, Numbers.exact(q)),
        "`preserving` needs a rule whose survival falls as its q rises");
  }
}
