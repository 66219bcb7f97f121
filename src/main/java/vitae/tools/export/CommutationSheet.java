package vitae.tools.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.tools.export.TranslatedValue.Basis;

/**
 * A sheet of commutation columns: by age for ultimate lives, and by duration for select lives,
 * joint lives and interest by policy year. Its last row has only l and D, and sums of nothing.
 */
final class CommutationSheet {
  /** A column of yearly amounts discounted as D is, its sums from each row on, and their sums. */
  record Sums(CellRange yearly, CellRange once, CellRange twice) {}

  /** Stands for continuous payment where a frequency m is expected. */
  static final int CONTINUOUS = 0;

  /** The ages or the durations. */
  final CellRange axis;

  final CellRange lives;
  final CellRange discounted;
  final CellRange q;
  final CellRange p;

  /** Whether l and D equal the interpreter's values; their ratios always do. */
  final boolean scaled;

  private final NodeTranslator translator;
  private final Basis basis;
  private final List<LifeColumns> members;
  private final SheetModel sheet;
  private final boolean byAge;
  private final List<SheetModel.Column> rates = new ArrayList<>();
  private final CellRange interest;
  private final CellRange v;
  private final CellRange discount;
  private final int years;

  /** Whether other inputs may leave its last rows without rates, as when they move its ages. */
  private final boolean mayEndEarly;

  /** Where the rates end, or null if nobody outlives them. */
  private final @Nullable CellFormula horizon;

  private final Map<List<Object>, Sums> sums = new HashMap<>();
  private final Map<CellFormula, CellRange> survivalColumns = new HashMap<>();

  /**
   * {@code ultimate} supplies the sheet by age, which scales interest by age; null if this is it.
   */
  CommutationSheet(
      NodeTranslator translator,
      Basis basis,
      List<LifeColumns> members,
      CellFormula moment,
      @Nullable Supplier<CommutationSheet> ultimate) {
    translator.workbook.requireRoomForBasis();
    this.translator = translator;
    this.basis = basis;
    this.members = members;
    this.byAge = ultimate == null;
    String kind =
        byAge
            ? ""
            : members.size() > 1 ? " joint" : members.get(0).selected() ? " select" : " by year";
    this.sheet = translator.workbook.sheet(basis.name() + kind + " columns", SheetModel.Kind.BASIS);
    SheetModel.Column steps = sheet.column(byAge ? "age" : "duration", "");
    for (LifeColumns life : members) {
      rates.add(
          sheet.column(
              "q", members.size() > 1 ? "life " + (rates.size() + 1) : life.mortality().name));
    }
    SheetModel.Column survival = sheet.column("p", "");
    SheetModel.Column rate = sheet.column("i", "");
    SheetModel.Column factor = sheet.column("v", moment.is(1) ? "" : "to the power of the moment");
    int maxYears = members.stream().mapToInt(CommutationSheet::maxYears).min().orElseThrow();
    steps.put(0, byAge ? members.get(0).origin() : CellFormulas.ZERO);
    for (int row = 0; row < maxYears && fill(row, steps, survival, rate); row++) {
      factor.put(row, CellFormulas.ONE.dividedBy(rate.get(row).plus(1)).pow(moment));
      steps.put(row + 1, steps.get(row).plus(1));
    }
    this.years = factor.size();
    if (years == 0) {
      throw new UntranslatableException(
          "`" + basis.name() + "` has no rates for the first year of its columns");
    }
    steps.get(years).name = basis.name() + kind + " end";
    this.axis = steps.range();
    this.p = survival.range();
    this.q =
        members.size() == 1 ? rates.get(0).range() : column("q", k -> p.cells.get(k).complement());
    this.interest = rate.range();
    this.v = factor.range();

    LifeTableSheet table = members.get(0).mortality().table();
    CellFormula period = period(members.get(0));
    CellFormula joined = table.lives.at(table.ages.step(members.get(0).origin().plus(period)));
    boolean anchored =
        members.size() == 1 && period.isFixed() && period.number() < years && joined.number() > 0;
    this.scaled = anchored && table.radixRow >= 0;
    this.lives =
        LifeTableSheet.accumulate(
            sheet.column("l", ""),
            p,
            anchored ? (int) period.number() : 0,
            anchored ? joined : CellFormulas.ONE);
    this.discount = discount(table, ultimate);
    this.discounted = column("D", years + 1, k -> lives.cells.get(k).times(discount.cells.get(k)));
    this.mayEndEarly =
        !discounted.isFixed()
            && (!(basis.interest().rate() instanceof CellFormula) || !axis.isFixed());
    this.horizon = horizon(years == maxYears);
    annuity(1);
    insurance(1);
  }

