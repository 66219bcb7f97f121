package vitae.model;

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
  NORMAL_CDF("normal_cdf", "normal_cdf(z): the chance that a standard normal variable is below z"),
  NORMAL_PDF("normal_pdf", "normal_pdf(z): the standard normal density"),
  NORMAL_QUANTILE("normal_quantile", "normal_quantile(p): the z whose `normal_cdf` is p"),
  SEEDED_UNIFORM(
      "seeded_uniform",
      "seeded_uniform(seed, key, ...): a draw between 0 and 1, always the same for the same"
          + " numbers"),
  YEAR_OF("year_of", "year_of(date): its calendar year"),
  MONTH_OF("month_of", "month_of(date): its month, from 1 to 12"),
  DAY_OF("day_of", "day_of(date): its day of the month"),
  ADD_DAYS("add_days", "add_days(date, days): the date so many days later"),
  ADD_MONTHS(
      "add_months",
      "add_months(date, months): the date so many months later; a month that lacks the day takes"
          + " its last day"),
  DAYS_BETWEEN("days_between", "days_between(from, to): the days from one date to another"),
  MONTHS_BETWEEN(
      "months_between",
      "months_between(from, to): the most months that can be added to `from` without passing `to`"),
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
