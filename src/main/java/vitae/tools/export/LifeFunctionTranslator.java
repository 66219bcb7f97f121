package vitae.tools.export;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.life.Benefit;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Node;
import vitae.source.Span;
import vitae.tools.export.TranslatedValue.Basis;
import vitae.tools.export.TranslatedValue.Life;

/** The actuarial functions of any lives, from those of lives that fail at the first death. */
final class LifeFunctionTranslator {
  private final NodeTranslator translator;
  private final CommutationSheets sheets;

  LifeFunctionTranslator(NodeTranslator translator) {
    this.translator = translator;
    this.sheets = new CommutationSheets(translator);
  }

  /** {@code on} is a basis, or a mortality alone. */
  CellFormula value(Node.Actuarial node, TranslatedValue on, Arguments<TranslatedValue> arguments) {
    Basis basis =
        on instanceof MortalityModel mortality
            ? new Basis(
                mortality.name,
                mortality,
                TranslatedValue.Interest.NONE,
                TranslatedValue.Rule.NATURAL)
            : (Basis) on;
    TranslatedValue life = arguments.get(Argument.LIFE);
    TranslatedValue status =
        life instanceof TranslatedValue.Limited limited ? limited.status() : life;
    // The lives are passed on by themselves, and the term as the argument t.
    Arguments<CellFormula> options =
        arguments
            .without(Argument.LIFE)
            .without(Argument.BEFORE)
            .without(Argument.AFTER)
            .map((label, value) -> (CellFormula) value);
    Arguments<CellFormula> given =
        life instanceof TranslatedValue.Limited limited
            ? options.with(Argument.T, limited.term())
            : options;
    LifeFunction function = node.function();
    if (function.isInterest()) {
      return interest(node, basis, status).rate(function, given.get(Argument.M, CellFormulas.ONE));
    }
    TranslatedValue first = arguments.get(Argument.AFTER);
    refuseWithoutColumns(function, arguments, status != null || first != null);
    if (first == null) {
      return valueOn(node, basis, status, given);
    }
    TranslatedValue both = status == null ? first : new TranslatedValue.Pair(status, first, true);
    if (basis.interest().byYear()) {
      throw new UntranslatableException("it is not a sum over its lives");
    }
    return shared(node, valueOn(node, basis, status, given))
        .minus(shared(node, valueOn(node, basis, both, given)));
  }

  private static void refuseWithoutColumns(
      LifeFunction function, Arguments<TranslatedValue> arguments, boolean onLives) {
    if (arguments.method() != null && arguments.method() != Method.EXACT) {
      throw new UntranslatableException("it names a method of approximation");
    }
    if (arguments.get(Argument.BEFORE) != null
        || (arguments.get(Argument.AFTER) != null && !function.isAnnuity())) {
      throw new UntranslatableException("it depends on the order of deaths");
    }
    if (onLives && arguments.get(Argument.GROWTH) != null) {
      throw new UntranslatableException("there are no columns for a growing amount");
    }
    if (onLives && function.isAnnuity() && arguments.get(Argument.MOMENT) != null) {
      throw new UntranslatableException("there are no columns for a moment of an annuity");
    }
  }

  /** The value on some lives, or on none. */
  private CellFormula valueOn(
      Node.Actuarial node,
      Basis basis,
      @Nullable TranslatedValue status,
      Arguments<CellFormula> given) {
    LifeFunction function = node.function();
    if (status == null) {
      return interest(node, basis, null).annuity(function, given);
    }
    if (function.isAccumulation()) {
      return shared(node, valueOn(as(function.underlying(), node), basis, status, given))
          .dividedBy(endowment(node, basis, status, given.get(Argument.T, CellFormulas.ZERO)));
    }
    CellFormula certain = given.get(Argument.CERTAIN);
    if (certain != null) {
      return guaranteed(node, basis, status, certain, given.without(Argument.CERTAIN));
    }
    CellFormula m = given.get(Argument.M, CellFormulas.ONE);
    return m.isFixed()
        ? lives(node, basis, List.of(), List.of(status), given)
        : byFrequency(
            node.span(),
            m,
            Stream.of(m.number(), 1.0, 2.0, 4.0, 12.0)
                .distinct()
                .map(CellFormulas::number)
                .toList(),
            each -> lives(node, basis, List.of(), List.of(status), given.with(Argument.M, each)));
  }

