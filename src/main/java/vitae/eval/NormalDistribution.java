package vitae.eval;

import java.util.SplittableRandom;
import org.apache.commons.math3.special.Erf;

/** The standard normal distribution, and repeatable draws. */
final class NormalDistribution {
  private static final double ROOT_TWO = Math.sqrt(2);

  /** Where the quantile changes its method. */
  private static final double TAIL = 0.075;

  private static final double FAR_TAIL = 1e-10;

  // The rational functions of Wichura's algorithm AS 241 (Applied Statistics 37, 1988), highest
  // power first. They are as accurate as Erf.erfInv, and much faster in a simulation.
  private static final double[] CENTRE_NUMERATOR = {
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987,
    13731.69376550946, 1971.5909503065513, 133.14166789178438, 3.3871328727963665
  };
  private static final double[] CENTRE_DENOMINATOR = {
    5226.495278852546,
    28729.085735721943,
    39307.89580009271,
    21213.794301586597,
    5394.196021424751,
    687.1870074920579,
    42.31333070160091,
    1
  };
  private static final double[] TAIL_NUMERATOR = {
    7.745450142783414e-4, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
    3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835
  };
  private static final double[] TAIL_DENOMINATOR = {
    1.0507500716444169e-9,
    5.475938084995345e-4,
    0.015198666563616457,
    0.14810397642748008,
    0.6897673349851,
    1.6763848301838038,
    2.053191626637759,
    1
  };

  private NormalDistribution() {}

  static double cdf(double z) {
    return Erf.erfc(-z / ROOT_TWO) / 2;
  }

  static double density(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  /** Not finite unless p is strictly between 0 and 1. */
  static double quantile(double p) {
    double offset = p - 0.5;
    if (Math.abs(offset) <= 0.5 - TAIL) {
      return offset * ratio(CENTRE_NUMERATOR, CENTRE_DENOMINATOR, 0.180625 - offset * offset);
    }
    return Math.copySign(lowerQuantile(Math.min(p, 1 - p)), offset);
  }

  private static double lowerQuantile(double p) {
    if (p >= FAR_TAIL) {
      return -ratio(TAIL_NUMERATOR, TAIL_DENOMINATOR, Math.sqrt(-Math.log(p)) - 1.6);
    }
    if (p <= 0) {
      return Double.NaN;
    }
    // Newton's method on ln(cdf).
    double z = -Math.sqrt(-2 * Math.log(p));
    for (int step = 0; step < 8; step++) {
      double below = cdf(z);
      z -= Math.log(below / p) * below / density(z);
    }
    return z;
  }

  private static double ratio(double[] numerator, double[] denominator, double x) {
    double above = 0;
    double below = 0;
    for (int k = 0; k < numerator.length; k++) {
      above = above * x + numerator[k];
      below = below * x + denominator[k];
    }
    return above / below;
  }

  /** Strictly between 0 and 1. */
  static double uniform(double seed, double key) {
    long mixed = new SplittableRandom(Double.doubleToLongBits(seed + 0.0)).nextLong();
    long bits = new SplittableRandom(mixed ^ Double.doubleToLongBits(key + 0.0)).nextLong();
    return ((double) (bits >>> 12) + 0.5) * 0x1p-52;
  }
}
