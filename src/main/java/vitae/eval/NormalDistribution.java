package vitae.eval;

import java.util.SplittableRandom;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, and repeatable draws. */
final class NormalDistribution {
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double TAIL = 1e-3;
  private static final double FAR_TAIL = 1e-9;

  private NormalDistribution() {}

  static double cdf(double z) {
    return Erf.erfc(-z / ROOT_TWO) / 2;
  }

  static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  static double quantile(double p) {
    if (p > 0.5) {
      return -quantile(1 - p);
    }
    if (p >= TAIL || p <= 0) {
      return ROOT_TWO * Erf.erfInv(2 * p - 1);
    }
    if (p >= FAR_TAIL) {
      // 2p - 1 loses the last digits of p. The slope of the quantile restores them.
      double rounded = 2 * p - 1;
      double near = ROOT_TWO * Erf.erfInv(rounded);
      return near + (p - (rounded + 1) / 2) / density(near);
    }
    // Here it loses too many, so Newton's method is used on ln(cdf).
    double z = -Math.sqrt(-2 * Math.log(p));
    for (int step = 0; step < 8; step++) {
      double below = cdf(z);
      z -= Math.log(below / p) * below / density(z);
    }
    return z;
  }

  /** Strictly between 0 and 1. */
  static double uniform(double seed, double key) {
    long mixed = new SplittableRandom(Double.doubleToLongBits(seed + 0.0)).nextLong();
    long bits = new SplittableRandom(mixed ^ Double.doubleToLongBits(key + 0.0)).nextLong();
    return ((double) (bits >>> 12) + 0.5) * 0x1p-52;
  }
}
