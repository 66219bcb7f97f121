package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.check.model.Node;
import vitae.check.model.Notation;
import vitae.check.model.Type;
import vitae.source.Decimals;

/** One actuarial function of one life or a joint life, read off the commutation columns. */
final class Valuation {
  /** Times this close are the same time, as in Vitae. */
  static final double TOLERANCE = 1e-9;

  private static final int MOST_PAYMENTS = 52;

  /** The rules under which survival through a year is gentle enough for {@link Gauss}. */
  private static final List<String> GENTLE = List.of("udd", "constant_force", "linear_d");

  /** The rules that make no use of interest. */
  private static final List<String> WITHOUT_INTEREST = List.of("udd", "constant_force", "balducci");

  /** How the amount moves from year to year. */
  private enum Amount {
    LEVEL,
    INCREASING,
    DECREASING
  }

  private final Translator translator;
  private final Ladders ladders;
  private final Node.Actuarial node;
  private final Value.Basis basis;
  private final List<Value.Life> lives;
  private final Parts given;
  private final Term defer;

  Valuation(
      Translator translator,
      Ladders ladders,
      Node.Actuarial node,
      Value.Basis basis,
      List<Value.Life> lives,
      Parts given) {
    this.translator = translator;
    this.ladders = ladders;
    this.node = node;
    this.basis = basis;
    this.lives = lives;
    this.given = given;
    this.defer = given.term("defer", Terms.ZERO);
  }

  Term value() {
    List<Term> sound = new ArrayList<>(List.of(Affine.atMost(Terms.ZERO, defer)));
    for (Value.Life life : lives) {
      if (life.selected() && !Ladders.hasSelectRates(basis, life)) {
        sound.add(Terms.truth(!Ladders.mortality(basis, life).refusesSelection));
        sound.add(Affine.atMost(Terms.ZERO, life.duration()));
      }
    }
    return Terms.provided(Terms.all(sound), function());
  }

  private Term function() {
    Term term = given.has("t") ? given.term("t") : null;
    return switch (node.function()) {
      case Q, P -> chance(given.term("t", Terms.ONE));
      case MU -> force();
      case L -> column(place -> alive(place.ladder(), place.key()), false);
      case D -> column(place -> place.ladder().at(place.ladder().discounted, place.key()), false);
      case N -> column(ladder -> ladder.annuity(m()).once());
      case S -> column(ladder -> ladder.annuity(m()).twice());
      case C ->
          column(
              place -> place.ladder().at(place.ladder().insurance(m()).yearly(), place.key()),
              false);
      case M -> column(ladder -> ladder.insurance(m()).once());
      case R -> column(ladder -> ladder.insurance(m()).twice());
      case NBAR -> column(ladder -> ladder.annuity(continuous()).once());
      case MBAR -> column(ladder -> ladder.insurance(continuous()).once());
      case PURE_ENDOWMENT -> new Cover(term, Amount.LEVEL).maturity().value();
      case INSURANCE -> new Cover(term, Amount.LEVEL).claims(m()).maturity().value();
      case TERM_INSURANCE -> new Cover(term, Amount.LEVEL).claims(m()).value();
      case CONTINUOUS_INSURANCE ->
          new Cover(term, Amount.LEVEL).claims(continuous()).maturity().value();
      case CONTINUOUS_TERM_INSURANCE -> new Cover(term, Amount.LEVEL).claims(continuous()).value();
      case INCREASING_INSURANCE ->
          new Cover(term, Amount.INCREASING).claims(m()).maturity().value();
      case INCREASING_TERM_INSURANCE -> new Cover(term, Amount.INCREASING).claims(m()).value();
      case DECREASING_TERM_INSURANCE -> new Cover(term, Amount.DECREASING).claims(m()).value();
      case ANNUITY_DUE -> new Cover(term, Amount.LEVEL).payments(m()).value();
      case INCREASING_ANNUITY -> new Cover(term, Amount.INCREASING).payments(m()).value();
      case ANNUITY_IMMEDIATE, CURTATE_EXPECTATION ->
          new Cover(term, Amount.LEVEL).inArrears(m()).value();
      case CONTINUOUS_ANNUITY, COMPLETE_EXPECTATION ->
          new Cover(term, Amount.LEVEL).payments(continuous()).value();
      default ->
          throw new Untranslatable("`" + node.function().names().get(0) + "` has no translation");
    };
  }

  private int m() {
    double m = Decimals.snap(given.term("m", Terms.ONE).number());
    if (!(m >= 1 && m <= MOST_PAYMENTS) || m != Math.rint(m)) {
      throw new Untranslatable("it has too many payments a year");
    }
    return (int) m;
  }

