package vitae.check.periods;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.periods.Measure.Kind;
import vitae.check.periods.Measure.Timing;
import vitae.model.Operator;

/** The measure of a value that is one of several: branches, rows, clauses, a least or greatest. */
final class BranchMeasures {
  private static final int MOST_PENDING = 8;

  private BranchMeasures() {}

  /**
   * Of two rates or factors, the one that speaks for both: that with the longer period, which is
   * the likelier to have been left unconverted.
   */
  static Measure coarser(Measure a, Measure b) {
    boolean first =
        fineness(a) < fineness(b)
            || (fineness(a) == fineness(b) && (a.isDeclared() || !b.isDeclared()));
    Measure chosen = first ? a : b;
    Measure other = first ? b : a;
    if (other.restsOn(Evidence.Basis.STATED) && !chosen.hasPeriod()) {
      return other;
    }
    boolean yearly = fineness(chosen) < 2 && fineness(other) < 2;
    return (yearly || fineness(a) == fineness(b)) && !other.isMixed() ? chosen : chosen.asMixed();
  }

  private static double fineness(Measure measure) {
    return measure.hasPeriod()
        ? measure.perYear()
        : measure.looksYearly(12) ? 1.5 : Double.MAX_VALUE;
  }

  static List<PendingConflict> pending(Measure a, Measure b) {
    if (a.pending().isEmpty() || b.pending().isEmpty()) {
      return a.pending().isEmpty() ? b.pending() : a.pending();
    }
    return Stream.concat(a.pending().stream(), b.pending().stream()).limit(MOST_PENDING).toList();
  }

  /** Either of two values, where the choice seldom changes from step to step. */
  static Measure either(Measure a, Measure b) {
    Measure one = kind(a, b);
    boolean same = a.size() == b.size();
    boolean flag = one.is(Kind.PLAIN) && !same && (a.isFixedAt(0) || b.isFixedAt(0));
    double size =
        one.isRateOrFactor() || same
            ? one.size()
            : flag ? a.size() + b.size() : fartherFromOne(a.size(), b.size());
    return one.withSize(size, same && a.isFixed() && b.isFixed())
        .withTiming(a.timing() == b.timing() ? a.timing() : Timing.UNEVEN)
        .withShift(a.shift() == b.shift() ? a.shift() : Double.NaN)
        .withCarry(RecursiveTerm.either(a.carry(), b.carry()))
        .withScale(a.scale().source() == null && b.scale().source() != null ? b.scale() : a.scale())
        .withPending(pending(a, b));
  }

  /** Of two multipliers, the likelier to be a conversion; NaN unless both are above zero. */
  private static double fartherFromOne(double x, double y) {
    if (!(x > 0 && y > 0)) {
      return Double.NaN;
    }
    return Math.abs(Math.log(x)) > Math.abs(Math.log(y)) ? x : y;
  }

  private static Measure kind(Measure a, Measure b) {
    if (a.is(Kind.LEVEL) || b.is(Kind.LEVEL)) {
      return Measure.LEVEL;
    } else if (a.is(Kind.PLAIN) || b.is(Kind.PLAIN)) {
      return a.is(Kind.PLAIN) ? b : a;
    } else if (a.isRateOrFactor()
        && b.isRateOrFactor()
        && (a.kind() == b.kind() || a.hasPeriod() || b.hasPeriod())) {
      return coarser(a, b);
    } else if (a.isCount() || b.isCount()) {
      return a.isCount() && (!b.isCount() || a.agrees(b)) ? a : a.isCount() ? Measure.OPAQUE : b;
    }
    return a.isRateOrFactor() && b.isRateOrFactor()
        ? (a.is(Kind.RATE) ? a : b).per(Double.NaN, null)
        : Measure.OPAQUE;
  }

