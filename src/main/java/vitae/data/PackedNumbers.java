package vitae.data;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A growing list of numbers, held exactly and in as little room as they allow: none if they rise by
 * equal steps, four bytes each if they are decimals of up to nine digits, and else eight.
 */
final class PackedNumbers {
  private static final double[] SCALES = DoubleStream.iterate(1, x -> x * 10).limit(16).toArray();
  private static final int NOT_A_NUMBER = Integer.MIN_VALUE;
  private static final int[] NO_DIGITS = {};
  private static final double[] NO_DOUBLES = {};

  private enum Form {
    STEPS,
    DECIMALS,
    DOUBLES
  }

  private final int expected;
  private Form form = Form.STEPS;
  private int size;
  private double first;
  private double step;
  private double scale;
  private int[] digits = NO_DIGITS;
  private double[] doubles = NO_DOUBLES;

  /** {@code expected} is a guess at how many numbers it will hold. */
  PackedNumbers(int expected) {
    this.expected = expected;
  }

  int size() {
    return size;
  }

  double get(int index) {
    return switch (form) {
      case STEPS -> first + step * index;
      case DECIMALS -> digits[index] == NOT_A_NUMBER ? Double.NaN : digits[index] / scale;
      case DOUBLES -> doubles[index];
    };
  }

  /** Whether each number is greater than the one before it. */
  boolean rises() {
    // Rounding cannot swallow a step of this size.
    if (form == Form.STEPS && step > 1e-9 * Math.abs(first)) {
      return true;
    }
    for (int k = 1; k < size; k++) {
      if (get(k - 1) >= get(k)) {
        return false;
      }
    }
    return true;
  }

  /** Whether both rise by equal steps, and hold the same numbers. */
  boolean hasStepsOf(PackedNumbers other) {
    return form == Form.STEPS
        && other.form == Form.STEPS
        && size == other.size
        && first == other.first
        && step == other.step;
  }

  /** Adds a finite number or NaN. */
  void add(double x) {
    if (form == Form.STEPS && size < 2 && !Double.isNaN(x)) {
      first = size == 0 ? x : first;
      step = Double.isFinite(x - first) ? x - first : 0;
    }
    if ((form == Form.STEPS && get(size) != x) || (form == Form.DECIMALS && !fits(x, scale))) {
      repack(x);
    }
    if (form == Form.DECIMALS) {
      digits = size < digits.length ? digits : Arrays.copyOf(digits, roomier());
      digits[size] = digitsOf(x);
    } else if (form == Form.DOUBLES) {
      doubles = size < doubles.length ? doubles : Arrays.copyOf(doubles, roomier());
      doubles[size] = x;
    }
    size++;
  }

  /** Grows by little, since thousands of these lists fill at once. */
  private int roomier() {
    return size < expected ? expected : size + size / 8 + 32;
  }

  /** Takes the smallest form, other than steps, that holds the numbers so far and one more. */
  private void repack(double next) {
    double[] all = new double[size + 1];
    for (int k = 0; k < size; k++) {
      all[k] = get(k);
    }
    all[size] = next;
    scale = smallestScale(all);
    form = scale == 0 ? Form.DOUBLES : Form.DECIMALS;
    doubles = scale == 0 ? all : NO_DOUBLES;
    digits = scale == 0 ? NO_DIGITS : new int[all.length];
    for (int k = 0; k < digits.length; k++) {
      digits[k] = digitsOf(all[k]);
    }
  }

  /** The least power of ten that makes every number an int, or else 0. */
  private static double smallestScale(double[] all) {
    for (double power : SCALES) {
      int unchecked = all.length;
      while (unchecked > 0 && fits(all[unchecked - 1], power)) {
        unchecked--;
      }
      if (unchecked == 0) {
        return power;
      }
    }
    return 0;
  }

  private int digitsOf(double x) {
    return Double.isNaN(x) ? NOT_A_NUMBER : (int) Math.rint(x * scale);
  }

  private static boolean fits(double x, double scale) {
    double whole = Math.rint(x * scale);
    return Double.isNaN(x) || (Math.abs(whole) <= Integer.MAX_VALUE && whole / scale == x);
  }
}
