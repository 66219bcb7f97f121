package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Span;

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
  /** The places of the integrals that are left whole to the interpreter, within a recursion. */
  public List<Span> interpretedIntegrals() {
    List<Span> places = new ArrayList<>();
    for (FallbackCall call : calls) {
      if (call.residual().value instanceof SymbolicValue.Deferred deferred
          && deferred.node() instanceof Node.Loop integral
          && call.residual().leaves.stream().anyMatch(GroupLowering::isMarker)
          && !places.contains(integral.span())) {
        places.add(integral.span());
      }
    }
    return places;
  }

  /**
   * Lowers a task, starting again with another strategy for each formula that fails. Absent if
   * nothing can be compiled; {@code reasons} is then told why.
   */
  public static Optional<Plan> of(
      ValuationTask task,
      InputProfile profile,
      StringPool strings,
      Map<Formula, Object> settings,
      Consumer<String> reasons) {
    return of(
        task.program().files(),
        task.program().scope(),
        new Reachability(task.program()),
        strings,
        evaluator -> outputs(task, evaluator, policy(task, profile, settings, evaluator)),
        reasons);
  }

  static Optional<Plan> of(
      Product files,
      Product valued,
      Reachability reach,
      StringPool strings,
      Function<PartialEvaluator, PlanResults> lowering,
      Consumer<String> reasons) {
    Strategies strategies = new Strategies(reach);
    while (true) {
      PartialEvaluator evaluator = new PartialEvaluator(files, valued, reach, strings, strategies);
      try {
        return Optional.of(lowering.apply(evaluator).plan(strategies.interpreted()));
      } catch (NotCompilableException e) {
        String reason = String.valueOf(e.getMessage());
        if (e.formula == null || e.ofWholeProduct || !strategies.demote(e.formula, reason)) {
          reasons.accept(reason);
          return Optional.empty();
        }
      }
    }
  }

  /** The values of the inputs that each policy gives, which are the first inputs of the code. */
  static Map<Formula, SymbolicValue> inputs(
      List<Formula> inputs, InputProfile profile, IrBuilder ir) {
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>();
    for (int k = 0; k < inputs.size(); k++) {
      IrNode input = input(k, inputs.get(k).type(), profile, ir);
      given.put(
          inputs.get(k),
          profile.blank().get(k)
              ? new SymbolicValue.Blankable(
                  ir.finite(ir.make(IrNode.Kind.INPUT, k, List.of(), null)), input)
              : input);
    }
    return given;
  }

  static IrNode input(int position, Type type, InputProfile profile, IrBuilder ir) {
    int largest = profile.largest().get(position);
    IrNode.Whole whole =
        type instanceof Type.Choice choice
            ? new IrNode.Whole(0, choice.values().size() - 1L)
            : type == Type.Simple.BOOLEAN
                ? IrNode.Whole.TRUTH
                : largest == InputProfile.ANY || (type instanceof Type.Quantity q && q.power() != 0)
                    ? null
                    : new IrNode.Whole(-largest, largest);
    return ir.make(IrNode.Kind.INPUT, position, List.of(), whole);
  }

  private static SymbolicPolicy policy(
      ValuationTask task,
      InputProfile profile,
      Map<Formula, Object> settings,
      PartialEvaluator evaluator) {
    IrBuilder ir = evaluator.ir;
    Map<Formula, SymbolicValue> given = inputs(task.given(), profile, ir);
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

  private static PlanResults outputs(
      ValuationTask task, PartialEvaluator evaluator, SymbolicPolicy policy) {
    PlanResults results = new PlanResults(evaluator, evaluator.validate(policy));
    task.scalars().forEach(scalar -> results.add(evaluator.inliner.scalar(scalar, policy)));
    task.series().forEach(series -> results.addSeries(series, policy));
    return results;
  }
}
