package vitae.check.periods;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.source.Span;

/**
 * What is known of a value before it is calculated: its period or unit of time, its usual size, and
 * how it depends on the step. Immutable.
 *
 * <p>A period is held as the number of them in a year, so that 12 is a month and 144 is what comes
 * of converting a monthly rate to months again.
 */
final class Measure implements Cloneable {
  /** How a value takes part in arithmetic. */
  enum Kind {
    /** A number or an amount of which nothing is known but perhaps its size. */
    PLAIN,
    /** So much in a period, which may be unknown: a rate, a probability or a regular amount. */
    RATE,
    /** One plus or minus a rate, or its reciprocal, such as {@code v} and {@code p(x)}. */
    FACTOR,
    /** A count of years, quarters or months. */
    TIME,
    /** The value of an annuity, which multiplies an amount as a count of years does. */
    ANNUITY,
    /** What has built up over time, such as a balance or {@code v ^ t}. It has no period. */
    LEVEL,
    /** What may hold a conversion, and so hides the period of anything that it multiplies. */
    OPAQUE
  }

  /** At which steps a condition holds, or a value applies. */
  enum Timing {
    /** It changes seldom, if at all. */
    STEADY,
    /** True at few steps, as {@code t mod 12 == 0} is. */
    RARE,
    /** False at few steps. */
    USUAL,
    /** It may change at every step. */
    UNEVEN
  }

  static final Measure UNKNOWN = new Measure();
  static final Measure OPAQUE = UNKNOWN.as(Kind.OPAQUE);
  static final Measure LEVEL = UNKNOWN.as(Kind.LEVEL);

  private Kind kind = Kind.PLAIN;
  private double perYear = Double.NaN;
  private double alternative = Double.NaN;
  private @Nullable Evidence evidence;
  private double size = Double.NaN;
  private boolean fixed;
  private boolean decrement;
  private boolean mixed;
  private boolean converting;
  private Timing timing = Timing.STEADY;
  private double shift = Double.NaN;
  private @Nullable RecursiveTerm carry;
  private Scale scale = Scale.NONE;
  private List<PendingConflict> pending = List.of();
  private @Nullable Function<List<Measure>, Measure> function;

  private Measure() {}

  private Measure copy() {
    try {
      return (Measure) clone();
    } catch (CloneNotSupportedException impossible) {
      throw new AssertionError(impossible);
    }
  }

  /** A figure that is written in a file. One below 1.5 may be a rate or a factor. */
  static Measure figure(double value, Type type, Span span) {
    Measure plain = UNKNOWN.withSize(value, false);
    double size = Math.abs(value);
    boolean fraction =
        !type.is(Type.Unit.RATE) && (size == 0.25 || PeriodConversions.isTwelfth(size));
    if (!(type instanceof Type.Quantity quantity)
        || quantity.power() != 0
        || quantity.isTime()
        || fraction
        || !(size > 0 && size < 1.5 && size != 1)) {
      return plain;
    }
    return plain
        .as(size > 0.5 ? Kind.FACTOR : Kind.RATE)
        .per(Double.NaN, new Evidence(Evidence.Basis.SIZE, span))
        .asDecrement(size > 0.5 && size < 1);
  }

  static Measure time(double perYear, Span span) {
    return UNKNOWN.as(Kind.TIME).per(perYear, new Evidence(Evidence.Basis.NOTATION, span));
  }

  static Measure of(Function<List<Measure>, Measure> function) {
    Measure copy = UNKNOWN.copy();
    copy.function = function;
    return copy;
  }

  /** With what a type says: a unit of time, a stated period, or that it is a rate. */
  Measure typed(Type type, Span span) {
    if (!(type instanceof Type.Quantity quantity)) {
      return this;
    }
    if (quantity.isTime()) {
      double unit = PeriodConversions.of(quantity);
      return kind == Kind.TIME && perYear == unit
          ? this
          : as(Kind.TIME).per(unit, new Evidence(Evidence.Basis.NOTATION, span));
    }
    boolean probability = type.is(Type.Unit.PROBABILITY);
    if (quantity.per() != null) {
      // A probability may be that of surviving the period.
      boolean survival = probability && (kind == Kind.FACTOR || size > 0.5);
      return as(survival ? Kind.FACTOR : Kind.RATE)
          .per(quantity.per().period().inYear(), Evidence.of(quantity.per()))
          .asDecrement(probability);
    }
    Measure rate =
        kind == Kind.PLAIN && (probability || type.is(Type.Unit.RATE)) ? as(Kind.RATE) : this;
    return probability && !decrement ? rate.asDecrement(true) : rate;
  }

  Kind kind() {
    return kind;
  }

  boolean is(Kind wanted) {
    return kind == wanted;
  }

  boolean isRateOrFactor() {
    return kind == Kind.RATE || kind == Kind.FACTOR;
  }

  boolean isCount() {
    return kind == Kind.TIME || kind == Kind.ANNUITY;
  }

  Measure as(Kind other) {
    Measure copy = copy();
    copy.kind = other;
    return copy;
  }

  /** How many of its periods, or of its units of time, make a year; NaN if that is unknown. */
  double perYear() {
    return perYear;
  }

  /** A second reading: {@code 6 * fee} is six times the fee, or the fee for half a year. */
  double alternative() {
    return alternative;
  }

  boolean hasPeriod() {
    return isRateOrFactor() && !Double.isNaN(perYear);
  }

