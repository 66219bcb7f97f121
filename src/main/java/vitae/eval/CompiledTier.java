package vitae.eval;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;

/** Compiles and runs the heavy part of one policy, when the interpreter hands it over. */
public abstract class CompiledTier {
  private static final InheritableThreadLocal<CompiledTier> IN_FORCE =
      new InheritableThreadLocal<>();

  /**
   * One result that is wanted: a formula for some arguments, each a Double or a String. A series
   * with no arguments is wanted at every step.
   */
  public record Wanted(Formula formula, List<Object> arguments) {
    public boolean isWholeSeries() {
      return formula.definition().timeline() != null && arguments.isEmpty();
    }
  }

  /**
   * The work that is handed over.
   *
   * @param given each input that was given: a Double, a String, or the formula outside products
   *     that makes its value
   * @param checked whether the policies that this one makes with {@code this} are checked
   * @param busy the formulas that the interpreter is working on, all of which must be compiled
   */
  public record Request(
      Program program,
      Product product,
      Map<Formula, Object> given,
      boolean checked,
      List<Wanted> wanted,
      Set<Formula> busy) {}

  /**
   * The numbers of each result, or nothing if compiled code cannot give them all.
   *
   * @param fallback the session for what compiled code leaves to the interpreter
   * @param steps asked for more steps whenever the last have been used; it ends the work by
   *     throwing
   */
  public abstract Optional<List<double[]>> run(
      Request request, Session fallback, LongSupplier steps);

  /** Serves the sessions that some work starts, on this thread and on those that it starts. */
  public final <T> T during(Supplier<T> work) {
    CompiledTier outer = IN_FORCE.get();
    IN_FORCE.set(this);
    try {
      return work.get();
    } finally {
      IN_FORCE.set(outer);
    }
  }

  static Optional<CompiledTier> inForce() {
    return Optional.ofNullable(IN_FORCE.get());
  }
}
