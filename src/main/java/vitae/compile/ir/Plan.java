package vitae.compile.ir;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.model.Formula;
import vitae.model.Operator;
import vitae.model.Type;

/**
 * The IR that values one policy.
 *
 * @param valid the guard: if it fails, the policy goes to the interpreter
 * @param results a node for each scalar output; then for each series its first step, last step and
 *     column
 * @param plain the formulas that are left to the interpreter, and why
 */
public record Plan(
    IrNode valid,
    List<IrNode> results,
    List<CallSite> sites,
    int recurrences,
    Map<Formula, String> plain) {
  /**
   * Lowers a task, starting again without each formula that proves not to be compilable. Absent if
   * nothing can be compiled; {@code reasons} is then told why.
   */
  public static Optional<Plan> of(
      ValuationTask task,
      InputProfile shape,
      StringPool vocabulary,
      Map<Formula, Object> settings,
      Consumer<String> reasons) {
    Reachability reach = new Reachability(task.program());
    Map<Formula, String> plain = new LinkedHashMap<>();
    while (true) {
      PartialEvaluator translator =
          new PartialEvaluator(task.program().files(), reach, vocabulary, plain.keySet());
      try {
        return Optional.of(
            attempt(task, translator, policy(task, shape, settings, translator), plain));
      } catch (NotCompilableException e) {
        String reason = String.valueOf(e.getMessage());
        if (e.formula == null || e.ofWholeProduct || plain.putIfAbsent(e.formula, reason) != null) {
          reasons.accept(reason);
          return Optional.empty();
        }
      }
    }
  }

  private static Holder policy(
      ValuationTask task,
      InputProfile shape,
      Map<Formula, Object> settings,
      PartialEvaluator translator) {
    IrBuilder terms = translator.terms;
    Map<Formula, SymbolicValue> given = new LinkedHashMap<>();
    for (int k = 0; k < task.given().size(); k++) {
      Type type = task.given().get(k).type();
      int largest = shape.largest().get(k);
      IrNode.Whole whole =
          type instanceof Type.Choice choice
              ? new IrNode.Whole(0, choice.values().size() - 1L)
              : type == Type.Simple.BOOLEAN
                  ? IrNode.Whole.TRUTH
                  : largest == InputProfile.ANY
                          || (type instanceof Type.Quantity q && q.power() != 0)
                      ? null
                      : new IrNode.Whole(-largest, largest);
      IrNode input = terms.make(IrNode.Kind.INPUT, k, List.of(), whole);
      given.put(
          task.given().get(k),
          shape.blank().get(k)
              ? new SymbolicValue.Blankable(
                  terms.finite(terms.make(IrNode.Kind.INPUT, k, List.of(), null)), input)
              : input);
    }
    settings.forEach(
        (input, value) ->
            given.put(
                input,
                input.type().isScalar()
                    ? terms.constant(
                        value instanceof Double x ? x : translator.vocabulary.code((String) value))
                    : translator.inliner.call(
                        requireNonNull(task.program().settings().get(input)),
                        translator.files,
                        List.of())));
    return new Holder(task.program().scope(), given, true);
  }

  private static Plan attempt(
      ValuationTask task, PartialEvaluator translator, Holder policy, Map<Formula, String> plain) {
    IrBuilder terms = translator.terms;
    IrNode valid = translator.admits(policy);
    List<IrNode> results = new ArrayList<>();
    task.scalars().forEach(single -> results.add(translator.inliner.single(single, policy)));
    Map<LoopVariable, IrNode> sums = new LinkedHashMap<>();
    for (Formula series : task.series()) {
      TimelineLowering.Course course =
          translator.timelines.of(requireNonNull(series.definition().timeline()), policy);
      List<SymbolicValue> step = List.of(terms.variable(course.forward()));
      IrNode value = (IrNode) translator.inliner.call(series, policy, step);
      results.add(course.first());
      results.add(translator.timelines.last(course));
      Recurrence column = terms.recurrence(course.forward()).define(terms.fault, value);
      results.add(terms.of(IrNode.Kind.COLUMN, column));
      sums.merge(
          course.forward(),
          value,
          (sum, next) -> translator.algebra.apply(Operator.ADD, sum, next));
    }
    // One check of the sum of all the series finds an error at any step of any of them.
    for (Map.Entry<LoopVariable, IrNode> sum : sums.entrySet()) {
      Recurrence total = terms.recurrence(sum.getKey());
      total.define(
          terms.no,
          translator.algebra.apply(
              Operator.ADD, terms.of(IrNode.Kind.PREVIOUS, total), sum.getValue()));
      valid = terms.both(valid, terms.finite(terms.of(IrNode.Kind.LAST, total)));
    }
    for (IrNode assumption : translator.timelines.assumptions()) {
      valid = terms.both(valid, assumption);
    }
    return new Plan(valid, results, translator.sites.all(), terms.recurrences(), plain);
  }
}
