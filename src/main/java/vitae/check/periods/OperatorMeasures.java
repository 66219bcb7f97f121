package vitae.check.periods;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.periods.Measure.Kind;
import vitae.check.periods.Measure.Timing;
import vitae.model.Node;
import vitae.model.Operator;

/** The measures of operators and mathematical functions. */
record OperatorMeasures(Conflicts conflicts) {

  Measure apply(Node.Operation node, List<Operand> operands) {
    Operator operator = node.operator();
    Operand first = operands.get(0);
    Operand last = operands.get(operands.size() - 1);
    Measure a = first.measure();
    return switch (operator) {
      case ADD, SUBTRACT -> sum(node, first, last);
      case MULTIPLY, DIVIDE ->
          new Multiplication(conflicts, node.span(), operator == Operator.DIVIDE).of(first, last);
      case DIV -> rounded(new Multiplication(conflicts, node.span(), true).of(first, last));
      case POWER -> power(node, first, last);
      case SQRT -> power(node, first, first.with(Measure.UNKNOWN.withSize(0.5, true)));
      case NEGATE -> a.withSize(-a.size(), a.isFixed()).withShift(Double.NaN);
      case ABS -> a.withSize(Math.abs(a.size()), a.isFixed()).withShift(Double.NaN);
      case ROUND, FLOOR, CEIL -> rounded(a);
      case MIN, MAX -> extreme(operator, operands);
      case EXP -> exponential(a);
      case LN ->
          (a.is(Kind.FACTOR) ? a.as(Kind.RATE) : Measure.UNKNOWN)
              .withSize(Math.log(a.size()), false);
      case EQUAL, NOT_EQUAL, LESS, AT_MOST, GREATER, AT_LEAST -> comparison(operator, first, last);
      case NOT -> negation(a);
      case MOD -> a.isFixed() ? Measure.OPAQUE : Measure.OPAQUE.withTiming(Timing.UNEVEN);
      case MONTH_OF, DAY_OF -> Measure.OPAQUE.withTiming(Timing.UNEVEN);
      // A date of each step is compared with anniversaries.
      case ADD_DAYS, ADD_MONTHS -> Measure.UNKNOWN.withTiming(Timing.UNEVEN);
      case NORMAL_CDF,
          NORMAL_PDF,
          NORMAL_QUANTILE,
          SEEDED_UNIFORM,
          YEAR_OF,
          DAYS_BETWEEN,
          MONTHS_BETWEEN ->
          Measure.UNKNOWN;
    };
  }

  private static Measure rounded(Measure value) {
    return value
        .withSize(value.size(), value.isFixed() && value.size() % 1 == 0)
        .withShift(Double.NaN);
  }

  private Measure sum(Node.Operation node, Operand left, Operand right) {
    Measure a = left.measure();
    Measure b = right.measure();
    int sign = node.operator() == Operator.ADD ? 1 : -1;
    boolean money = Operand.isMoney(node.type());
    conflicts.compare(left, right);
    if (a.isFixedAt(1) && sign < 0 && b.scale().isTooLarge()) {
      conflicts.raise(
          new PendingConflict(PendingConflict.Form.TOO_LARGE, node.span(), right, Measure.UNKNOWN));
    }
    Measure sum = money ? amount(a, b, sign) : number(a, b, sign);
    double shift =
        b.isFixed()
            ? a.shift() + sign * b.size()
            : a.isFixed() && sign > 0 ? b.shift() + a.size() : Double.NaN;
    boolean steady = money || sum.is(Kind.LEVEL) || (a.isSteady() && b.isSteady());
    Scale scale = a.scale().source() == null && b.scale().source() != null ? b.scale() : a.scale();
    return sum.withTiming(steady ? Timing.STEADY : Timing.UNEVEN)
        .withShift(shift)
        .withCarry(carry(left, right, sign))
        .withScale(sum.is(Kind.FACTOR) && !scale.isTooLarge() ? Scale.NONE : scale)
        .withPending(BranchMeasures.pending(a, b));
  }

  private static Measure amount(Measure a, Measure b, int sign) {
    Measure sum;
    if (a.is(Kind.LEVEL) || b.is(Kind.LEVEL)) {
      sum = Measure.LEVEL;
    } else if (a.hasPeriod() && b.hasPeriod()) {
      sum = BranchMeasures.coarser(a, b);
    } else if (a.hasPeriod() || b.hasPeriod()) {
      sum = (a.hasPeriod() ? a : b).asMixed();
    } else {
      sum = a.is(Kind.OPAQUE) && b.is(Kind.OPAQUE) ? Measure.OPAQUE : Measure.UNKNOWN;
    }
    return sum.withSize(a.size() + sign * b.size(), a.isFixed() && b.isFixed());
  }

