package vitae.check.warnings;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.source.Span;

/**
 * Traces each rate of interest back to the inputs, tables and literals that it comes from, through
 * formulas, arguments and arithmetic.
 */
final class InterestUses {
  private static final int MOST_FLOWS = 64;
  private static final int DEEPEST = 100;
  private static final int MOST_STEPS = 200_000;

  /**
   * A number that reaches a rate of interest.
   *
   * @param source a call of an input, a lookup or a literal
   * @param rate the interest for each value of the source, with all else at its default
   * @param place where it is used as interest
   * @param inBasis false if it is only compounded, as in {@code (1 + i) ^ t}
   */
  record Use(Node source, DoubleUnaryOperator rate, Span place, boolean inBasis) {}

  /** As a {@link Use}, but the source may also be a parameter of the formula at hand. */
  private record Flow(Node source, DoubleUnaryOperator value) {
    Flow then(DoubleUnaryOperator next) {
      return new Flow(source, value.andThen(next));
    }
  }

  private record Placed(Formula owner, Node node) {}

  private record Pending(Formula owner, Flow flow) {}

  private final DefaultValueEstimator estimates;

  /** For each formula its calls, and for each input the values that new policies give it. */
  private final Map<Formula, List<Placed>> calls = new HashMap<>();

  private final Map<Formula, List<Placed>> givenValues = new HashMap<>();
  private final Map<Formula, List<Flow>> known = new HashMap<>();
  private final List<Use> uses = new ArrayList<>();
  private int steps;

  private InterestUses(DefaultValueEstimator estimates) {
    this.estimates = estimates;
  }

  /** The uses within some formulas, which must hold all that they call. */
  static List<Use> in(Collection<Formula> formulas, DefaultValueEstimator estimates) {
    InterestUses search = new InterestUses(estimates);
    List<Placed> bases = new ArrayList<>();
    List<Placed> compounded = new ArrayList<>();
    for (Formula formula : formulas) {
      for (Node node : formula.definition().nodes().toList()) {
        search.index(new Placed(formula, node), bases, compounded);
      }
    }
    bases.forEach(rate -> search.trace(rate, true));
    compounded.forEach(rate -> search.trace(rate, false));
    return search.uses;
  }

  private void index(Placed at, List<Placed> bases, List<Placed> compounded) {
    if (at.node() instanceof Node.Call call && !call.arguments().isEmpty()) {
      calls.computeIfAbsent(call.formula(), f -> new ArrayList<>()).add(at);
    } else if (at.node() instanceof Node.NewPolicy policy) {
      for (Map.Entry<Formula, Node> given : policy.inputs().entrySet()) {
        Placed value = new Placed(at.owner(), given.getValue());
        givenValues.computeIfAbsent(given.getKey(), f -> new ArrayList<>()).add(value);
      }
    } else if (at.node() instanceof Node.Make make) {
      Stream.ofNullable(interest(make.construction()))
          .forEach(rate -> bases.add(new Placed(at.owner(), rate)));
    } else if (at.node() instanceof Node.Operation operation) {
      List<Node> operands = operation.operands();
      boolean discount = operation.operator() == Operator.DIVIDE && isOne(operands.get(0));
      if ((discount || operation.operator() == Operator.POWER)
          && operands.get(discount ? 1 : 0) instanceof Node.Operation sum
          && sum.operator() == Operator.ADD
          && isOne(sum.operands().get(0))) {
        compounded.add(new Placed(at.owner(), sum.operands().get(1)));
      }
    }
  }

  private static @Nullable Node interest(Construction<Node> made) {
    if (made instanceof Construction.Basis<Node> basis) {
      return basis.interest();
    }
    return made instanceof Construction.ModelValue<Node> value
        ? value.arguments().get(Argument.INTEREST)
        : null;
  }

  private static boolean isOne(Node node) {
    return node instanceof Node.Constant constant && constant.value() == 1;
  }

  private void trace(Placed rate, boolean inBasis) {
    Set<Node> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Pending> open = new ArrayDeque<>();
    flows(rate.node(), 0).forEach(flow -> open.add(new Pending(rate.owner(), flow)));
    for (Pending next = open.poll(); next != null && ++steps < MOST_STEPS; next = open.poll()) {
      Flow flow = next.flow();
      if (!seen.add(flow.source())) {
        continue;
      }
      if (!(flow.source() instanceof Node.Local)) {
        uses.add(new Use(flow.source(), flow.value(), rate.node().span(), inBasis));
      }
      for (Placed given : origins(next.owner(), flow.source())) {
        for (Flow earlier : flows(given.node(), 0)) {
          open.add(new Pending(given.owner(), earlier.then(flow.value())));
        }
      }
    }
  }

