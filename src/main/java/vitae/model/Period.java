package vitae.model;

import java.util.Locale;

/** A length of time that a rate or an amount may be declared to be for. */
public enum Period {
  YEAR(1),
  QUARTER(4),
  MONTH(12);

  private final int inYear;

  Period(int inYear) {
    this.inYear = inYear;
  }

  /** How many of them make a year. */
  public int inYear() {
    return inYear;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