  /** Whether one of its readings is so many to the year. */
  boolean fits(double wanted) {
    return PeriodConversions.same(perYear, wanted) || PeriodConversions.same(alternative, wanted);
  }

  boolean agrees(Measure other) {
    return fits(other.perYear) || fits(other.alternative);
  }

  @Nullable Evidence evidence() {
    return evidence;
  }

  boolean restsOn(Evidence.Basis basis) {
    return evidence != null && evidence.basis() == basis;
  }

  boolean isGuess() {
    return evidence == null || evidence.basis().compareTo(Evidence.Basis.NOTATION) < 0;
  }

  boolean isDeclared() {
    return restsOn(Evidence.Basis.STATED) || restsOn(Evidence.Basis.LIBRARY);
  }

  Measure per(double inYear, @Nullable Evidence reason) {
    Measure copy = read(inYear, Double.NaN);
    copy.evidence = reason;
    copy.mixed = false;
    return copy;
  }

  Measure read(double first, double second) {
    Measure copy = copy();
    copy.perYear = first;
    copy.alternative = second;
    return copy;
  }

  /** Its value with every input at its default, or a typical one; NaN if that is unknown. */
  double size() {
    return size;
  }

  /** Whether {@link #size} is its value for every policy and step. */
  boolean isFixed() {
    return fixed;
  }

  boolean isFixedAt(double value) {
    return fixed && size == value;
  }

  Measure withSize(double value, boolean isFixed) {
    Measure copy = copy();
    copy.size = Double.isFinite(value) ? value : Double.NaN;
    copy.fixed = isFixed && Double.isFinite(value);
    return copy;
  }

  /** The size of the rate, or of the rate within a factor. */
  double rateSize() {
    return Math.abs(kind == Kind.FACTOR ? size - 1 : size);
  }

  /**
   * Whether it has no period, and is too large to be a likely rate for one of so many steps in a
   * year. Rates of exit run higher than rates of interest.
   */
  boolean looksYearly(double steps) {
    return looksYearly(steps, decrement);
  }

  boolean looksYearly(double steps, boolean ofExit) {
    double least = steps >= 12 ? (ofExit ? 0.0245 : 0.0145) : ofExit ? 0.045 : 0.0295;
    return isRateOrFactor()
        && restsOn(Evidence.Basis.SIZE)
        && steps >= 4
        && rateSize() >= least
        && rateSize() <= 0.5;
  }

  /** Whether it is a share that is taken away, and so converts as a probability does. */
  boolean isDecrement() {
    return decrement;
  }

  Measure asDecrement(boolean isDecrement) {
    Measure copy = copy();
    copy.decrement = isDecrement;
    return copy;
  }

  /** Whether its parts differ in period, so that converting the whole would not mend it. */
  boolean isMixed() {
    return mixed;
  }

  Measure asMixed() {
    Measure copy = copy();
    copy.mixed = true;
    return copy;
  }

  /**
   * Whether it has no period, but holds a number that may convert one, as {@code 60% * 12} does.
   */
  boolean holdsConversion() {
    return converting && !hasPeriod() && !isCount();
  }

  Measure withConversion(boolean held) {
    Measure copy = copy();
    copy.converting = held;
    return copy;
  }

  Timing timing() {
    return timing;
  }

  boolean isSteady() {
    return timing == Timing.STEADY;
  }

  Measure withTiming(Timing other) {
    Measure copy = copy();
    copy.timing = other;
    return copy;
  }

  /** -1 for {@code t - 1} within a recursion over t; NaN for anything of another form. */
  double shift() {
    return shift;
  }

  Measure withShift(double steps) {
    Measure copy = copy();
    copy.shift = steps;
    return copy;
  }

  /** How it follows from the neighbouring value of the recursion being traced, if it does. */
  @Nullable RecursiveTerm carry() {
    return carry;
  }

  Measure withCarry(@Nullable RecursiveTerm other) {
    Measure copy = copy();
    copy.carry = other;
    return copy;
  }

  Scale scale() {
    return scale;
  }

  Measure withScale(Scale other) {
    Measure copy = copy();
    copy.scale = other;
    return copy;
  }

  List<PendingConflict> pending() {
    return pending;
  }

  Measure withPending(List<PendingConflict> others) {
    Measure copy = copy();
    copy.pending = others;
    return copy;
  }

  /** The result of a formula that was passed by name. */
  Measure apply(List<Measure> arguments) {
    return function == null ? UNKNOWN : function.apply(arguments);
  }

  /** Two are equal if a formula makes the same of them; places in messages may differ. */
  @Override
  @SuppressWarnings("ReferenceEquality") // A carry or a function is new wherever it is made.
  public boolean equals(@Nullable Object other) {
    return other instanceof Measure that
        && kind == that.kind
        && Double.compare(perYear, that.perYear) == 0
        && Double.compare(alternative, that.alternative) == 0
        && (kind == Kind.TIME || evidence == that.evidence)
        && Double.compare(size, that.size) == 0
        && fixed == that.fixed
        && decrement == that.decrement
        && converting == that.converting
        && timing == that.timing
        && Double.compare(shift, that.shift) == 0
        && carry == that.carry
        && scale == that.scale
        && pending == that.pending
        && function == that.function;
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        kind,
        perYear,
        size,
        shift,
        System.identityHashCode(carry),
        System.identityHashCode(function));
  }
}
