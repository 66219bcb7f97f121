package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The riders of an endowment at age 35, by following the active and the disabled forward. */
class RiderFiguresTest {
  private static final int X = 35;

  private final CommutationColumns pricing = CommutationColumns.standardUltimate(0.04);
  private final double main = 100_000 * pricing.endowment(X, 30) / pricing.annuity(X, 30) / 0.9;
  private final double extra = 200_000 * pricing.term(X, 15) / pricing.annuity(X, 15) / 0.8;

  /** The values of the premiums waived, and of 1 a year while active. */
  private record Waiver(double waived, double activeAnnuity) {}

  @Test
  void premiums() throws IOException {
    StatedFigures stated = new StatedFigures("riders/family_policy.vitae");
    double young = pricing.annuity(X, 15);
    double all = pricing.annuity(X, 30);
    double accident = 100_000 * (0.0002 * young + 0.0003 * (all - young)) / 1.04 / all / 0.7;
    Waiver atIssue = follow(0, 1, 0);
    double net = atIssue.waived() / atIssue.activeAnnuity();
    Waiver claim = follow(10, 0, 1);
    stated.confirm("policy.accident.premium", accident);
    stated.confirm("policy.disability.premium", net / 0.75);
    stated.confirm("disabled_reserve_at(10)", claim.waived() - net * claim.activeAnnuity());
    stated.confirm("policy.first_premium", main + extra + accident + net / 0.75);
  }

  private Waiver follow(int start, double activeAtStart, double disabledAtStart) {
    double active = activeAtStart;
    double disabled = disabledAtStart;
    double waived = 0;
    double annuity = 0;
    for (int t = start; t < 25; t++) {
      double discount = pricing.pureEndowment(X + start, t - start);
      waived += discount * disabled * (t < 15 ? main + extra : main);
      annuity += discount * active;
      double netInceptions = active * 0.0004 * Math.pow(1.08, X + t - 30) - 0.1 * disabled;
      active -= netInceptions;
      disabled += netInceptions;
    }
    return new Waiver(waived, annuity);
  }
}
