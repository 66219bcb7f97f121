package vitae.check.periods;

import vitae.model.Period;
import vitae.model.Type;
import vitae.source.Span;

/** Periods as numbers to the year, and what multiplying by a constant does to them. */
final class PeriodConversions {
  private PeriodConversions() {}

  /** The units to the year of a type of time, or NaN for another type. */
  static double of(Type type) {
    if (type instanceof Type.Quantity quantity && quantity.isTime()) {
      return quantity.unit() == Type.Unit.MONTHS ? 12 : 1;
    }
    return Double.NaN;
  }

  static boolean same(double x, double y) {
    return Math.abs(x - y) <= 1e-3 * Math.abs(y);
  }

  static boolean isTwelfth(double x) {
    return same(x, 1.0 / 12);
  }

  /** Whether it is a year, a quarter or a month. */
  static boolean isNamed(double perYear) {
    return same(perYear, 1) || same(perYear, 4) || same(perYear, 12);
  }

  /** Whether it comes of converting twice, or in the wrong direction. */
  static boolean isMisconverted(double perYear) {
    return isTwelfth(perYear) || same(perYear, 16) || same(perYear, 48) || same(perYear, 144);
  }

  /** Others, such as half a year or ten years, are taken to be meant. */
  static boolean isComparable(double perYear) {
    return isNamed(perYear) || isMisconverted(perYear);
  }

  /** For a count, also quarters that were divided by 12. */
  static boolean isComparableCount(double perYear) {
    return isComparable(perYear) || same(perYear, 1.0 / 3);
  }

  /** As in "month" or "1/144 of a year". */
  static String name(double perYear) {
    for (Period period : Period.values()) {
      if (same(perYear, period.inYear())) {
        return period.toString();
      }
    }
    return perYear > 1 ? "1/" + Math.round(perYear) + " year" : Math.round(1 / perYear) + " years";
  }

  static boolean isPowerOfTen(double x) {
    double zeros = Math.log10(x);
    return Math.abs(zeros - Math.rint(zeros)) < 1e-9;
  }

  /**
   * A value times a constant.
   *
   * @param divided whether it is written as a division, as {@code / 4} is and {@code 0.25 *} is not
   */
  static Measure scaled(Measure value, double by, boolean divided, Span span) {
    double c = Math.abs(by);
    if (c == 1) {
      return value;
    }
    return switch (value.kind()) {
      case RATE ->
          value.hasPeriod() ? scaledRate(value, c, divided) : converted(value, 1 / c, span);
      case TIME, ANNUITY -> scaledCount(value, c);
      case PLAIN, LEVEL -> isPowerOfTen(c) ? value : Measure.OPAQUE;

      case FACTOR, OPAQUE -> Measure.OPAQUE;
    };
  }

  /** A rate with no period that is cut into 4 or 12 parts was taken to be yearly. */
  private static Measure converted(Measure rate, double parts, Span span) {
    return same(parts, 12) || same(parts, 4)
        ? rate.per(Math.rint(parts), new Evidence(Evidence.Basis.CONVERSION, span))
        : rate;
  }

  private static Measure scaledRate(Measure rate, double c, boolean divided) {
    double next = rate.perYear() / c;
    boolean quarterly = isOneOf(c, 3, 4) && isNamed(next) && (c > 1 || divided);
    if (isOneOf(c, 12) || quarterly || (divided && isOneOf(c, 4) && same(next, 16))) {
      return rate.read(next, rate.alternative() / c);
    }
    if (isPowerOfTen(c)) {
      return rate;
    }
    if (c < 0.09 || c > 10.5) {
      // It may count days or weeks.
      return Measure.OPAQUE;
    }
    return rate.read(
        rate.perYear(), Double.isNaN(rate.alternative()) ? next : rate.alternative() / c);
  }

  private static Measure scaledCount(Measure count, double c) {
    double next = count.perYear() * c;
    if (isOneOf(c, 12)) {
      return count.read(next, count.alternative() * c);
    }
    if (!isOneOf(c, 2, 3, 4, 6)) {
      return Measure.OPAQUE;
    }
    // A third of a term in months is a term in months, as well as a count of quarters.
    double other = count.alternative() * c;
    return isNamed(next)
        ? count.read(next, Double.isNaN(other) ? count.perYear() : other)
        : count.read(count.perYear(), Double.isNaN(other) ? next : other);
  }

  /** Whether multiplying or dividing by it goes between years, quarters and months. */
  static boolean isConversion(double c) {
    return same(c, 12) || same(c, 4) || same(c, 3) || isTwelfth(c);
  }

  /** Whether it is one of these, or the reciprocal of one. */
  private static boolean isOneOf(double c, int... wholes) {
    for (int whole : wholes) {
      if (same(c, whole) || same(c, 1.0 / whole)) {
        return true;
      }
    }
    return false;
  }
}
