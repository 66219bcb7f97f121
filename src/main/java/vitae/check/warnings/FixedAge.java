package vitae.check.warnings;

import static vitae.check.warnings.WrittenArithmetic.is;
import static vitae.check.warnings.WrittenArithmetic.isLiteral;
import static vitae.check.warnings.WrittenArithmetic.left;
import static vitae.check.warnings.WrittenArithmetic.right;

import java.util.ArrayList;
import java.util.List;
import vitae.check.warnings.AbstractValue.Amount;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;

/**
 * Finds a life that stays at its age at issue while the years pass: in the death rates of a series,
 * or on one side of a reserve.
 */
final class FixedAge implements AbstractEvaluator.Observer {
  /** A year's rate for a life, or a probability or rate by age. */
  private record RateByAge(Node node, Object function, Node age, boolean conditional) {}

  private final ValuationReport report = new ValuationReport();

  /** {@code A(x + t) - P * ä(x)}, or the reverse. */
  @Override
  public void operation(Node.Operation node, Amount benefits, Amount premiums) {
    boolean reserve =
        node.operator() == Operator.SUBTRACT
            || (node.operator() == Operator.ADD && !premiums.priced().isEmpty());
    if (!reserve || benefits.direct().size() != 1 || premiums.direct().size() != 1) {
      return;
    }
    Valuation benefit = benefits.direct().get(0);
    Valuation annuity = premiums.direct().get(0);
    if (annuity.function().isAnnuity()
        && !benefit.isAnnuity()
        && benefit.function().needsInterest()
        && benefit.function().takesTerm()) {
      checkSide(annuity, benefit);
      checkSide(benefit, annuity);
    }
  }

  private void checkSide(Valuation fixed, Valuation ageing) {
    AffineForm gap = ageing.yearsAfter(fixed);
    AffineForm horizon = fixed.horizon();
    if (gap == null
        || fixed.site.formula().definition().timeline() == null
        || fixed.lives.get(0).age().variesByStep()
        || (horizon != null && horizon.variesByStep())
        || !gap.terms.keySet().stream().allMatch(term -> term.kind == Variable.Kind.TIMELINE)
        || !gap.isDuration()
        || gap.isConstant()) {
      return;
    }
    Span life = fixed.lives.get(0).node().span();
    String step = gap.terms.keySet().iterator().next().name;
    report.add(
        fixed,
        fixed
            .warning(
                WarningKind.FIXED_AGE,
                life,
                false,
                "`%s` is the same life at every step, but the other side of the reserve grows older"
                    .formatted(life.text()))
            .withNote(ageing.node.span(), "this moves on with `" + step + "`")
            .withHelp(
                "value both sides at one age; if a value at issue is meant, give it a name of its"
                    + " own outside the series"));
  }

  /** Those of the reserves that were observed, and those of the rates in these formulas. */
  List<Diagnostic> warnings(List<Formula> formulas) {
    List<Diagnostic> warnings = new ArrayList<>(report.warnings());
    for (Formula formula : formulas) {
      List<Formula.Parameter> parameters = formula.definition().parameters();
      if (parameters.size() != 1 || !countsYears(parameters.get(0))) {
        continue;
      }
      List<RateByAge> rates = new ArrayList<>();
      for (Formula.Clause clause : formula.definition().clauses()) {
        if (clause.points().isEmpty() && !clause.span().source().isStandard()) {
          addRates(clause.body(), false, rates);
        }
      }
      for (RateByAge rate : rates) {
        if (isFixed(rate, rates, formula)) {
          warnings.add(warning(rate, formula));
        }
      }
    }
    return warnings;
  }

  private static boolean countsYears(Formula.Parameter parameter) {
    Type type = parameter.type();
    return type.is(Type.Unit.YEARS)
        || (type.is(Type.Unit.NUMBER) && List.of("t", "year").contains(parameter.name()));
  }

