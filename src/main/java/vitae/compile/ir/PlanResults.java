package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Operator;

/** Collects the results of a {@link Plan}, and the conditions on which they hold. */
final class PlanResults {
  private final PartialEvaluator evaluator;
  private final IrBuilder ir;
  private final IrNode inputsValid;
  private final List<IrNode> results = new ArrayList<>();
  private final Map<LoopVariable, IrNode> sums = new LinkedHashMap<>();

  PlanResults(PartialEvaluator evaluator, IrNode inputsValid) {
    this.evaluator = evaluator;
    this.ir = evaluator.ir;
    this.inputsValid = inputsValid;
  }

  void add(IrNode scalar) {
    results.add(scalar);
  }

  /** Adds the first step, last step and column of a series. */
  void addSeries(Formula series, SymbolicPolicy policy) {
    TimelineLowering.Extent extent =
        evaluator.timelines.of(requireNonNull(series.definition().timeline()), policy);
    List<SymbolicValue> step = List.of(ir.variable(extent.forward()));
    IrNode value = (IrNode) evaluator.inliner.call(series, policy, step);
    results.add(extent.first());
    results.add(evaluator.timelines.last(extent));
    Recurrence column = ir.recurrence(extent.forward()).define(ir.error, value);
    results.add(ir.of(IrNode.Kind.COLUMN, column));
    sums.merge(
        extent.forward(),
        value,
        (sum, next) -> evaluator.simplifier.apply(Operator.ADD, sum, next));
  }

  Plan plan(Map<Formula, String> interpreted) {
    IrNode valid = inputsValid;
    // One check of the sum of all the series finds an error at any step of any of them.
    for (Map.Entry<LoopVariable, IrNode> sum : sums.entrySet()) {
      Recurrence total = ir.recurrence(sum.getKey());
      total.define(
          ir.no,
          evaluator.simplifier.apply(
              Operator.ADD, ir.of(IrNode.Kind.PREVIOUS, total), sum.getValue()));
      valid = ir.both(valid, ir.finite(ir.of(IrNode.Kind.LAST, total)));
    }
    for (IrNode assumption : evaluator.timelines.assumptions()) {
      valid = ir.both(valid, assumption);
    }
    return new Plan(valid, results, evaluator.calls.all(), ir.recurrences(), interpreted);
  }
}
