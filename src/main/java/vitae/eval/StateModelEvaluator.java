package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.life.MarkovModel;
import vitae.life.StateProjection;
import vitae.life.Thiele;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;

/** Hands Markov models and their functions over to {@code vitae.life}. */
final class StateModelEvaluator {
  private StateModelEvaluator() {}

  static MarkovModel make(Node.Make node, Construction.StateModel<Object> made) {
    Type.States type = (Type.States) node.type();
    return new MarkovModel(
        node.name(),
        type.names(),
        type.moves().stream()
            .map(
                move ->
                    new MarkovModel.Transition(
                        type.names().indexOf(move.from()),
                        type.names().indexOf(move.to()),
                        ((Closure) requireNonNull(made.forces().get(move.toString())))::at))
            .toList());
  }

  static double value(Construction.StateValue<Node> written, Construction.StateValue<Object> made) {
    MarkovModel model = (MarkovModel) made.model();
    int start = state(model, written.start(), made.start());
    int state = state(model, written.state(), made.state());
    int from = state(model, written.from(), made.from());
    ArgumentValues given = new ArgumentValues(made.arguments());
    Supplier<StateProjection> life =
        () -> new StateProjection(model, start, given.status(), given.interest());
    double term = given.term();
    double t = made.t() instanceof Double years ? years : 1;
    return switch (made.function()) {
      case FORCE -> model.force(start, state, given.status());
      case RESERVE -> reserves(model, made, given)[start];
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

  private static double[] reserves(
      MarkovModel model, Construction.StateValue<Object> made, ArgumentValues given) {
    Thiele contract =
        new Thiele(
            model,
            payment(made.income()),
            payment(made.premium()),
            payment(made.lump()),
            made.arguments().get(Argument.M) == null ? Thiele.CONTINUOUS : given.options().m());
    return contract.reserves(
        given.status(),
        given.term(),
        state -> made.maturity().isEmpty() ? 0 : (Double) made.maturity().get(state),
        given.interest());
  }

  private static Thiele.Payment payment(List<Object> amounts) {
    return (position, age) -> amounts.isEmpty() ? 0 : ((Closure) amounts.get(position)).at(age);
  }
}
