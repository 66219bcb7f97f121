package vitae.tools.export;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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
    if (node.function().isInterest() || status == null) {
      return interest(node.function(), basis.interest(), status);
    } else if (arguments.method() != null && arguments.method() != Method.EXACT) {
      throw new UntranslatableException("it names a method of approximation");
    }
    // The life is passed on by itself, and its term as the argument t.
    Arguments<CellFormula> options =
        arguments.without(Argument.LIFE).map((label, value) -> (CellFormula) value);
    Arguments<CellFormula> given =
        life instanceof TranslatedValue.Limited limited
            ? options.with(Argument.T, limited.term())
            : options;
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

  /** Each frequency of payment has columns of its own, so only the usual ones are offered. */
  private CellFormula byFrequency(
      Span place, CellFormula m, List<CellFormula> offered, UnaryOperator<CellFormula> value) {
    CellFormula result = CellFormulas.MISSING;
    CellFormula known = CellFormulas.FALSE;
    for (CellFormula each : offered) {
      CellFormula chosen = m.equalTo(each);
      result = chosen.choose(translator.workbook.keep(place::text, value.apply(each)), result);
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
    UnaryOperator<CellFormula> kept = expr -> translator.workbook.shared(node.span()::text, expr);
    CellFormula first = kept.apply(lives(node, basis, joint, plus(later, pair.first()), given));
    CellFormula second = kept.apply(lives(node, basis, joint, plus(later, pair.second()), given));
    return first.plus(second).minus(kept.apply(both));
  }

  private static <T> List<T> plus(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  private CellFormula interest(
      LifeFunction function, TranslatedValue.Interest interest, @Nullable TranslatedValue status) {
    CellFormula i;
    if (interest.rate() instanceof CellFormula level) {
      i = level;
    } else if (status instanceof Life life) {
      CellFormula time = interest.byYear() ? life.duration().plus(1) : life.attainedAge();
      i = translator.at(interest.rate(), time.plus(CommutationFormula.TOLERANCE).floor());
    } else {
      throw new UntranslatableException("it asks for varying interest without naming one life");
    }
    return switch (function) {
      case I -> i;
      case V -> CellFormulas.ONE.dividedBy(CellFormulas.ONE.plus(i));
      case DELTA -> CellFormulas.ln(CellFormulas.ONE.plus(i));
      default ->
          throw new UntranslatableException("`" + function.names().get(0) + "` has no translation");
    };
  }
}
