package vitae.compile.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.IrNode.Kind;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;

/**
 * Lowers a {@link LinearRecursion} to two loops over the depth of the call. The first tests only
 * the formula's conditions, to find the depth at which it stops calling itself. The second sweeps
 * back from there, and holds the value of the deeper call in a variable.
 */
final class RecursionLowering {
  /** A deeper recursion goes to the interpreter. */
  private static final int MAX_DEPTH = 20_000;

  /** The values at each depth from 0 to {@code depth}, which count only if it {@code ends}. */
  private record Sweep(Recurrence values, IrNode depth, IrNode ends) {}

  private final PartialEvaluator evaluator;
  private final IrBuilder ir;
  private final Simplifier simplifier;
  private final Map<Formula, Optional<LinearRecursion>> shapes = new HashMap<>();
  private final Map<List<Object>, Sweep> sweeps = new HashMap<>();

  /** For each call by which a formula that is being swept calls itself, its value. */
  private IdentityHashMap<Node, IrNode> deeper = new IdentityHashMap<>();

  RecursionLowering(PartialEvaluator evaluator) {
    this.evaluator = evaluator;
    this.ir = evaluator.ir;
    this.simplifier = evaluator.simplifier;
  }

  /** The value of a call that a sweep in progress supplies, if this is one. */
  @Nullable IrNode supplied(Node.Call call) {
    return deeper.get(call);
  }

  /** The value of a formula off a timeline, or null unless its recursion is linear. */
  @Nullable IrNode value(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    LinearRecursion shape =
        formula.isRecursive()
            ? shapes
                .computeIfAbsent(formula, f -> LinearRecursion.of(f, evaluator.reach))
                .orElse(null)
            : null;
    if (shape == null) {
      return null;
    }
    List<SymbolicValue> start = new ArrayList<>(arguments);
    IrNode whole = ir.yes;
    for (int k : moving(shape)) {
      IrNode step = simplifier.step((IrNode) arguments.get(k));
      if (!IrBuilder.isGuardedInt(step)) {
        return general(formula, policy, arguments);
      }
      whole = ir.both(whole, ir.guardOf(step));
      start.set(k, IrBuilder.unguarded(step));
    }
    IrNode interpreted = (IrNode) evaluator.calls.call(formula, policy, arguments);
    Sweep own = sweep(shape, policy, start);
    IrNode swept = ir.choice(own.ends(), ir.of(Kind.LAST, own.values()), interpreted);
    IrNode value =
        evaluator.memoiser.of(swept, Stream.concat(Stream.of(policy), arguments.stream()).toList());
    return (IrNode)
        ir.either(
            whole,
            () -> shared(shape, policy, start, value),
            () -> general(formula, policy, arguments));
  }

  /** The call as that of any other recursion. No sweep in progress supplies its values. */
  private IrNode general(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    IdentityHashMap<Node, IrNode> outer = deeper;
    deeper = new IdentityHashMap<>();
    IrNode value = evaluator.groups.enter(formula, policy, arguments);
    deeper = outer;
    return value;
  }

  private static int[] moving(LinearRecursion shape) {
    return IntStream.range(0, shape.shifts().size())
        .filter(k -> shape.shifts().get(k) != 0)
        .toArray();
  }

  /**
   * Where the calls that a loop makes lie along one recursion, as {@code f(x + t)} do, reads them
   * from one sweep that is made before the loop. Any other call has the value {@code otherwise}.
   */
  private IrNode shared(
      LinearRecursion shape, SymbolicPolicy policy, List<SymbolicValue> start, IrNode otherwise) {
    int level = SymbolicFrame.of(shape.formula(), policy, start).level();
    int[] moving = moving(shape);
    IrNode step =
        LinearForm.difference((IrNode) start.get(moving[0]), ir.no).multiples().keySet().stream()
            .filter(node -> node.kind() == Kind.VARIABLE && node.level() == level)
            .findFirst()
            .orElse(null);
    if (step == null || policy.level() == level) {
      return otherwise;
    }
    List<IrNode> bounds = ((LoopVariable) step.detail()).bounds();
    for (int end = 0; end < 2; end++) {
      List<SymbolicValue> first = atEnd(shape, start, step, end);
      if (first != null && first.stream().allMatch(argument -> argument.level() < level)) {
        Sweep sweep = sweep(shape, policy, first);
        IrNode depth =
            end == 0
                ? simplifier.apply(Operator.SUBTRACT, step, bounds.get(0))
                : simplifier.apply(Operator.SUBTRACT, bounds.get(1), step);
        IrNode stored =
            ir.make(Kind.STORED, "", List.of(ir.of(Kind.COLUMN, sweep.values()), depth), null);
        IrNode reached = simplifier.compare(Operator.AT_MOST, depth, sweep.depth());
        return ir.choice(ir.both(sweep.ends(), reached), stored, otherwise);
      }
    }
    return otherwise;
  }

