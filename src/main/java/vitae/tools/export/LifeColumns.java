package vitae.tools.export;

import java.util.function.Function;
import java.util.function.Supplier;

/** One life from the first row of a {@link CommutationSheet}, where it is aged {@code origin}. */
record LifeColumns(MortalityModel mortality, CellFormula origin, boolean selected) {
  /** Past the end of its table the last rate is repeated, so that every row has a number. */
  CellFormula heldAge(CellFormula duration) {
    return Affine.min(origin.plus(duration), mortality.table().lastAge());
  }

  /** The probability of dying in the year from a whole duration. */
  CellFormula q(CellFormula duration) {
    return during(
        duration,
        select ->
            isRated(origin.plus(duration))
                .choose(mortality.selectRate(select, origin, duration), CellFormulas.ONE),
        () -> mortality.table().q(heldAge(duration)));
  }

  /** The probability of surviving that year, given the cell that holds {@link #q}. */
  CellFormula p(CellFormula duration, CellFormula q) {
    return during(duration, select -> q.complement(), () -> mortality.table().p(heldAge(duration)));
  }

  /**
   * The probability of surviving its first part s, by the force if there is one and else by UDD.
   */
  CellFormula survival(CellFormula duration, CellFormula s, CellFormula q) {
    CellFormula udd = s.times(q).complement();
    CellFormula age = origin.plus(duration);
    return during(
        duration,
        select ->
            select.isForce()
                ? isRated(age)
                    .choose(
                        mortality.survival(at -> select.formula().apply(origin, at), duration, s),
                        udd)
                : udd,
        () ->
            mortality.ultimate.isForce()
                ? isRated(age).choose(mortality.survival(mortality.ultimate.formula(), age, s), udd)
                : udd);
  }

  /** The force of mortality at any duration. */
  CellFormula force(CellFormula duration) {
    CellFormula age = origin.plus(duration);
    if (!mortality.ultimate.isForce()
        || (mortality.select != null && !mortality.select.isForce())) {
      throw new UntranslatableException("`" + mortality.name + "` has yearly rates, not a force");
    }
    CellFormula first = mortality.ages.first();
    CellFormula started = first.is(0) ? CellFormulas.TRUE : Affine.atMost(first, age);
    return during(
        duration,
        select -> select.formula().apply(origin, duration),
        () -> started.and(isRated(age.floor())).guard(mortality.ultimate.formula().apply(age)));
  }

  private CellFormula isRated(CellFormula age) {
    CellFormula last = mortality.ages.last();
    return last == null ? CellFormulas.TRUE : Affine.atMost(age, last);
  }

  private CellFormula during(
      CellFormula duration,
      Function<MortalityModel.Select, CellFormula> select,
      Supplier<CellFormula> ultimate) {
    return selected ? mortality.either(duration, select, ultimate) : ultimate.get();
  }
}