  /** The value of {@code if}. What applies at few steps, such as anniversaries, is left aside. */
  static Measure branch(Measure condition, Measure yes, Measure no) {
    if (condition.isSteady()) {
      // The choice may be between a rate as it is given and the same rate converted.
      boolean converted =
          yes.isRateOrFactor()
              && no.isRateOrFactor()
              && fineness(yes) != fineness(no)
              && (isConversionOf(yes, no) || isConversionOf(no, yes));
      Measure either = either(yes, no);
      return converted ? either.per(Double.NaN, null) : either;
    }
    Measure both = either(yes, no);
    if (condition.timing() == Timing.UNEVEN) {
      boolean same = yes.kind() == no.kind() && (yes.agrees(no) || yes.is(Kind.LEVEL));
      return (same ? both : both.as(Kind.OPAQUE).per(Double.NaN, null).withTiming(Timing.UNEVEN))
          .withCarry(common(yes.carry(), no.carry()));
    }
    Measure usual = condition.timing() == Timing.RARE ? no : yes;
    Measure rare = condition.timing() == Timing.RARE ? yes : no;
    RecursiveTerm carry =
        usual.carry() != null || rare.carry() == null
            ? usual.carry()
            : rare.carry().keeping(applied -> false);
    return usual
        .withSize(usual.size(), false)
        .withTiming(usual.isFixed() && usual.is(Kind.PLAIN) ? Timing.UNEVEN : usual.timing())
        .withCarry(carry)
        .withPending(both.pending());
  }

  @SuppressWarnings("ReferenceEquality") // One declaration or figure gives one piece of evidence.
  private static boolean isConversionOf(Measure converted, Measure original) {
    Evidence from = original.evidence();
    Evidence to = converted.evidence();
    return to != null
        && from != null
        && (to.basis() == Evidence.Basis.CONVERSION
            ? Math.abs(converted.perYear() * converted.rateSize() / original.rateSize() - 1) < 0.06
            : to.span() == from.span());
  }

  private static @Nullable RecursiveTerm common(
      @Nullable RecursiveTerm a, @Nullable RecursiveTerm b) {
    RecursiveTerm either = RecursiveTerm.either(a, b);
    return either == null
        ? null
        : either.keeping(applied -> a != null && b != null && a.holds(applied) && b.holds(applied));
  }

  /** The timing of {@code and}, {@code or}, or an {@code if} between conditions. */
  static Measure condition(Measure condition, Measure yes, Measure no) {
    Timing timing;
    if (condition.isSteady() && yes.isSteady() && no.isSteady()) {
      timing = Timing.STEADY;
    } else if (no.isFixedAt(0)
        && (condition.timing() == Timing.RARE || yes.timing() == Timing.RARE)) {
      timing = Timing.RARE;
    } else if (yes.isFixedAt(1)
        && (condition.timing() == Timing.USUAL || no.timing() == Timing.USUAL)) {
      timing = Timing.USUAL;
    } else {
      timing = Timing.UNEVEN;
    }
    return Measure.UNKNOWN.withTiming(timing);
  }

  /** The least or greatest of two values. A cap or a floor says nothing of what it limits. */
  static Measure extreme(Operator operator, Measure a, Measure b) {
    Measure both = either(a, b);
    double size =
        operator == Operator.MIN ? Math.min(a.size(), b.size()) : Math.max(a.size(), b.size());
    if (a.hasPeriod() != b.hasPeriod() && operator == Operator.MIN) {
      Measure limited = a.hasPeriod() ? a : b;
      both =
          both.is(Kind.LEVEL)
              ? both
              : both.as(limited.kind())
                  .per(limited.perYear(), limited.evidence())
                  .read(limited.perYear(), limited.alternative());
    }
    RecursiveTerm carry = both.carry();
    boolean twice = a.carry() != null && b.carry() != null;
    if (carry != null && (twice || (!carry.whole() && !a.isFixed() && !b.isFixed()))) {
      carry = carry.keeping(applied -> applied.measure().hasPeriod());
    }
    // An unknown rate is at least as large as its floor.
    boolean floor =
        operator == Operator.MAX && Double.isNaN(size) && both.size() > 0 && both.isRateOrFactor();
    return both.withSize(floor ? both.size() : size, a.isFixed() && b.isFixed()).withCarry(carry);
  }
}
