package vitae.life;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** The survival function of a status that holds while {@code count} or more of its parts hold. */
record AtLeastCurve(int count, List<SurvivalCurve> parts) implements SurvivalCurve {
  @Override
  public double survival(double t) {
    double[] holding = distribution(survivals(t));
    double sum = 0;
    for (int k = parts.size(); k >= count; k--) {
      sum += holding[k];
    }
    return Math.min(1, sum);
  }

  @Override
  public double deaths(double a, double b) {
    return failures(survivals(a), survivals(b), part -> part.deaths(a, b));
  }

  @Override
  public double density(double t) {
    double[] now = survivals(t);
    return failures(now, now, part -> part.density(t));
  }

  /**
   * Moves the parts from the earlier time to the later one by one. The status fails with a part if
   * just {@code count - 1} of the others then hold. Every term is positive, so no digits are lost.
   */
  private double failures(double[] earlier, double[] later, ToDoubleFunction<SurvivalCurve> fails) {
    double[] others = earlier.clone();
    double sum = 0;
    for (int j = 0; j < others.length; j++) {
      others[j] = 0;
      if (earlier[j] != 0) {
        sum += fails.applyAsDouble(parts.get(j)) * distribution(others)[count - 1];
      }
      others[j] = later[j];
    }
    return sum;
  }

  private double[] survivals(double t) {
    return parts.stream().mapToDouble(part -> part.survival(t)).toArray();
  }

  /** The probability of each number of successes among independent trials. */
  private static double[] distribution(double[] probabilities) {
    double[] exactly = new double[probabilities.length + 1];
    exactly[0] = 1;
    for (double p : probabilities) {
      for (int k = probabilities.length; k >= 0; k--) {
        exactly[k] = exactly[k] * (1 - p) + (k == 0 ? 0 : exactly[k - 1] * p);
      }
    }
    return exactly;
  }

  @Override
  public double nextJump(double t) {
    return parts.stream().mapToDouble(part -> part.nextJump(t)).min().orElseThrow();
  }

  @Override
  public boolean nearsLimit(double t) {
    return parts.stream().anyMatch(part -> part.nearsLimit(t));
  }
}
