package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * A formula off a timeline whose calls of itself all move its arguments by the same whole numbers,
 * as {@code a(x, n)} may call {@code a(x + 1, n - 1)}.
 *
 * @param shifts what a call adds to each argument
 * @param calls those calls, by identity
 */
record LinearRecursion(Formula formula, List<Integer> shifts, Set<Node> calls) {
  private static final int LARGEST_SHIFT = 366;

  /** Absent if the formula recurs in any other way. */
  static Optional<LinearRecursion> of(Formula formula, Reachability reach) {
    if (!formula.type().isScalar() || !reach.recursion(formula).equals(Set.of(formula))) {
      return Optional.empty();
    }
    List<Node.Call> calls = new ArrayList<>();
    formula.definition().clauses().forEach(clause -> collect(formula, clause.body(), calls));
    long all = formula.definition().nodes().filter(node -> isCallOf(formula, node)).count();
    Set<List<Integer>> shifts =
        calls.stream().map(LinearRecursion::shifts).collect(Collectors.toSet());
    if (calls.size() != all || shifts.size() != 1) {
      return Optional.empty();
    }
    List<Integer> common = shifts.iterator().next();
    Set<Node> identities = Collections.newSetFromMap(new IdentityHashMap<>());
    identities.addAll(calls);
    return common.stream().allMatch(shift -> shift == 0)
        ? Optional.empty()
        : Optional.of(new LinearRecursion(formula, common, identities));
  }

  /** Whether the formula calls itself anywhere within a node. */
  boolean isIn(Node node) {
    return node.descendants().anyMatch(calls::contains);
  }

  private static boolean isCallOf(Formula formula, Node node) {
    return node instanceof Node.Call call && call.formula().equals(formula);
  }

  /** Finds the calls that stand in no loop, function value or other policy. */
  private static void collect(Formula formula, Node node, List<Node.Call> calls) {
    if (node instanceof Node.Call call && call.policy() == null && isCallOf(formula, call)) {
      calls.add(call);
    } else if (node instanceof Node.Operation
        || node instanceof Node.If
        || node instanceof Node.Declared
        || (node instanceof Node.Call call && call.policy() == null)) {
      node.children().forEach(child -> collect(formula, child, calls));
    }
  }

  /** Empty unless each argument is its own parameter, or that plus or minus a whole number. */
  private static List<Integer> shifts(Node.Call call) {
    List<Integer> shifts = new ArrayList<>();
    for (Node argument : call.arguments()) {
      Integer shift = shift(argument, shifts.size());
      if (shift == null) {
        return List.of();
      }
      shifts.add(shift);
    }
    return shifts;
  }

  private static @Nullable Integer shift(Node argument, int slot) {
    if (argument instanceof Node.Declared declared) {
      Integer shift = shift(declared.value(), slot);
      return shift != null && (shift == 0 || declared.type().is(Type.Unit.INTEGER)) ? shift : null;
    }
    if (!(argument instanceof Node.Operation operation)) {
      return isParameter(argument, slot) ? Integer.valueOf(0) : null;
    }
    List<Node> operands = operation.operands();
    boolean adds = operation.operator() == Operator.ADD;
    if (operands.size() != 2 || !(adds || operation.operator() == Operator.SUBTRACT)) {
      return null;
    }
    int at = adds && isParameter(operands.get(1), slot) ? 1 : 0;
    return isParameter(operands.get(at), slot)
            && operands.get(1 - at) instanceof Node.Constant amount
            && amount.value() == Math.rint(amount.value())
            && Math.abs(amount.value()) <= LARGEST_SHIFT
        ? Integer.valueOf((int) (adds ? amount.value() : -amount.value()))
        : null;
  }

  private static boolean isParameter(Node node, int slot) {
    return node instanceof Node.Local local && local.slot() == slot;
  }
}
