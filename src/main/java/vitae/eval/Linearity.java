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

/** A conservative static analysis of whether an equation is linear in its unknown. */
final class Linearity implements Node.Visitor<Linearity.Taint, Integer> {
  private static final int CONSTANT = 0;
  private static final int LINEAR = 1;
  private static final int OTHER = 2;

  /** How the slots of a frame, and the inputs of its policy, depend on the unknown. */
  record Taint(Map<Integer, Integer> slots, Map<Formula, Integer> inputs) {}

  private record Use(Formula formula, Taint taint) {}

  private final Map<Use, Integer> degrees = new HashMap<>();
  private final Set<Use> visited = new HashSet<>();
  private boolean changed;

  private Linearity() {}

  /** Iterates to a fixed point: recursive formulas start as constant, and degrees only rise. */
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
    return node.accept(this, taint);
  }

  @Override
  public Integer visit(Node.Constant node, Taint taint) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Text node, Taint taint) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Local node, Taint taint) {
    return taint.slots().getOrDefault(node.slot(), CONSTANT);
  }

  @Override
  public Integer visit(Node.Lambda node, Taint taint) {
    return opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.Apply node, Taint taint) {
    return opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.Operation node, Taint taint) {
    List<Node> operands = node.operands();
    return switch (node.operator()) {
      case ADD, SUBTRACT, NEGATE -> highest(operands, taint);
      case MULTIPLY ->
          Math.min(OTHER, degree(operands.get(0), taint) + degree(operands.get(1), taint));
      case DIVIDE ->
          Math.max(degree(operands.get(0), taint), opaque(operands.subList(1, 2), taint));
      // Calling any other operator non-linear is safe: a root finder then solves the equation.
      default -> opaque(operands, taint);
    };
  }

  @Override
  public Integer visit(Node.If node, Taint taint) {
    return selected(node, 1, taint);
  }

  @Override
  public Integer visit(Node.Declared node, Taint taint) {
    return selected(
        node, List.of(Type.PROBABILITY, Type.INTEGER).contains(node.type()) ? 1 : 0, taint);
  }

  @Override
  public Integer visit(Node.Bound node, Taint taint) {
    return timeline(node.timeline(), taint.inputs());
  }

  @Override
  public Integer visit(Node.Loop node, Taint taint) {
    return node.reduction() == Reduction.SUM || node.reduction() == Reduction.INTEGRAL
        ? selected(node, node.children().size() - 1, taint)
        : opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.Solve node, Taint taint) {
    return opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.NewPolicy node, Taint taint) {
    return node.likeThis() && !taint.inputs().isEmpty() ? OTHER : opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.Schedule node, Taint taint) {
    return selected(node, node.keys().size(), taint);
  }

  @Override
  public Integer visit(Node.Lookup node, Taint taint) {
    return opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.MortalityFile node, Taint taint) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Make node, Taint taint) {
    return opaque(node.children(), taint);
  }

  @Override
  public Integer visit(Node.Actuarial node, Taint taint) {
    return opaque(node.children(), taint);
  }

  /** For a node whose first children select among the rest, which pass their degree on. */
  private int selected(Node node, int selectors, Taint taint) {
    List<Node> children = node.children();
    return Math.max(
        opaque(children.subList(0, selectors), taint),
        highest(children.subList(selectors, children.size()), taint));
  }

  @Override
  public Integer visit(Node.Call call, Taint taint) {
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
