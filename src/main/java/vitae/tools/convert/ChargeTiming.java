package vitae.tools.convert;

import java.util.Locale;

/** When an account pays the year's risk charge. Each way leaves the year-end fund the same. */
public enum ChargeTiming {
  YEAR_END(
      false,
      """
        ## The risk charge is taken at the end of the year.
        {monthly_charge}({month}): money =
          if {month_of_year}({month}) == 12 then {yearly_charge}({policy_year}({month})) else 0
      """),
  YEAR_START(
      true,
      """
        ## The risk charge is discounted, and taken at the start of the year.
        {monthly_charge}({month}): money = if {month_of_year}({month}) > 1 then 0
          else {yearly_charge}({policy_year}({month})) / prod({growth}({k}) for {k} in {month}..{month} + 11)
      """),
  LEVEL(
      true,
      """
        ## What 1 at the start of each month of the year so far has grown to.
        {accumulated}({month}): number = {growth}({month})
          * (if {month_of_year}({month}) == 1 then 1 else 1 + {accumulated}({month} - 1))
        ## The risk charge is taken in equal parts, at the start of each month.
        {monthly_charge}({month}): money =
          {yearly_charge}({policy_year}({month})) / {accumulated}(12 * {policy_year}({month}))
      """),
  LINEAR(
      false,
      """
        ## The risk charge is taken at the end of each month, so that its cost to date grows evenly.
        {monthly_charge}({month}): money = {yearly_charge}({policy_year}({month})) / 12
          * ({month_of_year}({month}) - ({month_of_year}({month}) - 1) * {growth}({month}))
      """);

  private final boolean inAdvance;
  private final String formulas;

  ChargeTiming(boolean inAdvance, String formulas) {
    this.inAdvance = inAdvance;
    this.formulas = formulas;
  }

  /** Whether the charge comes before the month's interest. */
  boolean inAdvance() {
    return inAdvance;
  }

  /** The part of the account's template that defines the monthly charge. */
  String formulas() {
    return formulas;
  }

  /** As a user writes it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
