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
 */
public record TraceStep(
    String label,
    Type type,
    Object value,
    Object identity,
    Object family,
    @Nullable Span source,
    Supplier<Working> working) {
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
