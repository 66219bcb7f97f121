package vitae.eval;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.dependencies.Reachable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Slots;

/**
 * What a reduction over a book rests on, apart from the values that its matches want.
 *
 * @param variables the outer variables that its filter and body use
 * @param inputs the inputs of the policy being evaluated that they can read
 * @param needed every formula that it can lead to, in any policy
 */
record AggregateFacts(List<Node.Local> variables, List<Formula> inputs, Set<Formula> needed) {
  static AggregateFacts of(Node.Aggregate node, Product owner) {
    List<Node> parts =
        Stream.concat(Stream.ofNullable(node.filter()), Stream.of(node.body())).toList();
    List<Node.Local> variables =
        parts.stream()
            .flatMap(part -> Slots.free(part).stream())
            .filter(local -> local.slot() != node.variable().slot())
            .toList();
    List<Formula> all = owner.inputs().stream().map(Product.Input::formula).toList();
    Set<Formula> own =
        Reachable.closure(
            parts.stream().flatMap(Node::descendants).flatMap(n -> ownUses(n, all)).toList(),
            formula ->
                Stream.concat(
                    formula.definition().timelineFormulas().stream(),
                    formula.definition().nodes().flatMap(n -> ownUses(n, all))));
    Set<Formula> needed =
        Reachable.from(
            parts.stream().flatMap(Node::descendants).flatMap(Reachable::usedBy).toList());
    return new AggregateFacts(variables, all.stream().filter(own::contains).toList(), needed);
  }

  /** The formulas of the policy being evaluated that a node reads, leaving its children aside. */
  private static Stream<Formula> ownUses(Node node, List<Formula> inputs) {
    if (node instanceof Node.Call call && call.policy() == null) {
      return Stream.of(call.formula()).filter(formula -> !formula.owner().isFiles());
    } else if (node instanceof Node.Bound bound) {
      return bound.timeline().formulas().stream();
    }
    return node instanceof Node.NewPolicy policy && policy.likeThis()
        ? inputs.stream()
        : Stream.empty();
  }

  /** Equal for two frames in which the filter and body mean the same, but for one slot. */
  List<Object> context(Frame frame, int omitted) {
    List<Object> context = new ArrayList<>(List.of(frame.policy.isQuiet(), frame.trial));
    for (Node.Local variable : variables) {
      if (variable.slot() != omitted) {
        Object value = frame.get(variable.slot(), variable.type());
        context.add(value instanceof Closure function ? function.meaning() : value);
      }
    }
    addInputs(frame.policy, context);
    return context;
  }

  private void addInputs(@Nullable Policy policy, List<Object> context) {
    if (policy != null && !inputs.isEmpty()) {
      for (Formula input : inputs) {
        Object given = policy.given(input);
        context.add(given == null ? Optional.empty() : given);
      }
      addInputs(policy.holder(inputs.get(0)), context);
    }
  }
}
