package vitae.repl;

import java.util.Collection;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import vitae.check.dependencies.Reachable;
import vitae.model.Dependency;
import vitae.model.Formula;
import vitae.model.Node;

/** Finds what the value of a formula can depend on. */
final class FormulaUses {
  private FormulaUses() {}

  /** These formulas, and all that they use, directly or not. */
  static Set<Formula> of(Collection<Formula> formulas) {
    return until(formulas, formula -> false);
  }

  /** The same, without looking into the formulas that meet {@code stop}. */
  static Set<Formula> until(Collection<Formula> formulas, Predicate<Formula> stop) {
    return Reachable.closure(
        formulas,
        formula ->
            stop.test(formula)
                ? Stream.empty()
                : Stream.concat(
                    formula.dependencies().stream().map(Dependency::target),
                    formula.definition().timelineFormulas().stream()));
  }

  /**
   * Whether two formulas, perhaps from different checks of a session state, are one declaration.
   */
  static boolean same(Formula a, Formula b) {
    return a.name().equals(b.name()) && a.span().toString().equals(b.span().toString());
  }

  /** Whether a formula's own clauses mention its first parameter. */
  static boolean firstParameter(Formula formula) {
    return formula.definition().clauses().stream()
        .flatMap(clause -> clause.body().descendants())
        .anyMatch(node -> node instanceof Node.Local local && local.slot() == 0);
  }
}
