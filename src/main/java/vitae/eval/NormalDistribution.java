package vitae.eval;

import java.util.SplittableRandom;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, and repeatable draws. */
final class NormalDistribution {
  private static final double ROOT_TWO = Math.sqrt(2);
  private static final double TAIL = 1e-3;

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
    // In the tail 2p - 1 loses the digits of p, so Newton's method is used on ln(cdf).
    double z = -Math.sqrt(-2 * Math.log(p));
    for (int step = 0; step < 8; step++) {
      z -= Math.log(cdf(z) / p) * cdf(z) / density(z);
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
