package vitae.check.periods;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.periods.Measure.Kind;
import vitae.check.periods.Measure.Timing;
import vitae.model.Type;
import vitae.source.Span;

/** The measure of one product or quotient. */
record Multiplication(Conflicts conflicts, Span span, boolean divide) {
  /** A plain multiplier outside these bounds may be a conversion, and not a loading. */
  private static final double LEAST_LOADING = 0.3;

  private static final double GREATEST_LOADING = 2.9;

  Measure of(Operand left, Operand right) {
    Measure product = multiply(seenBy(left, right), seenBy(right, left));
    boolean held =
        left.measure().holdsConversion()
            || right.measure().holdsConversion()
            || convertsShare(left, right)
            || convertsShare(right, left);
    return product.withConversion(held && !product.hasPeriod() && !product.isCount());
  }

  /** In {@code 60% * 12 * pension}, the 12 meets the share first but converts the pension. */
  private static boolean convertsShare(Operand constant, Operand share) {
    Measure measure = share.measure();
    return isConstant(constant, share)
        && PeriodConversions.isConversion(constant.measure().size())
        && !measure.hasPeriod()
        && (measure.isRateOrFactor() || (measure.isFixed() && measure.size() % 1 != 0));
  }

  /** An operand that holds a conversion hides the period of the other. */
  private static Operand seenBy(Operand operand, Operand other) {
    Measure own = operand.measure();
    Measure met = other.measure();
    boolean timed = met.hasPeriod() || met.isCount() || !met.pending().isEmpty();
    return own.holdsConversion() && timed
        ? operand.with(own.as(Kind.OPAQUE).withSize(own.size(), false))
        : operand;
  }

  private Measure multiply(Operand left, Operand right) {
    Measure a = left.measure();
    Measure b = right.measure();
    Measure product = period(left, right);
    Scale scale = scale(left, false).times(scale(right, divide), divide ? -1 : 1);
    List<PendingConflict> pending = new ArrayList<>();
    follow(a.pending(), right, divide, pending);
    if (divide) {
      b.pending().forEach(conflicts::resolve);
    } else {
      follow(b.pending(), left, false, pending);
      raiseOfPeriod(left, right, pending);
      raiseOfPeriod(right, left, pending);
    }
    // What multiplies a premium or a cost of cover is a loading, however high.
    boolean money = (left.isMoney() && !a.hasPeriod()) || (right.isMoney() && !b.hasPeriod());
    if ((scale.isTooLarge() && money) || scale.isTooSmall()) {
      Operand figures = a.scale().source() != null ? left : right;
      PendingConflict.Form form =
          scale.isTooSmall() ? PendingConflict.Form.TOO_SMALL : PendingConflict.Form.TOO_LARGE;
      pending.add(conflicts.raise(new PendingConflict(form, span, figures, Measure.UNKNOWN)));
      scale = Scale.NONE;
    }
    return product
        .withTiming(a.isSteady() && b.isSteady() ? Timing.STEADY : Timing.UNEVEN)
        .withShift(Double.NaN)
        .withCarry(carry(left, right))
        .withScale(scale)
        .withPending(pending.isEmpty() ? List.of() : pending);
  }

  private static Scale scale(Operand operand, boolean divisor) {
    Measure measure = operand.measure();
    double size = Math.abs(measure.size());
    boolean unit = (measure.is(Kind.PLAIN) || measure.isFixed()) && (divisor || !operand.isMoney());
    if (!unit || measure.scale().source() != null || size == 1) {
      return measure.scale();
    } else if (PeriodConversions.isPowerOfTen(size)) {
      return new Scale(null, false, (int) Math.round(Math.log10(size)));
    }
    // 12_000 turns a yearly rate per 1000 into a monthly one per unit.
    return size % 1000 == 0 && size > 0 ? new Scale(null, false, 3) : measure.scale();
  }

  /** The kind, period and size. */
  private Measure period(Operand left, Operand right) {
    Measure a = left.measure();
    Measure b = right.measure();
    double size = divide ? a.size() / b.size() : a.size() * b.size();
    boolean fixed = a.isFixed() && b.isFixed();
    Measure product;
    if (isConstant(right, left) && (divide || !isConstant(left, right) || b.is(Kind.PLAIN))) {
      product = byConstant(left, divide ? 1 / b.size() : b.size(), size);
    } else if (!divide && isConstant(left, right)) {
      product = PeriodConversions.scaled(b, a.size(), false, span);
    } else if (!a.isSteady() || !b.isSteady()) {
      product = Measure.OPAQUE;
    } else if (a.is(Kind.FACTOR) && b.is(Kind.FACTOR)) {
      return BranchMeasures.coarser(a, b).withSize(BranchMeasures.coarser(a, b).size(), false);
    } else {
      product = divide ? quotient(left, right) : product(left, right);
      if (product.is(Kind.FACTOR)) {
        return product.withSize(product.size(), false);
      }
    }
    return (fixed && product.is(Kind.OPAQUE) && !left.isMoney() && !right.isMoney()
            ? Measure.UNKNOWN
            : product)
        .withSize(size, fixed);
  }

