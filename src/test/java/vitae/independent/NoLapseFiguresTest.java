package vitae.independent;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** The four sample policies with a no-lapse guarantee, as a loop over the months. */
class NoLapseFiguresTest {
  private static final String PRODUCT = "universal_life/no_lapse_guarantee";
  private static final Path TABLES = Path.of("products", PRODUCT);

  private record Totals(int months, double refunds, double presentValue) {}

  /** A row of the model point file. */
  private record Policy(Map<String, String> cells) {
    boolean is(String column, String value) {
      return value.equals(cells.get(column));
    }

    double number(String column) {
      return Double.parseDouble(Objects.requireNonNull(cells.get(column)));
    }

    int age(int month) {
      return (int) number("issue_age") + month / 12;
    }

    /** The share of the yearly premium that falls due in a month, counted from issue. */
    double due(int month) {
      int apart = is("premium_mode", "A") ? 12 : is("premium_mode", "Q") ? 3 : 1;
      int paying = is("premium_type", "SINGLE") ? 1 : is("premium_type", "TEN_PAY") ? 120 : 9999;
      return month < paying && month % apart == 0 ? apart / 12.0 : 0;
    }
  }

  private final Map<String, Double> coiRates = table("coi_rates.csv");
  private final Map<String, Double> corridor = table("corridor.csv");
  private final Map<String, Double> mortality = table("mortality.csv");

  NoLapseFiguresTest() throws IOException {}

  @Test
  void cashFlows() throws IOException {
    StatedFigures stated = new StatedFigures(PRODUCT + ".vitae");
    List<Totals> totals = policies().stream().map(this::projected).toList();
    stated.confirm("four.months_in_force", totals.stream().mapToInt(Totals::months).sum());
    stated.confirm("four.refunds", totals.stream().mapToDouble(Totals::refunds).sum());
    stated.confirm("four.pv_net_cf", totals.stream().mapToDouble(Totals::presentValue).sum());
  }

  @Test
  void theLeastPremiumInCents() throws IOException {
    Policy policy = policies().get(3);
    long fails = 0;
    long holds = 100 * (long) policy.number("face");
    while (holds - fails > 1) {
      long middle = (fails + holds) / 2;
      if (guaranteeHolds(policy, middle / 100.0)) {
        holds = middle;
      } else {
        fails = middle;
      }
    }
    new StatedFigures(PRODUCT + ".vitae").confirm("four.no_lapse_premium", holds / 100.0);
  }

  private boolean guaranteeHolds(Policy policy, double premium) {
    double face = policy.number("face");
    double shadow = 0;
    for (int month = 0; policy.age(month) < policy.number("guarantee_age"); month++) {
      shadow += 0.92 * premium * policy.due(month) - 0.05 * face / 1000;
      shadow -= coi(policy, month, 0.55, face / growth(0.055), shadow);
      shadow *= growth(0.055);
      if (shadow <= 0) {
        return false;
      }
    }
    return true;
  }