  private static CellFormula period(LifeColumns life) {
    MortalityModel.Select select = life.mortality().select;
    return life.selected() && select != null ? select.period() : CellFormulas.ZERO;
  }

  /** The number of years that the life might have to go, whatever the inputs. */
  private static int maxYears(LifeColumns life) {
    LifeTableSheet table = life.mortality().table();
    double left = Affine.difference(table.lastAge(), life.origin()) + 1;
    return (int) (Double.isNaN(left) ? table.years + period(life).number() : left);
  }

  /** Puts in a row's rates, unless one of them has no value. */
  private boolean fill(
      int row, SheetModel.Column steps, SheetModel.Column survival, SheetModel.Column rate) {
    CellFormula duration = byAge ? CellFormulas.number(row) : steps.get(row);
    TranslatedValue given = basis.interest().rate();
    CellFormula i =
        given instanceof CellFormula level
            ? level
            : translator.at(
                given,
                basis.interest().byYear()
                    ? duration.plus(1)
                    : byAge ? steps.get(row) : members.get(0).heldAge(duration));
    List<CellFormula> qs = members.stream().map(life -> life.q(duration)).toList();
    if (!(i.number() > -1) || qs.stream().anyMatch(CellFormula::isError)) {
      return false;
    }
    CellFormula alive = CellFormulas.ONE;
    for (int k = 0; k < members.size(); k++) {
      alive = alive.times(members.get(k).p(duration, rates.get(k).put(row, qs.get(k))));
    }
    survival.put(row, alive);
    CellFormula shared = translator.workbook.shared(basis::name, i);
    rate.put(row, CellFormulas.number(-1).lessThan(shared).guard(shared));
    return true;
  }

  private @Nullable CellFormula horizon(boolean complete) {
    if (complete
        && !mayEndEarly
        && members.stream().allMatch(life -> life.mortality().table().closed)) {
      return null;
    }
    CellFormula known =
        new CellFormula(
            "COUNT(%s)",
            (double) discounted.cells.stream().filter(d -> !d.isError()).count(), discounted);
    CellFormula end = mayEndEarly ? axis.cells.get(0).plus(known).plus(-1) : end();
    for (LifeColumns life : members) {
      LifeTableSheet table = life.mortality().table();
      if (!byAge && !table.closed) {
        end = Affine.min(end, table.lastAge().plus(1).minus(life.origin()));
      }
    }
    return end instanceof Cell
        ? end
        : translator.workbook.cell(() -> sheet.title + ": end of rates", end);
  }

  private CellRange discount(LifeTableSheet table, @Nullable Supplier<CommutationSheet> ultimate) {
    SheetModel.Column column = sheet.column("discount", "");
    CellFormula origin = members.get(0).origin();
    if (basis.interest().rate() instanceof CellFormula) {
      return LifeTableSheet.accumulate(column, v, 0, v.cells.get(0).pow(origin));
    } else if (ultimate == null || basis.interest().byYear()) {
      int anchor = ultimate == null ? Math.max(0, Math.min(years, table.radixRow)) : 0;
      return LifeTableSheet.accumulate(column, v, anchor, CellFormulas.ONE);
    }
    CommutationSheet other = ultimate.get();
    return LifeTableSheet.accumulate(column, v, 0, other.at(other.discount, origin));
  }

  /** The age or duration of the last row. */
  CellFormula end() {
    return axis.cells.get(years);
  }

  CellFormula at(CellRange column, CellFormula key) {
    return column.at(axis.step(key));
  }

  /** Whether the columns hold all that matters from one key up to another, or for life. */
  CellFormula reaches(CellFormula from, @Nullable CellFormula to) {
    if (horizon == null) {
      return CellFormulas.TRUE;
    }
    CellFormula within = to == null ? CellFormulas.FALSE : Affine.atMost(to, horizon);
    CellFormula negligible =
        at(discounted, horizon).atMost(CellFormulas.number(1e-16).times(at(discounted, from)));
    return negligible.is(1) ? negligible : within.choose(CellFormulas.TRUE, negligible);
  }

  /** The probability of surviving the first part s of the year that starts at a whole key. */
  CellFormula survival(CellFormula key, CellFormula s) {
    CellFormula duration = byAge ? key.minus(members.get(0).origin()) : key;
    TranslatedValue rule = basis.rule().function();
    CellFormula alive = CellFormulas.ONE;
    for (int k = 0; k < members.size(); k++) {
      CellFormula rate = shared(at(rates.get(k).range(), key));
      CellFormula one =
          rule == null
              ? members.get(k).survival(duration, s, rate)
              : translator.at(rule, s, rate, shared(at(interest, key)));
      alive = alive.times(members.size() == 1 ? one : shared(one));
    }
    return alive;
  }

