package vitae.check.warnings;

import java.util.ArrayList;
import java.util.List;
import vitae.model.Node;
import vitae.model.Operator;

/** Reads sums and products as they are written, from left to right. */
final class WrittenArithmetic {
  private WrittenArithmetic() {}

  static boolean is(Node node, Operator operator) {
    return node instanceof Node.Operation operation && operation.operator() == operator;
  }

  static boolean isSum(Node node) {
    return is(node, Operator.ADD) || is(node, Operator.SUBTRACT);
  }

  static boolean isProduct(Node node) {
    return is(node, Operator.MULTIPLY) || is(node, Operator.DIVIDE);
  }

  static Node left(Node operation) {
    return operation.children().get(0);
  }

  static Node right(Node operation) {
    return operation.children().get(1);
  }

  /** Whether it is a literal with just this text, and not a constant that the checker supplied. */
  static boolean isLiteral(Node node, String text) {
    return node instanceof Node.Constant && node.span().text().equals(text);
  }

  /** The name of the formula or variable that a node is; empty for any other node. */
  static String name(Node node) {
    if (node instanceof Node.Call call) {
      return call.formula().name();
    }
    return node instanceof Node.Local local ? local.name() : "";
  }

  /** The {@code b} of {@code a + b}; any other node as it is. */
  static Node lastAddend(Node node) {
    return isSum(node) ? right(node) : node;
  }

  /** The {@code b} of {@code a * b} or {@code a / b}; any other node as it is. */
  static Node lastFactor(Node node) {
    return isProduct(node) ? right(node) : node;
  }

  /** The {@code a} of {@code a * b / c}; any other node as it is. */
  static Node firstFactor(Node node) {
    Node first = node;
    while (isProduct(first)) {
      first = left(first);
    }
    return first;
  }

  /** The {@code a} and {@code b} of {@code a * b / c}; any other node alone. */
  static List<Node> multipliers(Node node) {
    List<Node> found = new ArrayList<>();
    Node rest = node;
    for (; isProduct(rest); rest = left(rest)) {
      if (is(rest, Operator.MULTIPLY)) {
        found.add(right(rest));
      }
    }
    found.add(rest);
    return found;
  }
}
