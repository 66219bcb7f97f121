package vitae.compile.ir;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import vitae.compile.ir.SymbolicValue.Conditional;
import vitae.compile.ir.SymbolicValue.Deferred;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.eval.Captures;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Product;

/** Evaluates the model's nodes as the interpreter does, but on symbolic values, building the IR. */
final class PartialEvaluator implements Node.Visitor<SymbolicFrame, SymbolicValue> {
  final IrBuilder ir = new IrBuilder();
  final Simplifier simplifier = new Simplifier(ir);
  final Reachability reach;
  final StringPool strings;
  final SymbolicPolicy files;

  /** The product whose policies the code values. */
  final Product valued;

  final FallbackLowering calls;
  final Inliner inliner;
  final LoopMemoiser memoiser;
  final TimelineLowering timelines = new TimelineLowering(this);
  final SeriesLowering series = new SeriesLowering(this);
  final RecursionLowering recursions = new RecursionLowering(this);
  final GroupLowering groups = new GroupLowering(this);
  private final LoopLowering loops = new LoopLowering(this);

  PartialEvaluator(
      Product files,
      Product valued,
      Reachability reach,
      StringPool strings,
      Strategies strategies) {
    this.valued = valued;
    this.reach = reach;
    this.strings = strings;
    this.files = new SymbolicPolicy(files, Map.of(), false);
    this.calls = new FallbackLowering(ir, this.files);
    this.memoiser = new LoopMemoiser(ir, calls);
    this.inliner = new Inliner(this, strategies);
  }

  IrNode number(Node node, SymbolicFrame frame) {
    return (IrNode) value(node, frame);
  }

  SymbolicValue value(Node node, SymbolicFrame frame) {
    return node.accept(this, frame);
  }

  @Override
  public SymbolicValue visit(Node.Constant node, SymbolicFrame frame) {
    return ir.constant(node.value());
  }

  @Override
  public SymbolicValue visit(Node.Text node, SymbolicFrame frame) {
    return ir.constant(strings.code(node.value()));
  }

  @Override
  public SymbolicValue visit(Node.Local node, SymbolicFrame frame) {
    return frame.get(node.slot());
  }

  @Override
  public SymbolicValue visit(Node.If node, SymbolicFrame frame) {
    IrNode condition = number(node.condition(), frame);
    return ir.either(
        condition,
        () -> value(node.yes(), frame.where(condition, true)),
        () -> value(node.no(), frame.where(condition, false)));
  }

  @Override
  public SymbolicValue visit(Node.Declared node, SymbolicFrame frame) {
    return simplifier.declared(node.type(), number(node.value(), frame));
  }

  @Override
  public SymbolicValue visit(Node.Bound node, SymbolicFrame frame) {
    TimelineLowering.Extent extent = timelines.of(node.timeline(), frame.policy());
    return ir.guard(extent.valid(), node.last() ? timelines.last(extent) : extent.first());
  }

  @Override
  public SymbolicValue visit(Node.Loop node, SymbolicFrame frame) {
    return loops.reduce(node, frame);
  }

  @Override
  public SymbolicValue visit(Node.Aggregate node, SymbolicFrame frame) {
    Captures read = Captures.of(node);
    SymbolicFrame narrowed = frame.narrow(node, reach);
    SymbolicPolicy whole = narrowed.policy();
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>(whole.given());
    Formula scenario = whole.product().scenarioInput();
    given.keySet().removeIf(input -> !read.reads(input) && !input.equals(scenario));
    SymbolicPolicy policy =
        new SymbolicPolicy(whole.product(), given, whole.checked() && read.usesThis());
    return calls.residualise(new Deferred(node, narrowed.slots(), narrowed.size(), policy));
  }

  @Override
  public SymbolicValue visit(Node.Solve node, SymbolicFrame frame) {
    return loops.solve(node, frame);
  }

  @Override
  public SymbolicValue visit(Node.Lambda node, SymbolicFrame frame) {
    return frame.narrow(node, reach).defer(node);
  }

  @Override
  public SymbolicValue visit(Node.Apply node, SymbolicFrame frame) {
    List<SymbolicValue> arguments = values(node.arguments(), frame);
    return calls.guardArguments(
        arguments, each(value(node.function(), frame), function -> apply(function, arguments)));
  }

  @Override
  public SymbolicValue visit(Node.Schedule node, SymbolicFrame frame) {
    return ScheduleLowering.isLookedUp(node, values(node.keys(), frame))
        ? leaveToInterpreter(node, frame)
        : new ScheduleLowering(this, node, frame).value();
  }

  @Override
  public SymbolicValue visit(Node.Lookup node, SymbolicFrame frame) {
    return leaveToInterpreter(node, frame);
  }

  @Override
  public SymbolicValue visit(Node.MortalityFile node, SymbolicFrame frame) {
    return leaveToInterpreter(node, frame);
  }

  @Override
  public SymbolicValue visit(Node.Make node, SymbolicFrame frame) {
    return leaveToInterpreter(node, frame);
  }

  @Override
  public SymbolicValue visit(Node.Actuarial node, SymbolicFrame frame) {
    return leaveToInterpreter(node, frame);
  }

  /** Leaves a node to the interpreter. */
  private SymbolicValue leaveToInterpreter(Node node, SymbolicFrame frame) {
    return calls.residualise(node, part -> value(part, frame));
  }

  List<SymbolicValue> values(List<Node> nodes, SymbolicFrame frame) {
    List<SymbolicValue> values = new ArrayList<>();
    for (Node node : nodes) {
      values.add(value(node, frame));
    }
    return values;
  }

