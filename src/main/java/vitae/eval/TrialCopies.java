package vitae.eval;

import vitae.model.Formula;

/**
 * Copies what a {@code solve} can see, for its trials. A policy keeps its values and a mortality
 * warns only once, so a trial that used the originals would either give warnings that do not hold
 * at the answer, or suppress ones that do. The copies never warn, and keep values of their own.
 */
final class TrialCopies {
  private TrialCopies() {}

  static Frame of(Frame frame) {
    return frame.policy.isQuiet()
        ? frame.copy()
        : frame.copy(frame.policy.quietCopy(), value -> of(value, frame.policy));
  }

  /**
   * The copy of a value that a policy uses. A mortality or basis that is no formula's value cannot
   * be made again, so it is shared, and none of its warnings is lost.
   */
  static Object of(Object value, Policy user) {
    if (value instanceof Double || value instanceof String) {
      return value;
    } else if (value instanceof Policy policy) {
      return policy.quietCopy();
    } else if (value instanceof Closure closure) {
      return new Closure(closure.interpreter(), closure.lambda(), of(closure.frame()));
    }
    for (Policy owner : new Policy[] {user.stack().interpreter.files, user}) {
      Formula formula = owner.formulaWithValue(value);
      if (formula != null) {
        return owner.quietCopy().value(formula);
      }
    }
    return value;
  }
}
