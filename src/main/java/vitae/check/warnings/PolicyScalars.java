package vitae.check.warnings;

import java.util.IdentityHashMap;
import java.util.Map;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;

/**
 * The places where a reduction over a book reads a scalar of its policy, such as {@code policy.x},
 * so that the checks can follow it as they follow a product's own inputs.
 */
final class PolicyScalars {
  private PolicyScalars() {}

  /**
   * The formula at each place; for a mixed book, that of its first product. There are none where
   * one formula could stand for two policies.
   */
  static Map<Node, Formula> in(Node.Aggregate total, Product owner) {
    IdentityHashMap<Node, Formula> found = new IdentityHashMap<>();
    if (!(total.variable().type() instanceof Type.Policy type) || type.variants().contains(owner)) {
      return found;
    }
    for (Node node : total.descendants().toList()) {
      Node use = node instanceof Node.Dispatch choice ? choice.cases().get(0).body() : node;
      if (use instanceof Node.Call call && call.arguments().isEmpty()) {
        Node policy = node instanceof Node.Dispatch choice ? choice.policy() : call.policy();
        if (policy instanceof Node.Local local && local.slot() == total.variable().slot()) {
          found.put(node, call.formula());
        }
      }
    }
    return found;
  }
}
