package vitae.compile.ir;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Operator;
import vitae.model.Timeline;

/** Lowers timelines to loop bounds. */
final class TimelineLowering {
  /**
   * The extent of one timeline for one policy.
   *
   * @param valid whether its bounds are valid
   * @param forward its loop, which stops early if it has an {@code until}
   */
  record Extent(IrNode valid, IrNode first, IrNode high, LoopVariable forward, boolean endsEarly) {
    /** False while its {@code until} is being lowered. */
    boolean isSettled() {
      return !endsEarly || forward.until() != null;
    }
  }

  private final PartialEvaluator evaluator;
  private final Map<List<Object>, Extent> extents = new HashMap<>();
  private final Map<Extent, IrNode> ends = new HashMap<>();
  private final List<IrNode> assumed = new ArrayList<>();

  TimelineLowering(PartialEvaluator evaluator) {
    this.evaluator = evaluator;
  }

  /** Conditions that are tested once for a policy, rather than at each use of a series. */
  List<IrNode> assumptions() {
    return assumed;
  }

  Extent of(Timeline timeline, SymbolicPolicy whole) {
    Extent extent = extents.get(List.of(timeline, whole));
    if (extent == null) {
      SymbolicPolicy policy = evaluator.reach.narrow(whole, timeline);
      extent = extents.get(List.of(timeline, policy));
      extent = extent != null ? extent : make(timeline, policy);
      extents.put(List.of(timeline, whole), extent);
    }
    return extent;
  }

  private Extent make(Timeline timeline, SymbolicPolicy policy) {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    IrNode low = simplifier.step(evaluator.inliner.scalar(timeline.low(), policy));
    IrNode high = simplifier.step(evaluator.inliner.scalar(timeline.high(), policy));
    IrNode span = simplifier.apply(Operator.SUBTRACT, high, low);
    IrNode valid = simplifier.holds(Operator.LESS, span, ir.constant(Policy.LONGEST_TIMELINE));
    if (valid.level() == 0) {
      assumed.add(valid);
      valid = ir.yes;
    }
    IrNode first = IrBuilder.isGuardedInt(low) ? IrBuilder.unguarded(low) : ir.no;
    IrNode last = IrBuilder.isGuardedInt(high) ? IrBuilder.unguarded(high) : ir.no;
    Formula until = timeline.until();
    int level = policy.level() + 1;
    LoopVariable forward =
        until == null
            ? ir.range(level, first, last, false)
            : new LoopVariable(level, List.of(first, last), false);
    Extent extent = new Extent(valid, first, last, forward, until != null);
    extents.put(List.of(timeline, policy), extent);
    if (until != null) {
      List<SymbolicValue> step = List.of(ir.variable(forward));
      Inliner inliner = evaluator.inliner;
      forward.endWhen((IrNode) inliner.withFreshCallStack(() -> inliner.call(until, policy, step)));
    }
    return extent;
  }

  IrNode last(Extent extent) {
    if (!extent.endsEarly()) {
      return extent.high();
    }
    if (extent.forward().until() == null) {
      throw new NotCompilableException(
          "the end of its timeline depends on it, at a step that is not tied to the current one");
    }
    IrBuilder ir = evaluator.ir;
    return ends.computeIfAbsent(
        extent,
        c -> {
          Recurrence counter = ir.recurrence(c.forward());
          counter.define(c.high(), ir.variable(c.forward()));
          return IrBuilder.unguarded(evaluator.simplifier.step(ir.of(IrNode.Kind.LAST, counter)));
        });
  }

  /** The loop over a timeline, nested at least {@code level} deep. */
  LoopVariable range(Extent extent, int level, boolean backward) {
    return !backward && level <= extent.forward().level()
        ? extent.forward()
        : evaluator.ir.range(
            Math.max(level, extent.forward().level()), extent.first(), last(extent), backward);
  }

  /**
   * Whether an int is in the timeline. While {@code until} is lowered, only the steps so far count.
   */
  IrNode holds(Extent extent, IrNode step) {
    IrBuilder ir = evaluator.ir;
    Simplifier simplifier = evaluator.simplifier;
    IrNode now = ir.variable(extent.forward());
    boolean reached =
        extent.endsEarly()
            && step.mentions(extent.forward())
            && (extent.forward().until() == null || LinearForm.isAtMost(step, now));
    IrNode upper =
        reached ? now : LinearForm.isAtMost(step, extent.first()) ? extent.high() : last(extent);
    return ir.both(
        simplifier.compare(Operator.AT_LEAST, step, extent.first()),
        simplifier.compare(Operator.AT_MOST, step, upper));
  }
}