  private Measure byConstant(Operand value, double by, double size) {
    Measure measure = value.measure();
    if (divide
        && PeriodConversions.same(by, 0.01)
        && !value.isMoney()
        && !measure.hasPeriod()
        && !measure.isCount()
        && size < 0.5) {
      return Measure.figure(size, Type.RATE, span);
    }
    return PeriodConversions.scaled(measure, by, divide, span);
  }

  /** Whether it is a number that may convert the other operand, such as 12 or a named 1 / 12. */
  private static boolean isConstant(Operand operand, Operand other) {
    Measure measure = operand.measure();
    if (!measure.isFixed() || operand.isMoney()) {
      return false;
    }
    boolean conversion = measure.size() == 12 || (measure.size() < 1 && measure.perYear() == 1);
    return measure.is(Kind.PLAIN)
        || (measure.is(Kind.TIME) && conversion && !other.measure().is(Kind.ANNUITY));
  }

  private static Measure product(Operand left, Operand right) {
    boolean first = rank(left) >= rank(right);
    Operand main = first ? left : right;
    Operand other = first ? right : left;
    Measure m = main.measure();
    Measure by = other.measure();
    if (m.is(Kind.OPAQUE) || m.is(Kind.TIME)) {
      return Measure.OPAQUE;
    } else if (m.is(Kind.ANNUITY)) {
      return by.isCount()
          ? Measure.OPAQUE
          : other.isMoney() || (by.is(Kind.RATE) && by.hasPeriod()) ? Measure.LEVEL : m;
    } else if (m.is(Kind.RATE) && m.hasPeriod()) {
      boolean kept =
          isNeutral(other, m) && !(other.isMoney() && m.restsOn(Evidence.Basis.CONVERSION));
      // 25% of a yearly amount may be a share of it, or the amount for a quarter.
      boolean quarter = !by.hasPeriod() && by.isFixedAt(0.25) && Double.isNaN(m.alternative());
      return !kept ? Measure.OPAQUE : quarter ? m.read(m.perYear(), 4 * m.perYear()) : m;
    } else if (main.isMoney()) {
      return isNeutral(other, m) || by.is(Kind.RATE)
          ? m.per(Double.NaN, null).as(m.is(Kind.LEVEL) ? Kind.LEVEL : Kind.PLAIN)
          : Measure.OPAQUE;
    } else if (m.is(Kind.RATE)) {
      return by.is(Kind.RATE) && Math.abs(by.size()) < Math.abs(m.size()) ? by : m;
    }
    return m;
  }

  /** Which operand decides the kind of a product. */
  private static int rank(Operand operand) {
    Measure measure = operand.measure();
    int money = operand.isMoney() ? 4 : 0;
    return switch (measure.kind()) {
      case OPAQUE -> 8;
      case TIME -> 7;
      case ANNUITY -> 6;
      case RATE -> measure.hasPeriod() ? 5 : Math.max(money, 3);
      case LEVEL -> Math.max(money, 2);
      case FACTOR -> Math.max(money, 1);
      case PLAIN -> money;
    };
  }

  /** Whether multiplying by an operand leaves the period of a value as it is. */
  private static boolean isNeutral(Operand operand, Measure value) {
    Measure by = operand.measure();
    double size = Math.abs(by.size());
    if (!by.isSteady() || (!by.hasPeriod() && isModalFactor(size) && value.hasPeriod())) {
      return false;
    }
    return switch (by.kind()) {
      case FACTOR, LEVEL -> true;
      // A small share of a yearly premium may well be taken each month.
      case RATE ->
          !by.hasPeriod()
              && (size >= LEAST_LOADING
                  || !(value.isGuess() || value.restsOn(Evidence.Basis.ANNUITY)));
      case PLAIN ->
          operand.isMoney()
              || (size >= LEAST_LOADING
                  && size <= GREATEST_LOADING
                  && !operand.node().type().is(Type.Unit.INTEGER));
      case TIME, ANNUITY, OPAQUE -> false;
    };
  }

  /** Whether it may turn a yearly premium into a loaded monthly, quarterly or half-yearly one. */
  private static boolean isModalFactor(double size) {
    return (size > 0.083 && size <= 0.092)
        || (size > 0.25 && size <= 0.275)
        || (size > 0.5 && size <= 0.53);
  }

