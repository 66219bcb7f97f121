package vitae.compile.ir;

/**
 * A call from compiled code to the interpreter, for a table, a life function or a formula.
 *
 * @param number its position among the calls of the plan
 * @param isTrial whether it depends on a trial value of a {@code solve}, and so must not warn
 * @param isStrict whether an error in any argument is an error in the result
 */
public record FallbackCall(int number, ResidualValue residual, boolean isTrial, boolean isStrict) {
  FallbackCall(int number, ResidualValue residual, boolean isTrial) {
    this(number, residual, isTrial, residual.isStrict());
  }

  public int arity() {
    return residual.leaves.size();
  }
}