  private static Measure number(Measure a, Measure b, int sign) {
    double size = a.size() + sign * b.size();
    boolean fixed = a.isFixed() && b.isFixed();
    Measure sum;
    if (a.isCount() || b.isCount()) {
      sum = a.is(Kind.ANNUITY) || !b.isCount() || (a.isCount() && !b.is(Kind.ANNUITY)) ? a : b;
    } else if (a.is(Kind.LEVEL) || b.is(Kind.LEVEL)) {
      sum = Measure.LEVEL;
    } else if (a.isFixedAt(1) || b.isFixedAt(1)) {
      sum = besideOne(a.isFixedAt(1) ? b : a, a.isFixedAt(1) && sign < 0, sign);
    } else if (a.isRateOrFactor() && b.isRateOrFactor()) {
      Measure main =
          BranchMeasures.coarser(
              a, b.asDecrement(b.isDecrement() || (sign < 0 && a.is(Kind.FACTOR))));
      Kind kind = a.kind() == b.kind() ? Kind.RATE : Kind.FACTOR;
      boolean apart = a.hasPeriod() || b.hasPeriod() || (kind == Kind.FACTOR && Double.isNaN(size));
      if (apart && !main.hasPeriod()) {
        return main.as(kind).withSize(main.rateSize() + (kind == Kind.FACTOR ? 1 : 0), false);
      }
      sum = main.as(kind);
    } else if (a.isRateOrFactor() || b.isRateOrFactor()) {
      Measure rate = a.isRateOrFactor() ? a : b;
      boolean hidden = (a.is(Kind.OPAQUE) || b.is(Kind.OPAQUE)) && !rate.isDeclared();
      sum = hidden && rate.is(Kind.RATE) && rate.perYear() != 1 ? Measure.OPAQUE : rate.asMixed();
    } else {
      sum = a.is(Kind.PLAIN) && b.is(Kind.PLAIN) ? Measure.UNKNOWN : Measure.OPAQUE;
    }
    return sum.withSize(size, fixed);
  }

  /** {@code 1 + j} and {@code 1 - q} are factors, and a factor less 1 is a rate again. */
  private static Measure besideOne(Measure value, boolean fromOne, int sign) {
    return switch (value.kind()) {
      case RATE -> value.as(Kind.FACTOR).asDecrement(fromOne);
      case FACTOR -> sign < 0 ? value.as(Kind.RATE).asDecrement(fromOne) : Measure.OPAQUE;
      case PLAIN, OPAQUE ->
          !value.isFixed() && !(Math.abs(value.size()) >= 0.5)
              ? Measure.UNKNOWN.as(Kind.FACTOR)
              : Measure.UNKNOWN;
      case TIME, ANNUITY, LEVEL -> value;
    };
  }

  /** The written number that multiplies a term, or NaN if there is none. */
  private static double weight(Node term) {
    if (term instanceof Node.Operation product && product.operator() == Operator.MULTIPLY) {
      for (Node factor : product.operands()) {
        if (factor instanceof Node.Constant weight) {
          return weight.value();
        }
      }
    }
    return Double.NaN;
  }

  /** What is added to a recursion's neighbouring value is added at every step. */
  private static @Nullable RecursiveTerm carry(Operand left, Operand right, int sign) {
    RecursiveTerm a = left.measure().carry();
    RecursiveTerm b = right.measure().carry();
    if (b != null && !b.whole() && sign < 0) {
      b = b.map(share -> share.with(share.measure().asDecrement(true)));
    }
    if (a != null && b != null && a.whole() && b.whole()) {
      if (sign < 0 && a.traced() && b.traced()) {
        return a.less(b);
      }
      // One side is really a share, such as a charge on a multiple of the balance.
      b = b.keeping(applied -> applied.measure().hasPeriod() && sign > 0);
    }
    RecursiveTerm both = RecursiveTerm.either(a, b);
    if (both != null && sign > 0 && weight(left.node()) + weight(right.node()) == 1) {
      // A weighted average, as in smoothing: its weights are not rates.
      return both.keeping(applied -> applied.measure().hasPeriod() && !applied.measure().isGuess());
    }
    Operand added = a == null ? left : right;
    boolean regular =
        (a == null || b == null) && added.measure().is(Kind.RATE) && added.measure().hasPeriod();
    return both != null && regular && (added.isMoney() || !added.measure().isGuess())
        ? both.with(added)
        : both;
  }

