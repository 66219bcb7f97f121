package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.life.DurationProjection;
import vitae.life.MarkovModel;
import vitae.life.StateProjection;
import vitae.life.StateValues;
import vitae.life.Thiele;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;

/** Hands models of states and their functions over to {@code vitae.life}. */
final class StateModelEvaluator {
  private final SharedModels models = new SharedModels();

  MarkovModel model(Node.Make node, Construction.StateModel<Object> made) {
    return models.withForces(made.forces().values(), () -> make(node, made));
  }

  private static MarkovModel make(Node.Make node, Construction.StateModel<Object> made) {
    Type.States type = (Type.States) node.type();
    return new MarkovModel(
        node.name(),
        type.names(),
        type.moves().stream()
            .map(
                move ->
                    transition(
                        type, move, (Closure) requireNonNull(made.forces().get(move.toString()))))
            .toList(),
        thrown -> thrown instanceof EvaluationException fault && !fault.isPastLimit());
  }

  private static MarkovModel.Transition transition(
      Type.States type, Type.States.Move move, Closure force) {
    int from = type.names().indexOf(move.from());
    int to = type.names().indexOf(move.to());
    return force.lambda().slots().size() == 2
        ? MarkovModel.Transition.withDuration(from, to, force::at)
        : new MarkovModel.Transition(from, to, force::at);
  }

  double value(Construction.StateValue<Node> written, Construction.StateValue<Object> made) {
    MarkovModel model = (MarkovModel) made.model();
    models.use(model);
    int start = state(model, written.start(), made.start());
    int state = state(model, written.state(), made.state());
    int from = state(model, written.from(), made.from());
    ArgumentValues given = new ArgumentValues(made.arguments());
    double since = period(made, Argument.SINCE);
    double waiting = period(made, Argument.WAITING);
    boolean markov = waiting == 0 && !model.dependsOnDuration();
    Supplier<DurationProjection> byDuration =
        () ->
            new DurationProjection(model, start, given.status(), given.interest(), since, waiting);
    Supplier<StateValues> life =
        () ->
            markov
                ? new StateProjection(model, start, given.status(), given.interest())
                : byDuration.get();
    IntToDoubleFunction maturity =
        position -> made.maturity().isEmpty() ? 0 : (Double) made.maturity().get(position);
    double term = given.term();
    double t = made.t() instanceof Double years ? years : 1;
    return switch (made.function()) {
      case FORCE -> model.force(start, state, given.status(), since);
      case RESERVE ->
          markov
              ? payments(model, made, given)
                  .reserves(given.status(), term, maturity, given.interest())[start]
              : byDuration.get().reserve(payments(model, made, given), term, maturity);
      case PROBABILITY -> life.get().endowment(state, t);
      case STAYING -> life.get().staying(t);
      case PURE_ENDOWMENT -> life.get().endowment(state, term);
      case CONTINUOUS_ANNUITY, EXPECTATION ->
          life.get().continuousAnnuity(state, term, given.options());
      case INSURANCE -> life.get().insurance(from, state, false, term, given.options());
      case CONTINUOUS_INSURANCE -> life.get().insurance(from, state, true, term, given.options());
      case ANNUITY_DUE -> life.get().annuity(state, true, term, given.options());
      case ANNUITY_IMMEDIATE -> life.get().annuity(state, false, term, given.options());
    };
  }

  /** A state is given as the value of an enum, and known by its name. */
  private static int state(MarkovModel model, @Nullable Node node, @Nullable Object value) {
    return node != null && value instanceof Double ordinal
        ? model.names().indexOf(((Type.Choice) node.type()).values().get(ordinal.intValue()))
        : StateProjection.ANY;
  }

  private static double period(Construction.StateValue<Object> made, Argument option) {
    return made.arguments().get(option) instanceof Double years
        ? DurationProjection.period(years, option.word())
        : 0;
  }

  private static Thiele payments(
      MarkovModel model, Construction.StateValue<Object> made, ArgumentValues given) {
    return new Thiele(
        model,
        new StatePayment(made.income()),
        new StatePayment(made.premium()),
        new StatePayment(made.lump()),
        made.arguments().get(Argument.M) == null ? Thiele.CONTINUOUS : given.options().m());
  }
}