  private Totals projected(Policy policy) {
    double face = policy.number("face");
    double paidShare =
        policy.is("paid_share", "")
            ? (policy.is("premium_type", "LEVEL") ? 0.98 : 1)
            : policy.number("paid_share");
    double account = policy.number("account_start");
    double shadow = policy.number("shadow_start");
    double loan = policy.number("loan_start");
    double paid = policy.number("premiums_start");
    double inForce = policy.number("policy_count");
    int start = (int) policy.number("duration_mth");
    double improvement = 1;
    double refunds = 0;
    double presentValue = 0;
    int t = 0;
    for (int grace = 0; grace < 2 && policy.age(start + t) < 121; t++) {
      int month = start + t;
      int year = month / 12;
      double premium = policy.number("annual_premium") * policy.due(month) * paidShare;
      double withdrawn = year >= 1 ? policy.number("withdrawal") : 0;
      paid += premium;

      account +=
          premium * (1 - policy.number("premium_load")) - (withdrawn > 0 ? withdrawn + 25 : 0);
      account -= 5.5 + 0.2 * face / 1000;
      double benefit = Math.max(face, at(corridor, policy.age(month)) * account);
      account -= coi(policy, month, 0.65, benefit / growth(0.02), account);
      shadow += 0.92 * premium - withdrawn - 0.05 * face / 1000;
      shadow -= coi(policy, month, 0.55, benefit / growth(0.055), shadow);
      grace = account < 0 && shadow <= loan ? grace + 1 : 0;
      account = (Math.max(account, 0) - loan) * growth(0.035) + loan * growth(0.03);
      shadow *= growth(0.055);
      loan *= growth(0.05);

      if (t % 12 == 0 && t >= 12 && t <= 240) {
        improvement *= 1 - 0.01 * Math.min(1, Math.max((95 - policy.age(month - 12)) / 10.0, 0));
      }
      double deaths =
          inForce * monthly(Math.min(1, 1.05 * improvement * at(mortality, policy.age(month))));
      double surrenders =
          (inForce - deaths) * monthly(lapseRate(policy, year, account, shadow - loan));
      double refunded =
          policy.is("refund_option", "true") && month == 12 * 15
              ? 0.08 * (inForce - deaths - surrenders)
              : 0;
      double refund = refunded * Math.max(Math.min(0.6 * paid, 0.4 * face) - loan, 0);
      double penalty =
          policy.is("surrender_scale", "Short")
              ? 0.012 * face * Math.max(1 - (month + 1) / 120.0, 0)
              : 0;
      double expenses =
          (month == 0 ? 300 : 0) + (year == 0 ? 0.9 * premium : 0) + 6.25 * Math.pow(1.025, year);
      double flow =
          inForce * (premium - withdrawn - expenses)
              - deaths * (benefit - loan + 300)
              - surrenders * Math.max(account - penalty - loan, 0)
              - refund;
      refunds += refund;
      presentValue += flow * Math.pow(1.04, -t / 12.0);
      inForce -= deaths + surrenders + refunded;
    }
    return new Totals(t, refunds, presentValue);
  }

  private static double lapseRate(Policy policy, int year, double account, double netShadow) {
    double rate =
        (year == 0 ? 0.06 : year == 1 ? 0.04 : 0.02)
            * (policy.number("guarantee_age") >= 121 ? 0.55 : 1)
            * (policy.is("premium_type", "SINGLE")
                ? 0.6
                : policy.is("premium_type", "TEN_PAY") ? 0.8 : 1)
            * (netShadow <= 0 ? 2 : account > 0 ? 1 : 0.6);
    return Math.min(Math.max(rate, 0.003), 0.5);
  }

  private double coi(
      Policy policy, int month, double share, double discountedBenefit, double fund) {
    double rate =
        share * at(coiRates, policy.cells().get("sex") + ",Standard," + policy.age(month)) / 12;
    if (!policy.is("coi_decimals", "")) {
      rate =
          new BigDecimal(rate, new MathContext(15))
              .setScale((int) policy.number("coi_decimals"), RoundingMode.HALF_UP)
              .doubleValue();
    }
    return rate / 1000 * Math.max(discountedBenefit - Math.max(fund, 0), 0);
  }

  /** What 1 grows to in a month. */
  private static double growth(double yearlyRate) {
    return Math.pow(1 + yearlyRate, 1.0 / 12);
  }

  private static double monthly(double yearlyDecrement) {
    return 1 - Math.pow(1 - yearlyDecrement, 1.0 / 12);
  }

  private static double at(Map<String, Double> table, Object key) {
    return Objects.requireNonNull(table.get(key.toString()));
  }

  /** The last column, by the text of all those before it. */
  private static Map<String, Double> table(String file) throws IOException {
    Map<String, Double> values = new HashMap<>();
    List<String> lines = Files.readAllLines(TABLES.resolve(file));
    for (String line : lines.subList(1, lines.size())) {
      int comma = line.lastIndexOf(',');
      values.put(line.substring(0, comma), Double.valueOf(line.substring(comma + 1)));
    }
    return values;
  }

  private static List<Policy> policies() throws IOException {
    List<String> lines = Files.readAllLines(TABLES.resolve("model_points.csv"));
    String[] header = lines.get(0).split(",", -1);
    return lines.stream()
        .skip(1)
        .map(
            line -> {
              String[] row = line.split(",", -1);
              Map<String, String> cells = new HashMap<>();
              for (int k = 0; k < header.length; k++) {
                cells.put(header[k], row[k]);
              }
              return new Policy(cells);
            })
        .toList();
  }
}
