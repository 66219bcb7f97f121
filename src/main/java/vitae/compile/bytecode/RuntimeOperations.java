package vitae.compile.bytecode;

import vitae.eval.Operations;
import vitae.source.Decimals;

/** The operations that compiled code calls. An operand that is not finite gives such a result. */
final class RuntimeOperations {
  private RuntimeOperations() {}

  static boolean finite(double x) {
    return Math.abs(x) <= Double.MAX_VALUE;
  }

  static double divide(double x, double y) {
    return finite(y) ? x / y : Double.NaN;
  }

  static double div(double x, double y) {
    return finite(y) ? Decimals.div(x, y) : Double.NaN;
  }

  static double mod(double x, double y) {
    return finite(y) ? Decimals.mod(x, y) : Double.NaN;
  }

  static double min(double x, double y) {
    return x < y
        ? (y <= Double.MAX_VALUE ? x : Double.NaN)
        : x <= Double.MAX_VALUE ? y : Double.NaN;
  }

  static double max(double x, double y) {
    return x > y
        ? (y >= -Double.MAX_VALUE ? x : Double.NaN)
        : x >= -Double.MAX_VALUE ? y : Double.NaN;
  }

  static double round(double x, double digits, double mode) {
    return finite(x + digits + mode) ? Operations.round(x, digits, mode) : Double.NaN;
  }

  static double uncached(double x, double y, int operator) {
    return ThreadMemo.compute(operator, x, y);
  }

  /** A value's bits in a memo table. Zero is stored as -0.0, since 0 marks an empty entry. */
  static long entry(double x) {
    return Double.doubleToRawLongBits(x == 0 ? -0.0 : x);
  }

  static int clamp(double x, int limit) {
    return Math.max(-limit, Math.min(limit, (int) x));
  }
}
