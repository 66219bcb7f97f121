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
record LoopLowering(PartialEvaluator translator) {
  /** The loop, the value of its variable at a step, and whether its bounds are valid. */
  private record Steps(LoopVariable range, IrNode value, IrNode valid) {}

  SymbolicValue reduce(Node.Loop loop, SymbolicFrame outer) {
    IrBuilder terms = translator.terms;
    if (!loop.type().isScalar()) {
      throw new NotCompilableException("its `first` gives something that is not a number");
    }
    SymbolicFrame place = outer.narrow(loop, translator.reach);
    if (loop.reduction() == Reduction.INTEGRAL) {
      LoopVariable unknown = new LoopVariable(place.level() + 1, List.of(), false);
      IrNode body =
          translator.number(
              loop.body(), place.with(loop.slot(), Type.NUMBER, terms.variable(unknown)));
      if (!Smoothness.isSmooth(body, unknown)) {
        return translator.sites.ask(place.defer(loop));
      }
      return search(
          new TrialBody(unknown, body, null),
          translator.number(loop.low(), place),
          translator.number(loop.high(), place));
    }
    Steps steps = steps(loop, place);
    SymbolicFrame inner = place.with(loop.slot(), Type.NUMBER, steps.value());
    IrNode filter = loop.filter() == null ? terms.yes : translator.number(loop.filter(), inner);
    IrNode body = translator.number(loop.body(), inner);
    Recurrence result =
        translator.sweeps.running(
            steps.range(),
            List.of(loop.reduction(), filter, body),
            total -> define(total, loop.reduction(), filter, body));
    return terms.guard(steps.valid(), terms.of(Kind.LAST, result));
  }

  private Steps steps(Node.Loop loop, SymbolicFrame place) {
    IrBuilder terms = translator.terms;
    Simplifier algebra = translator.algebra;
    int level = place.level() + 1;
    if (loop.low() instanceof Node.Bound first && loop.high() instanceof Node.Bound) {
      TimelineLowering.Course course = translator.timelines.of(first.timeline(), place.policy());
      if (course.endsEarly()) {
        translator.timelines.last(course);
      }
      LoopVariable range = translator.timelines.range(course, level, false);
      return new Steps(range, terms.variable(range), course.valid());
    }
    IrNode low = algebra.snap(translator.number(loop.low(), place));
    IrNode high = algebra.snap(translator.number(loop.high(), place));
    boolean whole = IrBuilder.isCountable(low) && IrBuilder.isCountable(high);
    IrNode from = whole ? algebra.step(low) : terms.no;
    // The tolerance is the interpreter's.
    IrNode to = high;
    if (!whole) {
      IrNode span = algebra.apply(Operator.SUBTRACT, high, low);
      to = algebra.apply(Operator.FLOOR, algebra.apply(Operator.ADD, span, terms.constant(1e-9)));
    }
    to = algebra.step(to);
    if (!IrBuilder.isCountable(from) || !IrBuilder.isCountable(to)) {
      return new Steps(terms.range(level, terms.no, terms.no, false), terms.no, terms.no);
    }
    LoopVariable range = terms.range(level, IrBuilder.bare(from), IrBuilder.bare(to), false);
    IrNode step = terms.variable(range);
    return new Steps(
        range,
        whole ? step : algebra.apply(Operator.ADD, low, step),
        terms.both(terms.proviso(from), terms.proviso(to)));
  }

  /** Infinity stands for "none yet", and so is an error if it is still there at the end. */
  private void define(Recurrence total, Reduction reduction, IrNode filter, IrNode body) {
    IrBuilder terms = translator.terms;
    Simplifier algebra = translator.algebra;
    IrNode before = terms.of(Kind.PREVIOUS, total);
    IrNode start =
        switch (reduction) {
          case SUM, ANY -> terms.no;
          case PROD, ALL -> terms.yes;
          case MIN, MAX, FIRST, INTEGRAL -> terms.constant(Double.POSITIVE_INFINITY);
        };
    IrNode open = algebra.compare(Operator.EQUAL, before, start);
    IrNode sound =
        terms.make(Kind.CHOICE, "", List.of(terms.finite(body), body, terms.fault), null);
    IrNode next =
        switch (reduction) {
          case SUM -> algebra.apply(Operator.ADD, before, body);
          case PROD -> algebra.apply(Operator.MULTIPLY, before, body);
          case MIN, MAX ->
              terms.choice(
                  open,
                  sound,
                  algebra.apply(
                      reduction == Reduction.MIN ? Operator.MIN : Operator.MAX, before, body));
          case ALL, ANY, FIRST -> sound;
          case INTEGRAL -> throw new IllegalArgumentException("an integral is a search");
        };
    IrNode filtered = terms.choice(filter, next, before);
    boolean stops =
        reduction == Reduction.ALL || reduction == Reduction.ANY || reduction == Reduction.FIRST;
    total.define(start, stops ? terms.choice(open, filtered, before) : filtered);
  }

  IrNode solve(Node.Solve solve, SymbolicFrame outer) {
    IrBuilder terms = translator.terms;
    SymbolicFrame place = outer.narrow(solve, translator.reach);
    LoopVariable unknown = new LoopVariable(place.level() + 1, List.of(), false);
    translator.sites.addUnknown(unknown);
    SymbolicFrame trial = place.trying().with(solve.slot(), Type.NUMBER, terms.variable(unknown));
    List<Node> sides = solve.condition().children();
    IrNode body =
        solve.least()
            ? translator.number(solve.condition(), trial)
            : translator.algebra.apply(
                Operator.SUBTRACT,
                translator.number(sides.get(0), trial),
                translator.number(sides.get(1), trial));
    TrialBody search = new TrialBody(unknown, body, Roots.of(solve));
    IrNode answer =
        solve.low() == null || solve.high() == null
            ? search(
                search,
                terms.constant(Double.NEGATIVE_INFINITY),
                terms.constant(Double.POSITIVE_INFINITY))
            : bounded(
                search,
                translator.number(solve.low(), place),
                translator.number(solve.high(), place));
    // Input ranges and requirements apply to the root, though not to the trials.
    return terms.guard(
        terms.finite(
            translator.number(solve.condition(), place.with(solve.slot(), Type.NUMBER, answer))),
        answer);
  }

  private IrNode bounded(TrialBody search, IrNode low, IrNode high) {
    return translator.terms.guard(
        translator.algebra.holds(Operator.AT_MOST, low, high), search(search, low, high));
  }

  private IrNode search(TrialBody search, IrNode low, IrNode high) {
    List<IrNode> operands = new ArrayList<>(List.of(low, high));
    operands.addAll(LoopBody.of(search.unknown(), List.of(), List.of(search.body())).imports());
    return translator.terms.make(Kind.SEARCH, search, operands, null);
  }
}