  /** For 1 a year, in m parts paid in advance. */
  Sums annuity(int m) {
    return sums(
        List.of("D", "N", "S"),
        m,
        k ->
            m == CONTINUOUS
                ? integral(s -> presentValue(k, s, fractionalSurvival(k, s)))
                : mean(
                    m,
                    j -> presentValue(k, fraction(j, m), fractionalSurvival(k, fraction(j, m)))));
  }

  /** For 1 at the end of the m-th of a year in which the life dies. */
  Sums insurance(int m) {
    return sums(List.of("C", "M", "R"), m, k -> claims(k, m));
  }

  private CellFormula claims(int k, int m) {
    CellFormula yearly = v.cells.get(k).times(q.cells.get(k));
    if (m == CONTINUOUS) {
      // By parts: the claims as if paid at the end of the year, and the interest on them meanwhile.
      CellFormula early = integral(s -> presentValue(k, s, fractionalSurvival(k, s).complement()));
      return yearly.minus(CellFormulas.ln(v.cells.get(k)).times(early));
    }
    CellFormula sum = CellFormulas.ZERO;
    for (int j = 0; j < m && m > 1; j++) {
      CellFormula deaths =
          fractionalSurvival(k, fraction(j, m)).minus(fractionalSurvival(k, fraction(j + 1, m)));
      sum = bounded(sum.plus(presentValue(k, fraction(j + 1, m), deaths)));
    }
    return m == 1 ? yearly : sum;
  }

  private static CellFormula fraction(int j, int m) {
    return j == 0
        ? CellFormulas.ZERO
        : j == m ? CellFormulas.ONE : CellFormulas.number(j).dividedBy(CellFormulas.number(m));
  }

  private CellFormula presentValue(int k, CellFormula s, CellFormula amount) {
    return s.is(0) ? amount : v.cells.get(k).pow(s).times(amount);
  }

  private CellFormula mean(int m, IntFunction<CellFormula> expr) {
    CellFormula sum = CellFormulas.ZERO;
    for (int j = 0; j < m; j++) {
      sum = bounded(sum.plus(expr.apply(j)));
    }
    return sum.dividedBy(CellFormulas.number(m));
  }

  private CellFormula integral(UnaryOperator<CellFormula> function) {
    return GaussLegendre.FINE.integral(function, this::bounded);
  }

  private CellFormula fractionalSurvival(int k, CellFormula s) {
    if (s.is(0) || s.is(1)) {
      return s.is(0) ? CellFormulas.ONE : p.cells.get(k);
    }
    CellRange column = survivalColumns.get(s);
    if (column == null) {
      String heading = "p for %.4f".formatted(s.number());
      column = column(heading, row -> survival(axis.cells.get(row), s));
      survivalColumns.put(s, column);
    }
    return column.cells.get(k);
  }

  private Sums sums(List<String> letters, int m, IntFunction<CellFormula> perLife) {
    List<Object> key = List.of(letters, m);
    Sums known = sums.get(key);
    if (known == null) {
      String suffix = m == 1 ? "" : m == CONTINUOUS ? "bar" : "(" + m + ")";
      CellRange yearly =
          perLife.apply(0).equals(CellFormulas.ONE)
              ? discounted
              : column(
                  letters.get(0) + suffix, k -> discounted.cells.get(k).times(perLife.apply(k)));
      CellRange once = fromEnd(letters.get(1) + suffix, yearly);
      known = new Sums(yearly, once, fromEnd(letters.get(2) + suffix, once));
      sums.put(key, known);
    }
    return known;
  }

  private CellRange fromEnd(String heading, CellRange terms) {
    SheetModel.Column column = sheet.column(heading, "");
    column.put(years, CellFormulas.ZERO);
    for (int k = years - 1; k >= 0; k--) {
      CellFormula sum = terms.cells.get(k).plus(column.get(k + 1));
      CellFormula ended = CellFormulas.isError(discounted.cells.get(k + 1));
      column.put(k, mayEndEarly ? ended.choose(CellFormulas.ZERO, sum) : sum);
    }
    return column.range();
  }

  private CellRange column(String heading, IntFunction<CellFormula> content) {
    return column(heading, years, content);
  }

  private CellRange column(String heading, int rows, IntFunction<CellFormula> content) {
    List<CellFormula> contents = IntStream.range(0, rows).mapToObj(content).toList();
    SheetModel.Column column = sheet.column(heading, "");
    contents.forEach(column::add);
    return column.range();
  }

  private CellFormula shared(CellFormula expr) {
    return translator.workbook.shared(() -> sheet.title, expr);
  }

  private CellFormula bounded(CellFormula expr) {
    return translator.workbook.bounded(() -> sheet.title, expr);
  }
}
