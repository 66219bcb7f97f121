package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit;
import vitae.life.Benefit.Amount;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.source.Decimals;
import vitae.tools.export.CommutationSheets.Position;
import vitae.tools.export.TranslatedValue.Basis;
import vitae.tools.export.TranslatedValue.Life;

/** One actuarial function of one life or a joint life, read off the commutation columns. */
final class CommutationFormula {
  /** Times this close are the same time, as in Vitae. */
  static final double TOLERANCE = 1e-9;

  private static final int MAX_PAYMENTS = 52;

  // The captions of intermediate results.
  private static final String ROW = "the age or duration";
  private static final String END = "the end of the term";
  private static final String REACHES = "whether the rates last long enough";

  /** The rules under which survival through a year is smooth enough for {@link GaussLegendre}. */
  private static final List<String> SMOOTH = List.of("udd", "constant_force", "linear_d");

  /** The rules that make no use of interest. */
  private static final List<String> WITHOUT_INTEREST = List.of("udd", "constant_force", "balducci");

  private final NodeTranslator translator;
  private final CommutationSheets sheets;
  private final Node.Actuarial node;
  private final Basis basis;
  private final List<Life> lives;
  private final Arguments<CellFormula> given;
  private final CellFormula defer;

  CommutationFormula(
      NodeTranslator translator,
      CommutationSheets sheets,
      Node.Actuarial node,
      Basis basis,
      List<Life> lives,
      Arguments<CellFormula> given) {
    this.translator = translator;
    this.sheets = sheets;
    this.node = node;
    this.basis = basis;
    this.lives = lives;
    this.given = given;
    this.defer = given.get(Argument.DEFER, CellFormulas.ZERO);
  }

  CellFormula value() {
    List<CellFormula> valid = new ArrayList<>(List.of(Affine.atMost(CellFormulas.ZERO, defer)));
    for (Life life : lives) {
      if (life.selected() && !CommutationSheets.hasSelectRates(basis, life)) {
        valid.add(CellFormulas.truth(!CommutationSheets.mortality(basis, life).refusesSelection));
        valid.add(Affine.atMost(CellFormulas.ZERO, life.duration()));
      }
    }
    return CellFormulas.all(valid).guard(function());
  }

  private CellFormula function() {
    if (node.function().takesTerm() && !node.function().isProbability()) {
      return cover(node.function().benefit(), given.get(Argument.T));
    }
    return switch (node.function()) {
      case Q, P -> probability(given.get(Argument.T, CellFormulas.ONE));
      case MU -> force();
      case L -> column(position -> alive(position.sheet(), position.key()), false);
      case D ->
          column(
              position -> position.sheet().at(position.sheet().discounted, position.key()), false);
      case N -> column(sheet -> sheet.annuity(m()).once());
      case S -> column(sheet -> sheet.annuity(m()).twice());
      case C ->
          column(
              position ->
                  position.sheet().at(position.sheet().insurance(m()).yearly(), position.key()),
              false);
      case M -> column(sheet -> sheet.insurance(m()).once());
      case R -> column(sheet -> sheet.insurance(m()).twice());
      case N_BAR -> column(sheet -> sheet.annuity(continuous()).once());
      case M_BAR -> column(sheet -> sheet.insurance(continuous()).once());
      default ->
          throw new UntranslatableException(
              "`" + node.function().symbol() + "` has no translation");
    };
  }

  /** An annuity, an insurance or an expectation of life, by its payments. */
  private CellFormula cover(Benefit paid, @Nullable CellFormula term) {
    Cover cover = new Cover(term, paid.amount());
    Cover during =
        switch (paid.timing()) {
          case NEVER -> cover;
          case IN_ADVANCE -> cover.payments(m());
          case IN_ARREARS -> cover.inArrears(m());
          case CONTINUOUSLY -> cover.payments(continuous());
          case AFTER_DEATH -> cover.claims(m());
          case AT_DEATH -> cover.claims(continuous());
        };
    return (paid.endows() ? during.maturity() : during).value();
  }

  private int m() {
    double m = Decimals.snap(given.get(Argument.M, CellFormulas.ONE).number());
    if (!(m >= 1 && m <= MAX_PAYMENTS) || m != Math.rint(m)) {
      throw new UntranslatableException("it has too many payments a year");
    }
    return (int) m;
  }

  private int continuous() {
    if (!basis.rule().isAmong(SMOOTH)) {
      throw new UntranslatableException("an integral under the rule `" + basis.rule().name() + "`");
    }
    return CommutationSheet.CONTINUOUS;
  }

