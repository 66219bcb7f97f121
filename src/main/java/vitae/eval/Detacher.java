package vitae.eval;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.WeakHashMap;
import vitae.eval.Detached.BoundNode;
import vitae.eval.Detached.Environment;
import vitae.eval.Detached.FormulaUse;
import vitae.eval.Detached.GivenInputs;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;

/** Turns the values of one session into {@link Detached} ones. */
final class Detacher {
  private final IdentityHashMap<Node, Captures> captures = new IdentityHashMap<>();

  /** How each mortality, basis or model was made, since it cannot be taken apart. */
  private final Map<Object, BoundNode> origins = new WeakHashMap<>();

  /** Notes how a value was made. Lives are left out, since every actuarial function makes one. */
  void made(Object value, Node node, Frame frame) {
    Type type = node.type();
    if (!type.isScalar()
        && type != Type.Simple.LIFE
        && type != Type.Simple.LIFE_WITH_TERM
        && !origins.containsKey(value)) {
      origins.put(value, bound(node, frame));
    }
  }

  Object value(Object value) {
    if (value instanceof Double x) {
      return x + 0.0;
    } else if (value instanceof String) {
      return value;
    } else if (value instanceof Policy policy) {
      return policy(policy);
    } else if (value instanceof Closure function) {
      return bound(function.lambda(), function.frame());
    }
    BoundNode origin = value instanceof List ? null : origins.get(value);
    return origin == null ? Detached.UNKNOWN : origin;
  }

  private BoundNode bound(Node node, Frame frame) {
    return new BoundNode(node, environment(captures.computeIfAbsent(node, Captures::of), frame));
  }

  Environment environment(Captures read, Frame frame) {
    Map<Integer, Object> slots = new TreeMap<>();
    for (Node.Local variable : read.variables()) {
      slots.put(variable.slot(), value(frame.get(variable.slot(), variable.type())));
    }
    return read.narrow(new Environment(slots, policy(frame.policy), frame.trial));
  }

  GivenInputs policy(Policy policy) {
    Map<Formula, Object> given = new HashMap<>(policy.inputs());
    given.replaceAll((input, value) -> value(value));
    Policy original = policy.original();
    return new GivenInputs(
        policy.product(), given, policy.isChecked(), original == null ? null : policy(original));
  }

  FormulaUse use(Frame frame) {
    List<Object> arguments = new ArrayList<>();
    for (Formula.Parameter parameter : frame.formula.definition().parameters()) {
      arguments.add(value(frame.get(arguments.size(), parameter.type())));
    }
    return new FormulaUse(frame.formula, policy(frame.policy), arguments);
  }
}
