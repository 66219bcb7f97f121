package vitae.compile;

import org.jspecify.annotations.Nullable;
import vitae.eval.EvaluationException;
import vitae.model.Formula;
import vitae.source.Diagnostic;

/**
 * Why a policy has no results.
 *
 * @param diagnostic the place in the product, unless the fault is in the policy's own row
 * @param kind equal for failures of one cause, whatever the values in their messages
 * @param exhausted whether the JVM ran out of stack or heap
 * @param refusedBy the unmet requirement, or the input outside its range, if that is the cause
 */
public record PolicyFailure(
    String message,
    String help,
    @Nullable Diagnostic diagnostic,
    Object kind,
    boolean exhausted,
    @Nullable Formula refusedBy) {
  /** A failure whose kind is its place in the product, or else its remedy. */
  public PolicyFailure(String message, String help, @Nullable Diagnostic diagnostic) {
    this(message, help, diagnostic, diagnostic == null ? help : diagnostic.span(), false, null);
  }

  static PolicyFailure of(EvaluationException e) {
    Diagnostic error = e.diagnostic();
    return new PolicyFailure(
        error.message(), error.help(), error, error.span(), e.isExhausted(), e.refusedBy());
  }

  /** On one line, with the place. */
  public String cause() {
    return diagnostic == null ? message : diagnostic.span() + ": " + message;
  }
}
