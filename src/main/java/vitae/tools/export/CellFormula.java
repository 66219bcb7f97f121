package vitae.tools.export;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A spreadsheet expression, with its value at the exported inputs: text, or a number that is 0 or 1
 * for a truth value and NaN for an error. Two are equal when they are written alike.
 */
sealed class CellFormula implements TranslatedValue permits Cell, CellRange {
  private final String template;
  private final List<CellFormula> operands;
  private final Object value;
  private final boolean fixed;
  private final int size;
  private final int hash;

  /** Each {@code %s} of the template stands for an operand. */
  CellFormula(String template, Object value, List<? extends CellFormula> operands) {
    this(template, value, operands, operands.stream().allMatch(CellFormula::isFixed));
  }

  CellFormula(String template, Object value, List<? extends CellFormula> operands, boolean fixed) {
    this.template = template;
    this.operands = List.copyOf(operands);
    this.value = value instanceof Double x ? Double.isFinite(x) ? x + 0.0 : Double.NaN : value;
    this.fixed = fixed;
    this.size = template.isEmpty() ? 1 : 1 + operands.stream().mapToInt(CellFormula::size).sum();
    this.hash = 31 * template.hashCode() + operands.hashCode();
  }

  /** Its text, with {@code %s} for each operand; empty for a reference. */
  String template() {
    return template;
  }

  /** What it is worked out from; for a cell, its content. */
  List<CellFormula> operands() {
    return operands;
  }

  Object value() {
    return value;
  }

  double number() {
    return value instanceof Double x ? x : Double.NaN;
  }

  boolean isError() {
    return value instanceof Double x && x.isNaN();
  }

  boolean isTrue() {
    return number() == 1;
  }

  boolean isFalse() {
    return number() == 0;
  }

  /** Whether no input can change it. */
  boolean isFixed() {
    return fixed;
  }

  boolean is(double constant) {
    return fixed && number() == constant;
  }

  boolean isLiteral() {
    return operands.isEmpty() && !isError();
  }

  /** The number of operators, literals and references in its text. */
  int size() {
    return size;
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof CellFormula expr
            && hash == expr.hash
            && !(this instanceof Cell)
            && template.equals(expr.template)
            && getClass().equals(expr.getClass())
            && operands.equals(expr.operands));
  }

  @Override
  public final int hashCode() {
    return this instanceof Cell ? System.identityHashCode(this) : hash;
  }
}
