package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/**
 * Income protection from age 55 to 65 with a deferred period of 13 weeks. The lives that fall sick
 * in each step are followed forward as a cohort, by a method of the second order. Results at three
 * lengths of step are extrapolated to a step of no length.
 */
class DeferredPeriodFiguresTest {
  private static final double DEFERRED = 0.25;
  private static final double HEALTHY = -1;

  /** The present values of the claims, and of a premium of 1 a year less expenses. */
  private record Values(double outgo, double annuity) {
    double reserve(double premium) {
      return outgo - premium * annuity;
    }
  }

  @Test
  void premiumAndReserves() throws IOException {
    StatedFigures stated = new StatedFigures("disability/deferred_period.vitae");
    Values atIssue = extrapolated(55, HEALTHY);
    double premium = atIssue.outgo() / atIssue.annuity();
    stated.confirm("policy.premium", premium);
    stated.confirm("policy.active_reserve(4)", extrapolated(59, HEALTHY).reserve(premium));
    stated.confirm("policy.new_claim_reserve(4)", extrapolated(59, DEFERRED).reserve(premium));
    stated.confirm("policy.old_claim_reserve(4)", extrapolated(59, DEFERRED + 2).reserve(premium));
  }

  private static Values extrapolated(int age, double since) {
    Values coarse = values(age, since, 60);
    Values medium = values(age, since, 120);
    Values fine = values(age, since, 240);
    // These weights remove the errors in the square and the cube of the step.
    return new Values(
        (32 * fine.outgo() - 12 * medium.outgo() + coarse.outgo()) / 21,
        (32 * fine.annuity() - 12 * medium.annuity() + coarse.annuity()) / 21);
  }

  /** For a life that has been sick for {@code since} years, or is healthy. */
  private static Values values(int age, double since, int stepsAYear) {
    double h = 1.0 / stepsAYear;
    int steps = (65 - age) * stepsAYear;
    // Cohort 0 is sick at the start. Cohort k falls sick in the middle of the k-th step.
    double[] sick = new double[steps + 1];
    double[] onset = new double[steps + 1];
    sick[0] = since == HEALTHY ? 0 : 1;
    onset[0] = -Math.max(0, since);
    double healthy = 1 - sick[0];
    double income = 0;
    double annuity = healthy;
    for (int step = 1; step <= steps; step++) {
      double middle = (step - 0.5) * h;
      double x = age + middle;
      double byAge = Math.pow(0.98, x - 40);
      double mortality = StandardUltimate.force(x);
      double recovered = 0;
      for (int k = 0; k < step; k++) {
        double z = middle - onset[k];
        double recovery = byAge * recovery(z);
        double force = recovery + extraMortality(z, h) + mortality;
        double leaving = -sick[k] * Math.expm1(-force * h);
        recovered += leaving * recovery / force;
        sick[k] -= leaving;
      }
      // The trapezium rule for the healthy, of whom some fall sick and recover within the step.
      double incidence = h * (0.03 + 4e-5 * Math.pow(1.12, x));
      double early = byAge * recovery(0) * h / 2;
      double loss = incidence * (1 - early) + h * mortality;
      double next = (healthy * (1 - loss / 2) + recovered) / (1 + loss / 2);
      sick[step] = incidence * (healthy + next) / 2 * (1 - early - (0.06 + mortality) * h / 2);
      onset[step] = middle;
      healthy = next;
      if (step % (stepsAYear / 12) == 0) {
        double discount = Math.pow(1.04, -step * h);
        annuity += step < steps ? discount * healthy : 0;
        for (int k = 0; k <= step && step * h - onset[k] >= DEFERRED; k++) {
          income += discount * sick[k];
        }
      }
    }
    return new Values(1.03 * 2000 * income, 0.92 / 12 * annuity);
  }

  private static double recovery(double z) {
    return 0.15 + 6 * Math.exp(-3 * z);
  }

  /** The mean over a step of length h whose middle is at duration z. */
  private static double extraMortality(double z, double h) {
    return 0.02 + 0.04 * Math.max(0, Math.min(1, 0.5 + (1 - z) / h));
  }
}
