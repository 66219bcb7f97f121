package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;

/** One mortality from another. Where Vitae would refuse the adjustment, every rate is an error. */
final class AdjustmentTranslator {
  private final NodeTranslator translator;
  private final WorkbookModel book;
  private final String name;

  private final MortalityModel base;

  AdjustmentTranslator(NodeTranslator translator, String name, MortalityModel base) {
    this.translator = translator;
    this.book = translator.book;
    this.name = name;

    this.base = base;
  }

  MortalityModel apply(Function<AdjustmentTranslator, MortalityModel> adjustment) {
    MortalityModel adjusted = adjustment.apply(this);
    adjusted.refusesSelection |= base.refusesSelection && adjusted.select == null;
    return adjusted;
  }

  MortalityModel scaled(CellFormula multiple) {
    return mapped((age, q) -> CellFormulas.multiply(multiple, q));
  }

  MortalityModel improved(Construction.Improved<TranslatedValue> made) {
    return mapped((age, q) -> improved(made, age, q));
  }

  MortalityModel rated(CellFormula extra) {
    CellFormula power =
        base.shared(
            CellFormulas.provided(
                CellFormulas.less(CellFormulas.number(-1), extra), CellFormulas.add(extra, 1)));
    MortalityModel yearly =
        mapped(
            (age, q) ->
                CellFormulas.subtract(
                    CellFormulas.ONE,
                    CellFormulas.power(CellFormulas.subtract(CellFormulas.ONE, q), power)));
    MortalityModel.Select select = base.select;
    return new MortalityModel(
        book,
        name,
        base.ages,
        base.ultimate.isForce()
            ? new MortalityModel.Ultimate(
                true, age -> CellFormulas.multiply(power, base.ultimate.formula().apply(age)))
            : yearly.ultimate,
        select != null && select.isForce()
            ? new MortalityModel.Select(
                true,
                (x, s) -> CellFormulas.multiply(power, select.formula().apply(x, s)),
                select.period())
            : yearly.select);
  }

  MortalityModel flatExtra(CellFormula given, @Nullable CellFormula period) {
    CellFormula extra = base.checked(given);
    BinaryOperator<CellFormula> change = (age, q) -> CellFormulas.add(q, extra);
    if (period == null) {
      return mapped(change);
    }
    CellFormula years = base.shared(CellFormulas.provided(CellFormulas.isWhole(period), period));
    return base.withSelect(
        name,
        new MortalityModel.Select(
            false,
            (x, s) -> {
              CellFormula q = base.shared(base.selectRate(x, s));
              return CellFormulas.choose(
                  CellFormulas.less(s, years), capped(CellFormulas.add(x, s), q, change), q);
            },
            CellFormulas.max(years, period(base))));
  }

  MortalityModel setback(CellFormula years) {
    MortalityModel.Ages ages = base.ages;
    MortalityModel.Select select = base.select;
    CellFormula last = ages.last();
    boolean isForce = base.ultimate.isForce();
    boolean smooth = last == null && isForce && (select == null || select.isForce());
    CellFormula shift =
        smooth ? years : base.shared(CellFormulas.provided(CellFormulas.isWhole(years), years));
    CellFormula step =
        smooth
            ? base.shared(CellFormulas.negate(CellFormulas.floor(CellFormulas.negate(years))))
            : shift;
    UnaryOperator<CellFormula> moved =
        age -> base.shared(CellFormulas.max(CellFormulas.ZERO, CellFormulas.add(age, step)));
    UnaryOperator<CellFormula> law = isForce ? base.ultimate.formula() : age -> base.table().q(age);
    return new MortalityModel(
        book,
        name,
        new MortalityModel.Ages(
            moved.apply(ages.first()),
            last == null ? null : CellFormulas.add(last, step),
            ages.radix(),
            moved.apply(ages.radixAge())),
        new MortalityModel.Ultimate(isForce, age -> law.apply(CellFormulas.subtract(age, shift))),
        select == null
            ? null
            : new MortalityModel.Select(
                select.isForce(),
                (x, s) -> select.formula().apply(CellFormulas.subtract(x, shift), s),
                select.period()));
  }

