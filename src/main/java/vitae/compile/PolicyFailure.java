package vitae.compile;

import org.jspecify.annotations.Nullable;
import vitae.eval.EvaluationException;
import vitae.source.Diagnostic;

/**
 * Why a policy has no results.
 *
 * @param diagnostic the place in the product, unless the fault is in the policy's own row
 * @param kind equal for failures of one cause, whatever the values in their messages
 * @param exhausted whether the JVM ran out of stack or heap
 */
public record PolicyFailure(
    String message, String help, @Nullable Diagnostic diagnostic, Object kind, boolean exhausted) {
  /** A failure whose kind is its place in the product, or else its remedy. */
  public PolicyFailure(String message, String help, @Nullable Diagnostic diagnostic) {
    this(message, help, diagnostic, diagnostic == null ? help : diagnostic.span(), false);
  }

  static PolicyFailure of(EvaluationException e) {
    Diagnostic error = e.diagnostic();
    return new PolicyFailure(error.message(), error.help(), error, error.span(), e.isExhausted());
  }

  /** On one line, with the place. */
  public String cause() {
    return diagnostic == null ? message : diagnostic.span() + ": " + message;
  }
}
