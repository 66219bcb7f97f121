package vitae.tools.export;

import static java.util.Objects.requireNonNull;
import static vitae.tools.export.CellFormulas.ONE;
import static vitae.tools.export.CellFormulas.ZERO;
import static vitae.tools.export.CellFormulas.strict;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.source.Decimals;

/**
 * A spreadsheet expression, with its value at the exported inputs: text, or a number that is 0 or 1
 * for a truth value and NaN for an error. Two are equal when they are written alike.
 */
sealed class CellFormula implements TranslatedValue permits Cell, CellRange {
  private final String template;

  // A workbook may hold millions of these, so up to three operands are held without an array.
  private final int arity;
  private final @Nullable CellFormula first;
  private final @Nullable CellFormula second;
  private final @Nullable CellFormula third;
  private final CellFormula @Nullable [] many;

  private final double number;
  private final @Nullable String text;
  private final boolean fixed;
  private final int size;
  private final int hash;

  /** The expression of the product that it translates, if it is a whole one. */
  @Nullable Node source;

  /** Whether {@link LimitsSheet} may have a condition on it; this saves a look-up for the rest. */
  boolean noted;

  /** One whose value is a number. Each {@code %s} of the template stands for an operand. */
  CellFormula(String template, double number, CellFormula... operands) {
    this(template, number, null, operands, false);
  }

  /** One that has the value of another. */
  CellFormula(String template, CellFormula valued, CellFormula[] operands) {
    this(template, valued.number, valued.text, operands, false);
  }

  /**
   * The array is not copied. An expression that is {@code variable} counts as changed by the
   * inputs, whatever its operands are.
   */
  CellFormula(
      String template,
      double number,
      @Nullable String text,
      CellFormula[] operands,
      boolean variable) {
    this.template = template;
    this.arity = operands.length;
    this.first = arity > 0 ? operands[0] : null;
    this.second = arity > 1 ? operands[1] : null;
    this.third = arity > 2 ? operands[2] : null;
    this.many = arity > 3 ? operands : null;
    this.number = Double.isFinite(number) ? number + 0.0 : Double.NaN;
    this.text = text;
    boolean allFixed = !variable;
    int parts = 1;
    int code = template.hashCode();
    for (CellFormula operand : operands) {
      allFixed &= operand.fixed;
      parts += operand.size;
      code = 31 * code + operand.hash;
    }
    this.fixed = allFixed;
    this.size = template.isEmpty() ? 1 : parts;
    this.hash = code;
  }

  /** A cell, which is equal only to itself, and so is not hashed by its content. */
  CellFormula(CellFormula content, boolean variable, int hash) {
    this.template = "";
    this.arity = 1;
    this.first = content;
    this.second = null;
    this.third = null;
    this.many = null;
    this.number = content.number;
    this.text = content.text;
    this.fixed = content.fixed && !variable;
    this.size = 1;
    this.hash = hash;
  }

  /** Its text, with {@code %s} for each operand; empty for a reference. */
  String template() {
    return template;
  }

  /** What it is worked out from; for a cell, its content. */
  List<CellFormula> operands() {
    return IntStream.range(0, arity).mapToObj(this::operand).toList();
  }

  /** With {@link #operand}, this serves the walks over a whole workbook, as it copies nothing. */
  int arity() {
    return arity;
  }

  CellFormula operand(int k) {
    return requireNonNull(k == 0 ? first : k == 1 ? second : many == null ? third : many[k]);
  }

  /** A String or a Double. */
  Object value() {
    return text != null ? text : (Object) number;
  }

  /** Its value, if that is text. */
  @Nullable String text() {
    return text;
  }

  /** NaN for text. */
  double number() {
    return number;
  }

  boolean isError() {
    return text == null && Double.isNaN(number);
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
    return arity == 0 && !isError();
  }

  /** Whether it is the literal TRUE or FALSE. */
  boolean isTruthValue() {
    return equals(CellFormulas.TRUE) || equals(CellFormulas.FALSE);
  }

  /** Whether it is a cell or a range. */
  boolean isReference() {
    return this instanceof Cell || this instanceof CellRange;
  }

  /** Visits each cell and range in its text. */
  void forEachReference(Consumer<CellFormula> action) {
    if (isReference()) {
      action.accept(this);
      return;
    }
    for (int k = 0; k < arity; k++) {
      operand(k).forEachReference(action);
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
        && operand(0).isNeverZero();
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
    return CellFormulas.call("ABS(%s)", Math::abs, this);
  }

  CellFormula floor() {
    return CellFormulas.call("INT(%s)", Decimals::floor, this);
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
    return fixed
        ? taken
        : new CellFormula(CellFormulas.IF, taken, new CellFormula[] {this, yes, no});
  }

  /** The result while this condition holds, and otherwise #N/A. */
  CellFormula guard(CellFormula result) {
    return choose(result, CellFormulas.MISSING);
  }

  CellFormula orElse(CellFormula onError) {
    return new CellFormula(
        "IFERROR(%s,%s)", isError() ? onError : this, new CellFormula[] {this, onError});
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
            && (many != null
                ? Arrays.equals(many, expr.many)
                : arity == expr.arity
                    && Objects.equals(first, expr.first)
                    && Objects.equals(second, expr.second)
                    && Objects.equals(third, expr.third)));
  }

  @Override
  public final int hashCode() {
    return hash;
  }
}
