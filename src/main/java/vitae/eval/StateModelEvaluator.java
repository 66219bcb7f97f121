package vitae.eval;

import java.util.List;
import java.util.stream.IntStream;
import vitae.eval.LifeFunctionEvaluator.Parts;
import vitae.life.MarkovModel;
import vitae.life.StateProjection;
import vitae.life.Thiele;
import vitae.model.Node;
import vitae.model.Type;

/** Hands Markov models and their functions over to {@code vitae.life}. */
final class StateModelEvaluator {
  private StateModelEvaluator() {}

  static MarkovModel make(Node.Make node, Parts parts) {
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
                        parts.get(move.toString(), Closure.class)::at))
            .toList());
  }

  static double value(Node.Make node, Parts parts) {
    MarkovModel model = parts.get("model", MarkovModel.class);
    int start = state(node, parts, "start");
    int state = state(node, parts, "state");
    if (node.name().equals("mu")) {
      return model.force(start, state, parts.status());
    } else if (node.name().equals("reserve")) {
      return reserves(model, parts)[start];
    }
    StateProjection life = new StateProjection(model, start, parts.status(), parts.interest());
    double term = parts.term();
    return switch (node.name()) {
      case "p" -> life.endowment(state, parts.number("t", 1));
      case "stay" -> life.staying(parts.number("t", 1));
      case "E" -> life.endowment(state, term);
      case "abar", "ebar" -> life.continuousAnnuity(state, term, parts.options());
      case "A", "Abar" ->
          life.insurance(
              state(node, parts, "from"), state, node.name().equals("Abar"), term, parts.options());
      default -> life.annuity(state, !node.name().equals("a"), term, parts.options());
    };
  }

  /** A state is given as the value of an enum, and known by its name. */
  private static int state(Node.Make node, Parts parts, String part) {
    Node given = node.parts().get(part);
    return given == null
        ? StateProjection.ANY
        : parts
            .get("model", MarkovModel.class)
            .names()
            .indexOf(((Type.Choice) given.type()).values().get((int) parts.number(part)));
  }

  private static double[] reserves(MarkovModel model, Parts parts) {
    Thiele contract =
        new Thiele(
            model,
            payment(parts, "income"),
            payment(parts, "premium"),
            payment(parts, "lump"),
            parts.has("m") ? parts.options().m() : Thiele.CONTINUOUS);
    return contract.reserves(
        parts.status(),
        parts.term(),
        state -> parts.number("maturity " + state, 0),
        parts.interest());
  }

  private static Thiele.Payment payment(Parts parts, String name) {
    List<Closure> amounts =
        IntStream.iterate(0, k -> parts.has(name + " " + k), k -> k + 1)
            .mapToObj(k -> parts.get(name + " " + k, Closure.class))
            .toList();
    return (position, age) -> amounts.isEmpty() ? 0 : amounts.get(position).at(age);
  }
}