  /** On the basis's own columns where they serve, since a rule may need its interest. */
  private Position position() {
    boolean discounted = node.function().needsInterest();
    boolean expectation = Notation.type(node.function()).is(Type.Unit.YEARS);
    boolean ignoresInterest = basis.rule().isAmong(WITHOUT_INTEREST);
    boolean level = basis.interest().rate() instanceof CellFormula;
    if (expectation && !ignoresInterest && node.function() == LifeFunction.COMPLETE_EXPECTATION) {
      throw new UntranslatableException("its fractional rule may depend on interest");
    }
    Basis used =
        discounted || (!expectation && (level || !ignoresInterest))
            ? basis
            : new Basis(
                basis.name() + " at 0%",
                basis.mortality(),
                TranslatedValue.Interest.NONE,
                basis.rule());
    Position position = sheets.place(used, lives, given.get(Argument.MOMENT, CellFormulas.ONE));
    return new Position(position.sheet(), shared(ROW, position.key()));
  }

  private CellFormula force() {
    Life life = lives.get(0);
    if (lives.size() > 1 || basis.rule().function() != null) {
      throw new UntranslatableException("a force of mortality that is not given as a formula");
    }
    return new LifeColumns(CommutationSheets.mortality(basis, life), life.age(), life.selected())
        .force(life.duration());
  }

  /** The probability of dying, or of surviving, for a period that need not be whole. */
  private CellFormula probability(CellFormula period) {
    boolean dying = node.function() == LifeFunction.Q;
    Life life = lives.get(0);
    boolean oneYear = period.is(1) && defer.is(0) && staysWhole(life.attainedAge());
    if (oneYear && lives.size() == 1 && !CommutationSheets.hasSelectRates(basis, life)) {
      LifeTableSheet table = CommutationSheets.mortality(basis, life).table();
      CellFormula age = life.attainedAge();
      return whole(dying ? table.q(age) : table.p(age), age);
    }
    Position position = position();
    CommutationSheet sheet = position.sheet();
    CellFormula key = position.key();
    CellFormula start = key.plus(defer);
    CellFormula stop = shared(END, start.plus(period));
    CellFormula probability;
    if (oneYear && staysWhole(key)) {
      probability = whole(sheet.at(dying ? sheet.q : sheet.p, key), key);
    } else {
      CellFormula left = alive(sheet, stop);
      probability = (dying ? alive(sheet, start).minus(left) : left).dividedBy(alive(sheet, key));
    }
    return onWholeOrigins(
        Affine.atMost(CellFormulas.ZERO, period)
            .and(shared(REACHES, sheet.reaches(floor(key), stop)))
            .guard(probability));
  }

  /** The number alive at any age or duration. */
  private CellFormula alive(CommutationSheet sheet, CellFormula key) {
    CellFormula held = shared(ROW, Affine.min(key, sheet.end()));
    if (staysWhole(key)) {
      return whole(sheet.at(sheet.lives, held), key);
    }
    CellFormula year = wholeYear(held);
    CellFormula part = shared("the fraction of a year", held.minus(year));
    CellFormula within = CellFormulas.number(TOLERANCE).lessThan(part);
    CellFormula survival =
        within.is(0)
            ? CellFormulas.ONE
            : translator.workbook.bounded(
                caption("survival within the year"), sheet.survival(year, part));
    return shared(
        "l", sheet.at(sheet.lives, year).times(within.choose(survival, CellFormulas.ONE)));
  }

  private CellFormula floor(CellFormula time) {
    return staysWhole(time) ? time : wholeYear(time);
  }

  private CellFormula wholeYear(CellFormula time) {
    return shared("the whole year", time.plus(TOLERANCE).floor());
  }

  /** Whether it is whole now, and so is each term that it is a sum of. */
  private static boolean staysWhole(CellFormula time) {
    Affine affine = Affine.of(time);
    return affine.constant() == Math.rint(affine.constant())
        && affine.multiples().keySet().stream()
            .allMatch(
                part ->
                    part.isError()
                        || (part.whole().isTrue() && !part.template().equals(CellFormulas.DIVIDE)));
  }

  /** Records that a look-up by exact match needs these times to be whole. */
  private CellFormula whole(CellFormula term, CellFormula... times) {
    LimitsSheet.Limit limit =
        new LimitsSheet.Limit(
            "whole ages and terms on " + basis.name(),
            "its columns have a row for each whole year",
            node.basis().span());
    for (CellFormula time : times) {
      if (!time.isError() && !staysWhole(time) && !time.whole().isTrue()) {
        throw new UntranslatableException("it has an age or a term that is not whole");
      }
      for (CellFormula part :
          staysWhole(time) ? Affine.of(time).multiples().keySet() : Set.of(time)) {
        translator.limits.note(term, limit, part.whole());
      }
    }
    return term;
  }

  private CellFormula onWholeOrigins(CellFormula term) {
    boolean byDuration = lives.size() > 1 || CommutationSheets.hasSelectRates(basis, lives.get(0));
    return byDuration
        ? whole(term, lives.stream().map(Life::age).toArray(CellFormula[]::new))
        : term;
  }

