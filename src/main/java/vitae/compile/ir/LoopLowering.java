package vitae.compile.ir;

import java.util.ArrayList;
import java.util.List;
import vitae.compile.ir.IrNode.Kind;
import vitae.eval.Roots;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Reduction;
import vitae.model.Type;

/** Lowers reductions to recurrences, and {@code solve} and {@code integral} to searches. */
record LoopLowering(PartialEvaluator evaluator) {
  /** The loop, the value of its variable at a step, and whether its bounds are valid. */
  private record Steps(LoopVariable range, IrNode value, IrNode valid) {}

  SymbolicValue reduce(Node.Loop loop, SymbolicFrame outer) {
    IrBuilder ir = evaluator.ir;
    if (!loop.type().isScalar()) {
      throw new NotCompilableException("its `first` gives something that is not a number");
    }
    SymbolicFrame frame = outer.narrow(loop, evaluator.reach);
    if (loop.reduction() == Reduction.INTEGRAL) {
      LoopVariable unknown = new LoopVariable(frame.level() + 1, List.of(), false);
      IrNode body =
          evaluator.number(loop.body(), frame.with(loop.slot(), Type.NUMBER, ir.variable(unknown)));
      boolean smooth = Smoothness.isSmooth(body, unknown);
      SymbolicValue.Deferred whole = frame.defer(loop);
      // One that may call the recursion that it is part of is left whole to the interpreter.
      if (!smooth && evaluator.calls.leaves(whole).stream().anyMatch(GroupLowering::isMarker)) {
        return evaluator.calls.residualise(whole);
      }
      FallbackCall jumps = smooth ? null : evaluator.calls.site(whole);
      IrNode low = evaluator.number(loop.low(), frame);
      IrNode high = evaluator.number(loop.high(), frame);
      return memoised(search(new TrialBody(unknown, body, null, jumps), low, high), loop, frame);
    }
    Steps steps = steps(loop, frame);
    SymbolicFrame inner = frame.with(loop.slot(), Type.NUMBER, steps.value());
    IrNode valid = steps.valid();
    IrNode elementValid = ir.yes;
    Node.Elements elements = loop.elements();
    if (elements != null) {
      valid = ir.both(valid, ir.holds(evaluator.number(elements.distinct(), frame)));
      IrNode element = evaluator.number(elements.value(), inner);
      elementValid = ir.finite(element);
      inner = inner.with(elements.slot(), elements.value().type(), element);
    }
    IrNode filter =
        ir.guard(
            elementValid, loop.filter() == null ? ir.yes : evaluator.number(loop.filter(), inner));
    IrNode body = evaluator.number(loop.body(), inner);
    Recurrence result =
        evaluator.series.running(
            steps.range(),
            List.of(loop.reduction(), filter, body),
            total -> define(total, loop.reduction(), filter, body));
    return ir.guard(valid, memoised(ir.of(Kind.LAST, result), loop, frame));
  }

  private IrNode memoised(IrNode value, Node node, SymbolicFrame frame) {
    return evaluator.memoiser.of(value, List.of(frame.defer(node)));
  }

  private Steps steps(Node.Loop loop, SymbolicFrame frame) {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    int level = frame.level() + 1;
    if (loop.low() instanceof Node.Bound first && loop.high() instanceof Node.Bound) {
      TimelineLowering.Extent extent = evaluator.timelines.of(first.timeline(), frame.policy());
      if (extent.endsEarly()) {
        evaluator.timelines.last(extent);
      }
      LoopVariable range = evaluator.timelines.range(extent, level, false);
      return new Steps(range, ir.variable(range), extent.valid());
    }
    IrNode low = simplifier.snap(evaluator.number(loop.low(), frame));
    IrNode high = simplifier.snap(evaluator.number(loop.high(), frame));
    boolean whole = IrBuilder.isGuardedInt(low) && IrBuilder.isGuardedInt(high);
    IrNode from = whole ? simplifier.step(low) : ir.no;
    // The tolerance is the interpreter's.
    IrNode to = high;
    if (!whole) {
      IrNode span = simplifier.apply(Operator.SUBTRACT, high, low);
      to =
          simplifier.apply(Operator.FLOOR, simplifier.apply(Operator.ADD, span, ir.constant(1e-9)));
    }
    to = simplifier.step(to);
    if (!IrBuilder.isGuardedInt(from) || !IrBuilder.isGuardedInt(to)) {
      return new Steps(ir.range(level, ir.no, ir.no, false), ir.no, ir.no);
    }
    LoopVariable range = ir.range(level, IrBuilder.unguarded(from), IrBuilder.unguarded(to), false);
    IrNode step = ir.variable(range);
    return new Steps(
        range,
        whole ? step : simplifier.apply(Operator.ADD, low, step),
        ir.both(ir.guardOf(from), ir.guardOf(to)));
  }

