package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A with-profits endowment of 50,000 at age 40 for 20 years, as the fund of a whole cohort. */
class WithProfitsFiguresTest {
  private static final int X = 40;
  private static final int N = 20;
  private static final double SUM = 50_000;

  private final CommutationColumns pricing = CommutationColumns.standardUltimate(0.04);

  /** At the end of a year: the fund for each survivor, and what a death in the year was paid. */
  private record YearEnd(double assetShare, double deathPayout) {}

  @Test
  void assetSharesAndPayouts() throws IOException {
    StatedFigures stated = new StatedFigures("with_profits/endowment.vitae");
    stated.confirm("policy.office_premium", premium());
    stated.confirm("policy.asset_share(10)", project(0.065, 10).assetShare());
    stated.confirm("policy.death_payout(20)", project(0.065, N).deathPayout());
    stated.confirm("policy.terminal_bonus", 0.9 * (project(0.065, N).assetShare() - guaranteed(N)));
    stated.confirm("poor.guarantee_cost", guaranteed(N) - project(0.03, N).assetShare());
  }

  private double premium() {
    CommutationColumns netOfBonus = CommutationColumns.standardUltimate(1.04 / 1.015 - 1);
    double benefits = SUM * (netOfBonus.term(X, N) / 1.015 + netOfBonus.pureEndowment(X, N));
    double annuity = pricing.annuity(X, N);
    return (benefits + 260 + 40 * annuity) / (0.975 * annuity - 0.375);
  }

  private static double guaranteed(int bonuses) {
    return SUM * Math.pow(1.02, bonuses);
  }

  private YearEnd project(double earned, int years) {
    double lives = 1;
    double fund = 0;
    double payout = 0;
    for (int t = 1; t <= years; t++) {
      fund += lives * (t == 1 ? 0.6 * premium() - 300 : 0.975 * premium() - 40);
      fund *= 1 + earned;
      double surplus = Math.max(0, fund / lives - guaranteed(t - 1));
      double deaths = lives * 0.8 * (1 - StandardUltimate.survival(X + t - 1, 1));
      payout = guaranteed(t - 1) + 0.9 * surplus;
      fund -= deaths * (payout + 0.1 * surplus);
      lives -= deaths;
      fund -= lives * (guaranteed(t) - guaranteed(t - 1)) * pricing.endowment(X + t, N - t) / 9;
    }
    return new YearEnd(fund / lives, payout);
  }
}