  /** An annuity certain for those who reach its start, and then a deferred life annuity. */
  private CellFormula guaranteed(
      Node.Actuarial node,
      Basis basis,
      TranslatedValue status,
      CellFormula certain,
      Arguments<CellFormula> given) {
    if (node.function().benefit().amount() != Benefit.Amount.LEVEL) {
      throw new UntranslatableException("there are no columns for a guarantee of a varying amount");
    }
    CellFormula term = given.get(Argument.T);
    CellFormula defer = given.get(Argument.DEFER, CellFormulas.ZERO);
    CellFormula years = term == null ? certain : shared(node, CellFormulas.min(certain, term));
    CellFormula first =
        shared(
            node,
            valueOn(node, basis, null, given.without(Argument.DEFER).with(Argument.T, years)));
    Arguments<CellFormula> later = given.with(Argument.DEFER, defer.plus(years));
    CellFormula rest =
        valueOn(
            node, basis, status, term == null ? later : later.with(Argument.T, term.minus(years)));
    return (defer.is(0) ? first : first.times(endowment(node, basis, status, defer)))
        .plus(shared(node, rest));
  }

  private CellFormula endowment(
      Node.Actuarial node, Basis basis, TranslatedValue status, CellFormula term) {
    Arguments<CellFormula> given = Arguments.<CellFormula>none().with(Argument.T, term);
    return shared(node, valueOn(as(LifeFunction.E, node), basis, status, given));
  }

  /** Another function in the place of the one written. */
  private static Node.Actuarial as(LifeFunction function, Node.Actuarial node) {
    return new Node.Actuarial(node.span(), node.type(), function, node.basis(), node.arguments());
  }

  private CellFormula shared(Node.Actuarial node, CellFormula formula) {
    return translator.workbook.shared(() -> "part of " + node.span().text(), formula);
  }

  /** Each frequency of payment has columns of its own, so only the usual ones are offered. */
  private CellFormula byFrequency(
      Span place, CellFormula m, List<CellFormula> offered, UnaryOperator<CellFormula> value) {
    CellFormula result = CellFormulas.MISSING;
    CellFormula known = CellFormulas.FALSE;
    for (CellFormula each : offered) {
      CellFormula chosen = m.equalTo(each);
      result =
          chosen.choose(
              translator.workbook.keep(
                  () -> place.text() + ", with m = " + each.template(), value.apply(each)),
              result);
      known = chosen.choose(CellFormulas.TRUE, known);
    }
    String why = "there are columns for its exported value and for 1, 2, 4 and 12";
    return translator.limits.note(
        result, new LimitsSheet.Limit("m in: " + place.text(), why, place), known);
  }

  /** Every value is linear in survival, and survival of x | y is that of x and y less x & y. */
  private CellFormula lives(
      Node.Actuarial node,
      Basis basis,
      List<Life> joint,
      List<TranslatedValue> rest,
      Arguments<CellFormula> given) {
    if (rest.isEmpty()) {
      return new CommutationFormula(translator, sheets, node, basis, joint, given).value();
    }
    List<TranslatedValue> later = rest.subList(1, rest.size());
    if (!(rest.get(0) instanceof TranslatedValue.Pair pair)) {
      return lives(node, basis, plus(joint, (Life) rest.get(0)), later, given);
    }
    CellFormula both =
        lives(node, basis, joint, plus(plus(later, pair.first()), pair.second()), given);
    if (pair.joint()) {
      return both;
    } else if (node.function() == LifeFunction.MU || basis.interest().byYear()) {
      throw new UntranslatableException("it is not a sum over its lives");
    }
    UnaryOperator<CellFormula> kept = expr -> shared(node, expr);
    CellFormula first = kept.apply(lives(node, basis, joint, plus(later, pair.first()), given));
    CellFormula second = kept.apply(lives(node, basis, joint, plus(later, pair.second()), given));
    return first.plus(second).minus(kept.apply(both));
  }

  private static <T> List<T> plus(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  private InterestFormulas interest(
      Node.Actuarial node, Basis basis, @Nullable TranslatedValue status) {
    TranslatedValue.Interest interest = basis.interest();
    CellFormula i;
    if (interest.rate() instanceof CellFormula level) {
      i = level;
    } else if (status instanceof Life life) {
      CellFormula time = interest.byYear() ? life.duration().plus(1) : life.attainedAge();
      i = translator.at(interest.rate(), time.plus(CommutationFormula.TOLERANCE).floor());
    } else {
      throw new UntranslatableException(
          node.function().isInterest()
              ? "it asks for varying interest without naming one life"
              : "an annuity certain at varying interest");
    }
    return new InterestFormulas(i, formula -> shared(node, formula));
  }
}
