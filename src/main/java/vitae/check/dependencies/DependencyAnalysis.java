package vitae.check.dependencies;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Timeline;

/** Records what each formula uses, and at what offset in time. */
public final class DependencyAnalysis {
  private final Formula formula;
  private final List<Dependency> found = new ArrayList<>();

  private DependencyAnalysis(Formula formula) {
    this.formula = formula;
  }

  public static void link(List<Formula> formulas) {
    Map<Formula, List<Dependency>> uses = new HashMap<>();
    formulas.forEach(f -> uses.put(f, new DependencyAnalysis(f).find()));
    for (List<Formula> component :
        StronglyConnectedComponents.of(
            formulas,
            f -> uses.getOrDefault(f, List.of()).stream().map(Dependency::target).toList())) {
      for (Formula formula : component) {
        List<Dependency> used = uses.getOrDefault(formula, List.of());
        formula.link(
            used, component.size() > 1 || used.stream().anyMatch(d -> d.target().equals(formula)));
      }
    }
  }

  private List<Dependency> find() {
    for (Formula.Clause clause : formula.definition().clauses()) {
      clause.points().forEach(point -> walk(point.value(), false));
      walk(clause.body(), formula.isInput() || !clause.points().isEmpty());
    }
    return found;
  }

  private void walk(Node node, boolean conditional) {
    if (node instanceof Node.Call call) {
      found.add(new Dependency(call, offset(call), conditional));
    } else if (node instanceof Node.Bound bound) {
      Timeline timeline = bound.timeline();
      walk(
          new Node.Call(
              bound.span(),
              bound.type(),
              null,
              bound.last() ? timeline.high() : timeline.low(),
              List.of()),
          conditional);
    }
    List<Node> children = node.children();
    int certain = node.accept(new AlwaysEvaluated(), children.size());
    for (int k = 0; k < children.size(); k++) {
      walk(children.get(k), conditional || k >= certain);
    }
  }

  private OptionalInt offset(Node.Call call) {
    List<Node> arguments = call.arguments();
    Timeline timeline = formula.definition().timeline();
    if (timeline != null && timeline.equals(call.formula().definition().timeline())) {
      return shift(arguments.get(0));
    }
    boolean same = arguments.size() == formula.definition().parameters().size();
    for (int k = 0; same && k < arguments.size(); k++) {
      same = arguments.get(k) instanceof Node.Local local && local.slot() == k;
    }
    return same || arguments.isEmpty() ? OptionalInt.of(0) : OptionalInt.empty();
  }

  /** The k of an argument that is {@code t + k}. */
  private static OptionalInt shift(Node argument) {
    if (argument instanceof Node.Local local && local.slot() == 0) {
      return OptionalInt.of(0);
    }
    if (argument instanceof Node.Operation sum
        && (sum.operator() == Operator.ADD || sum.operator() == Operator.SUBTRACT)) {
      boolean add = sum.operator() == Operator.ADD;
      int constant = add && sum.operands().get(0) instanceof Node.Constant ? 0 : 1;
      OptionalInt base = shift(sum.operands().get(1 - constant));
      if (base.isPresent()
          && sum.operands().get(constant) instanceof Node.Constant k
          && k.value() == (short) k.value()) {
        return OptionalInt.of(base.getAsInt() + (int) (add ? k.value() : -k.value()));
      }
    }
    return OptionalInt.empty();
  }
}
