package vitae.independent;

import java.io.IOException;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/**
 * Disability income from age 35 to 65, by the classical fourth-order Runge-Kutta method on
 * Kolmogorov's forward equations, at 240 steps a year.
 */
class DisabilityFiguresTest {
  private static final int STEPS_A_MONTH = 20;
  private static final int HEALTHY = 0;
  private static final int SICK = 1;
  private static final int LUMP_SUMS = 2;

  /** The present values of all that is paid out, and of a premium of 1 a year less expenses. */
  private record Values(double outgo, double annuity) {
    double reserve(double premium) {
      return outgo - premium * annuity;
    }
  }

  @Test
  void premiumAndReserves() throws IOException {
    StatedFigures stated = new StatedFigures("disability/income.vitae");
    Values atIssue = values(HEALTHY, 0);
    double premium = atIssue.outgo() / atIssue.annuity();
    stated.confirm("policy.premium", premium);
    stated.confirm("policy.active_reserve(10)", values(HEALTHY, 10).reserve(premium));
    stated.confirm("policy.claim_reserve(10)", values(SICK, 10).reserve(premium));
  }

  private static Values values(int state, int duration) {
    // The probabilities of being healthy and sick, and the present value of the lump sums so far.
    double[] y = new double[3];
    y[state] = 1;
    double income = 0;
    double annuity = 0;
    for (int month = 0; month < 12 * (30 - duration); month++) {
      annuity += 0.92 / 12 * y[HEALTHY] * discount(month / 12.0);
      for (int step = 0; step < STEPS_A_MONTH; step++) {
        y = advanced(35 + duration, (month + (double) step / STEPS_A_MONTH) / 12, y);
      }
      int anniversaries = duration + (month + 1) / 12;
      income += 2000 * Math.pow(1.02, anniversaries) * y[SICK] * discount((month + 1) / 12.0);
    }
    return new Values(income + y[LUMP_SUMS], annuity);
  }

  private static double[] advanced(double age, double t, double[] y) {
    double h = 1.0 / (12 * STEPS_A_MONTH);
    double[] k1 = slope(age, t, y);
    double[] k2 = slope(age, t + h / 2, plus(y, h / 2, k1));
    double[] k3 = slope(age, t + h / 2, plus(y, h / 2, k2));
    double[] k4 = slope(age, t + h, plus(y, h, k3));
    return plus(plus(plus(plus(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
  }

  private static double[] slope(double age, double t, double[] y) {
    double x = age + t;
    double claims = y[HEALTHY] * (0.002 + 4e-5 * Math.pow(1.11, x));
    double recoveries = y[SICK] * 0.9 * Math.pow(0.965, x - 20);
    double healthyDeaths = y[HEALTHY] * StandardUltimate.force(x);
    double sickDeaths = y[SICK] * (0.02 + 2 * StandardUltimate.force(x));
    return new double[] {
      recoveries - claims - healthyDeaths,
      claims - recoveries - sickDeaths,
      discount(t) * (300 * claims + 10_000 * (healthyDeaths + sickDeaths))
    };
  }

  private static double[] plus(double[] y, double h, double[] slope) {
    double[] sum = new double[y.length];
    Arrays.setAll(sum, k -> y[k] + h * slope[k]);
    return sum;
  }

  private static double discount(double years) {
    return Math.pow(1.04, -years);
  }
}