  /** Infinity stands for "none yet", and so is an error if it is still there at the end. */
  private void define(Recurrence total, Reduction reduction, IrNode filter, IrNode body) {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    IrNode before = ir.of(Kind.PREVIOUS, total);
    IrNode start =
        switch (reduction) {
          case SUM, ANY -> ir.no;
          case PROD, ALL -> ir.yes;
          case MIN, MAX, FIRST, INTEGRAL -> ir.constant(Double.POSITIVE_INFINITY);
        };
    IrNode open = simplifier.compare(Operator.EQUAL, before, start);
    IrNode checked = ir.make(Kind.CHOICE, "", List.of(ir.finite(body), body, ir.error), null);
    IrNode next =
        switch (reduction) {
          case SUM -> simplifier.apply(Operator.ADD, before, body);
          case PROD -> simplifier.apply(Operator.MULTIPLY, before, body);
          case MIN, MAX ->
              ir.choice(
                  open,
                  checked,
                  simplifier.apply(
                      reduction == Reduction.MIN ? Operator.MIN : Operator.MAX, before, body));
          case ALL, ANY, FIRST -> checked;
          case INTEGRAL -> throw new IllegalArgumentException("an integral is a search");
        };
    IrNode filtered = ir.choice(filter, next, before);
    boolean stops =
        reduction == Reduction.ALL || reduction == Reduction.ANY || reduction == Reduction.FIRST;
    total.define(start, stops ? ir.choice(open, filtered, before) : filtered);
  }

  IrNode solve(Node.Solve solve, SymbolicFrame outer) {
    IrBuilder ir = evaluator.ir;
    SymbolicFrame frame = outer.narrow(solve, evaluator.reach);
    LoopVariable unknown = new LoopVariable(frame.level() + 1, List.of(), false);
    evaluator.calls.addUnknown(unknown);
    SymbolicFrame trial = frame.asTrial().with(solve.slot(), Type.NUMBER, ir.variable(unknown));
    List<Node> sides = solve.condition().children();
    IrNode body =
        solve.least()
            ? evaluator.number(solve.condition(), trial)
            : evaluator.simplifier.apply(
                Operator.SUBTRACT,
                evaluator.number(sides.get(0), trial),
                evaluator.number(sides.get(1), trial));
    TrialBody search = new TrialBody(unknown, body, Roots.of(solve), null);
    IrNode root =
        solve.low() == null || solve.high() == null
            ? search(
                search,
                ir.constant(Double.NEGATIVE_INFINITY),
                ir.constant(Double.POSITIVE_INFINITY))
            : bounded(
                search,
                evaluator.number(solve.low(), frame),
                evaluator.number(solve.high(), frame));
    IrNode answer = memoised(root, solve, frame);
    // Input ranges and requirements apply to the root, though not to the trials.
    IrNode atRoot =
        evaluator.number(solve.condition(), frame.with(solve.slot(), Type.NUMBER, answer));
    return ir.guard(ir.finite(atRoot), answer);
  }

  private IrNode bounded(TrialBody search, IrNode low, IrNode high) {
    return evaluator.ir.guard(
        evaluator.simplifier.holds(Operator.AT_MOST, low, high), search(search, low, high));
  }

  private IrNode search(TrialBody search, IrNode low, IrNode high) {
    List<IrNode> operands = new ArrayList<>(List.of(low, high));
    operands.addAll(LoopBody.of(search.unknown(), List.of(), List.of(search.body())).imports());
    if (search.jumps() != null) {
      operands.addAll(search.jumps().residual().leaves);
    }
    return evaluator.ir.make(Kind.SEARCH, search, operands, null);
  }
}
