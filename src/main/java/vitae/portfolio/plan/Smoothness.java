package vitae.portfolio.plan;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import vitae.check.model.Operator;

/** Tells whether compiled code can integrate a term, or the interpreter must look for its jumps. */
final class Smoothness {
  private static final Set<Operator> SMOOTH =
      EnumSet.of(
          Operator.ADD,
          Operator.SUBTRACT,
          Operator.MULTIPLY,
          Operator.DIVIDE,
          Operator.POWER,
          Operator.NEGATE,
          Operator.EXP,
          Operator.LN,
          Operator.SQRT,
          Operator.NORMAL_CDF,
          Operator.NORMAL_PDF,
          Operator.NORMAL_QUANTILE);

  private Smoothness() {}

  /** Whether no condition, and nothing that may hide one, depends on the variable. */
  static boolean isSmooth(Term body, Variable variable) {
    Deque<Term> open = new ArrayDeque<>(List.of(body));
    Set<Term> seen = new HashSet<>();
    for (Term term = open.poll(); term != null; term = open.poll()) {
      if (!term.mentions(variable) || !seen.add(term)) {
        continue;
      }
      boolean smooth =
          switch (term.kind()) {
            case VARIABLE -> term.detail().equals(variable);
            case PROBABILITY -> true;
            case OPERATION -> SMOOTH.contains(term.detail());
            case CHOICE -> term.isGuard() || !term.operand(0).mentions(variable);
            default -> false;
          };
      if (!smooth) {
        return false;
      }
      open.addAll(term.isGuard() ? List.of(term.operand(1)) : term.operands());
    }
    return true;
  }
}