  /** What is passed for a parameter of {@code owner}, or given for an input. */
  private List<Placed> origins(Formula owner, Node source) {
    if (source instanceof Node.Call input) {
      return givenValues.getOrDefault(input.formula(), List.of());
    }
    List<Placed> arguments = new ArrayList<>();
    if (source instanceof Node.Local local) {
      for (Placed call : calls.getOrDefault(owner, List.of())) {
        List<Node> given = ((Node.Call) call.node()).arguments();
        if (local.slot() < given.size()) {
          arguments.add(new Placed(call.owner(), given.get(local.slot())));
        }
      }
    }
    return arguments;
  }

  private List<Flow> flows(Node node, int depth) {
    List<Flow> flows = new ArrayList<>();
    if (depth > DEEPEST || ++steps > MOST_STEPS) {
      return flows;
    }
    if (node instanceof Node.Constant
        || node instanceof Node.Lookup
        || node instanceof Node.Local) {
      flows.add(new Flow(node, DoubleUnaryOperator.identity()));
    } else if (node instanceof Node.Declared || node instanceof Node.Lambda) {
      flows.addAll(flows(node.children().get(0), depth + 1));
    } else if (node instanceof Node.If choice) {
      flows(choice.yes(), depth + 1).forEach(f -> flows.add(unless(choice.condition(), 0, f)));
      flows(choice.no(), depth + 1).forEach(f -> flows.add(unless(choice.condition(), 1, f)));
    } else if (node instanceof Node.Schedule schedule) {
      schedule.rows().forEach(row -> flows.addAll(flows(row.value(), depth + 1)));
    } else if (node instanceof Node.Operation operation) {
      for (int k = 0; k < Math.min(operation.operands().size(), MOST_FLOWS); k++) {
        addOperand(operation, k, depth, flows);
      }
    } else if (node instanceof Node.Call call) {
      addCall(call, depth, flows);
    }
    return flows.size() > MOST_FLOWS ? flows.subList(0, MOST_FLOWS) : flows;
  }

  /** A branch gives nothing where a test of the source itself, as in {@code i < 1}, avoids it. */
  private Flow unless(Node condition, double avoiding, Flow flow) {
    if (condition instanceof Node.Operation test && test.operands().size() == 2) {
      for (int k = 0; k < 2; k++) {
        if (test.operands().get(k).span().text().equals(flow.source().span().text())) {
          DoubleUnaryOperator holds = varying(test, k);
          return new Flow(
              flow.source(),
              x -> holds.applyAsDouble(x) == avoiding ? 0 : flow.value().applyAsDouble(x));
        }
      }
    }
    return flow;
  }

  private void addOperand(Node.Operation operation, int position, int depth, List<Flow> flows) {
    for (Flow flow : flows(operation.operands().get(position), depth + 1)) {
      // A literal in arithmetic is no rate: think of the 1 in `1 + i`.
      if (!(flow.source() instanceof Node.Constant)) {
        flows.add(flow.then(varying(operation, position)));
      }
    }
  }

  /** An operation as a function of one operand. An unknown margin or floor is taken as none. */
  private DoubleUnaryOperator varying(Node.Operation operation, int position) {
    Operator operator = operation.operator();
    boolean margin =
        operator == Operator.ADD || operator == Operator.SUBTRACT || operator == Operator.MAX;
    double[] others = new double[operation.operands().size()];
    for (int k = 0; k < others.length; k++) {
      double estimate = k == position ? 0 : estimates.of(operation.operands().get(k));
      others[k] = margin && Double.isNaN(estimate) ? 0 : estimate;
    }
    return x -> {
      double[] operands = others.clone();
      operands[position] = x;
      return DefaultValueEstimator.apply(operator, operands);
    };
  }

  private void addCall(Node.Call call, int depth, List<Flow> flows) {
    Formula formula = call.formula();
    if (formula.isInput()) {
      flows.add(new Flow(call, DoubleUnaryOperator.identity()));
    }
    for (Flow flow : flows(formula, depth)) {
      if (!(flow.source() instanceof Node.Local local)) {
        flows.add(flow);
      } else if (local.slot() < call.arguments().size()) {
        for (Flow argument : flows(call.arguments().get(local.slot()), depth + 1)) {
          flows.add(argument.then(flow.value()));
        }
      }
    }
  }

  private List<Flow> flows(Formula formula, int depth) {
    List<Flow> flows = known.get(formula);
    if (flows == null) {
      known.put(formula, List.of());
      flows = new ArrayList<>();
      if (!mayListAssumptions(formula)) {
        for (Formula.Clause clause : formula.definition().clauses()) {
          flows.addAll(flows(clause.body(), depth + 1));
        }
      }
      known.put(formula, flows);
    }
    return flows;
  }

  /** Whether it selects by name, like {@code assumption("interest")}; other rows are not rates. */
  private static boolean mayListAssumptions(Formula formula) {
    return !formula.type().is(Type.Unit.RATE)
        && formula.definition().parameters().stream()
            .anyMatch(p -> p.type() == Type.Simple.TEXT || p.type() instanceof Type.Choice);
  }
}
