package vitae.check.periods;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** What the words of a name suggest. */
final class NameHints {
  private final List<String> words = new ArrayList<>();
  private final String joined;

  NameHints(String name) {
    int start = 0;
    for (int k = 0; k <= name.length(); k++) {
      boolean mark = k == name.length() || !Character.isLetterOrDigit(name.charAt(k));
      boolean capital =
          !mark
              && k > 0
              && Character.isUpperCase(name.charAt(k))
              && Character.isLowerCase(name.charAt(k - 1));
      if ((mark || capital) && k > start) {
        words.add(name.substring(start, k).toLowerCase(Locale.ROOT));
      }
      start = mark ? k + 1 : capital ? k : start;
    }
    joined = String.join("", words);
  }

  private boolean has(String... wanted) {
    return !Collections.disjoint(words, List.of(wanted));
  }

  private boolean startsOrEnds(String... wanted) {
    List<String> list = List.of(wanted);
    return words.size() > 1
        && (list.contains(words.get(0)) || (words.size() == 2 && list.contains(words.get(1))));
  }

  /** The periods to the year of {@code annual_premium} or {@code fee_per_month}; else NaN. */
  double period() {
    boolean year =
        startsOrEnds("annual", "yearly")
            || has("pa")
            || joined.endsWith("peryear")
            || joined.endsWith("perannum");
    boolean quarter = startsOrEnds("quarterly") || joined.endsWith("perquarter");
    boolean month = startsOrEnds("monthly") || joined.endsWith("permonth");
    boolean other =
        has(
            "nominal",
            "factor",
            "load",
            "loading",
            "share",
            "discount",
            "cap",
            "limit",
            "max",
            "min");
    return other ? Double.NaN : only(year, quarter, month);
  }

  /** Whether a rate of this name may be for less than a year, whatever its size. */
  boolean suggestsShortPeriod() {
    return has(
        "monthly",
        "month",
        "mth",
        "mthly",
        "pm",
        "m",
        "quarterly",
        "quarter",
        "qtr",
        "step",
        "period");
  }

  /** The units to the year of a key or a timeline called {@code policy_year}; else NaN. */
  double unitOfTime() {
    return has("per", "of", "in")
        ? Double.NaN
        : only(
            has("year", "years", "yr", "py", "age", "anniversary"),
            has("quarter", "quarters", "qtr"),
            has("month", "months", "mth"));
  }

  boolean isAge() {
    return has("age") || joined.equals("x");
  }

  boolean isDuration() {
    return has("duration", "dur") || joined.equals("y");
  }

  private static double only(boolean year, boolean quarter, boolean month) {
    if (year ? quarter || month : quarter == month) {
      return Double.NaN;
    }
    return year ? 1 : quarter ? 4 : 12;
  }

  boolean saysPerThousand() {
    return joined.endsWith("per1000")
        || has("per1000", "permille", "promille")
        || (has("per") && has("1000", "mille", "thousand", "k"));
  }

  /** Whether it is an amount that is counted in thousands. */
  boolean saysThousands() {
    return has("thousands", "units", "000", "000s", "1000s", "k")
        && words.size() + joined.length() > 2;
  }

  /** Whether it is a price for cover, which is a small share of the sum insured. */
  boolean isCostOfCover() {
    return !isMultiple()
        && has(
            "coi",
            "premium",
            "prem",
            "charge",
            "cost",
            "risk",
            "tariff",
            "extra",
            "mortality",
            "q",
            "qx",
            "death",
            "rider");
  }

  /** Whether it is the price of a year's death cover at most, and never a share of a premium. */
  boolean isRiskRate() {
    return has("coi", "tariff") || joined.equals("riskrate");
  }

  boolean isMultiple() {
    return has(
        "factor",
        "factors",
        "multiple",
        "multiplier",
        "mult",
        "corridor",
        "load",
        "loading",
        "ratio",
        "index",
        "scale",
        "times",
        "annuity",
        "stress",
        "shock",
        "rating",
        "benefit");
  }
}
