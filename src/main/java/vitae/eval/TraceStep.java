package vitae.eval;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Span;

/**
 * A value, and what the evaluator used to find it.
 *
 * @param identity equal for two steps that are the same value
 * @param family equal for the steps of one formula, whatever their arguments
 * @param source the clause or expression that gave it
 * @param deferred not null if its working takes a reading of a book or the valuing of a policy, and
 *     so should be asked for only to be shown
 */
public record TraceStep(
    String label,
    Type type,
    Object value,
    Object identity,
    Object family,
    @Nullable Span source,
    Supplier<Working> working,
    @Nullable Deferred deferred) {
  /** What a step is within a reduction over a book. */
  public enum Role {
    TOTAL,
    /** The policy that weighs most. */
    LEADING,
    FURTHER,
    /** A policy with the id that was given to {@link Session#openPolicy}. */
    NAMED
  }

  /** What is known of a step without its working; the note is shown while it is closed. */
  public record Deferred(Role role, String note) {}

  /** One whose working is quick to find. */
  public TraceStep(
      String label,
      Type type,
      Object value,
      Object identity,
      Object family,
      @Nullable Span source,
      Supplier<Working> working) {
    this(label, type, value, identity, family, source, working, null);
  }

  /**
   * How a value came about. Any text may be empty.
   *
   * @param filled the formula with the values put in
   */
  public record Working(String formula, String filled, String note, List<TraceStep> parts) {
    static Working noting(String note) {
      return new Working("", "", note, List.of());
    }
  }

  /** Of a formula of a session that is {@link Session#trace traced}. */
  public static TraceStep of(Policy policy, Formula formula, List<Object> arguments) {
    Frame frame = policy.frame(formula, arguments);
    CallStack stack = policy.stack();
    return new Tracer(stack.interpreter).step(stack.trampoline(() -> stack.call(frame)), "");
  }
}
