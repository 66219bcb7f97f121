package vitae.compile.ir;

/**
 * A call from compiled code to the interpreter, for a table, a life function or a formula.
 *
 * @param number its position among the calls of the plan
 * @param isTrial whether it depends on a trial value of a {@code solve}, and so must not warn
 * @param isStrict whether an error in any argument is an error in the result
 */
public record CallSite(int number, ResidualValue recipe, boolean isTrial, boolean isStrict) {
  CallSite(int number, ResidualValue recipe, boolean isTrial) {
    this(number, recipe, isTrial, recipe.isStrict());
  }

  public int arity() {
    return recipe.leaves.size();
  }
}