  @Override
  public SymbolicValue visit(Node.Operation node, SymbolicFrame frame) {
    IrNode[] operands = values(node.operands(), frame).toArray(IrNode[]::new);
    if (operands.length == 1 || node.operator() == Operator.ROUND) {
      return simplifier.apply(node.operator(), operands);
    }
    return Arrays.stream(operands)
        .reduce((x, y) -> simplifier.apply(node.operator(), x, y))
        .orElseThrow();
  }

  /**
   * Applies {@code use} to a policy or function value, in each branch if it is a run-time choice.
   */
  private SymbolicValue each(SymbolicValue value, UnaryOperator<SymbolicValue> use) {
    if (value instanceof Conditional either) {
      return ir.either(
          either.condition(), () -> each(either.yes(), use), () -> each(either.no(), use));
    }
    if (value instanceof Deferred deferred && !(deferred.node() instanceof Node.Lambda)) {
      throw new NotCompilableException("it uses a policy or a function that the interpreter makes");
    }
    return value instanceof IrNode ? ir.error : use.apply(value);
  }

  private SymbolicValue apply(SymbolicValue function, List<SymbolicValue> arguments) {
    Deferred closure = (Deferred) function;
    Node.Lambda lambda = (Node.Lambda) closure.node();
    SymbolicFrame inner =
        new SymbolicFrame(closure.policy(), closure.slots(), closure.size(), false);
    for (int k = 0; k < arguments.size(); k++) {
      inner =
          inner.with(lambda.slots().get(k), lambda.type().parameters().get(k), arguments.get(k));
    }
    return value(lambda.body(), inner);
  }

  @Override
  public SymbolicValue visit(Node.Call call, SymbolicFrame frame) {
    IrNode deeper = recursions.supplied(call);
    if (deeper != null) {
      return deeper;
    }
    if (inliner.isOnHeldPolicy(call)) {
      List<SymbolicValue> given = values(call.arguments(), frame);
      if (inliner.suitsHeldPolicy(call, given)) {
        return calls.guardArguments(given, calls.callOnNamedPolicy(call, given));
      }
    }
    SymbolicValue policy =
        call.policy() != null
            ? value(call.policy(), frame)
            : call.formula().owner().isFiles() ? files : frame.policy();
    List<SymbolicValue> arguments = values(call.arguments(), frame);
    return calls.guardArguments(
        arguments,
        each(
            policy,
            holder -> inliner.call(call.formula(), (SymbolicPolicy) holder, arguments, frame)));
  }

  @Override
  public SymbolicValue visit(Node.NewPolicy node, SymbolicFrame frame) {
    Map<Formula, SymbolicValue> changes = new LinkedHashMap<>();
    node.inputs().forEach((input, value) -> changes.put(input, value(value, frame)));
    SymbolicValue original =
        node.original() != null
            ? value(node.original(), frame)
            : node.likeThis() ? frame.policy() : new SymbolicPolicy(node.product(), Map.of(), true);
    return calls.guardArguments(
        changes.values(),
        each(original, from -> changed(node, (SymbolicPolicy) from, changes, frame)));
  }

  private SymbolicValue changed(
      Node.NewPolicy node,
      SymbolicPolicy from,
      Map<Formula, SymbolicValue> changes,
      SymbolicFrame frame) {
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>(from.given());
    for (Formula input : node.heldDefaults()) {
      given.put(input, inliner.call(input, from, List.of()));
    }
    given.putAll(changes);
    boolean checked = !frame.trial() && from.checked();
    SymbolicPolicy policy = new SymbolicPolicy(node.product(), given, checked);
    IrNode valid = checked ? validate(policy) : ir.yes;
    return ir.guardValue(valid, policy);
  }

  @Override
  public SymbolicValue visit(Node.Dispatch node, SymbolicFrame frame) {
    return each(
        value(node.policy(), frame),
        policy ->
            value(
                node.bodyFor(((SymbolicPolicy) policy).product()),
                frame.with(node.slot(), node.policy().type(), policy)));
  }

  @Override
  public SymbolicValue visit(Node.Otherwise node, SymbolicFrame frame) {
    Node.Call call = node.call();
    IrNode t = number(call.arguments().get(0), frame);
    return each(
        call.policy() == null ? frame.policy() : value(call.policy(), frame),
        holder ->
            ir.either(
                series.hasValue(call.formula(), (SymbolicPolicy) holder, t),
                () -> inliner.call(call.formula(), (SymbolicPolicy) holder, List.of(t), frame),
                () -> value(node.fallback(), frame)));
  }

  /** Whether a policy's inputs are in range, and its requirements met. */
  IrNode validate(SymbolicPolicy policy) {
    SymbolicPolicy unchecked = new SymbolicPolicy(policy.product(), policy.given(), false);
    IrNode valid = ir.yes;
    for (Product.Input input : policy.product().inputs()) {
      if (input.set() != null) {
        valid = ir.both(valid, ir.holds(inliner.scalar(input.set().condition(), unchecked)));
      }
      if (input.low() != null && input.high() != null) {
        IrNode value = inliner.scalar(input.formula(), unchecked);
        IrNode low = inliner.scalar(input.low(), unchecked);
        valid = ir.both(valid, simplifier.holds(Operator.AT_LEAST, value, low));
        IrNode high = inliner.scalar(input.high(), unchecked);
        valid = ir.both(valid, simplifier.holds(Operator.AT_MOST, value, high));
      }
    }
    for (Product.Requirement requirement : policy.product().requirements()) {
      valid = ir.both(valid, ir.holds(inliner.scalar(requirement.condition(), unchecked)));
    }
    return valid;
  }
}