  private static void addRates(Node node, boolean conditional, List<RateByAge> rates) {
    if (node instanceof Node.Actuarial call
        && (call.function().isProbability() || call.function() == LifeFunction.MU)) {
      Node life = call.arguments().get(Argument.LIFE);
      if (life != null && call.arguments().given().size() == 1) {
        rates.add(new RateByAge(node, call.function(), life, conditional));
      }
    } else if (node instanceof Node.Call call
        && call.policy() == null
        && call.arguments().size() == 1
        && call.formula().definition().parameters().get(0).type().is(Type.Unit.AGE)) {
      rates.add(new RateByAge(node, call.formula(), call.arguments().get(0), conditional));
    }
    boolean atOneStep =
        (node instanceof Node.If choice && varies(choice.condition()))
            || (node instanceof Node.Aggregate total
                && total.children().stream()
                    .anyMatch(part -> !part.equals(total.body()) && varies(part)));
    for (Node child : node.children()) {
      addRates(child, conditional || atOneStep || node instanceof Node.Schedule, rates);
    }
  }

  private static boolean isFixed(RateByAge rate, List<RateByAge> all, Formula formula) {
    Node age = writtenAge(rate.age());
    if (varies(rate.node())) {
      return false;
    }
    boolean besideAgeing =
        all.stream().anyMatch(one -> one.function().equals(rate.function()) && varies(one.age()));
    // The year before issue is what is left of `x + t - 1`.
    if (is(age, Operator.SUBTRACT) && isLiteral(right(age), "1") && isNamedAge(left(age))) {
      return !besideAgeing;
    }
    Timeline timeline = formula.definition().timeline();
    // `q(x) * improvement(t)` follows one age through calendar years.
    boolean projected =
        !formula.type().is(Type.Unit.MONEY)
            && !formula.isRecursive()
            && formula.definition().nodes().anyMatch(Node.Local.class::isInstance);
    // Other rates, such as those of premium or commission, may well go by the age at issue.
    return timeline != null
        && timeline.type().is(Type.Unit.YEARS)
        && rate.node() instanceof Node.Actuarial
        && isNamedAge(age)
        && !projected
        && !rate.conditional()
        && !besideAgeing;
  }

  private static Node writtenAge(Node life) {
    return life instanceof Node.Make make
            && make.construction() instanceof Construction.Life<Node> made
        ? made.age()
        : life;
  }

  /**
   * Whether it is an age with a name, whose default or value is not a sum such as {@code x + n}.
   */
  private static boolean isNamedAge(Node node) {
    Node named = node instanceof Node.Dispatch choice ? choice.cases().get(0).body() : node;
    return named instanceof Node.Call call
        && call.arguments().isEmpty()
        && call.type().is(Type.Unit.AGE)
        && call.formula().definition().nodes().noneMatch(WrittenArithmetic::isSum);
  }

  /** The policy of a book varies too, but not with the step. */
  private static boolean varies(Node node) {
    return node.descendants()
        .anyMatch(part -> part instanceof Node.Local && !(part.type() instanceof Type.Policy));
  }

  private static Diagnostic warning(RateByAge rate, Formula formula) {
    String step = formula.definition().parameters().get(0).name();
    Timeline timeline = formula.definition().timeline();
    boolean fromOne = timeline != null && new DefaultValueEstimator().of(timeline.low()) == 1;
    Node age = writtenAge(rate.age());
    boolean before = is(age, Operator.SUBTRACT);
    return Diagnostic.warning(
        WarningKind.FIXED_AGE,
        rate.node().span(),
        "`%s` is at the same age for every `%s`".formatted(rate.node().span().text(), step),
        ("for a life that grows older, add the years that have passed, as in `%s + %s%s`; if"
                + " one age is meant, give this value a name of its own, without `%2$s`")
            .formatted(
                (before ? left(age) : rate.age()).span().text(),
                step,
                before || fromOne ? " - 1" : ""));
  }
}
