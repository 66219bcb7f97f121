package vitae.compile.ir;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.SymbolicValue.SymbolicPolicy;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Operator;

/** Inlines calls of formulas, once for each distinct set of arguments. */
final class Inliner {
  /** How deeply a formula may be inlined within itself, as when a function is passed to itself. */
  private static final int MAX_REENTRIES = 3;

  private static final int MAX_DEPTH = 20_000;

  private record Use(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {}

  private final PartialEvaluator evaluator;
  private final Strategies strategies;
  private final Map<Use, SymbolicValue> known = new HashMap<>();
  private Map<Formula, Integer> inProgress = new HashMap<>();
  private int depth;

  Inliner(PartialEvaluator evaluator, Strategies strategies) {
    this.evaluator = evaluator;
    this.strategies = strategies;
  }

  /** The value of a numeric formula with no parameters. */
  IrNode scalar(Formula formula, SymbolicPolicy policy) {
    return (IrNode) call(formula, policy, List.of());
  }

  /**
   * Whether a call asks a scalar of a policy that a file names, such as a fitted curve, and whose
   * product has a formula that cannot be inlined. The interpreter can hold that policy once, with
   * all its values.
   */
  boolean isOnHeldPolicy(Node.Call call) {
    return call.type().isScalar()
        && call.policy() instanceof Node.Call named
        && named.formula().owner().isFiles()
        && named.arguments().isEmpty()
        && strategies.isAnyDemotedIn(call.formula().owner());
  }

  /**
   * Whether to ask such a call of the interpreter: its arguments take few values, so that each
   * answer serves many policies, or its product cannot be compiled whole.
   */
  boolean suitsHeldPolicy(Node.Call call, List<SymbolicValue> arguments) {
    return arguments.stream()
            .allMatch(
                argument -> !(argument instanceof IrNode node) || node.memoKeys().keys() != null)
        || strategies.interpreted().keySet().stream()
            .anyMatch(formula -> formula.owner().equals(call.formula().owner()));
  }

  /** A call from outside any formula. */
  SymbolicValue call(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    return call(formula, policy, arguments, SymbolicFrame.of(formula, policy, arguments));
  }

  SymbolicValue call(
      Formula formula, SymbolicPolicy whole, List<SymbolicValue> arguments, SymbolicFrame caller) {
    SymbolicPolicy policy = evaluator.reach.narrow(whole, formula);
    SymbolicValue given = policy.given().get(formula);
    if (given != null && !(given instanceof SymbolicValue.Blankable)) {
      return given;
    }
    if (strategies.interpreted().containsKey(formula)
        || (given == null && isShared(formula, policy, arguments))) {
      return evaluator.calls.call(formula, policy, arguments);
    }
    try {
      if (given instanceof SymbolicValue.Blankable cell) {
        return evaluator.ir.either(
            cell.filled(), cell::value, () -> offTimeline(formula, policy, arguments, caller));
      }
      return formula.definition().timeline() == null
          ? offTimeline(formula, policy, arguments, caller)
          : evaluator.series.at(formula, policy, (IrNode) arguments.get(0), caller);
    } catch (NotCompilableException e) {
      throw e.in(formula);
    }
  }

  private SymbolicValue offTimeline(
      Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments, SymbolicFrame caller) {
    IrNode grouped = grouped(formula, policy, arguments, caller);
    return grouped == null ? expand(formula, policy, arguments) : grouped;
  }

  /** A call of a member of a {@link RecursiveGroup}; null if the formula is to be inlined. */
  @Nullable IrNode grouped(
      Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments, SymbolicFrame caller) {
    IrNode within = evaluator.groups.within(formula, policy, arguments, caller);
    return within == null && strategies.isGrouped(formula)
        ? evaluator.groups.enter(formula, policy, arguments)
        : within;
  }

  /**
   * Whether a value rests on a total and is the same for many policies, as a fund's bonus is. It is
   * then asked of the interpreter once, and not worked out again for each policy.
   */
  private boolean isShared(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    return evaluator.reach.leadsToAggregate(formula)
        && formula.type().isScalar()
        && !formula.owner().equals(evaluator.valued)
        && hasFewValues(policy)
        && arguments.stream().allMatch(Inliner::hasFewValues);
  }

  private static boolean hasFewValues(SymbolicValue value) {
    return value instanceof IrNode node
        ? node.isConstant() || IrBuilder.isGuardedInt(node)
        : value.parts().stream().allMatch(Inliner::hasFewValues);
  }

  /** The value by the formula's clauses. For a series, the step must be in its timeline. */
  SymbolicValue expand(Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments) {
    Use use = new Use(formula, policy, arguments);
    SymbolicValue value = known.get(use);
    if (value == null) {
      if (formula.definition().timeline() == null) {
        value = evaluator.recursions.value(formula, policy, arguments);
      }
      value = value != null ? value : clauses(formula, policy, arguments, evaluator.ir.yes);
      known.put(use, value);
    }
    return value;
  }

  /** The first clause that applies; the general one applies only where {@code general} holds. */
  SymbolicValue clauses(
      Formula formula, SymbolicPolicy policy, List<SymbolicValue> arguments, IrNode general) {
    return clauses(formula, policy, arguments, general, evaluator::value);
  }

  /** Likewise, with {@code body} to lower the body of a clause. */
  SymbolicValue clauses(
      Formula formula,
      SymbolicPolicy policy,
      List<SymbolicValue> arguments,
      IrNode general,
      BiFunction<Node, SymbolicFrame, SymbolicValue> body) {
    if (depth > MAX_DEPTH || inProgress.merge(formula, 1, Integer::sum) > MAX_REENTRIES) {
      throw new NotCompilableException(
              formula.definition().timeline() == null
                  ? "it calls itself through another policy, or its values are not numbers"
                  : NotCompilableException.BOTH_WAYS)
          .in(formula);
    }

    depth++;
    SymbolicValue value =
        from(0, formula, SymbolicFrame.of(formula, policy, arguments), general, body);
    depth--;
    inProgress.merge(formula, -1, Integer::sum);
    return evaluator.ir.guardValue(new ClauseKeys(evaluator, formula).shown(arguments), value);
  }

  private SymbolicValue from(
      int position,
      Formula formula,
      SymbolicFrame frame,
      IrNode general,
      BiFunction<Node, SymbolicFrame, SymbolicValue> body) {
    IrBuilder ir = evaluator.ir;
    List<Formula.Clause> clauses = formula.definition().clauses();
    if (position == clauses.size()) {
      return ir.error;
    }
    Formula.Clause clause = clauses.get(position);
    IrNode applies = clause.points().isEmpty() ? general : ir.yes;
    SymbolicFrame inner = frame;
    for (Formula.Point point : clause.points()) {
      IrNode value = evaluator.simplifier.snap(evaluator.number(point.value(), frame));
      IrNode argument = evaluator.simplifier.snap((IrNode) frame.get(point.slot()));
      applies =
          ir.choice(applies, evaluator.simplifier.apply(Operator.EQUAL, argument, value), ir.no);
      inner =
          formula.definition().timeline() != null && formula.isRecursive()
              ? frame.at(value)
              : frame;
    }
    SymbolicFrame chosen = inner;
    return ir.either(
        applies,
        () -> body.apply(clause.body(), chosen),
        () -> from(position + 1, formula, frame, general, body));
  }

  /** Whether a formula is not being inlined, and none of its recursion is inlined within itself. */
  boolean mayEnter(Formula formula, Set<Formula> recursion) {
    return inProgress.getOrDefault(formula, 0) == 0
        && recursion.stream().allMatch(member -> inProgress.getOrDefault(member, 0) < 2);
  }

  /** Lowers a separate computation, whose calls of the formulas in progress are not recursion. */
  <T> T withFreshCallStack(Supplier<T> work) {
    Map<Formula, Integer> outer = inProgress;
    inProgress = new HashMap<>();
    T result = work.get();
    inProgress = outer;
    return result;
  }
}
