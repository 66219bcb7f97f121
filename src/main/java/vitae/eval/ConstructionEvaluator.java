package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.Objects;
import vitae.life.Adjustments;
import vitae.life.Basis;
import vitae.life.FractionalRule;
import vitae.life.Interest;
import vitae.life.Mortality;
import vitae.life.Status;
import vitae.life.Warnings;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Node;

/** Makes the value of a {@link Node.Make} from the values of its parts. */
record ConstructionEvaluator(LifeFunctionEvaluator functions, Node.Make node)
    implements Construction.Visitor<Object, Object> {
  @Override
  public Object visit(Construction.Life<Object> made) {
    return made.selected()
        ? Status.selected((Double) made.age(), 0)
        : Status.aged((Double) made.age());
  }

  @Override
  public Object visit(Construction.Older<Object> made) {
    return ((Status) made.life()).older((Double) made.years());
  }

  @Override
  public Object visit(Construction.OnMortality<Object> made) {
    return ((Status) made.life()).mapLives(life -> life.on((Mortality) made.mortality()));
  }

  @Override
  public Object visit(Construction.Pair<Object> made) {
    return made.joint()
        ? Status.joint((Status) made.left(), (Status) made.right())
        : Status.lastSurvivor((Status) made.left(), (Status) made.right());
  }

  @Override
  public Object visit(Construction.AtLeast<Object> made) {
    return new Status.AtLeast(
        (int) Math.rint((Double) made.count()),
        made.lives().stream().map(Status.class::cast).toList());
  }

  @Override
  public Object visit(Construction.Term<Object> made) {
    return new ArgumentValues.LifeWithTerm(
        made.life() instanceof Status life ? life : new Status.Certain(), (Double) made.term());
  }

  @Override
  public Object visit(Construction.UltimateMortality<Object> made) {
    Mortality.Builder builder = Mortality.named(node.name(), warnings()).closed(made.closed());
    if (made.firstAge() instanceof Double first && made.lastAge() instanceof Double last) {
      builder.ages(first, last);
    }
    if (made.radix() instanceof Double radix) {
      builder.radix(radix);
    }
    if (made.radixAge() instanceof Double age) {
      builder.radixAge(age);
    }
    Closure rates = (Closure) made.rates();
    return switch (made.kind()) {
      case Q -> builder.rates(rates::at);
      case L -> builder.lives(rates::at);
      case FORCE -> builder.force(rates::at);
    };
  }

  @Override
  public Object visit(Construction.SelectMortality<Object> made) {
    Mortality.Builder builder = Mortality.named(node.name(), warnings()).closed(made.closed());
    Mortality ultimate = (Mortality) made.ultimate();
    Closure rates = (Closure) made.rates();
    return made.kind() == Construction.RateKind.FORCE
        ? builder.selectForce(ultimate, (Double) made.selectPeriod(), rates::at)
        : builder.selectRates(ultimate, (Double) made.selectPeriod(), rates::at);
  }

  @Override
  public Object visit(Construction.Basis<Object> made) {
    Basis base = (Basis) made.base();
    Object rate = made.interest();
    Interest interest =
        rate == null
            ? requireNonNull(base).interest()
            : switch (made.interestKind()) {
              case CONSTANT -> Interest.constant((Double) rate);
              case BY_AGE -> Interest.byAge(((Closure) rate)::at);
              case BY_YEAR -> Interest.byPolicyYear(((Closure) rate)::at);
            };
    return Basis.of(
        base, (Mortality) made.mortality(), interest, (FractionalRule) made.fractional());
  }

  @Override
  public Object visit(Construction.Rule<Object> made) {
    return LifeFunctionEvaluator.rule(node.name(), (Closure) made.function());
  }

  @Override
  public Object visit(Construction.ExactRule<Object> made) {
    return FractionalRule.EXACT;
  }

  @Override
  public Object visit(Construction.Preserving<Object> made) {
    return ((FractionalRule) made.rule()).preserving();
  }

  @Override
  public Object visit(Construction.Rated<Object> made) {
    return adjust().rated((Mortality) made.mortality(), (Double) made.extra());
  }

  @Override
  public Object visit(Construction.Scaled<Object> made) {
    return adjust().scaled((Mortality) made.mortality(), (Double) made.multiple());
  }

  @Override
  public Object visit(Construction.FlatExtra<Object> made) {
    return made.years() instanceof Double years
        ? adjust().flatExtra((Mortality) made.mortality(), (Double) made.extra(), years)
        : adjust().flatExtra((Mortality) made.mortality(), (Double) made.extra());
  }

  @Override
  public Object visit(Construction.Setback<Object> made) {
    return adjust().setback((Mortality) made.mortality(), (Double) made.years());
  }

  @Override
  public Object visit(Construction.Improved<Object> made) {
    return adjust()
        .improved(
            (Mortality) made.mortality(),
            ((Closure) made.scale()).asScale(),
            (Double) made.baseYear(),
            (Double) Objects.requireNonNullElse(made.born(), made.year()),
            made.born() != null);
  }

  @Override
  public Object visit(Construction.Blend<Object> made) {
    return adjust()
        .blend((Mortality) made.mortality(), (Mortality) made.other(), (Double) made.weight());
  }

  @Override
  public Object visit(Construction.Ode<Object> made) {
    return functions
        .interpreter()
        .odes
        .solve(
            (Closure) made.slope(),
            (Double) made.start(),
            (Double) made.from(),
            (Double) made.to());
  }

  @Override
  public Object visit(Construction.DecrementTable<Object> made) {
    return DecrementEvaluator.make(node, made, warnings());
  }

  @Override
  public Object visit(Construction.DecrementValue<Object> made) {
    return 0.0 + DecrementEvaluator.value(made);
  }

  @Override
  public Object visit(Construction.StateModel<Object> made) {
    return functions.interpreter().stateModels.model(node, made);
  }

  @Override
  public Object visit(Construction.StateValue<Object> made) {
    var written = (Construction.StateValue<Node>) node.construction();
    if (new ArgumentValues(made.arguments()).interest().isByPolicyYear()) {
      functions.warnOfAgeing(requireNonNull(written.arguments().get(Argument.LIFE)));
    }
    return 0.0 + functions.interpreter().stateModels.value(written, made);
  }

  private Warnings warnings() {
    return functions.warnings(node.span());
  }

  private Adjustments adjust() {
    return new Adjustments(node.name(), warnings());
  }
}