  private Measure power(Node.Operation node, Operand base, Operand exponent) {
    Measure a = base.measure();
    Measure n = exponent.measure();
    double size = Math.pow(a.size(), n.size());
    boolean fixed = a.isFixed() && n.isFixed();
    if (!a.is(Kind.FACTOR)) {
      return (a.is(Kind.LEVEL) || n.is(Kind.TIME) ? Measure.LEVEL : Measure.UNKNOWN)
          .withSize(size, fixed);
    }
    double times = Math.abs(n.size());
    if (n.isFixed() && times > 0 && (!n.is(Kind.TIME) || (times < 1 && n.perYear() == 1))) {
      Measure raised = a;
      if (a.hasPeriod()) {
        raised = a.read(a.perYear() / times, a.alternative() / times);
      } else if (times < 1 || (times == 12 && a.looksYearly(12))) {
        raised = a.per(1 / times, new Evidence(Evidence.Basis.CONVERSION, node.span()));
      }
      return raised.withSize(size, false).withCarry(null);
    }
    if (n.is(Kind.TIME)) {
      conflicts.checkExponent(node, base, exponent);
    }
    return n.is(Kind.TIME) ? Measure.LEVEL : Measure.UNKNOWN.as(Kind.FACTOR);
  }

  private Measure exponential(Measure power) {
    for (PendingConflict conflict : power.pending()) {
      if (conflict.form() == PendingConflict.Form.EXPONENT) {
        conflicts.raise(conflict);
      }
    }
    return power.is(Kind.RATE)
        ? power.as(Kind.FACTOR).withSize(Math.exp(power.size()), false).withCarry(null)
        : Measure.LEVEL;
  }

  private Measure extreme(Operator operator, List<Operand> operands) {
    Operand extreme = operands.get(0);
    for (Operand next : operands.subList(1, operands.size())) {
      conflicts.compare(extreme, next);
      Measure both = BranchMeasures.extreme(operator, extreme.measure(), next.measure());
      extreme = (extreme.measure().hasPeriod() ? extreme : next).with(both);
    }
    return extreme.measure();
  }

  private Measure comparison(Operator operator, Operand left, Operand right) {
    conflicts.compare(left, right);
    Measure a = left.measure();
    Measure b = right.measure();
    boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
    if (a.isFixed() && b.isFixed() && equality) {
      return Measure.UNKNOWN.withSize(
          (a.size() == b.size()) == (operator == Operator.EQUAL) ? 1 : 0, true);
    }
    boolean uneven = !a.isSteady() || !b.isSteady();
    boolean ofStep =
        a.is(Kind.TIME) || b.is(Kind.TIME) || !Double.isNaN(a.shift()) || !Double.isNaN(b.shift());
    // Two counts of whole years, as in `year(t) == year(t - 1)`, may be equal at most steps.
    boolean twoCounts =
        a.is(Kind.TIME)
            && b.is(Kind.TIME)
            && Double.isNaN(a.shift())
            && Double.isNaN(b.shift())
            && isCalculated(left)
            && isCalculated(right);
    if (!equality && isAtStart(a, b)) {
      boolean below = operator == Operator.LESS || operator == Operator.AT_MOST;
      return Measure.UNKNOWN.withTiming(below ? Timing.RARE : Timing.USUAL);
    } else if (twoCounts || (uneven && !equality)) {
      return Measure.UNKNOWN.withTiming(Timing.UNEVEN);
    } else if (equality && (uneven || ofStep)) {
      return Measure.UNKNOWN.withTiming(operator == Operator.EQUAL ? Timing.RARE : Timing.USUAL);
    }
    return Measure.UNKNOWN;
  }

  /** Whether a step is compared with the first or second, as in {@code t < 2}. */
  private static boolean isAtStart(Measure step, Measure bound) {
    return step.is(Kind.TIME) && step.perYear() > 1 && bound.isFixed() && bound.size() <= 2;
  }

  private static boolean isCalculated(Operand operand) {
    return operand.node().descendants().anyMatch(Node.Local.class::isInstance);
  }

  private static Measure negation(Measure condition) {
    return Measure.UNKNOWN
        .withSize(1 - condition.size(), condition.isFixed())
        .withTiming(
            switch (condition.timing()) {
              case RARE -> Timing.USUAL;
              case USUAL -> Timing.RARE;
              case STEADY, UNEVEN -> condition.timing();
            });
  }
}
