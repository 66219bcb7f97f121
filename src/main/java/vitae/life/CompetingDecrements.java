package vitae.life;

import java.util.Arrays;
import vitae.life.Decrements.Assumption;

/** Causes of exit that act together all through one year of age. */
final class CompetingDecrements {
  private static final int MOST_ROUNDS = 20_000;

  private final Assumption assumption;
  private final String place;
  private final double[] dependent;
  private final double total;

  /** Empty until they are needed. */
  private double[] independent = new double[0];

  /** From dependent rates; {@code place} names the table and the age in messages. */
  CompetingDecrements(Assumption assumption, double[] dependent, String place) {
    this.assumption = assumption;
    this.place = place;
    this.dependent = dependent;
    double sum = Arrays.stream(dependent).sum();
    this.total = sum > 1 - DecrementYear.ROUNDING ? 1 : sum;
  }

  static CompetingDecrements ofIndependent(Assumption assumption, double[] rates, String place) {
    double[] dependent = new double[rates.length];
    if (assumption == Assumption.UDD_SINGLE) {
      Arrays.setAll(dependent, j -> rates[j] * exposure(rates, j, 1));
    } else if (Arrays.stream(rates).filter(q -> q == 1).count() > 1) {
      throw new LifeException(
          "several independent rates of " + place + " are 1, so their shares are unknown",
          "give dependent rates, or `assume = udd_single`, or a `timing` for one of the causes");
    } else {
      double force = Arrays.stream(rates).map(q -> -Math.log1p(-q)).sum();
      double perForce = force == 0 ? 0 : -Math.expm1(-force) / force;
      Arrays.setAll(dependent, j -> rates[j] == 1 ? 1 : -Math.log1p(-rates[j]) * perForce);
    }
    CompetingDecrements competing = new CompetingDecrements(assumption, dependent, place);
    competing.independent = rates;
    return competing;
  }

  double independent(int cause) {
    return independent()[cause];
  }

  private double[] independent() {
    if (independent.length != dependent.length) {
      independent =
          assumption == Assumption.UDD_SINGLE
              ? splitUniformly()
              : Arrays.stream(dependent)
                  .map(d -> d == 0 ? 0 : -Math.expm1(d / total * Math.log1p(-total)))
                  .toArray();
    }
    return independent;
  }

  /** Each round raises every rate towards the least solution. */
  private double[] splitUniformly() {
    double[] rates = dependent.clone();
    for (int round = 0; round < MOST_ROUNDS; round++) {
      boolean settled = true;
      for (int j = 0; j < rates.length; j++) {
        double next = Math.min(1, dependent[j] / exposure(rates, j, 1));
        settled &= next - rates[j] <= 1e-15 * next;
        rates[j] = next;
      }
      if (settled) {
        return rates;
      }
    }
    throw new LifeException(
        "the independent rates of " + place + " cannot be found under `udd_single`",
        "give independent rates, or `assume = udd`");
  }

  /** The integral from 0 to s of the probability of escaping every other cause. */
  private static double exposure(double[] rates, int cause, double s) {
    double[] coefficients = new double[rates.length];
    coefficients[0] = 1;
    for (int k = 0; k < rates.length; k++) {
      for (int power = rates.length - 1; k != cause && power > 0; power--) {
        coefficients[power] -= rates[k] * coefficients[power - 1];
      }
    }
    double integral = 0;
    for (int power = rates.length - 1; power >= 0; power--) {
      integral = (integral + coefficients[power] / (power + 1)) * s;
    }
    return integral;
  }

  /** The probability of escaping every cause for s of the year. */
  double survival(double s) {
    if (s == 1) {
      return 1 - total;
    }
    return switch (assumption) {
      case UDD -> 1 - s * total;
      case CONSTANT_FORCE -> Math.pow(1 - total, s);
      case UDD_SINGLE -> Arrays.stream(independent()).reduce(1, (p, q) -> p * (1 - s * q));
    };
  }

  /** The probability of leaving by a cause within s of the year, for s above 0. */
  double exits(int cause, double s) {
    double rate = dependent[cause];
    if (s == 1 || rate == 0) {
      return rate;
    }
    return switch (assumption) {
      case UDD -> s * rate;
      case CONSTANT_FORCE -> -rate / total * Math.expm1(s * Math.log1p(-total));
      case UDD_SINGLE -> independent(cause) * exposure(independent(), cause, s);
    };
  }

  /** The force of a cause just after s. */
  double force(int cause, double s) {
    double rate = dependent[cause];
    if (rate == 0) {
      return 0;
    }
    return switch (assumption) {
      case UDD -> rate / survival(s);
      case CONSTANT_FORCE -> -rate / total * Math.log1p(-total);
      case UDD_SINGLE -> independent(cause) / (1 - s * independent(cause));
    };
  }
}
