package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;
import vitae.tools.export.MortalityModel.Ages;
import vitae.tools.export.MortalityModel.Select;
import vitae.tools.export.MortalityModel.Ultimate;

/** Adjusts a mortality. Where the interpreter would refuse the adjustment, every rate is #N/A. */
final class AdjustmentTranslator {
  private final NodeTranslator translator;
  private final WorkbookModel workbook;
  private final String name;

  private final MortalityModel base;

  AdjustmentTranslator(NodeTranslator translator, String name, MortalityModel base) {
    this.translator = translator;
    this.workbook = translator.workbook;
    this.name = name;

    this.base = base;
  }

  MortalityModel apply(Function<AdjustmentTranslator, MortalityModel> adjustment) {
    MortalityModel adjusted = adjustment.apply(this);
    adjusted.refusesSelection |= base.refusesSelection && adjusted.select == null;
    return adjusted;
  }

  MortalityModel scaled(CellFormula multiple) {
    return mapped((age, q) -> multiple.times(q));
  }

  MortalityModel improved(Construction.Improved<TranslatedValue> made) {
    return mapped((age, q) -> improved(made, age, q));
  }

  MortalityModel rated(CellFormula extra) {
    CellFormula power = base.shared(CellFormulas.number(-1).lessThan(extra).guard(extra.plus(1)));
    MortalityModel yearly = mapped((age, q) -> q.complement().pow(power).complement());
    Select select = base.select;
    return new MortalityModel(
        workbook,
        name,
        base.ages,
        base.ultimate.isForce()
            ? new Ultimate(true, age -> power.times(base.ultimate.formula().apply(age)))
            : yearly.ultimate,
        select != null && select.isForce()
            ? new Select(true, (x, s) -> power.times(select.formula().apply(x, s)), select.period())
            : yearly.select);
  }

  MortalityModel flatExtra(CellFormula given, @Nullable CellFormula period) {
    CellFormula extra = base.checked(given);
    BinaryOperator<CellFormula> change = (age, q) -> q.plus(extra);
    if (period == null) {
      return mapped(change);
    }
    CellFormula years = base.shared(period.whole().guard(period));
    return base.withSelect(
        name,
        new Select(
            false,
            (x, s) -> {
              CellFormula q = base.shared(base.selectRate(x, s));
              return s.lessThan(years).choose(capped(x.plus(s), q, change), q);
            },
            CellFormulas.max(years, period(base))));
  }

  MortalityModel setback(CellFormula years) {
    Ages ages = base.ages;
    Select select = base.select;
    CellFormula last = ages.last();
    boolean isForce = base.ultimate.isForce();
    boolean smooth = last == null && isForce && (select == null || select.isForce());
    CellFormula shift = smooth ? years : base.shared(years.whole().guard(years));
    CellFormula step = smooth ? base.shared(years.negate().floor().negate()) : shift;
    UnaryOperator<CellFormula> moved =
        age -> base.shared(CellFormulas.max(CellFormulas.ZERO, age.plus(step)));
    UnaryOperator<CellFormula> law = isForce ? base.ultimate.formula() : age -> base.table().q(age);
    return new MortalityModel(
        workbook,
        name,
        new Ages(
            moved.apply(ages.first()),
            last == null ? null : last.plus(step),
            ages.radix(),
            moved.apply(ages.radixAge())),
        new Ultimate(isForce, age -> law.apply(age.minus(shift))),
        select == null
            ? null
            : new Select(
                select.isForce(),
                (x, s) -> select.formula().apply(x.minus(shift), s),
                select.period()));
  }

  /** The rate carried from the base year, with a factor for each calendar year on the way. */
  private CellFormula improved(
      Construction.Improved<TranslatedValue> made, CellFormula age, CellFormula q) {
    CellFormula from = (CellFormula) made.baseYear();
    CellFormula to =
        made.born() instanceof CellFormula born
            ? born.plus(age)
            : (CellFormula) requireNonNull(made.year());
    if (!from.isFixed() || !to.isFixed()) {
      throw new UntranslatableException(
          "the years of improvement of `" + name + "` depend on an input");
    }
    double years = Math.abs(to.number() - from.number());
    workbook.requireRoomForRows(years);
    CellFormula factor = CellFormulas.ONE;
    for (int k = 1; k <= years; k++) {
      CellFormula year = CellFormulas.number(Math.min(from.number(), to.number()) + k);
      CellFormula fall = translator.at(made.scale(), age, year);
      factor = workbook.bounded(() -> name, factor.times(fall.complement()));
    }
    return to.number() >= from.number() ? q.times(factor) : q.dividedBy(factor);
  }

  /** At a weight of 0 or 1 Vitae takes one table as it is, with its own ages and its force. */
  MortalityModel blend(MortalityModel other, CellFormula weight) {
    if (weight.is(0) || weight.is(1)) {
      return weight.is(1) ? base : other;
    }
    CellFormula mixed = weight.positive().and(weight.lessThan(CellFormulas.ONE));
    CellFormula share = base.shared(mixed.guard(weight));
    BinaryOperator<CellFormula> mean = (a, b) -> share.times(a).plus(share.complement().times(b));
    CellFormula first = CellFormulas.max(base.ages.first(), other.ages.first());
    CellFormula one = base.ages.last();
    CellFormula two = other.ages.last();
    CellFormula last = one == null || two == null ? null : CellFormulas.max(one, two);
    Ages ages =
        new Ages(first, last, base.ages.radix(), CellFormulas.max(first, base.ages.radixAge()));
    Ultimate ultimate =
        new Ultimate(
            false,
            age ->
                mean.apply(
                    untilEnded(base, age, base.table().q(age)),
                    untilEnded(other, age, other.table().q(age))));
    BinaryOperator<CellFormula> rate =
        (x, s) ->
            mean.apply(
                untilEnded(base, x.plus(s), base.selectRate(x, s)),
                untilEnded(other, x.plus(s), other.selectRate(x, s)));
    Select select =
        base.select == null && other.select == null
            ? null
            : new Select(false, rate, CellFormulas.max(period(base), period(other)));
    MortalityModel blended = new MortalityModel(workbook, name, ages, ultimate, select);
    blended.refusesSelection = other.refusesSelection && blended.select == null;
    return blended;
  }

  private static CellFormula untilEnded(
      MortalityModel mortality, CellFormula age, CellFormula rate) {
    CellFormula last = mortality.ages.last();
    return mortality.shared(
        last == null ? rate : Affine.atMost(age, last).choose(rate, CellFormulas.ONE));
  }

  private static CellFormula period(MortalityModel mortality) {
    return mortality.select == null ? CellFormulas.ZERO : mortality.select.period();
  }

  /** Changes each yearly rate by a function of the attained age and the rate. */
  private MortalityModel mapped(BinaryOperator<CellFormula> change) {
    return new MortalityModel(
        workbook,
        name,
        base.ages,
        new Ultimate(false, age -> capped(age, base.table().q(age), change)),
        base.select == null
            ? null
            : new Select(
                false,
                (x, s) -> capped(x.plus(s), base.shared(base.selectRate(x, s)), change),
                period(base)));
  }

  private static CellFormula capped(
      CellFormula age, CellFormula q, BinaryOperator<CellFormula> change) {
    return q.equalTo(CellFormulas.ONE)
        .choose(CellFormulas.ONE, CellFormulas.min(CellFormulas.ONE, change.apply(age, q)));
  }
}
