package vitae.data;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A growing list of numbers, held exactly and in as little room as they allow: none if they rise by
 * equal steps, four bytes each if they are decimals of up to nine digits, and else eight.
 */
final class PackedNumbers {
  private static final double[] SCALES = DoubleStream.iterate(1, x -> x * 10).limit(16).toArray();
  private static final int NOT_A_NUMBER = Integer.MIN_VALUE;

  private enum Form {
    STEPS,
    DECIMALS,
    DOUBLES
  }

  private Form form = Form.STEPS;
  private int size;
  private double first;
  private double step;
  private double scale;
  private int[] digits = {};
  private double[] doubles = {};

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
    return size + size / 8 + 32;
  }

  /** Takes the smallest form, other than steps, that holds the numbers so far and one more. */
  private void repack(double next) {
    double[] all = IntStream.range(0, size).mapToDouble(this::get).toArray();
    scale =
        Arrays.stream(SCALES)
            .filter(power -> fits(next, power) && Arrays.stream(all).allMatch(x -> fits(x, power)))
            .findFirst()
            .orElse(0);
    form = scale == 0 ? Form.DOUBLES : Form.DECIMALS;
    doubles = scale == 0 ? all : doubles;
    digits = scale == 0 ? new int[0] : Arrays.stream(all).mapToInt(this::digitsOf).toArray();
  }

  private int digitsOf(double x) {
    return Double.isNaN(x) ? NOT_A_NUMBER : (int) Math.rint(x * scale);
  }

  private static boolean fits(double x, double scale) {
    double whole = Math.rint(x * scale);
    return Double.isNaN(x) || (Math.abs(whole) <= Integer.MAX_VALUE && whole / scale == x);
  }
}
