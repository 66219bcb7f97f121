package vitae.tools.reconcile;

import vitae.model.Formula;
import vitae.model.Type;

/**
 * A value of the product, and the column of the old results that it is held against.
 *
 * @param name an output's name, or an expression
 * @param tolerance applies only to numbers
 */
public record ComparedOutput(String name, Formula formula, String column, Tolerance tolerance) {
  /** As the product writes it, which is not its name if it is renamed with {@code as}. */
  String expression() {
    return formula.name();
  }

  public Type type() {
    return formula.type();
  }

  public boolean isNumber() {
    return type().kind() == Type.Kind.NUMBER;
  }
}
