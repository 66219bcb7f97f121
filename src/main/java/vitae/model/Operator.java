package vitae.model;

import static vitae.model.BuiltIn.Parameter.repeated;
import static vitae.model.BuiltIn.Parameter.required;
import static vitae.model.Type.INTEGER;
import static vitae.model.Type.NUMBER;
import static vitae.model.Type.PROBABILITY;
import static vitae.model.Type.Simple.DATE;

import org.jspecify.annotations.Nullable;

/** The operators and mathematical functions. Those with parameters are called by name. */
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
  MIN("min", null, "the smallest", required("a", null), repeated("b", null)),
  MAX("max", null, "the largest", required("a", null), repeated("b", null)),
  ABS("abs", null, "x without its sign", required("x", null)),
  FLOOR("floor", null, "the whole number at or below x", required("x", null)),
  CEIL("ceil", null, "the whole number at or above x", required("x", null)),
  EXP("exp", NUMBER, "e to the power x", required("x", null)),
  LN("ln", NUMBER, "the natural logarithm", required("x", null)),
  SQRT("sqrt", null, "the square root", required("x", null)),
  ROUND(
      "round",
      null,
      "rounds the decimal value, as a spreadsheet does; the other modes are half_even, up and down",
      required("x", null),
      required("digits", INTEGER)
          .optional()
          .writtenAs("digits = 0")
          .labelled("the number of digits"),
      required("mode", Type.ROUNDING_MODE)
          .optional()
          .writtenAs("mode = half_up")
          .labelled("`mode`")),
  NORMAL_CDF(
      "normal_cdf",
      PROBABILITY,
      "the probability that a standard normal variable is below z",
      required("z", NUMBER)),
  NORMAL_PDF("normal_pdf", NUMBER, "the standard normal density", required("z", NUMBER)),
  NORMAL_QUANTILE(
      "normal_quantile", NUMBER, "the z whose `normal_cdf` is p", required("p", PROBABILITY)),
  SEEDED_UNIFORM(
      "seeded_uniform",
      PROBABILITY,
      "a draw between 0 and 1, always the same for the same numbers",
      required("seed", NUMBER),
      repeated("key", NUMBER)),
  YEAR_OF("year_of", INTEGER, "its calendar year", required("date", DATE)),
  MONTH_OF("month_of", INTEGER, "its month, from 1 to 12", required("date", DATE)),
  DAY_OF("day_of", INTEGER, "its day of the month", required("date", DATE)),
  ADD_DAYS(
      "add_days",
      DATE,
      "the date so many days later",
      required("date", DATE),
      required("days", NUMBER)),
  ADD_MONTHS(
      "add_months",
      DATE,
      "the date so many months later; a month that lacks the day takes its last day",
      required("date", DATE),
      required("months", Type.MONTHS)),
  DAYS_BETWEEN(
      "days_between",
      INTEGER,
      "the days from one date to another",
      required("from", DATE),
      required("to", DATE)),
  MONTHS_BETWEEN(
      "months_between",
      Type.MONTHS,
      "the most months that can be added to `from` without passing `to`",
      required("from", DATE),
      required("to", DATE));

  @SuppressWarnings("ImmutableEnumChecker") // A record of strings, types and an immutable list.
  private final BuiltIn declaration;

  Operator(String symbol) {
    this(symbol, null, "");
  }

  /**
   * A parameter with no type takes any quantity, and with no result the function has the type of
   * its first argument. An optional argument that is left out is 0.
   */
  Operator(String symbol, @Nullable Type result, String meaning, BuiltIn.Parameter... parameters) {
    declaration = new BuiltIn(symbol, result, meaning, parameters);
  }

  public String symbol() {
    return declaration.name();
  }

  public BuiltIn declaration() {
    return declaration;
  }
}
