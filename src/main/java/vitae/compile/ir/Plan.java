package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * The IR that values one policy.
 *
 * @param valid the guard: if it fails, the policy goes to the interpreter
 * @param results a node for each scalar output; then for each series its first step, last step and
 *     column
 * @param interpreted the formulas that are left to the interpreter, and why
 */
public record Plan(
    IrNode valid,
    List<IrNode> results,
    List<FallbackCall> calls,
    int recurrences,
    Map<Formula, String> interpreted) {
  /**
   * Lowers a task, starting again without each formula that proves not to be compilable. Absent if
   * nothing can be compiled; {@code reasons} is then told why.
   */
  public static Optional<Plan> of(
      ValuationTask task,
      InputProfile profile,
      StringPool strings,
      Map<Formula, Object> settings,
      Consumer<String> reasons) {
    Reachability reach = new Reachability(task.program());
    Map<Formula, String> interpreted = new LinkedHashMap<>();
    while (true) {
      PartialEvaluator evaluator =
          new PartialEvaluator(task.program().files(), reach, strings, interpreted.keySet());
      try {
        return Optional.of(
            attempt(task, evaluator, policy(task, profile, settings, evaluator), interpreted));
      } catch (NotCompilableException e) {
        String reason = String.valueOf(e.getMessage());
        if (e.formula == null
            || e.ofWholeProduct
            || interpreted.putIfAbsent(e.formula, reason) != null) {
          reasons.accept(reason);
          return Optional.empty();
        }
      }
    }
  }

  private static SymbolicPolicy policy(
      ValuationTask task,
      InputProfile profile,
      Map<Formula, Object> settings,
      PartialEvaluator evaluator) {
    IrBuilder ir = evaluator.ir;
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>();
    for (int k = 0; k < task.given().size(); k++) {
      Type type = task.given().get(k).type();
      int largest = profile.largest().get(k);
      IrNode.Whole whole =
          type instanceof Type.Choice choice
              ? new IrNode.Whole(0, choice.values().size() - 1L)
              : type == Type.Simple.BOOLEAN
                  ? IrNode.Whole.TRUTH
                  : largest == InputProfile.ANY
                          || (type instanceof Type.Quantity q && q.power() != 0)
                      ? null
                      : new IrNode.Whole(-largest, largest);
      IrNode input = ir.make(IrNode.Kind.INPUT, k, List.of(), whole);
      given.put(
          task.given().get(k),
          profile.blank().get(k)
              ? new SymbolicValue.Blankable(
                  ir.finite(ir.make(IrNode.Kind.INPUT, k, List.of(), null)), input)
              : input);
    }
    settings.forEach(
        (input, value) ->
            given.put(
                input,
                input.type().isScalar()
                    ? ir.constant(
                        value instanceof Double x ? x : evaluator.strings.code((String) value))
                    : evaluator.inliner.call(
                        requireNonNull(task.program().settings().get(input)),
                        evaluator.files,
                        List.of())));
    return new SymbolicPolicy(task.program().scope(), given, true);
  }

  private static Plan attempt(
      ValuationTask task,
      PartialEvaluator evaluator,
      SymbolicPolicy policy,
      Map<Formula, String> interpreted) {
    IrBuilder ir = evaluator.ir;
    IrNode valid = evaluator.validate(policy);
    List<IrNode> results = new ArrayList<>();
    task.scalars().forEach(scalar -> results.add(evaluator.inliner.scalar(scalar, policy)));
    Map<LoopVariable, IrNode> sums = new LinkedHashMap<>();
    for (Formula series : task.series()) {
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
