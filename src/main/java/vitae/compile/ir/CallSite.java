package vitae.compile.ir;

/**
 * A place where compiled code asks for a number: from a table, an actuarial function, or the plain
 * evaluator.
 */
public final class CallSite {
  private final int number;
  private final ResidualValue recipe;
  private final boolean strict;
  private final boolean trial;

  CallSite(int number, ResidualValue recipe, boolean trial) {
    this.trial = trial;
    this.number = number;
    this.recipe = recipe;
    this.strict = recipe.isStrict();
  }

  /** Its position among the sites of the plan. */
  public int number() {
    return number;
  }

  public int arity() {
    return recipe.leaves.size();
  }

  ResidualValue recipe() {
    return recipe;
  }

  /** Whether it depends on a value that {@code solve} is only trying, and so must not warn. */
  boolean isTrial() {
    return trial;
  }

  boolean isStrict() {
    return strict;
  }
}
