package vitae.data;

import java.util.List;
import java.util.stream.IntStream;
import vitae.source.Numbers;
import vitae.source.WarningKind;

/** Warns of rates that have been read as a mortality, but do not look like one. */
final class MortalityChecks {
  /**
   * In the SOA's library, the last select rate is above 0.6 of the next ultimate rate wherever the
   * ultimate rates are keyed by attained age, and about 0.2 where they are keyed by issue age.
   */
  private static final double LEAST_JOIN = 0.4;

  private static final double GREATEST_JOIN = 2;

  private MortalityChecks() {}

  static void warnOfHighRates(MortalityRates rates, ReadOptions options) {
    List<Integer> young =
        IntStream.rangeClosed(rates.firstAge(), Math.min(80, rates.lastAge())).boxed().toList();
    List<Integer> adult = young.stream().filter(x -> x >= 10 && x < 60).toList();
    boolean allHigh = adult.size() > 2 && adult.stream().allMatch(x -> rates.ultimate(x) > 0.25);
    for (int age : allHigh ? adult : young) {
      double q = rates.ultimate(age);
      double next = rates.ultimate(age + 1);
      if (allHigh || (q >= 0.8 && (q < 1 ? next != 1 : next > 0 && next < 1))) {
        options.warn(
            WarningKind.NOT_MORTALITY,
            rates.name() + " gives a death rate of " + Numbers.exact(q) + " at age " + age,
            "for rates per 1000, add `per 1000`; for probabilities of surviving, "
                + SoaRoles.AS_TABLE);
        return;
      }
    }
  }

  /**
   * Refuses ultimate rates that seem to be keyed by issue age, if {@code ultimate by} could settle
   * that, and warns of any other jump at the end of the select period.
   */
  static void checkJoin(MortalityRates rates, ReadOptions options, boolean mayBeByIssueAge) {
    int period = rates.selectPeriod();
    double join = join(rates, period);
    if (!(join < LEAST_JOIN || join > GREATEST_JOIN)) {
      return;
    }
    String jump =
        rates.name()
            + " jumps from select to ultimate: the last select rate is about "
            + Math.round(100 * join)
            + "% of the next year's rate";
    List<Integer> issueAges = rates.issueAges();
    if (mayBeByIssueAge
        && join < LEAST_JOIN
        && join(rates, 0) > 2 * join
        && rates.firstAge() < issueAges.get(0) + period
        && rates.lastAge() < issueAges.get(issueAges.size() - 1) + period) {
      throw new DataException(
          jump + ", as if the ultimate rates were keyed by age at selection",
          "if they are, add `ultimate by issue_age`; if not, add `ultimate by attained_age`");
    }
    options.warn(
        WarningKind.NOT_MORTALITY,
        jump,
        "check which age keys each part; `select by` and `ultimate by` say so");
  }

  /**
   * The median of the last select rate over the ultimate rate keyed so many years after the issue
   * age; NaN if no issue age has both.
   */
  private static double join(MortalityRates rates, int years) {
    double[] ratios =
        rates.issueAges().stream()
            .filter(x -> rates.ultimate(x + years) < 1)
            .mapToDouble(x -> rates.select(x, rates.selectPeriod() - 1) / rates.ultimate(x + years))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return ratios.length == 0 ? Double.NaN : ratios[ratios.length / 2];
  }
}