  /** The rate carried from the base year, with a factor for each calendar year on the way. */
  private CellFormula improved(
      Construction.Improved<TranslatedValue> made, CellFormula age, CellFormula q) {
    CellFormula from = (CellFormula) made.baseYear();
    CellFormula to =
        made.born() instanceof CellFormula born
            ? CellFormulas.add(born, age)
            : (CellFormula) requireNonNull(made.year());
    if (!from.isFixed() || !to.isFixed()) {
      throw new UntranslatableException(
          "the years of improvement of `" + name + "` depend on an input");
    }
    double years = Math.abs(to.number() - from.number());
    book.requireRoomForRows(years);
    CellFormula factor = CellFormulas.ONE;
    for (int k = 1; k <= years; k++) {
      CellFormula year = CellFormulas.number(Math.min(from.number(), to.number()) + k);
      CellFormula fall = translator.at(made.scale(), age, year);
      factor =
          book.bounded(
              () -> name,
              CellFormulas.multiply(factor, CellFormulas.subtract(CellFormulas.ONE, fall)));
    }
    return to.number() >= from.number()
        ? CellFormulas.multiply(q, factor)
        : CellFormulas.divide(q, factor);
  }

  /** At a weight of 0 or 1 Vitae takes one table as it is, with its own ages and its force. */
  MortalityModel blend(MortalityModel other, CellFormula weight) {
    if (weight.is(0) || weight.is(1)) {
      return weight.is(1) ? base : other;
    }
    CellFormula mixed =
        CellFormulas.and(
            CellFormulas.less(CellFormulas.ZERO, weight),
            CellFormulas.less(weight, CellFormulas.ONE));
    CellFormula share = base.shared(CellFormulas.provided(mixed, weight));
    BinaryOperator<CellFormula> mean =
        (a, b) ->
            CellFormulas.add(
                CellFormulas.multiply(share, a),
                CellFormulas.multiply(CellFormulas.subtract(CellFormulas.ONE, share), b));
    CellFormula first = CellFormulas.max(base.ages.first(), other.ages.first());
    CellFormula one = base.ages.last();
    CellFormula two = other.ages.last();
    MortalityModel blended =
        new MortalityModel(
            book,
            name,
            new MortalityModel.Ages(
                first,
                one == null || two == null ? null : CellFormulas.max(one, two),
                base.ages.radix(),
                CellFormulas.max(first, base.ages.radixAge())),
            new MortalityModel.Ultimate(
                false,
                age ->
                    mean.apply(
                        untilEnded(base, age, base.table().q(age)),
                        untilEnded(other, age, other.table().q(age)))),
            base.select == null && other.select == null
                ? null
                : new MortalityModel.Select(
                    false,
                    (x, s) ->
                        mean.apply(
                            untilEnded(base, CellFormulas.add(x, s), base.selectRate(x, s)),
                            untilEnded(other, CellFormulas.add(x, s), other.selectRate(x, s))),
                    CellFormulas.max(period(base), period(other))));
    blended.refusesSelection = other.refusesSelection && blended.select == null;
    return blended;
  }

  private static CellFormula untilEnded(MortalityModel deaths, CellFormula age, CellFormula rate) {
    CellFormula last = deaths.ages.last();
    return deaths.shared(
        last == null
            ? rate
            : CellFormulas.choose(Affine.atMost(age, last), rate, CellFormulas.ONE));
  }

  private static CellFormula period(MortalityModel deaths) {
    return deaths.select == null ? CellFormulas.ZERO : deaths.select.period();
  }

  /** Changes each yearly rate by a function of the attained age and the rate. */
  private MortalityModel mapped(BinaryOperator<CellFormula> change) {
    return new MortalityModel(
        book,
        name,
        base.ages,
        new MortalityModel.Ultimate(false, age -> capped(age, base.table().q(age), change)),
        base.select == null
            ? null
            : new MortalityModel.Select(
                false,
                (x, s) ->
                    capped(CellFormulas.add(x, s), base.shared(base.selectRate(x, s)), change),
                period(base)));
  }

  private static CellFormula capped(
      CellFormula age, CellFormula q, BinaryOperator<CellFormula> change) {
    return CellFormulas.choose(
        CellFormulas.equal(q, CellFormulas.ONE),
        CellFormulas.ONE,
        CellFormulas.min(CellFormulas.ONE, change.apply(age, q)));
  }
}
