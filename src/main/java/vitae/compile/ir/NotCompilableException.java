package vitae.compile.ir;

import org.jspecify.annotations.Nullable;
import vitae.model.Formula;

/** Says why a formula must be left to the plain evaluator. */
final class NotCompilableException extends RuntimeException {
  static final String BOTH_WAYS =
      "it needs its own recursion at steps that one sweep has not reached";
  private static final long serialVersionUID = 1;

  /** The innermost formula that it passes through. */
  transient @Nullable Formula formula;

  NotCompilableException(String reason) {
    super(reason, null, false, false);
  }

  NotCompilableException in(Formula enclosing) {
    formula = formula == null ? enclosing : formula;
    return this;
  }
}
