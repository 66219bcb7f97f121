package vitae.tools.export;

import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;

/** A mortality: how its rates are worked out, and the sheet that holds them once one is needed. */
final class MortalityModel implements TranslatedValue {
  /**
   * The ages with rates, with no {@code last} if they never end, and the number alive at one age.
   */
  record Ages(
      CellFormula first, @Nullable CellFormula last, CellFormula radix, CellFormula radixAge) {}

  /** Yearly rates, or else forces, by age. */
  record Ultimate(boolean isForce, UnaryOperator<CellFormula> formula) {}

  /** Yearly rates, or else forces, by age at selection and duration. */
  record Select(boolean isForce, BinaryOperator<CellFormula> formula, CellFormula period) {}

  final String name;
  final Ages ages;
  final Ultimate ultimate;
  final @Nullable Select select;

  /** Whether a select life is an error, as it is on a table file without select rates. */
  boolean refusesSelection;

  private final WorkbookModel workbook;
  private final TranslationCache<MortalityModel, LifeTableSheet> table = new TranslationCache<>();

  /** The mortality whose sheet of ultimate rates this one shares. */
  private @Nullable MortalityModel origin;

  MortalityModel(
      WorkbookModel workbook, String name, Ages ages, Ultimate ultimate, @Nullable Select select) {
    this.workbook = workbook;
    this.name = name;
    this.ages = ages;
    this.ultimate = ultimate;
    this.select = select;
  }

  /** The same ultimate rates after a select period. */
  MortalityModel withSelect(String title, Select rates) {
    MortalityModel mortality = new MortalityModel(workbook, title, ages, ultimate, rates);
    mortality.origin = this;
    return mortality;
  }

  LifeTableSheet table() {
    return origin != null
        ? origin.table()
        : table.get(this, () -> new LifeTableSheet(workbook, this));
  }

  /** Whether the year from this duration has select rates. */
  CellFormula isSelect(CellFormula duration) {
    return select == null ? CellFormulas.FALSE : Affine.atMost(select.period, duration).not();
  }

  /** The select value during the select period, and else the ultimate one. */
  CellFormula either(
      CellFormula duration, Function<Select, CellFormula> during, Supplier<CellFormula> after) {
    CellFormula isSelect = isSelect(duration);
    if (select == null || isSelect.is(0)) {
      return after.get();
    }
    return isSelect.is(1)
        ? during.apply(select)
        : isSelect.choose(shared(during.apply(select)), shared(after.get()));
  }

  /** The death rate of the life [x]+s, for whole x and s. */
  CellFormula selectRate(CellFormula x, CellFormula s) {
    return either(s, rates -> selectRate(rates, x, s), () -> table().q(x.plus(s)));
  }

  CellFormula selectRate(Select rates, CellFormula x, CellFormula s) {
    return rates.isForce
        ? survival(at -> rates.formula.apply(x, at), s, CellFormulas.ONE).complement()
        : checked(rates.formula.apply(x, s));
  }

  /** A rate, or an error if it is outside 0..1. */
  CellFormula checked(CellFormula rate) {
    if (OperatorTranslator.fits(Type.PROBABILITY, rate).is(1)) {
      return rate;
    }
    CellFormula q = shared(rate);
    return OperatorTranslator.fits(Type.PROBABILITY, q).guard(q);
  }

  /**
   * The probability of surviving a force for up to a year from a time. A force with a kink or a
   * jump will do if that falls on a birthday and no input moves it, since each of its years is then
   * checked here once and for all.
   */
  CellFormula survival(UnaryOperator<CellFormula> force, CellFormula from, CellFormula length) {
    Cell probe = workbook.variable(() -> name, from);
    if (Sensitivity.of(force.apply(probe), probe) == Sensitivity.ROUGH
        && (!force.apply(CellFormulas.number(from.number())).isFixed()
            || (length.is(1) && FormulaConditions.changeWithinYear(force, probe)))) {
      throw new UntranslatableException("the force of `" + name + "` is not smooth");
    }
    UnaryOperator<CellFormula> within = s -> force.apply(from.plus(s.times(length)));
    CellFormula hazard =
        GaussLegendre.USUAL.integral(
            within, expr -> workbook.bounded(() -> name + ": force", expr));
    if (length.is(1)) {
      double finer = GaussLegendre.FINE.integral(within, UnaryOperator.identity()).number();
      if (Math.abs(hazard.number() - finer) > 1e-12 * finer) {
        throw new UntranslatableException(
            "the force of `" + name + "` changes too sharply within a year");
      }
    }
    return CellFormulas.exp(hazard.times(length).negate());
  }

  CellFormula shared(CellFormula expr) {
    return workbook.shared(() -> name, expr);
  }
}
