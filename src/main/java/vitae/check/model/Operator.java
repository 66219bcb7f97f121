package vitae.check.model;

import java.util.List;

/** The operators and mathematical functions. Those with help are called by name. */
public enum Operator {
  ADD("+"),
  SUBTRACT("-"),
  MULTIPLY("*"),
  DIVIDE("/"),
  POWER("^"),
  DIV("div"),
  MOD("mod"),
  NEGATE("-"),
  NOT("not"),
  /** Of two unboxed values or two texts, as is {@link #NOT_EQUAL}. */
  EQUAL("=="),
  NOT_EQUAL("!="),
  LESS("<"),
  AT_MOST("<="),
  GREATER(">"),
  AT_LEAST(">="),
  MIN("min", "min(a, b, ...): the smallest"),
  MAX("max", "max(a, b, ...): the largest"),
  ABS("abs", "abs(x): x without its sign"),
  FLOOR("floor", "floor(x): the whole number at or below x"),
  CEIL("ceil", "ceil(x): the whole number at or above x"),
  EXP("exp", "exp(x): e to the power x"),
  LN("ln", "ln(x): the natural logarithm"),
  SQRT("sqrt", "sqrt(x): the square root"),
  /** Its operands are the value, the digits, and the mode as a constant of {@link #MODES}. */
  ROUND(
      "round",
      "round(x, digits = 0, mode = half_up): rounds the decimal value, as a spreadsheet does; the"
          + " other modes are half_even, up and down"),
  /** The three time functions leave no operation of their own in a tree. */
  YEARS("years", "years(m): months converted to years, or an age relabelled as years"),
  MONTHS("months", "months(n): years converted to months"),
  AGE("age", "age(n): years relabelled as an age");

  /** The rounding modes; {@code up} is away from zero and {@code down} towards it. */
  public static final Type.Choice MODES =
      new Type.Choice("rounding mode", List.of("half_up", "half_even", "up", "down"));

  private final String symbol;
  private final String help;

  Operator(String symbol) {
    this(symbol, "");
  }

  Operator(String symbol, String help) {
    this.symbol = symbol;
    this.help = help;
  }

  public String symbol() {
    return symbol;
  }

  public String help() {
    return help;
  }
}
