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

/**
 * What a reduction over a book rests on, apart from the values that its matches want.
 *
 * @param variables the outer variables that its filter and body use
 * @param inputs the inputs of the policy being evaluated that they can read
 * @param needed every formula that it can lead to, in any policy
 */
record AggregateFacts(List<Node.Local> variables, List<Formula> inputs, Set<Formula> needed) {
  static AggregateFacts of(Node.Aggregate node, Product owner) {
    Captures read = Captures.ofTerms(node);
    List<Formula> inputs =
        owner.inputs().stream().map(Product.Input::formula).filter(read::reads).toList();
    Set<Formula> needed =
        Reachable.from(
            Stream.concat(Stream.ofNullable(node.filter()), Stream.of(node.body()))
                .flatMap(Node::descendants)
                .flatMap(Reachable::usedBy)
                .toList());
    return new AggregateFacts(read.variables(), inputs, needed);
  }

  /** Equal for two frames in which the filter and body mean the same. */
  List<Object> context(Frame frame) {
    List<Object> context = new ArrayList<>(List.of(frame.policy.isQuiet(), frame.trial));
    for (Node.Local variable : variables) {
      Object value = frame.get(variable.slot(), variable.type());
      context.add(value instanceof Closure function ? function.meaning() : value);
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
