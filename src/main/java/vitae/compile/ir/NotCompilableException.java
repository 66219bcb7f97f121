package vitae.compile.ir;

import org.jspecify.annotations.Nullable;
import vitae.model.Formula;

/** Says why a formula must be left to the interpreter. */
final class NotCompilableException extends RuntimeException {
  static final String BOTH_WAYS =
      "it needs its own recursion at steps that one sweep has not reached";
  private static final long serialVersionUID = 1;

  /** The formula to leave to the interpreter: the innermost that the exception passes through. */
  transient @Nullable Formula formula;

  /** Whether leaving one formula to the interpreter would not help. */
  final boolean ofWholeProduct;

  NotCompilableException(String reason) {
    this(reason, false);
  }

  NotCompilableException(String reason, boolean ofWholeProduct) {
    super(reason, null, false, false);
    this.ofWholeProduct = ofWholeProduct;
  }

  NotCompilableException in(Formula enclosing) {
    formula = formula == null ? enclosing : formula;
    return this;
  }
}
