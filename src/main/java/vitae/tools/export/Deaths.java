package vitae.tools.export;

import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import vitae.check.model.Type;

/** A mortality: how its rates are worked out, and the sheet that holds them once one is needed. */
final class Deaths implements Value {
  /**
   * The ages with rates, with no {@code last} if they never end, and the number alive at one age.
   */
  record Ages(Term first, @Nullable Term last, Term radix, Term radixAge) {}

  /** Yearly rates, or else forces, by age. */
  record Ultimate(boolean isForce, UnaryOperator<Term> formula) {}

  /** Yearly rates, or else forces, by age at selection and duration. */
  record Select(boolean isForce, BinaryOperator<Term> formula, Term period) {}

  final String name;
  final Ages ages;
  final Ultimate ultimate;
  final @Nullable Select select;

  /** As a table file without select rates does. */
  boolean refusesSelection;

  private final Book book;
  private final Attempts<Deaths, LifeTable> table = new Attempts<>();

  /** The mortality whose sheet of ultimate rates this one shares. */
  private @Nullable Deaths origin;

  Deaths(Book book, String name, Ages ages, Ultimate ultimate, @Nullable Select select) {
    this.book = book;
    this.name = name;
    this.ages = ages;
    this.ultimate = ultimate;
    this.select = select;
  }

  /** The same ultimate rates after a select period. */
  Deaths withSelect(String title, Select rates) {
    Deaths deaths = new Deaths(book, title, ages, ultimate, rates);
    deaths.origin = this;
    return deaths;
  }

  LifeTable table() {
    return origin != null ? origin.table() : table.get(this, () -> new LifeTable(book, this));
  }

  /** Whether the year from this duration has select rates. */
  Term isSelect(Term duration) {
    return select == null ? Terms.FALSE : Terms.not(Affine.atMost(select.period, duration));
  }

  /** The select value during the select period, and else the ultimate one. */
  Term either(Term duration, Function<Select, Term> during, Supplier<Term> after) {
    Term isSelect = isSelect(duration);
    if (select == null || isSelect.is(0)) {
      return after.get();
    }
    return isSelect.is(1)
        ? during.apply(select)
        : Terms.choose(isSelect, shared(during.apply(select)), shared(after.get()));
  }

  /** The death rate of the life [x]+s, for whole x and s. */
  Term selectRate(Term x, Term s) {
    return either(s, rates -> selectRate(rates, x, s), () -> table().q(Terms.add(x, s)));
  }

  Term selectRate(Select rates, Term x, Term s) {
    return rates.isForce
        ? Terms.subtract(Terms.ONE, survival(at -> rates.formula.apply(x, at), s, Terms.ONE))
        : checked(rates.formula.apply(x, s));
  }

  /** A rate, or an error if it is outside 0..1. */
  Term checked(Term rate) {
    if (Operators.fits(Type.PROBABILITY, rate).is(1)) {
      return rate;
    }
    Term q = shared(rate);
    return Terms.provided(Operators.fits(Type.PROBABILITY, q), q);
  }

  /**
   * The chance of surviving a force for up to a year from a time. A force with a kink or a jump
   * will do if that falls on a birthday and no input moves it, since each of its years is then
   * checked here once and for all.
   */
  Term survival(UnaryOperator<Term> force, Term from, Term length) {
    Cell probe = book.variable(name, from);
    if (Shape.of(force.apply(probe), probe) == Shape.ROUGH
        && (!force.apply(Terms.number(from.number())).isFixed()
            || (length.is(1) && TermConditions.changeWithinYear(force, probe)))) {
      throw new Untranslatable("the force of `" + name + "` is not smooth");
    }
    UnaryOperator<Term> within = s -> force.apply(Terms.add(from, Terms.multiply(s, length)));
    Term hazard = Gauss.USUAL.integral(within, term -> book.bounded(() -> name + ": force", term));
    if (length.is(1)) {
      double finer = Gauss.FINE.integral(within, UnaryOperator.identity()).number();
      if (Math.abs(hazard.number() - finer) > 1e-12 * finer) {
        throw new Untranslatable("the force of `" + name + "` changes too sharply within a year");
      }
    }
    return Terms.exp(Terms.negate(Terms.multiply(hazard, length)));
  }

  Term shared(Term term) {
    return book.shared(() -> name, term);
  }
}
