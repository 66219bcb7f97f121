package vitae.eval;

import java.io.Serializable;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * A sum of finite numbers that loses nothing until it is rounded, once, by {@link #value}. So it is
 * the same in whatever order and groups the numbers are added. For one thread at a time.
 */
public final class ExactSum implements Serializable {
  /** No count of numbers below this size can overflow a double. */
  public static final double LARGE = 1e280;

  private static final long serialVersionUID = 1;

  private double high;

  /** What rounding has lost from {@link #high}. */
  private double low;

  /** What rounding has lost from {@link #low}, which is seldom anything. */
  private @Nullable ExactSum rest;

  private BigDecimal large = BigDecimal.ZERO;

  /** What {@code sum}, the double nearest to {@code x + y}, lacks: Knuth's two-sum. */
  public static double roundingError(double x, double y, double sum) {
    double part = sum - x;
    return (x - (sum - part)) + (y - part);
  }

  public void add(double x) {
    if (Math.abs(x) >= LARGE) {
      large = large.add(new BigDecimal(x));
      return;
    }
    double sum = high + x;
    double error = roundingError(high, x, sum);
    double errors = low + error;
    double lost = roundingError(low, error, errors);
    high = sum;
    low = errors;
    if (lost != 0) {
      rest = rest == null ? new ExactSum() : rest;
      rest.add(lost);
    }
  }

  public void add(ExactSum other) {
    for (ExactSum part = other; part != null; part = part.rest) {
      add(part.high);
      add(part.low);
      large = large.add(part.large);
    }
  }

  /** The double nearest to the sum; infinite if it is too large to hold. */
  public double value() {
    if (rest == null && large.signum() == 0) {
      return high + low + 0.0;
    }
    BigDecimal sum = BigDecimal.ZERO;
    for (ExactSum part = this; part != null; part = part.rest) {
      sum = sum.add(new BigDecimal(part.high)).add(new BigDecimal(part.low)).add(part.large);
    }
    return sum.doubleValue() + 0.0;
  }
}