  private CellFormula column(Function<CommutationSheet, CellRange> sums) {
    return column(
        position -> position.sheet().at(sums.apply(position.sheet()), position.key()), true);
  }

  private CellFormula column(Function<Position, CellFormula> read, boolean forLife) {
    Position position = position();
    if (!position.sheet().scaled) {
      throw new UntranslatableException("the age of its radix has no fixed row");
    }
    CellFormula key = position.key();
    CellFormula value =
        position.sheet().reaches(floor(key), forLife ? null : key).guard(read.apply(position));
    return onWholeOrigins(node.function() == LifeFunction.L ? value : whole(value, key));
  }

  private CellFormula shared(String role, CellFormula term) {
    return translator.workbook.shared(caption(role), term);
  }

  private Caption caption(String role) {
    return () -> role + ", for " + node.span().text();
  }

  /** Benefits over a term, or for life, added up in units of D. */
  private final class Cover {
    private final Position position = position();
    private final CommutationSheet sheet = position.sheet();
    private final @Nullable CellFormula term;
    private final Amount amount;
    private final CellFormula start;
    private final @Nullable CellFormula stop;
    private CellFormula total = CellFormulas.ZERO;
    private CellFormula withNoTerm = CellFormulas.ZERO;
    private CellFormula smooth = CellFormulas.TRUE;

    Cover(@Nullable CellFormula term, Amount amount) {
      if (amount != Amount.LEVEL && !given.get(Argument.MOMENT, CellFormulas.ONE).is(1)) {
        throw new UntranslatableException("a higher moment of a varying amount");
      }
      this.term = term;
      this.amount = amount;
      this.start = position.key().plus(defer);
      this.stop = term == null ? null : start.plus(term);
    }

    private CellFormula atStart(CellRange column) {
      return sheet.at(
          column, defer.is(0) ? start : shared("the start", Affine.min(start, sheet.end())));
    }

    private CellFormula atStop(CellRange column) {
      return stop == null
          ? CellFormulas.ZERO
          : sheet.at(column, shared(END, Affine.min(stop, sheet.end())));
    }

    Cover payments(int m) {
      return add(sheet.annuity(m), m);
    }

    Cover claims(int m) {
      return add(sheet.insurance(m), m);
    }

    Cover inArrears(int m) {
      // Each year loses its first instalment, and gains one at its end.
      CellFormula runOff = overTerm(sheet.discounted, () -> sheet.annuity(1).once());
      total = payments(m).total.minus(runOff.dividedBy(CellFormulas.number(m)));
      return this;
    }

    Cover maturity() {
      if (term != null) {
        boolean level = amount == Amount.LEVEL;
        total = total.plus((level ? CellFormulas.ONE : term).times(atStop(sheet.discounted)));
        withNoTerm =
            !level
                ? CellFormulas.ZERO
                : defer.is(0) ? CellFormulas.ONE : perLife(atStart(sheet.discounted));
      }
      return this;
    }

    /** The sum of each year's amount times the fall in a column, given that column's own sums. */
    private CellFormula overTerm(CellRange column, Supplier<CellRange> sums) {
      CellFormula level = atStart(column).minus(atStop(column));
      if (amount == Amount.LEVEL) {
        return level;
      }
      CellFormula years = term == null ? CellFormulas.ZERO : term;
      CellFormula rising =
          atStart(sums.get()).minus(atStop(sums.get())).minus(years.times(atStop(column)));
      return amount == Amount.INCREASING ? rising : years.plus(1).times(level).minus(rising);
    }

    private Cover add(CommutationSheet.Sums sums, int m) {
      total = overTerm(sums.once(), sums::twice);
      if (m == CommutationSheet.CONTINUOUS) {
        CellFormula p = shared("p", atStart(sheet.p));
        smooth =
            CellFormulas.number(0.05)
                .lessThan(p)
                .choose(CellFormulas.TRUE, p.equalTo(CellFormulas.ZERO));
      }
      return this;
    }

    private CellFormula perLife(CellFormula units) {
      return units.dividedBy(sheet.at(sheet.discounted, position.key()));
    }

    CellFormula value() {
      CellFormula reaches =
          shared(REACHES, sheet.reaches(position.key(), stop))
              .and(shared("whether survival is smooth", smooth));
      CellFormula value =
          reaches.guard(perLife(translator.workbook.bounded(caption("the value times D"), total)));
      if (term != null) {
        CellFormula none = term.equalTo(CellFormulas.ZERO).guard(withNoTerm);
        value = term.positive().choose(value, none);
      }
      return onWholeOrigins(
          whole(value, position.key(), defer, term == null ? CellFormulas.ZERO : term));
    }
  }
}
