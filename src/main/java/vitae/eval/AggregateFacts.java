package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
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
 * @param followsPaths whether it can differ between the scenarios of a run under paths
 * @param keysFollowPaths whether the keys of its matches can
 * @param feedsBack whether its policies can lead back to it
 */
record AggregateFacts(
    List<Node.Local> variables,
    List<Formula> inputs,
    Set<Formula> needed,
    boolean followsPaths,
    boolean keysFollowPaths,
    boolean feedsBack) {
  static AggregateFacts of(Node.Aggregate node, Product owner) {
    Captures read = Captures.ofTerms(node);
    List<Formula> inputs =
        owner.inputs().stream().map(Product.Input::formula).filter(read::reads).toList();
    Set<Formula> needed = Reachable.fromNodes(node.terms());
    return new AggregateFacts(
        read.variables(),
        inputs,
        needed,
        Reachable.followsPaths(node),
        node.matches().stream().anyMatch(match -> Reachable.followsPaths(match.key())),
        requireNonNull(node.book()).uses().stream()
            .anyMatch(
                use -> use.node().span().equals(node.span()) && needed.contains(use.formula())));
  }

  /**
   * The scenario that the policies of the book are given: that of the asking policy, or an empty
   * text outside any product, where no path is read. Null if they need none, or it has none.
   */
  @Nullable Object scenario(Frame frame) {
    Product asking = frame.policy.product();
    Formula input = followsPaths ? asking.scenarioInput() : null;
    return followsPaths && asking.isFiles() ? "" : input == null ? null : frame.policy.given(input);
  }

  /** Equal for two frames in which the filter and body mean the same. */
  List<Object> context(Frame frame) {
    List<Object> context = new ArrayList<>(List.of(frame.policy.isQuiet(), frame.trial));
    for (Node.Local variable : variables) {
      Object value = frame.get(variable.slot(), variable.type());
      context.add(value instanceof Closure function ? function.meaning() : value);
    }
    context.add(Optional.ofNullable(scenario(frame)));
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
