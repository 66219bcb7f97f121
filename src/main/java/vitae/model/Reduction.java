package vitae.model;

import java.util.Locale;

/** The functions that take {@code ... for k in low..high}. */
public enum Reduction {
  SUM("the total, or 0 over an empty range"),
  PROD("the product, or 1 over an empty range"),
  MIN("the smallest value"),
  MAX("the largest value"),
  ALL("whether every value is true"),
  ANY("whether some value is true"),
  FIRST("the first value"),
  INTEGRAL("the integral from low to high");

  private final String meaning;

  Reduction(String meaning) {
    this.meaning = meaning;
  }

  public String symbol() {
    return name().toLowerCase(Locale.ROOT);
  }

  public BuiltIn declaration() {
    return new BuiltIn(
        symbol(), null, meaning, BuiltIn.Parameter.required("f(k) for k in low..high", null));
  }
}
