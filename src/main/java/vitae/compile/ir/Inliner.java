package vitae.compile.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import vitae.compile.ir.SymbolicValue.Holder;
import vitae.model.Formula;
import vitae.model.Operator;

/** Inlines calls of formulas, once for each distinct set of arguments. */
final class Inliner {
  /** How deeply a formula may be inlined within itself, as when a function is passed to itself. */
  private static final int MOST_ENTRIES = 3;

  private static final int DEEPEST = 20_000;

  private record Use(Formula formula, Holder policy, List<SymbolicValue> arguments) {}

  private final PartialEvaluator translator;
  private final Set<Formula> plain;
  private final Map<Use, SymbolicValue> known = new HashMap<>();
  private Map<Formula, Integer> underWay = new HashMap<>();
  private int depth;

  Inliner(PartialEvaluator translator, Set<Formula> plain) {
    this.translator = translator;
    this.plain = plain;
  }

  /** The value of a numeric formula with no parameters. */
  IrNode single(Formula formula, Holder policy) {
    return (IrNode) call(formula, policy, List.of());
  }

  /** A call from outside any formula. */
  SymbolicValue call(Formula formula, Holder policy, List<SymbolicValue> arguments) {
    return call(formula, policy, arguments, SymbolicFrame.of(formula, policy, arguments));
  }

  SymbolicValue call(
      Formula formula, Holder whole, List<SymbolicValue> arguments, SymbolicFrame caller) {
    Holder policy = translator.reach.narrow(whole, formula);
    SymbolicValue given = policy.given().get(formula);
    if (given != null && !(given instanceof SymbolicValue.Blankable)) {
      return given;
    }
    if (plain.contains(formula)) {
      return translator.sites.call(formula, policy, arguments);
    }
    try {
      if (given instanceof SymbolicValue.Blankable cell) {
        return translator.terms.either(
            cell.filled(), cell::value, () -> expand(formula, policy, arguments));
      }
      return formula.definition().timeline() == null
          ? expand(formula, policy, arguments)
          : translator.sweeps.at(formula, policy, (IrNode) arguments.get(0), caller);
    } catch (NotCompilableException e) {
      throw e.in(formula);
    }
  }

  /** The value by the formula's clauses. For a series, the step must be in its timeline. */
  SymbolicValue expand(Formula formula, Holder policy, List<SymbolicValue> arguments) {
    Use use = new Use(formula, policy, arguments);
    SymbolicValue value = known.get(use);
    if (value == null) {
      value = clauses(formula, policy, arguments, translator.terms.yes);
      known.put(use, value);
    }
    return value;
  }

  /** The first clause that applies; the general one applies only where {@code general} holds. */
  SymbolicValue clauses(
      Formula formula, Holder policy, List<SymbolicValue> arguments, IrNode general) {
    if (depth > DEEPEST || underWay.merge(formula, 1, Integer::sum) > MOST_ENTRIES) {
      throw new NotCompilableException(
              formula.definition().timeline() == null
                  ? "it calls itself, and not along a timeline"
                  : NotCompilableException.BOTH_WAYS)
          .in(formula);
    }

    depth++;
    SymbolicValue value = from(0, formula, SymbolicFrame.of(formula, policy, arguments), general);
    depth--;
    underWay.merge(formula, -1, Integer::sum);
    return translator.terms.provided(new ClauseKeys(translator, formula).shown(arguments), value);
  }

  private SymbolicValue from(int position, Formula formula, SymbolicFrame place, IrNode general) {
    IrBuilder terms = translator.terms;
    List<Formula.Clause> clauses = formula.definition().clauses();
    if (position == clauses.size()) {
      return terms.fault;
    }
    Formula.Clause clause = clauses.get(position);
    IrNode applies = clause.points().isEmpty() ? general : terms.yes;
    SymbolicFrame inner = place;
    for (Formula.Point point : clause.points()) {
      IrNode value = translator.algebra.snap(translator.number(point.value(), place));
      IrNode argument = translator.algebra.snap((IrNode) place.get(point.slot()));
      applies =
          terms.choice(
              applies, translator.algebra.apply(Operator.EQUAL, argument, value), terms.no);
      inner =
          formula.definition().timeline() != null && formula.isRecursive()
              ? place.at(value)
              : place;
    }
    SymbolicFrame chosen = inner;
    return terms.either(
        applies,
        () -> translator.value(clause.body(), chosen),
        () -> from(position + 1, formula, place, general));
  }

  /** Lowers a separate computation, whose calls of the formulas in progress are not recursion. */
  <T> T aside(Supplier<T> work) {
    Map<Formula, Integer> outer = underWay;
    underWay = new HashMap<>();
    T result = work.get();
    underWay = outer;
    return result;
  }
}
