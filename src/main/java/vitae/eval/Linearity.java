package vitae.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Reduction;
import vitae.model.Timeline;
import vitae.model.Type;

/** Tells from the trees whether an equation is linear in its unknown. It errs towards "no". */
final class Linearity {
  private static final int CONSTANT = 0;
  private static final int LINEAR = 1;
  private static final int OTHER = 2;

  /** How the slots of a frame, and the inputs of its policy, depend on the unknown. */
  private record Taint(Map<Integer, Integer> slots, Map<Formula, Integer> inputs) {}

  private record Use(Formula formula, Taint taint) {}

  private final Map<Use, Integer> degrees = new HashMap<>();
  private final Set<Use> visited = new HashSet<>();
  private boolean changed;

  private Linearity() {}

  /** Recursive formulas start as constant, and are looked at again until no degree rises. */
  static boolean isLinear(Node.Solve solve) {
    Linearity analysis = new Linearity();
    int degree;
    do {
      analysis.changed = false;
      analysis.visited.clear();
      degree =
          analysis.highest(
              solve.condition().children(), new Taint(Map.of(solve.slot(), LINEAR), Map.of()));
    } while (analysis.changed && degree != OTHER);
    return degree != OTHER;
  }

  private int highest(List<Node> nodes, Taint taint) {
    return nodes.stream().mapToInt(node -> degree(node, taint)).max().orElse(CONSTANT);
  }

  private int opaque(List<Node> nodes, Taint taint) {
    return highest(nodes, taint) == CONSTANT ? CONSTANT : OTHER;
  }

  private int degree(Node node, Taint taint) {
    List<Node> children = node.children();
    if (node instanceof Node.Local local) {
      return taint.slots().getOrDefault(local.slot(), CONSTANT);
    } else if (node instanceof Node.Call call) {
      return call(call, taint);
    } else if (node instanceof Node.Operation operation) {
      return switch (operation.operator()) {
        case ADD, SUBTRACT, NEGATE -> highest(children, taint);
        case MULTIPLY ->
            Math.min(OTHER, degree(children.get(0), taint) + degree(children.get(1), taint));
        case DIVIDE ->
            Math.max(degree(children.get(0), taint), opaque(children.subList(1, 2), taint));
        default -> opaque(children, taint);
      };
    } else if (node instanceof Node.Bound bound) {
      return timeline(bound.timeline(), taint.inputs());
    } else if (node instanceof Node.NewPolicy policy
        && policy.likeThis()
        && !taint.inputs().isEmpty()) {
      return OTHER;
    }
    // The children that only steer come first; the rest pass their degree on.
    int steering = children.size();
    if (node instanceof Node.If) {
      steering = 1;
    } else if (node instanceof Node.Declared declared
        && !List.of(Type.PROBABILITY, Type.INTEGER).contains(declared.type())) {
      steering = 0;
    } else if (node instanceof Node.Schedule schedule) {
      steering = schedule.keys().size();
    } else if (node instanceof Node.Loop loop
        && (loop.reduction() == Reduction.SUM || loop.reduction() == Reduction.INTEGRAL)) {
      steering--;
    }
    return Math.max(
        opaque(children.subList(0, steering), taint),
        highest(children.subList(steering, children.size()), taint));
  }

  private int call(Node.Call call, Taint taint) {
    Map<Formula, Integer> inputs = new HashMap<>();
    if (call.policy() instanceof Node.NewPolicy policy) {
      inputs.putAll(policy.likeThis() ? taint.inputs() : Map.of());
      policy.inputs().forEach((input, value) -> inputs.put(input, degree(value, taint)));
    } else if (call.policy() != null) {
      if (degree(call.policy(), taint) != CONSTANT) {
        return OTHER;
      }
    } else if (!call.formula().owner().isFiles()) {
      inputs.putAll(taint.inputs());
    }
    Map<Integer, Integer> slots = new HashMap<>();
    call.arguments().forEach(argument -> slots.put(slots.size(), degree(argument, taint)));
    return formula(call.formula(), new Taint(slots, inputs));
  }

  private int formula(Formula formula, Taint taint) {
    Integer given = taint.inputs().get(formula);
    if (given != null) {
      return given;
    }
    Use use = new Use(formula, taint);
    boolean untouched =
        taint.inputs().isEmpty() && taint.slots().values().stream().allMatch(d -> d == CONSTANT);
    if (untouched || !visited.add(use)) {
      return degrees.getOrDefault(use, CONSTANT);
    }
    List<Integer> found = new ArrayList<>(List.of(degrees.getOrDefault(use, CONSTANT)));
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      found.add(
          taint.slots().getOrDefault(0, CONSTANT) == CONSTANT
              ? timeline(timeline, taint.inputs())
              : OTHER);
    }
    for (Formula.Clause clause : formula.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        found.add(
            taint.slots().getOrDefault(point.slot(), CONSTANT) == CONSTANT
                ? opaque(List.of(point.value()), taint)
                : OTHER);
      }
      found.add(degree(clause.body(), taint));
    }
    int degree = Collections.max(found);
    changed |= degree != found.get(0);
    degrees.put(use, degree);
    return degree;
  }

  private int timeline(Timeline timeline, Map<Formula, Integer> inputs) {
    Taint taint = new Taint(Map.of(), inputs);
    int degree =
        formula(timeline.low(), taint)
            + formula(timeline.high(), taint)
            + (timeline.until() == null ? CONSTANT : formula(timeline.until(), taint));
    return degree == CONSTANT ? CONSTANT : OTHER;
  }
}
