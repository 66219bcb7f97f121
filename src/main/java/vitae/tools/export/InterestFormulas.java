package vitae.tools.export;

import static vitae.tools.export.CellFormulas.ONE;
import static vitae.tools.export.CellFormulas.ZERO;

import java.util.List;
import java.util.function.UnaryOperator;
import vitae.life.Benefit;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Arguments;

/** The functions of one rate of interest in closed form: nominal rates and annuities certain. */
record InterestFormulas(CellFormula i, UnaryOperator<CellFormula> shared) {
  private static final CellFormula TWO = CellFormulas.number(2);

  /** One of i, d, v and delta. */
  CellFormula rate(LifeFunction function, CellFormula m) {
    CellFormula value =
        switch (function) {
          case I -> nominalInterest(m);
          case DISCOUNT_RATE -> nominalDiscount(m);
          case V -> ONE.dividedBy(ONE.plus(i));
          case DELTA -> force();
          default ->
              throw new UntranslatableException("`" + function.symbol() + "` has no translation");
        };
    return m.is(1) ? value : isCount(m).guard(value);
  }

  private static CellFormula isCount(CellFormula m) {
    return m.positive().and(m.whole());
  }

  private CellFormula nominalInterest(CellFormula m) {
    return m.is(1) ? i : m.times(accumulation(ONE.dividedBy(m)).minus(ONE));
  }

  private CellFormula nominalDiscount(CellFormula m) {
    return m.is(1) ? i.dividedBy(ONE.plus(i)) : m.times(discount(ONE.dividedBy(m)).complement());
  }

  private CellFormula force() {
    return CellFormulas.ln(ONE.plus(i));
  }

  private CellFormula accumulation(CellFormula years) {
    return ONE.plus(i).pow(years);
  }

  private CellFormula discount(CellFormula years) {
    return ONE.plus(i).pow(years.negate());
  }

  /** An annuity certain for the term {@code t} among the arguments, or its accumulation. */
  CellFormula annuity(LifeFunction function, Arguments<CellFormula> given) {
    Benefit paid = function.underlying().benefit();
    CellFormula n = shared.apply(given.get(Argument.T, ZERO));
    CellFormula m = given.get(Argument.M, ONE);
    CellFormula defer = given.get(Argument.DEFER, ZERO);
    CellFormula growth = given.get(Argument.GROWTH);
    CellFormula value;
    if (paid.amount() == Benefit.Amount.LEVEL && growth == null) {
      value = level(paid.timing(), n, m);
    } else if (!n.whole().isTrue() || (growth != null && paid.amount() != Benefit.Amount.LEVEL)) {
      throw new UntranslatableException("its amount varies in a way that has no closed form");
    } else {
      CellFormula years = growth == null ? stepping(paid.amount(), n) : growing(growth, n);
      value = n.whole().guard(level(paid.timing(), ONE, m).times(shared.apply(years)));
    }
    value =
        function.isAccumulation()
            ? value.times(accumulation(n))
            : defer.is(0) ? value : value.times(discount(defer));
    return CellFormulas.all(List.of(isCount(m), ZERO.atMost(n), ZERO.atMost(defer)))
        .guard(value.pow(given.get(Argument.MOMENT, ONE)));
  }

  /** In advance, a last part period is paid in full; in arrears it is not paid. */
  private CellFormula level(Benefit.Timing timing, CellFormula n, CellFormula m) {
    if (timing == Benefit.Timing.CONTINUOUSLY) {
      return atNoInterest(n, discount(n).complement().dividedBy(force()));
    }
    boolean advance = timing == Benefit.Timing.IN_ADVANCE;
    CellFormula years = n;
    if (!n.isFixed() || !n.whole().isTrue()) {
      CellFormula periods = advance ? n.times(m).negate() : n.times(m);
      CellFormula whole = periods.plus(CommutationFormula.TOLERANCE).floor();
      years = shared.apply((advance ? whole.negate() : whole).dividedBy(m));
    }
    return atNoInterest(
        years,
        discount(years).complement().dividedBy(advance ? nominalDiscount(m) : nominalInterest(m)));
  }

  /** The yearly annuity in advance of 1, 2, ... n, or of n, n - 1, ... 1. */
  private CellFormula stepping(Benefit.Amount amount, CellFormula n) {
    CellFormula runOff = discount(n).complement();
    CellFormula d = nominalDiscount(ONE);
    CellFormula total =
        amount == Benefit.Amount.INCREASING
            ? runOff.dividedBy(d).minus(n.times(discount(n)))
            : n.minus(runOff.dividedBy(i));
    return atNoInterest(n.times(n.plus(1)).dividedBy(TWO), total.dividedBy(d));
  }

  /** The yearly annuity in advance of 1, 1 + growth, ... */
  private CellFormula growing(CellFormula growth, CellFormula n) {
    CellFormula ratio = shared.apply(ONE.plus(growth).dividedBy(ONE.plus(i)));
    return ratio
        .positive()
        .guard(
            ratio.equalTo(ONE).choose(n, ratio.pow(n).complement().dividedBy(ratio.complement())));
  }

  private CellFormula atNoInterest(CellFormula limit, CellFormula otherwise) {
    return i.equalTo(ZERO).choose(limit, otherwise);
  }
}
