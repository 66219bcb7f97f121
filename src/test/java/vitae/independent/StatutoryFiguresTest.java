package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A 15-year endowment at age 50 with a gross premium of 5,000, from commutation columns. */
class StatutoryFiguresTest {
  private static final int X = 50;
  private static final int N = 15;
  private static final double FACE = 100_000;
  private static final double GROSS = 5000;

  private final CommutationColumns valuation = CommutationColumns.standardUltimate(0.035);
  private final CommutationColumns nonforfeiture = CommutationColumns.standardUltimate(0.045);

  @Test
  void reserves() throws IOException {
    StatedFigures stated = new StatedFigures("us_statutory/life.vitae");
    double net = netPremium(valuation, X, N);
    double cap = FACE * valuation.wholeLife(X + 1) / valuation.annuity(X + 1, 19);
    double allowance =
        Math.min(netPremium(valuation, X + 1, N - 1), cap) - FACE * valuation.term(X, 1);
    double modified = net + allowance / valuation.annuity(X, N);
    stated.confirm("cheap.modified_net_premium", modified);
    stated.confirm("cheap.crvm_reserve(6)", value(valuation, modified, 6));
    stated.confirm(
        "cheap.deficiency_reserve(6)", (modified - GROSS) * valuation.annuity(X + 6, N - 6));
    stated.confirm("cheap.mean_net_level_reserve(6)", mean(net, 6));
    stated.confirm(
        "cheap.mean_crvm_reserve(1)", (modified - allowance + value(valuation, modified, 1)) / 2);
    stated.confirm("cheap.mean_statutory_reserve(6)", mean(GROSS, 6));
  }

  @Test
  void cashValues() throws IOException {
    StatedFigures stated = new StatedFigures("us_statutory/life.vitae");
    double net = netPremium(nonforfeiture, X, N);
    double allowance = 0.01 * FACE + 1.25 * Math.min(net, 0.04 * FACE);
    double adjusted = net + allowance / nonforfeiture.annuity(X, N);
    double cash = value(nonforfeiture, adjusted, 6);
    stated.confirm("cheap.adjusted_premium", adjusted);
    stated.confirm("cheap.cash_value(6)", cash);
    stated.confirm("cheap.paid_up_amount(6)", cash / nonforfeiture.endowment(X + 6, N - 6));
    stated.confirm(
        "cheap.extended_pure_endowment(6)",
        (cash - FACE * nonforfeiture.term(X + 6, N - 6))
            / nonforfeiture.pureEndowment(X + 6, N - 6));
  }

  @Test
  void extendedTermOfWholeLife() throws IOException {
    int n = 121 - X;
    double net = netPremium(nonforfeiture, X, n);
    double adjusted = net + (0.01 * FACE + 1.25 * net) / nonforfeiture.annuity(X, n);
    double cash =
        FACE * nonforfeiture.endowment(X + 6, n - 6)
            - adjusted * nonforfeiture.annuity(X + 6, n - 6);
    new StatedFigures("us_statutory/life.vitae")
        .confirm("lifelong.extended_term(6)", extendedTerm(X + 6, cash));
  }

  private double extendedTerm(int age, double cash) {
    int years = 0;
    while (FACE * nonforfeiture.term(age, years + 1) <= cash) {
      years++;
    }
    double bought = nonforfeiture.term(age, years);
    return years + (cash / FACE - bought) / (nonforfeiture.term(age, years + 1) - bought);
  }

  private double mean(double premium, int year) {
    return (value(valuation, premium, year - 1) + premium + value(valuation, premium, year)) / 2;
  }

  private static double netPremium(CommutationColumns basis, int x, int n) {
    return FACE * basis.endowment(x, n) / basis.annuity(x, n);
  }

  private static double value(CommutationColumns basis, double premium, int t) {
    return FACE * basis.endowment(X + t, N - t) - premium * basis.annuity(X + t, N - t);
  }
}