  private Measure quotient(Operand left, Operand right) {
    Measure a = left.measure();
    Measure b = right.measure();
    boolean amount = a.is(Kind.PLAIN) || a.is(Kind.LEVEL);
    if (amount && (b.is(Kind.ANNUITY) || (b.is(Kind.TIME) && left.isMoney() && !isAge(right)))) {
      Evidence.Basis basis =
          b.is(Kind.ANNUITY) ? Evidence.Basis.ANNUITY : Evidence.Basis.CONVERSION;
      return Measure.UNKNOWN
          .as(Kind.RATE)
          .per(1, new Evidence(basis, span))
          .read(b.perYear(), b.alternative());
    } else if (b.is(Kind.FACTOR)) {
      return a.isFixedAt(1) && !left.isMoney() ? b : a;
    } else if (b.is(Kind.LEVEL) && !right.isMoney()) {
      return a.is(Kind.FACTOR) || (amount && !left.isMoney()) ? Measure.LEVEL : a;
    } else if (right.isMoney() && (b.is(Kind.PLAIN) || b.is(Kind.LEVEL))) {
      return a.hasPeriod() ? a : Measure.UNKNOWN;
    }
    return Measure.OPAQUE;
  }

  private static boolean isAge(Operand operand) {
    return operand.node().type().is(Type.Unit.AGE);
  }

  private void raiseOfPeriod(Operand subject, Operand counted, List<PendingConflict> pending) {
    Measure rate = subject.measure();
    Measure count = counted.measure();
    if (!rate.is(Kind.RATE) || !count.isCount() || isAge(counted) || isConstant(counted, subject)) {
      return;
    }
    if (rate.hasPeriod() && PeriodConversions.isComparable(rate.perYear()) && !rate.agrees(count)) {
      pending.add(
          conflicts.raise(new PendingConflict(PendingConflict.Form.PRODUCT, span, subject, count)));
    } else if (count.is(Kind.TIME) && rate.looksYearly(count.perYear())) {
      pending.add(new PendingConflict(PendingConflict.Form.EXPONENT, span, subject, count));
    }
  }

  /** Keeps the pending conflicts that multiplying or dividing by an operand leaves standing. */
  private void follow(
      List<PendingConflict> earlier, Operand by, boolean divisor, List<PendingConflict> kept) {
    Measure m = by.measure();
    double size = Math.abs(divisor ? 1 / m.size() : m.size());
    for (PendingConflict conflict : earlier) {
      PendingConflict next = conflict;
      if (conflict.isOfScale()) {
        boolean mends =
            conflict.form() == PendingConflict.Form.TOO_LARGE
                ? (size <= 0.011 && !m.isRateOrFactor()) || PeriodConversions.same(size, 0.001)
                : size >= 100;
        boolean unknown = divisor && (by.isMoney() || (Double.isNaN(size) && m.is(Kind.PLAIN)));
        next = mends || unknown ? null : conflict;
      } else if (isConstant(by, conflict.subject())) {
        Measure rate = PeriodConversions.scaled(conflict.subject().measure(), size, divisor, span);
        boolean stands = rate.hasPeriod() ? !rate.agrees(conflict.count()) : rate.looksYearly(12);
        next =
            stands
                ? new PendingConflict(
                    conflict.form(),
                    conflict.span(),
                    conflict.subject().with(rate),
                    conflict.count())
                : null;
      } else if (divisor
          ? !keepsAsDivisor(conflict, by)
          : !isNeutral(by, conflict.subject().measure())) {
        next = null;
      }
      if (next == null) {
        conflicts.resolve(conflict);
      } else {
        kept.add(next);
      }
    }
  }

  /** A sum that is divided by anything but a factor may be an average. */
  private static boolean keepsAsDivisor(PendingConflict conflict, Operand by) {
    Measure m = by.measure();
    return m.is(Kind.FACTOR)
        || (conflict.form() == PendingConflict.Form.PRODUCT
            && (m.is(Kind.LEVEL) || (by.isMoney() && m.is(Kind.PLAIN))));
  }

  private @Nullable RecursiveTerm carry(Operand left, Operand right) {
    RecursiveTerm a = left.measure().carry();
    RecursiveTerm b = right.measure().carry();
    if (a != null && (b == null || divide || left.isMoney() || !right.isMoney())) {
      return carried(a, right);
    }
    return b == null || divide ? null : carried(b, left);
  }

  private RecursiveTerm carried(RecursiveTerm carry, Operand by) {
    Measure m = by.measure();
    if (m.is(Kind.FACTOR) || m.is(Kind.LEVEL) || m.isFixedAt(1) || m.isFixedAt(-1)) {
      return carry.whole() && m.is(Kind.FACTOR) && m.isSteady() ? carry.with(by) : carry;
    }
    if (!carry.whole()) {
      return carry.map(share -> share.with(period(share, by).asMixed()));
    }
    if (m.is(Kind.RATE) && !divide) {
      return carry.share(List.of(m.isSteady() ? by : by.with(Measure.OPAQUE)));
    }
    double size = divide ? 1 / m.size() : m.size();
    if (Math.abs(size) < 0.5 || by.isMoney()) {
      return carry.share(List.of(by.with(Measure.UNKNOWN.withSize(size, m.isFixed()))));
    }
    // An unknown multiplier, such as a chance of survival from a file.
    return carry.untraced();
  }
}
