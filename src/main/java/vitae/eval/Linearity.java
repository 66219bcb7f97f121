package vitae.eval;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.model.Aggregation;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Reduction;
import vitae.model.Timeline;
import vitae.model.Type;

/** A conservative static analysis of whether an equation is linear in its unknown. */
final class Linearity implements Node.Visitor<Linearity.Degrees, Integer> {
  private static final int CONSTANT = 0;
  private static final int LINEAR = 1;
  private static final int OTHER = 2;

  /**
   * How the slots of a frame, and the inputs of its policy, depend on the unknown.
   *
   * @param policies the same for the inputs of the policy in the slot of each dispatch
   */
  record Degrees(
      Map<Integer, Integer> slots,
      Map<Formula, Integer> inputs,
      Map<Integer, Map<Formula, Integer>> policies) {
    Degrees(Map<Integer, Integer> slots, Map<Formula, Integer> inputs) {
      this(slots, inputs, Map.of());
    }
  }

  private record Use(Formula formula, Degrees known) {}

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
              solve.condition().children(), new Degrees(Map.of(solve.slot(), LINEAR), Map.of()));
    } while (analysis.changed && degree != OTHER);
    return degree != OTHER;
  }

  private int highest(List<Node> nodes, Degrees known) {
    return nodes.stream().mapToInt(node -> degree(node, known)).max().orElse(CONSTANT);
  }

  private int opaque(List<Node> nodes, Degrees known) {
    return highest(nodes, known) == CONSTANT ? CONSTANT : OTHER;
  }

  private int degree(Node node, Degrees known) {
    return node.accept(this, known);
  }

  @Override
  public Integer visit(Node.Constant node, Degrees known) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Text node, Degrees known) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Local node, Degrees known) {
    return known.slots().getOrDefault(node.slot(), CONSTANT);
  }

  @Override
  public Integer visit(Node.Lambda node, Degrees known) {
    return opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Apply node, Degrees known) {
    return opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Operation node, Degrees known) {
    List<Node> operands = node.operands();
    return switch (node.operator()) {
      case ADD, SUBTRACT, NEGATE -> highest(operands, known);
      case MULTIPLY ->
          Math.min(OTHER, degree(operands.get(0), known) + degree(operands.get(1), known));
      case DIVIDE ->
          Math.max(degree(operands.get(0), known), opaque(operands.subList(1, 2), known));
      // Calling any other operator non-linear is safe: a root finder then solves the equation.
      default -> opaque(operands, known);
    };
  }

  @Override
  public Integer visit(Node.If node, Degrees known) {
    return selected(node, 1, known);
  }

  @Override
  public Integer visit(Node.Declared node, Degrees known) {
    return selected(
        node, List.of(Type.PROBABILITY, Type.INTEGER).contains(node.type()) ? 1 : 0, known);
  }

  @Override
  public Integer visit(Node.Bound node, Degrees known) {
    return timeline(node.timeline(), known.inputs());
  }

  @Override
  public Integer visit(Node.Loop node, Degrees known) {
    return node.reduction() == Reduction.SUM || node.reduction() == Reduction.INTEGRAL
        ? selected(node, node.children().size() - 1, known)
        : opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Aggregate node, Degrees known) {
    return node.aggregation() == Aggregation.SUM || node.aggregation() == Aggregation.MEAN
        ? selected(node, node.children().size() - 1, known)
        : opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Solve node, Degrees known) {
    return opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.NewPolicy node, Degrees known) {
    return node.likeThis() && !known.inputs().isEmpty() ? OTHER : opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Dispatch node, Degrees known) {
    Degrees inside = within(node, known);
    return inside == null
        ? OTHER
        : highest(node.cases().stream().map(Node.Case::body).toList(), inside);
  }

  /** What is known in the cases of a dispatch; null if its policy cannot be followed. */
  private @Nullable Degrees within(Node.Dispatch node, Degrees known) {
    Map<Formula, Integer> inputs = inputs(node.policy(), known);
    if (inputs == null) {
      return null;
    }
    Map<Integer, Integer> slots = new HashMap<>(known.slots());
    slots.put(
        node.slot(), inputs.values().stream().allMatch(d -> d == CONSTANT) ? CONSTANT : OTHER);
    Map<Integer, Map<Formula, Integer>> policies = new HashMap<>(known.policies());
    policies.put(node.slot(), inputs);
    return new Degrees(slots, known.inputs(), policies);
  }

  /** Each product has its own inputs, so those of all the cases stand side by side. */
  private @Nullable Map<Formula, Integer> inputsOfCases(Node.Dispatch node, Degrees known) {
    Degrees inside = within(node, known);
    Map<Formula, Integer> all = new HashMap<>();
    for (Node.Case one : node.cases()) {
      Map<Formula, Integer> own = inside == null ? null : inputs(one.body(), inside);
      if (own == null) {
        return null;
      }
      own.forEach((input, degree) -> all.merge(input, degree, Math::max));
    }
    return all;
  }

  @Override
  public Integer visit(Node.Otherwise node, Degrees known) {
    return highest(node.children(), known);
  }

  @Override
  public Integer visit(Node.Schedule node, Degrees known) {
    return selected(node, node.keys().size(), known);
  }

  @Override
  public Integer visit(Node.Lookup node, Degrees known) {
    return opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.MortalityFile node, Degrees known) {
    return CONSTANT;
  }

  @Override
  public Integer visit(Node.Make node, Degrees known) {
    return opaque(node.children(), known);
  }

  @Override
  public Integer visit(Node.Actuarial node, Degrees known) {
    return opaque(node.children(), known);
  }

  /** For a node whose first children select among the rest, which pass their degree on. */
  private int selected(Node node, int selectors, Degrees known) {
    List<Node> children = node.children();
    return Math.max(
        opaque(children.subList(0, selectors), known),
        highest(children.subList(selectors, children.size()), known));
  }

  @Override
  public Integer visit(Node.Call call, Degrees known) {
    Map<Formula, Integer> inputs =
        call.policy() != null
            ? inputs(call.policy(), known)
            : call.formula().owner().isFiles() ? Map.of() : known.inputs();
    if (inputs == null) {
      return OTHER;
    }
    Map<Integer, Integer> slots = new HashMap<>();
    call.arguments().forEach(argument -> slots.put(slots.size(), degree(argument, known)));
    return formula(call.formula(), new Degrees(slots, inputs));
  }

  /** The degrees of the inputs of a policy; null if they cannot be told. */
  private @Nullable Map<Formula, Integer> inputs(Node node, Degrees known) {
    if (node instanceof Node.Local local && known.policies().containsKey(local.slot())) {
      return known.policies().get(local.slot());
    } else if (node instanceof Node.Dispatch dispatch) {
      return inputsOfCases(dispatch, known);
    }
    if (!(node instanceof Node.NewPolicy policy)) {
      return degree(node, known) == CONSTANT ? Map.of() : null;
    }
    Map<Formula, Integer> before =
        policy.original() != null
            ? inputs(policy.original(), known)
            : policy.likeThis() ? known.inputs() : Map.of();
    if (before == null) {
      return null;
    }
    Map<Formula, Integer> inputs = new HashMap<>(before);
    if (policy.holdsDefaults()) {
      for (Product.Input input : policy.product().inputs()) {
        inputs.put(input.formula(), formula(input.formula(), new Degrees(Map.of(), before)));
      }
    }
    policy.inputs().forEach((input, value) -> inputs.put(input, degree(value, known)));
    return inputs;
  }

  private int formula(Formula formula, Degrees known) {
    Integer given = known.inputs().get(formula);
    if (given != null) {
      return given;
    }
    Use use = new Use(formula, known);
    boolean untouched =
        known.inputs().isEmpty() && known.slots().values().stream().allMatch(d -> d == CONSTANT);
    if (untouched || !visited.add(use)) {
      return degrees.getOrDefault(use, CONSTANT);
    }
    List<Integer> found = new ArrayList<>(List.of(degrees.getOrDefault(use, CONSTANT)));
    Timeline timeline = formula.definition().timeline();
    if (timeline != null) {
      found.add(
          known.slots().getOrDefault(0, CONSTANT) == CONSTANT
              ? timeline(timeline, known.inputs())
              : OTHER);
    }
    for (Formula.Clause clause : formula.definition().clauses()) {
      for (Formula.Point point : clause.points()) {
        found.add(
            known.slots().getOrDefault(point.slot(), CONSTANT) == CONSTANT
                ? opaque(List.of(point.value()), known)
                : OTHER);
      }
      found.add(degree(clause.body(), known));
    }
    int degree = Collections.max(found);
    changed |= degree != found.get(0);
    degrees.put(use, degree);
    return degree;
  }

  private int timeline(Timeline timeline, Map<Formula, Integer> inputs) {
    Degrees known = new Degrees(Map.of(), inputs);
    int degree =
        formula(timeline.low(), known)
            + formula(timeline.high(), known)
            + (timeline.until() == null ? CONSTANT : formula(timeline.until(), known));
    return degree == CONSTANT ? CONSTANT : OTHER;
  }
}
