package vitae.tools.export;

import static vitae.tools.export.CellFormulas.ONE;
import static vitae.tools.export.CellFormulas.ZERO;
import static vitae.tools.export.CellFormulas.strict;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.source.Decimals;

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

  /** The expression of the product that it translates, if it is a whole one. */
  @Nullable Node source;

  /** Whether {@link LimitsSheet} may have a condition on it; this saves a look-up for the rest. */
  boolean noted;

  /** Each {@code %s} of the template stands for an operand. */
  CellFormula(String template, Object value, List<? extends CellFormula> operands) {
    this(template, value, operands, areFixed(operands));
  }

  CellFormula(String template, Object value, List<? extends CellFormula> operands, boolean fixed) {
    this.template = template;
    this.operands = List.copyOf(operands);
    this.value = value instanceof Double x ? Double.isFinite(x) ? x + 0.0 : Double.NaN : value;
    this.fixed = fixed;
    int parts = 1;
    int code = template.hashCode();
    for (int k = 0; k < operands.size(); k++) {
      parts += operands.get(k).size();
      code = 31 * code + operands.get(k).hashCode();
    }
    this.size = template.isEmpty() ? 1 : parts;
    this.hash = code;
  }

  private static boolean areFixed(List<? extends CellFormula> operands) {
    for (int k = 0; k < operands.size(); k++) {
      if (!operands.get(k).isFixed()) {
        return false;
      }
    }
    return true;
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

  /** Whether it is the literal TRUE or FALSE. */
  boolean isTruthValue() {
    return equals(CellFormulas.TRUE) || equals(CellFormulas.FALSE);
  }

  /** Whether it is a cell or a range. */
  boolean isReference() {
    return template.isEmpty();
  }

  /** Visits each cell and range in its text. */
  void forEachReference(Consumer<CellFormula> action) {
    if (isReference()) {
      action.accept(this);
      return;
    }
    for (int k = 0; k < operands.size(); k++) {
      operands.get(k).forEachReference(action);
    }
  }

  /** The number of operators, literals and references in its text. */
  int size() {
    return size;
  }

  CellFormula plus(CellFormula b) {
    if (equals(ZERO) || b.equals(ZERO)) {
      return equals(ZERO) ? b : this;
    }
    return strict(CellFormulas.ADD, number() + b.number(), this, b);
  }

  CellFormula plus(double b) {
    return b < 0 ? minus(CellFormulas.number(-b)) : plus(CellFormulas.number(b));
  }

  CellFormula minus(CellFormula b) {
    return b.equals(ZERO) ? this : strict(CellFormulas.SUBTRACT, number() - b.number(), this, b);
  }

  /** One minus this, as p is of q. */
  CellFormula complement() {
    return ONE.minus(this);
  }

  CellFormula negate() {
    return strict(CellFormulas.NEGATE, -number(), this);
  }

  CellFormula times(CellFormula b) {
    if (equals(ONE) || b.equals(ONE)) {
      return equals(ONE) ? b : this;
    }
    return strict(CellFormulas.MULTIPLY, number() * b.number(), this, b);
  }

  CellFormula dividedBy(CellFormula b) {
    return b.equals(ONE) ? this : strict(CellFormulas.DIVIDE, number() / b.number(), this, b);
  }

  /** Excel refuses 0^0, so it is provided for wherever some inputs could lead to it. */
  CellFormula pow(CellFormula b) {
    if (b.equals(ONE)) {
      return this;
    }
    double power = Math.pow(number(), b.number());
    return isNeverZero() || b.isNeverZero()
        ? strict(CellFormulas.POWER, power, this, b)
        : strict(CellFormulas.POWER_OR_ONE, power, this, b, this, b);
  }

  private boolean isNeverZero() {
    if (fixed) {
      return number() != 0;
    } else if (this instanceof Cell cell) {
      return cell.look == Cell.Look.PLAIN && cell.content().isNeverZero();
    }
    return (template.equals(CellFormulas.DIVIDE) || template.equals(CellFormulas.POWER))
        && operands.get(0).isNeverZero();
  }

  CellFormula lessThan(CellFormula b) {
    return CellFormulas.test("%s<%s", Decimals.isBelow(number(), b.number()), this, b);
  }

  CellFormula atMost(CellFormula b) {
    return CellFormulas.test("%s<=%s", Decimals.isAtMost(number(), b.number()), this, b);
  }

  CellFormula positive() {
    return ZERO.lessThan(this);
  }

  CellFormula equalTo(CellFormula b) {
    return CellFormulas.test("%s=%s", Decimals.same(number(), b.number()), this, b);
  }

  CellFormula abs() {
    return CellFormulas.call("ABS", Math::abs, this);
  }

  CellFormula floor() {
    return CellFormulas.call("INT", Decimals::floor, this);
  }

  /** The condition that this is a whole number. */
  CellFormula whole() {
    return equalTo(floor());
  }

  CellFormula not() {
    return CellFormulas.test("NOT(%s)", isFalse(), this);
  }

  CellFormula and(CellFormula b) {
    return CellFormulas.all(List.of(this, b));
  }

  /** An IF on this condition, or just the branch taken when the condition is constant. */
  CellFormula choose(CellFormula yes, CellFormula no) {
    CellFormula taken = isTrue() ? yes : isFalse() ? no : CellFormulas.MISSING;
    return fixed ? taken : new CellFormula(CellFormulas.IF, taken.value, List.of(this, yes, no));
  }

  /** The result while this condition holds, and otherwise #N/A. */
  CellFormula guard(CellFormula result) {
    return choose(result, CellFormulas.MISSING);
  }

  CellFormula orElse(CellFormula onError) {
    return new CellFormula(
        "IFERROR(%s,%s)", isError() ? onError.value : value, List.of(this, onError));
  }

  /** A condition as 1 or 0. */
  CellFormula indicator() {
    return choose(ONE, ZERO);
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