  private int continuous() {
    if (!basis.rule().isAmong(GENTLE)) {
      throw new Untranslatable("an integral under the rule `" + basis.rule().name() + "`");
    }
    return Ladder.CONTINUOUS;
  }

  /** On the basis's own columns where they serve, since a rule may need its interest. */
  private Ladders.Place place() {
    boolean discounted = node.function().function().needsInterest();
    boolean expectation = node.function().type().equals(Type.YEARS);
    boolean blind = basis.rule().isAmong(WITHOUT_INTEREST);
    boolean level = basis.interest().rate() instanceof Term;
    if (expectation && !blind && node.function() == Notation.COMPLETE_EXPECTATION) {
      throw new Untranslatable("its fractional rule may depend on interest");
    }
    Value.Basis used =
        discounted || (!expectation && (level || !blind))
            ? basis
            : new Value.Basis(
                basis.name() + " at 0%", basis.mortality(), Value.Interest.NONE, basis.rule());
    Ladders.Place place = ladders.place(used, lives, given.term("moment", Terms.ONE));
    return new Ladders.Place(place.ladder(), shared(place.key()));
  }

  private Term force() {
    Value.Life life = lives.get(0);
    if (lives.size() > 1 || basis.rule().function() != null) {
      throw new Untranslatable("a force of mortality that is not given as a formula");
    }
    return new Track(Ladders.mortality(basis, life), life.age(), life.selected())
        .force(life.duration());
  }

  /** Of dying, or of surviving, for a period that need not be whole. */
  private Term chance(Term period) {
    boolean dying = node.function() == Notation.Q;
    Value.Life life = lives.get(0);
    boolean oneYear = period.is(1) && defer.is(0) && staysWhole(life.attainedAge());
    if (oneYear && lives.size() == 1 && !Ladders.hasSelectRates(basis, life)) {
      LifeTable table = Ladders.mortality(basis, life).table();
      Term age = life.attainedAge();
      return whole(dying ? table.q(age) : table.p(age), age);
    }
    Ladders.Place place = place();
    Ladder ladder = place.ladder();
    Term key = place.key();
    Term start = Terms.add(key, defer);
    Term stop = shared(Terms.add(start, period));
    Term chance;
    if (oneYear && staysWhole(key)) {
      chance = whole(ladder.at(dying ? ladder.q : ladder.p, key), key);
    } else {
      Term left = alive(ladder, stop);
      chance =
          Terms.divide(
              dying ? Terms.subtract(alive(ladder, start), left) : left, alive(ladder, key));
    }
    return onWholeOrigins(
        Terms.provided(
            Terms.and(Affine.atMost(Terms.ZERO, period), shared(ladder.reaches(floor(key), stop))),
            chance));
  }

  /** The number alive at any age or duration. */
  private Term alive(Ladder ladder, Term key) {
    Term held = shared(Affine.min(key, ladder.end()));
    if (staysWhole(key)) {
      return whole(ladder.at(ladder.lives, held), key);
    }
    Term year = floor(held);
    Term part = shared(Terms.subtract(held, year));
    Term within = Terms.less(Terms.number(TOLERANCE), part);
    Term survival =
        within.is(0)
            ? Terms.ONE
            : translator.book.bounded(node.span()::text, ladder.survival(year, part));
    return shared(
        Terms.multiply(ladder.at(ladder.lives, year), Terms.choose(within, survival, Terms.ONE)));
  }

  private Term floor(Term time) {
    return staysWhole(time) ? time : shared(Terms.floor(Terms.add(time, TOLERANCE)));
  }

  /** Whether it is whole now, and so is each term that it is a sum of. */
  private static boolean staysWhole(Term time) {
    Affine affine = Affine.of(time);
    return affine.constant() == Math.rint(affine.constant())
        && affine.multiples().keySet().stream()
            .allMatch(
                part ->
                    part.isError()
                        || (Terms.isWhole(part).isTrue() && !part.template().equals(Terms.DIVIDE)));
  }

  /** Lists that a term, which finds its rows by exact match, needs these times to be whole. */
  private Term whole(Term term, Term... times) {
    Limits.Limit limit =
        new Limits.Limit(
            "whole ages and terms on " + basis.name(),
            "its columns have a row for each whole year",
            node.basis().span());
    for (Term time : times) {
      if (!time.isError() && !staysWhole(time) && !Terms.isWhole(time).isTrue()) {
        throw new Untranslatable("it has an age or a term that is not whole");
      }
      for (Term part : staysWhole(time) ? Affine.of(time).multiples().keySet() : Set.of(time)) {
        translator.limits.note(term, limit, Terms.isWhole(part));
      }
    }
    return term;
  }

