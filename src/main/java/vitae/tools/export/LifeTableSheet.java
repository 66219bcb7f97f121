package vitae.tools.export;

/** The sheet of a mortality's ultimate rates: q, p and l for each whole age. */
final class LifeTableSheet {
  private static final int MAX_AGES = 600;

  /** No life is asked about beyond this age, once nobody survives. */
  private static final int OLDEST = 150;

  private static final double NEGLIGIBLE_SURVIVAL = 1e-200;

  /** One longer than the rates, as is {@link #lives}. */
  final CellRange ages;

  final CellRange lives;
  final int years;

  /** Whether nobody outlives the last row, whatever the inputs. */
  final boolean closed;

  /** The row of the radix age, or -1 if it has none and so l is on another scale. */
  final int radixRow;

  private final CellRange q;
  private final CellRange p;

  /** A mortality with no last age runs while it has rates and somebody is alive. */
  LifeTableSheet(WorkbookModel workbook, MortalityModel mortality) {
    workbook.requireRoomForBasis();
    SheetModel sheet = workbook.sheet(mortality.name, SheetModel.Kind.BASIS);
    SheetModel.Column age = sheet.column("age", "");
    SheetModel.Column rates = sheet.column("q", "");
    SheetModel.Column survival = sheet.column("p", "");
    CellFormula first = mortality.ages.first();
    CellFormula last = mortality.ages.last();
    double alive = 1;
    boolean ended = false;
    int skipped = 0;
    for (int row = 0; ; row = rates.size()) {
      CellFormula start =
          first.isFixed() ? CellFormulas.number(first.number() + skipped) : first.plus(skipped);
      Cell x = age.put(row, row == 0 ? start : age.get(row - 1).plus(1));
      boolean exhausted =
          last == null
              ? alive < NEGLIGIBLE_SURVIVAL && (alive > 0 || x.number() > OLDEST)
              : x.number() > last.number() + 1;
      if (ended || exhausted || row == MAX_AGES) {
        break;
      }
      CellFormula rated = last == null ? CellFormulas.TRUE : Affine.atMost(x, last);
      CellFormula year = rated.is(0) ? CellFormulas.ZERO : year(mortality, x);
      boolean isForce = mortality.ultimate.isForce() || rated.is(0);
      CellFormula content = rated.choose(year, isForce ? CellFormulas.ZERO : CellFormulas.ONE);
      if (content.isError() && (row > 0 || ++skipped > OLDEST)) {
        break;
      } else if (!content.isError()) {
        Cell given = (isForce ? survival : rates).put(row, content);
        (isForce ? rates : survival).put(row, given.complement());
        alive *= survival.get(row).number();
        ended = survival.get(row).is(0);
      }
    }
    this.years = rates.size();
    if (years == 0) {
      throw new UntranslatableException("`" + mortality.name + "` has no rates");
    }
    this.closed = ended;
    this.ages = age.range();
    this.q = rates.range();
    this.p = survival.range();
    double offset = Affine.difference(mortality.ages.radixAge(), ages.cells.get(0));
    this.radixRow = offset >= 0 && offset < years ? (int) offset : -1;
    this.lives =
        accumulate(sheet.column("l", ""), p, Math.max(0, radixRow), mortality.ages.radix());
  }

  /** The year's p under a force, and else its q. */
  private static CellFormula year(MortalityModel mortality, CellFormula age) {
    MortalityModel.Ultimate law = mortality.ultimate;
    return law.isForce()
        ? mortality.survival(law.formula(), age, CellFormulas.ONE)
        : mortality.checked(law.formula().apply(age));
  }

  /** Fills a column in which each row is the one above times its factor, from one given row. */
  static CellRange accumulate(
      SheetModel.Column column, CellRange factors, int anchor, CellFormula given) {
    column.put(anchor, given);
    for (int k = anchor - 1; k >= 0; k--) {
      column.put(k, column.get(k + 1).dividedBy(factors.cells.get(k)));
    }
    for (int k = anchor; k < factors.cells.size(); k++) {
      column.put(k + 1, column.get(k).times(factors.cells.get(k)));
    }
    return column.range();
  }

  CellFormula q(CellFormula age) {
    return q.at(ages.step(age));
  }

  CellFormula p(CellFormula age) {
    return p.at(ages.step(age));
  }

  /** The last age that has a rate. */
  CellFormula lastAge() {
    return ages.cells.get(years - 1);
  }
}