  /**
   * The arguments at a loop's lowest step (end 0) or highest (end 1), if each step away from that
   * end moves them as a call does; else null.
   */
  private @Nullable List<SymbolicValue> atEnd(
      LinearRecursion shape, List<SymbolicValue> start, IrNode step, int end) {
    List<SymbolicValue> first = new ArrayList<>(start);
    for (int k : moving(shape)) {
      LinearForm form = LinearForm.difference((IrNode) start.get(k), ir.no);
      long wanted = end == 0 ? shape.shifts().get(k) : -shape.shifts().get(k);
      if (form.multiples().getOrDefault(step, 0L) != wanted) {
        return null;
      }
      IrNode argument = ir.constant((double) form.constant());
      List<IrNode> terms = new ArrayList<>(form.multiples().keySet());
      terms.sort((a, b) -> a.id() - b.id());
      for (IrNode term : terms) {
        IrNode at = term.equals(step) ? ((LoopVariable) step.detail()).bounds().get(end) : term;
        argument = plusMultiple(argument, form.multiples().getOrDefault(term, 0L), at);
      }
      if (!argument.isWhole()) {
        return null;
      }
      first.set(k, argument);
    }
    return first;
  }

  private Sweep sweep(LinearRecursion shape, SymbolicPolicy policy, List<SymbolicValue> start) {
    List<Object> key = List.of(shape.formula(), policy, start);
    Sweep known = sweeps.get(key);
    if (known != null) {
      return known;
    }
    int level = SymbolicFrame.of(shape.formula(), policy, start).level() + 1;
    IrNode deepest = ir.constant(MAX_DEPTH);
    IrNode found = depth(shape, policy, start, LoopVariable.uncharged(level, ir.no, deepest));
    IrNode ends = simplifier.compare(Operator.LESS, found, deepest);
    IrNode depth = ir.choice(ends, simplifier.apply(Operator.MIN, found, deepest), ir.no);
    LoopVariable range = ir.range(level, ir.no, depth, true);
    Recurrence values = ir.recurrence(range);
    IdentityHashMap<Node, IrNode> outer = deeper;
    deeper = new IdentityHashMap<>(outer);
    shape.calls().forEach(call -> deeper.put(call, ir.of(Kind.PREVIOUS, values)));
    List<SymbolicValue> arguments = moved(shape, start, range);
    values.define(
        ir.error, (IrNode) evaluator.inliner.clauses(shape.formula(), policy, arguments, ir.yes));
    deeper = outer;
    Sweep sweep = new Sweep(values, depth, ends);
    sweeps.put(key, sweep);
    return sweep;
  }

  /** The first depth at which the formula does not call itself, or else the last of the scan. */
  private IrNode depth(
      LinearRecursion shape, SymbolicPolicy policy, List<SymbolicValue> start, LoopVariable scan) {
    SymbolicValue recurs =
        evaluator.inliner.clauses(
            shape.formula(),
            policy,
            moved(shape, start, scan),
            ir.yes,
            (body, frame) -> recurs(shape, body, frame));
    scan.endWhen(simplifier.compare(Operator.EQUAL, ir.holds((IrNode) recurs), ir.no));
    Recurrence counter = ir.recurrence(scan).define(ir.no, ir.variable(scan));
    return IrBuilder.unguarded(simplifier.step(ir.of(Kind.LAST, counter)));
  }

  /** Whether the evaluation of a node comes to a call of the formula itself. */
  private IrNode recurs(LinearRecursion shape, Node node, SymbolicFrame frame) {
    if (shape.calls().contains(node) || !shape.isIn(node)) {
      return shape.calls().contains(node) ? ir.yes : ir.no;
    }
    if (node instanceof Node.If choice && !shape.isIn(choice.condition())) {
      return (IrNode)
          ir.either(
              evaluator.number(choice.condition(), frame),
              () -> recurs(shape, choice.yes(), frame),
              () -> recurs(shape, choice.no(), frame));
    }
    IrNode any = ir.no;
    for (Node child : node.children()) {
      any = ir.choice(recurs(shape, child, frame), ir.yes, any);
    }
    return any;
  }

  /** The arguments of the call at a loop's depth. */
  private List<SymbolicValue> moved(
      LinearRecursion shape, List<SymbolicValue> start, LoopVariable depth) {
    List<SymbolicValue> arguments = new ArrayList<>(start);
    for (int k : moving(shape)) {
      arguments.set(
          k, plusMultiple((IrNode) start.get(k), shape.shifts().get(k), ir.variable(depth)));
    }
    return arguments;
  }

  private IrNode plusMultiple(IrNode base, long times, IrNode node) {
    IrNode multiple =
        simplifier.apply(Operator.MULTIPLY, ir.constant((double) Math.abs(times)), node);
    return simplifier.apply(times < 0 ? Operator.SUBTRACT : Operator.ADD, base, multiple);
  }
}
