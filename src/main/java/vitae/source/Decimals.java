package vitae.source;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The decimal value of a number: its first 15 significant digits, as a spreadsheet keeps them. In
 * binary {@code 19.99 * 100} is 1998.9999999999998, and its decimal value is 1999. A number that is
 * whole in binary keeps all its digits.
 *
 * <p>Everything that makes a whole number or matches a key goes by this value. A first argument
 * that is not finite gives a result that is not finite.
 */
public final class Decimals {
  private static final MathContext DIGITS = new MathContext(15, RoundingMode.HALF_EVEN);

  /** No number is farther than this share of itself from another with the same 15 digits. */
  private static final double NEAR = 1.01e-14;

  /** Half of the 15th digit of a number that has as many whole digits as the index. */
  private static final double[] HALF_OF_LAST_DIGIT = {
    5e-16, 5e-15, 5e-14, 5e-13, 5e-12, 5e-11, 5e-10, 5e-9, 5e-8, 5e-7, 5e-6, 5e-5, 5e-4, 5e-3, 5e-2,
    5e-1
  };

  private Decimals() {}

  /** The decimal value of a finite number. */
  public static BigDecimal of(double x) {
    return x == Math.rint(x) ? new BigDecimal(x) : new BigDecimal(x, DIGITS);
  }

  /** A finite number with its point moved left, so that 0.21 by three places is just 0.00021. */
  public static double shifted(double x, int places) {
    return places == 0 ? x : BigDecimal.valueOf(x).scaleByPowerOfTen(-places).doubleValue();
  }

  /** The nearest whole number if the decimal value is whole, and otherwise x unchanged. */
  public static double snap(double x) {
    double whole = Math.rint(x);
    double gap = Math.abs(x - whole);
    return gap > NEAR * Math.abs(x) || gap == 0 || !vanishes(gap, Math.abs(x)) ? x : whole;
  }

  /** Whether a gap is lost when a number of this size is rounded to 15 digits. */
  private static boolean vanishes(double gap, double size) {
    int digits = 0;
    for (double power = 1; power <= size && digits < HALF_OF_LAST_DIGIT.length - 1; power *= 10) {
      digits++;
    }
    return gap <= HALF_OF_LAST_DIGIT[digits];
  }

  /** The whole number at or below the decimal value. */
  public static double floor(double x) {
    double below = Math.floor(x);
    return below + 1 - x > NEAR * Math.abs(x) ? below : Math.floor(snap(x));
  }

  /** The whole number at or above the decimal value. */
  public static double ceil(double x) {
    return -floor(-x);
  }

  /** The floor of the quotient. That of two whole numbers is exact, however many digits it has. */
  public static double div(double x, double y) {
    double quotient = x / y;
    double below = Math.floor(quotient);
    return below + 1 - quotient > NEAR * Math.abs(quotient) || areWhole(x, y)
        ? below
        : Math.floor(snap(quotient));
  }

  /** What {@link #div} leaves over: exactly 0 where the decimal value of the quotient is whole. */
  public static double mod(double x, double y) {
    double quotient = x / y;
    double nearest = Math.rint(quotient);
    boolean divides =
        Math.abs(quotient - nearest) < NEAR * Math.abs(quotient)
            && snap(quotient) == nearest
            && !areWhole(x, y);
    return divides ? 0 : x - y * Math.floor(quotient);
  }

  private static boolean areWhole(double x, double y) {
    return x == Math.rint(x) && y == Math.rint(y);
  }

  /** Whether two numbers have the same decimal value. */
  public static boolean same(double x, double y) {
    return x == y
        || (Math.abs(x - y) <= NEAR * Math.abs(y)
            && Math.max(Math.abs(x), Math.abs(y)) < 1e15
            && of(x).compareTo(of(y)) == 0);
  }

  /** Whether the decimal value of x is below that of y. */
  public static boolean isBelow(double x, double y) {
    return x < y && !same(x, y);
  }

  /** Whether the decimal value of x is at most that of y. */
  public static boolean isAtMost(double x, double y) {
    return x <= y || same(x, y);
  }

  /** The least number with the same decimal value as a finite one. */
  public static double lowest(double x) {
    double lowest = x;
    while (same(Math.nextDown(lowest), x)) {
      lowest = Math.nextDown(lowest);
    }
    return lowest;
  }

  /** The greatest number with the same decimal value as a finite one. */
  public static double highest(double x) {
    return -lowest(-x);
  }
}
