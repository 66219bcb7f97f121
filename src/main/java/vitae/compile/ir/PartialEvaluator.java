package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.Either;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;

/** Evaluates the model's nodes as the interpreter does, but on symbolic values, building the IR. */
final class PartialEvaluator implements Node.Visitor<SymbolicFrame, SymbolicValue> {
  final IrBuilder terms = new IrBuilder();
  final Simplifier algebra = new Simplifier(terms);
  final Reachability reach;
  final StringPool vocabulary;
  final Holder files;
  final CallSiteLowering sites;
  final Inliner inliner;
  final TimelineLowering timelines = new TimelineLowering(this);
  final SeriesLowering sweeps = new SeriesLowering(this);
  private final LoopLowering iterations = new LoopLowering(this);

  PartialEvaluator(Product files, Reachability reach, StringPool vocabulary, Set<Formula> plain) {
    this.reach = reach;
    this.vocabulary = vocabulary;
    this.files = new Holder(files, Map.of(), false);
    this.sites = new CallSiteLowering(terms, this.files);
    this.inliner = new Inliner(this, plain);
  }

  IrNode number(Node node, SymbolicFrame place) {
    return (IrNode) value(node, place);
  }

  SymbolicValue value(Node node, SymbolicFrame place) {
    return node.accept(this, place);
  }

  @Override
  public SymbolicValue visit(Node.Constant node, SymbolicFrame place) {
    return terms.constant(node.value());
  }

  @Override
  public SymbolicValue visit(Node.Text node, SymbolicFrame place) {
    return terms.constant(vocabulary.code(node.value()));
  }

  @Override
  public SymbolicValue visit(Node.Local node, SymbolicFrame place) {
    return place.get(node.slot());
  }

  @Override
  public SymbolicValue visit(Node.If node, SymbolicFrame place) {
    return terms.either(
        number(node.condition(), place),
        () -> value(node.yes(), place),
        () -> value(node.no(), place));
  }

  @Override
  public SymbolicValue visit(Node.Declared node, SymbolicFrame place) {
    return algebra.declared(node.type(), number(node.value(), place));
  }

  @Override
  public SymbolicValue visit(Node.Bound node, SymbolicFrame place) {
    TimelineLowering.Course course = timelines.of(node.timeline(), place.policy());
    return terms.guard(course.valid(), node.last() ? timelines.last(course) : course.first());
  }

  @Override
  public SymbolicValue visit(Node.Loop node, SymbolicFrame place) {
    return iterations.reduce(node, place);
  }

  @Override
  public SymbolicValue visit(Node.Solve node, SymbolicFrame place) {
    return iterations.solve(node, place);
  }

  @Override
  public SymbolicValue visit(Node.Lambda node, SymbolicFrame place) {
    return place.narrow(node, reach).defer(node);
  }

  @Override
  public SymbolicValue visit(Node.Apply node, SymbolicFrame place) {
    List<SymbolicValue> arguments = values(node.arguments(), place);
    return sites.after(
        arguments, each(value(node.function(), place), function -> apply(function, arguments)));
  }

  @Override
  public SymbolicValue visit(Node.Schedule node, SymbolicFrame place) {
    return ScheduleLowering.isLookedUp(node, values(node.keys(), place))
        ? residual(node, place)
        : new ScheduleLowering(this, node, place).value();
  }

  @Override
  public SymbolicValue visit(Node.Lookup node, SymbolicFrame place) {
    return residual(node, place);
  }

  @Override
  public SymbolicValue visit(Node.MortalityFile node, SymbolicFrame place) {
    return residual(node, place);
  }

  @Override
  public SymbolicValue visit(Node.Make node, SymbolicFrame place) {
    return residual(node, place);
  }

  @Override
  public SymbolicValue visit(Node.Actuarial node, SymbolicFrame place) {
    return residual(node, place);
  }

  /** Leaves a node to the interpreter. */
  private SymbolicValue residual(Node node, SymbolicFrame place) {
    return sites.ask(node, part -> value(part, place));
  }

