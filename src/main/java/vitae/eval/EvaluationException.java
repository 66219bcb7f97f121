package vitae.eval;

import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.source.Diagnostic;

/** A value that cannot be worked out. */
public final class EvaluationException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient Diagnostic diagnostic;

  /** Whether the cause is only that an input was not given. */
  final boolean missingInput;

  /** Whether the cause is that a series was asked for a step that it lacks. */
  boolean isOutsideTimeline;

  /** Whether its message names the policy of a book that failed. */
  boolean namesPolicy;

  private boolean pastLimit;
  private boolean exhausted;
  private transient @Nullable Formula refusedBy;

  EvaluationException(Diagnostic diagnostic, boolean missingInput) {
    super(diagnostic.message(), null, false, false);
    this.diagnostic = diagnostic;
    this.missingInput = missingInput;
  }

  /** The same failure, as that of a policy of a book, which refuses no other policy. */
  EvaluationException ofPolicy(Diagnostic naming) {
    EvaluationException named = new EvaluationException(naming, false);
    named.namesPolicy = true;
    named.pastLimit = pastLimit;
    named.exhausted = exhausted;
    return named;
  }

  /** Marks this as the end of all the work, which a search for a root must not step over. */
  EvaluationException pastLimit() {
    pastLimit = true;
    return this;
  }

  /** Marks the cause as the JVM's stack or heap running out. */
  EvaluationException exhausted() {
    exhausted = true;
    return pastLimit();
  }

  /** Marks this as the refusal of the policy that was asked for, or of a part such as a rider. */
  EvaluationException refusedBy(@Nullable Formula check) {
    refusedBy = check;
    return this;
  }

  /** The condition of the {@code require}, or the input outside its range, if that is the cause. */
  public @Nullable Formula refusedBy() {
    return refusedBy;
  }

  public boolean isExhausted() {
    return exhausted;
  }

  public boolean isPastLimit() {
    return pastLimit;
  }

  public Diagnostic diagnostic() {
    return diagnostic;
  }
}
