package vitae.repl;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Timeline;

/** Finds what the value of a formula can depend on. */
final class FormulaUses {
  private FormulaUses() {}

  /** These formulas, and all that they use, directly or not. */
  static Set<Formula> of(Collection<Formula> formulas) {
    return until(formulas, formula -> false);
  }

  /** The same, without looking into the formulas that meet {@code stop}. */
  static Set<Formula> until(Collection<Formula> formulas, Predicate<Formula> stop) {
    Set<Formula> reached = new LinkedHashSet<>();
    Deque<Formula> waiting = new ArrayDeque<>(formulas);
    while (!waiting.isEmpty()) {
      Formula formula = waiting.remove();
      if (reached.add(formula) && !stop.test(formula)) {
        formula.dependencies().forEach(use -> waiting.add(use.target()));
        Timeline timeline = formula.definition().timeline();
        if (timeline != null) {
          waiting.add(timeline.low());
          waiting.add(timeline.high());
          Optional.ofNullable(timeline.until()).ifPresent(waiting::add);
        }
      }
    }
    return reached;
  }

  /**
   * Whether two formulas, perhaps from different checks of a session state, are one declaration.
   */
  static boolean same(Formula a, Formula b) {
    return a.name().equals(b.name()) && a.span().toString().equals(b.span().toString());
  }

  /** Whether a formula's own clauses mention its first parameter. */
  static boolean firstParameter(Formula formula) {
    return formula.definition().clauses().stream().anyMatch(clause -> hasFirstSlot(clause.body()));
  }

  private static boolean hasFirstSlot(Node node) {
    return (node instanceof Node.Local local && local.slot() == 0)
        || node.children().stream().anyMatch(FormulaUses::hasFirstSlot);
  }
}
