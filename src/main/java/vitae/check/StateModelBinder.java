package vitae.check;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Expr;

/** The block that describes a model of states. */
final class StateModelBinder {
  private StateModelBinder() {}

  static Node bind(BindingContext context, Expr.StatesBlock block) {
    if (block.transitions().isEmpty()) {
      return context.error(
          block.span(), "this model has no transition", "add one, as in `alive -> dead(x) = 0.01`");
    }
    Set<String> names = new LinkedHashSet<>();
    Map<Type.States.Move, Span> moves = new LinkedHashMap<>();
    Map<String, Node> forces = new LinkedHashMap<>();
    for (Expr.Transition transition : block.transitions()) {
      Span span = transition.force().span();
      var move = new Type.States.Move(transition.origin().text(), transition.force().name().text());
      Span earlier = moves.putIfAbsent(move, span);
      if (earlier != null) {
        context.report(
            CheckerState.givenTwice(
                "`" + move + "`", span, earlier, "leave one out, or add the two forces"));
      } else if (move.from().equals(move.to())) {
        context.error(
            span,
            "`" + move + "` leads nowhere",
            "leave it out; a life stays in its state until it makes a transition");
      }
      names.add(move.from());
      names.add(move.to());
      forces.put(move.toString(), force(context, block, move, transition.force()));
    }
    List<String> states = List.copyOf(names);
    context.checker.valueNames.put(
        states,
        block.transitions().stream()
            .flatMap(t -> Stream.of(t.origin(), t.force().name()))
            .toList());
    return new Node.Make(
        block.span(),
        new Type.States(states, List.copyOf(moves.keySet())),
        context.formulaName(),
        new Construction.StateModel<>(forces));
  }

  /** A formula of the attained age, and perhaps of the duration in the state. */
  private static Node force(
      BindingContext context, Expr.StatesBlock block, Type.States.Move move, Expr.Field force) {
    List<String> names = force.params().stream().map(param -> param.span().text()).toList();
    if (names.size() == 2 && (names.get(0).equals("z") || names.get(1).equals("x"))) {
      context.error(
          force.params().get(0).span(),
          "a force takes the attained age first, and then the years in the state",
          "write `" + move + "(x, z)`");
    }
    boolean agesAreX =
        block.transitions().stream()
            .flatMap(transition -> transition.force().params().stream())
            .anyMatch(param -> param.span().text().equals("x"));
    if (agesAreX && names.equals(List.of("z"))) {
      context.report(
          Diagnostic.warning(
              WarningKind.TERM_AS_AGE,
              force.params().get(0).span(),
              "a force's only parameter is the attained age, not the years in the state",
              "write `" + move + "(x, z)` for a force by duration, or call the age `x`"));
    }
    String usage = move + "(x)`, or for a force by duration `" + move + "(x, z)";
    return AssumptionBinder.function(context, force, names.size() == 2 ? 2 : 1, Type.NUMBER, usage);
  }
}
