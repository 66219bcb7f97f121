package vitae.independent;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * The accounts of a portfolio of term assurances. Profit is found from the balance sheet, and the
 * loss component as a share of the later outgo, where the library adds up movements.
 */
class Ifrs17FiguresTest {
  private static final int FIRST_YEAR = 2023;
  private static final int REVIEW = 2025;
  private static final int TERM = 20;
  private static final Map<Integer, Double> SHORT_RATE =
      Map.of(2023, 0.03, 2024, 0.025, 2025, 0.022);

  /** The expected cash flows of some policies of one cohort, by policy year. */
  private static final class Flows {
    final int cohort;
    final double[] premiums = new double[TERM + 1];
    final double[] claims = new double[TERM + 1];
    final double[] expenses = new double[TERM + 1];
    final double[] cover = new double[TERM + 1];
    final double commission;

    Flows(List<String[]> policies, double load, double laterLoad) {
      cohort = Integer.parseInt(policies.get(0)[1]);
      for (String[] policy : policies) {
        double inForce = 1;
        for (int t = 1; t <= Integer.parseInt(policy[3]); t++) {
          double q = 1 - StandardUltimate.survival(Integer.parseInt(policy[2]) + t - 1, 1);
          q *= load * (cohort + t - 1 > REVIEW ? laterLoad : 1);
          premiums[t] += inForce * Double.parseDouble(policy[5]);
          cover[t] += inForce * Double.parseDouble(policy[4]);
          claims[t] += inForce * Double.parseDouble(policy[4]) * q;
          expenses[t] += inForce * 30;
          inForce *= (1 - q) * 0.95;
        }
      }
      commission = 0.6 * premiums[1];
    }

    double price(int t) {
      return Math.pow(1 + SHORT_RATE.getOrDefault(cohort, 0.0) + 0.0005 * Math.min(t, 10), -t);
    }

    /** The claims and expenses after year t, valued then, with their risk adjustment. */
    double outgo(int t) {
      double value = 0;
      for (int k = t + 1; k <= TERM; k++) {
        value += claims[k] * price(k) + expenses[k] * price(k - 1);
      }
      return 1.06 * value / price(t);
    }

    double fulfilment(int t) {
      double value = outgo(t) + (t == 0 ? commission : 0);
      for (int k = t + 1; k <= TERM; k++) {
        value -= premiums[k] * price(k - 1) / price(t);
      }
      return value;
    }

    double coverFrom(int t) {
      double units = 0;
      for (int k = t; k <= TERM; k++) {
        units += cover[k];
      }
      return units;
    }
  }

  private final double[] csm = new double[TERM + 2];
  private final double[] loss = new double[TERM + 2];
  private final double[] revenue = new double[TERM + 2];
  private final double[] profit = new double[TERM + 2];

  @Test
  void theAccountsOfThePortfolio() throws IOException {
    StatedFigures.rows("ifrs17/policies.csv").stream()
        .collect(Collectors.groupingBy(Ifrs17FiguresTest::groupOf))
        .values()
        .forEach(this::addGroup);
    StatedFigures stated = new StatedFigures("ifrs17/portfolio.vitae");
    stated.confirm("portfolio().csm(2024)", csm[2024 - FIRST_YEAR]);
    stated.confirm("portfolio().csm(2025)", csm[2025 - FIRST_YEAR]);
    stated.confirm("portfolio().loss_component(2025)", loss[2025 - FIRST_YEAR]);
    stated.confirm("portfolio().loss_component(2030)", loss[2030 - FIRST_YEAR]);
    stated.confirm("portfolio().revenue(2026)", revenue[2026 - FIRST_YEAR]);
    stated.confirm("portfolio().profit(2025)", profit[2025 - FIRST_YEAR]);
  }

  private static String groupOf(String[] policy) {
    List<String[]> alone = List.<String[]>of(policy);
    boolean onerous = new Flows(alone, 1, 1).fulfilment(0) > 0;
    boolean atRisk = new Flows(alone, 1.3, 1).fulfilment(0) > 0;
    return policy[1] + (onerous ? " onerous" : atRisk ? " remaining" : " resilient");
  }

  private void addGroup(List<String[]> policies) {
    Flows first = new Flows(policies, 1, 1);
    Flows revised = new Flows(policies, 1, 1.2);
    double margin = Math.max(0, -first.fulfilment(0));
    double component = Math.max(0, first.fulfilment(0));
    double unallocated = first.commission;
    double liability = 0;
    for (int t = 1; t <= TERM; t++) {
      int year = first.cohort + t - 1;
      Flows before = year <= REVIEW ? first : revised;
      Flows after = year < REVIEW ? first : revised;
      double lossShare = component == 0 ? 0 : component / before.outgo(t - 1);
      double net =
          margin * first.price(t - 1) / first.price(t)
              - lossShare * before.outgo(t)
              - (after.fulfilment(t) - before.fulfilment(t));
      double share = after.coverFrom(t) == 0 ? 1 : after.cover[t] / after.coverFrom(t);
      double incurred = before.claims[t] + before.expenses[t];
      double riskReleased = (before.outgo(t - 1) - before.outgo(t)) * 0.06 / 1.06;
      revenue[year - FIRST_YEAR] +=
          (1 - lossShare) * (incurred + riskReleased) + share * (Math.max(0, net) + unallocated);
      unallocated *= 1 - share;
      margin = (1 - share) * Math.max(0, net);
      component = Math.max(0, -net);
      double cash = before.premiums[t] - incurred - (t == 1 ? first.commission : 0);
      profit[year - FIRST_YEAR] += cash - (after.fulfilment(t) + margin - liability);
      liability = after.fulfilment(t) + margin;
      csm[year - FIRST_YEAR] += margin;
      loss[year - FIRST_YEAR] += component;
    }
  }
}