  private Term onWholeOrigins(Term term) {
    boolean byDuration = lives.size() > 1 || Ladders.hasSelectRates(basis, lives.get(0));
    return byDuration
        ? whole(term, lives.stream().map(Value.Life::age).toArray(Term[]::new))
        : term;
  }

  private Term column(Function<Ladder, Range> sums) {
    return column(place -> place.ladder().at(sums.apply(place.ladder()), place.key()), true);
  }

  private Term column(Function<Ladders.Place, Term> read, boolean forLife) {
    Ladders.Place place = place();
    if (!place.ladder().scaled) {
      throw new Untranslatable("the age of its radix has no fixed row");
    }
    Term key = place.key();
    Term value =
        Terms.provided(place.ladder().reaches(floor(key), forLife ? null : key), read.apply(place));
    return onWholeOrigins(node.function() == Notation.L ? value : whole(value, key));
  }

  private Term shared(Term term) {
    return translator.book.shared(node.span()::text, term);
  }

  /** Benefits over a term, or for life, added up in units of D. */
  private final class Cover {
    private final Ladders.Place place = place();
    private final Ladder ladder = place.ladder();
    private final @Nullable Term term;
    private final Amount amount;
    private final Term start;
    private final @Nullable Term stop;
    private Term total = Terms.ZERO;
    private Term withNoTerm = Terms.ZERO;
    private Term gentle = Terms.TRUE;

    Cover(@Nullable Term term, Amount amount) {
      if (amount != Amount.LEVEL && !given.term("moment", Terms.ONE).is(1)) {
        throw new Untranslatable("a higher moment of a varying amount");
      }
      this.term = term;
      this.amount = amount;
      this.start = Terms.add(place.key(), defer);
      this.stop = term == null ? null : Terms.add(start, term);
    }

    private Term atStart(Range column) {
      return ladder.at(column, defer.is(0) ? start : shared(Affine.min(start, ladder.end())));
    }

    private Term atStop(Range column) {
      return stop == null ? Terms.ZERO : ladder.at(column, shared(Affine.min(stop, ladder.end())));
    }

    Cover payments(int m) {
      return add(ladder.annuity(m), m);
    }

    Cover claims(int m) {
      return add(ladder.insurance(m), m);
    }

    Cover inArrears(int m) {
      Term runOff = Terms.subtract(atStart(ladder.discounted), atStop(ladder.discounted));
      total = Terms.subtract(payments(m).total, Terms.divide(runOff, Terms.number(m)));
      return this;
    }

    Cover maturity() {
      if (term != null) {
        boolean level = amount == Amount.LEVEL;
        total =
            Terms.add(total, Terms.multiply(level ? Terms.ONE : term, atStop(ladder.discounted)));
        withNoTerm =
            !level ? Terms.ZERO : defer.is(0) ? Terms.ONE : perLife(atStart(ladder.discounted));
      }
      return this;
    }

    private Cover add(Ladder.Sums sums, int m) {
      Term years = term == null ? Terms.ZERO : term;
      total = Terms.subtract(atStart(sums.once()), atStop(sums.once()));
      if (amount != Amount.LEVEL) {
        Term rising =
            Terms.subtract(
                Terms.subtract(atStart(sums.twice()), atStop(sums.twice())),
                Terms.multiply(years, atStop(sums.once())));
        total =
            amount == Amount.INCREASING
                ? rising
                : Terms.subtract(Terms.multiply(Terms.add(years, 1), total), rising);
      }
      if (m == Ladder.CONTINUOUS) {
        Term p = shared(atStart(ladder.p));
        gentle =
            Terms.choose(Terms.less(Terms.number(0.05), p), Terms.TRUE, Terms.equal(p, Terms.ZERO));
      }
      return this;
    }

    private Term perLife(Term units) {
      return Terms.divide(units, ladder.at(ladder.discounted, place.key()));
    }

    Term value() {
      Term reaches = Terms.and(shared(ladder.reaches(place.key(), stop)), shared(gentle));
      Term value =
          Terms.provided(reaches, perLife(translator.book.bounded(node.span()::text, total)));
      if (term != null) {
        Term none = Terms.provided(Terms.equal(term, Terms.ZERO), withNoTerm);
        value = Terms.choose(Terms.less(Terms.ZERO, term), value, none);
      }
      return onWholeOrigins(whole(value, place.key(), defer, term == null ? Terms.ZERO : term));
    }
  }
}