  List<SymbolicValue> values(List<Node> nodes, SymbolicFrame place) {
    List<SymbolicValue> values = new ArrayList<>();
    for (Node node : nodes) {
      values.add(value(node, place));
    }
    return values;
  }

  @Override
  public SymbolicValue visit(Node.Operation node, SymbolicFrame place) {
    IrNode[] operands = values(node.operands(), place).toArray(IrNode[]::new);
    if (operands.length == 1 || node.operator() == Operator.ROUND) {
      return algebra.apply(node.operator(), operands);
    }
    return Arrays.stream(operands)
        .reduce((x, y) -> algebra.apply(node.operator(), x, y))
        .orElseThrow();
  }

  /**
   * Applies {@code use} to a policy or function value, in each branch if it is a run-time choice.
   */
  private SymbolicValue each(SymbolicValue value, UnaryOperator<SymbolicValue> use) {
    if (value instanceof Either either) {
      return terms.either(
          either.condition(), () -> each(either.yes(), use), () -> each(either.no(), use));
    }
    if (value instanceof Deferred deferred && !(deferred.node() instanceof Node.Lambda)) {
      throw new NotCompilableException(
          "it uses a policy or a function that the plain evaluator makes");
    }
    return value instanceof IrNode ? terms.fault : use.apply(value);
  }

  private SymbolicValue apply(SymbolicValue function, List<SymbolicValue> arguments) {
    Deferred closure = (Deferred) function;
    Node.Lambda lambda = (Node.Lambda) closure.node();
    SymbolicFrame inner =
        new SymbolicFrame(closure.policy(), closure.slots(), closure.size(), false, null);
    for (int k = 0; k < arguments.size(); k++) {
      inner =
          inner.with(lambda.slots().get(k), lambda.type().parameters().get(k), arguments.get(k));
    }
    return value(lambda.body(), inner);
  }

  @Override
  public SymbolicValue visit(Node.Call call, SymbolicFrame place) {
    SymbolicValue policy =
        call.policy() != null
            ? value(call.policy(), place)
            : call.formula().owner().isFiles() ? files : place.policy();
    List<SymbolicValue> arguments = values(call.arguments(), place);
    return sites.after(
        arguments,
        each(policy, holder -> inliner.call(call.formula(), (Holder) holder, arguments, place)));
  }

  @Override
  public SymbolicValue visit(Node.NewPolicy node, SymbolicFrame place) {
    Map<Formula, SymbolicValue> changes = new LinkedHashMap<>();
    node.inputs().forEach((input, value) -> changes.put(input, value(value, place)));
    Map<Formula, SymbolicValue> given =
        new LinkedHashMap<>(node.likeThis() ? place.policy().given() : Map.of());
    given.putAll(changes);
    boolean checked = !place.trial() && (!node.likeThis() || place.policy().checked());
    Holder policy = new Holder(node.product(), given, checked);
    IrNode valid = checked ? admits(policy) : terms.yes;
    return sites.after(changes.values(), terms.provided(valid, policy));
  }

  /** Whether a policy's inputs are in range, and its requirements met. */
  IrNode admits(Holder policy) {
    Holder unchecked = new Holder(policy.product(), policy.given(), false);
    IrNode valid = terms.yes;
    for (Product.Input input : policy.product().inputs()) {
      if (input.low() != null && input.high() != null) {
        IrNode value = inliner.single(input.formula(), unchecked);
        IrNode low = inliner.single(input.low(), unchecked);
        valid = terms.both(valid, algebra.holds(Operator.AT_LEAST, value, low));
        IrNode high = inliner.single(input.high(), unchecked);
        valid = terms.both(valid, algebra.holds(Operator.AT_MOST, value, high));
      }
    }
    for (Product.Requirement requirement : policy.product().requirements()) {
      valid = terms.both(valid, terms.holds(inliner.single(requirement.condition(), unchecked)));
    }
    return valid;
  }
}
