package vitae.independent;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The Zillmerised endowment on the invented table, from commutation columns. */
class TariffFiguresTest {
  private final double[] rates =
      Files.readAllLines(Path.of("products/tariff/mortality.csv")).stream()
          .skip(1)
          .mapToDouble(row -> Double.parseDouble(row.substring(row.indexOf(',') + 1)))
          .toArray();
  private final Endowment base = new Endowment(35, 15, 15, 100_000, 0.005);

  TariffFiguresTest() throws IOException {}

  @Test
  void premiumsReservesAndProfits() throws IOException {
    StatedFigures stated = new StatedFigures("tariff/endowment.vitae");
    stated.confirm("policy.net_premium", base.net());
    stated.confirm("policy.zillmer_premium", base.zillmerPremium());
    stated.confirm("policy.gross_premium", base.gross());
    stated.confirm("policy.written_premium", base.written(12, 0.02));
    stated.confirm("stopped.sum_in_force(6)", base.paidUpSum(5));
    stated.confirm("stopped.reserve(10)", base.paidUpSum(5) * base.singlePremiumRate(10));

    Endowment limited = new Endowment(50, 30, 20, 25_000, 0.005);
    stated.confirm("limited.written_premium", limited.written(4, 0.015));
    stated.confirm("limited.zillmer_reserve(3)", limited.reserve(limited.zillmerPremium(), 3));
    stated.confirm("limited.gamma_reserve(3)", limited.gammaReserve(3));
    stated.confirm("limited.surrender_value(3)", limited.surrender(3));
    stated.confirm("limited.paid_up_sum(3)", limited.paidUpSum(3));
    stated.confirm("limited.risk_premium(4)", limited.risk(4, limited.reserve(limited.net(), 4)));
    stated.confirm("limited.accumulated_profit(30)", limited.profit());
    stated.confirm("limited.terminal_bonus_fund(30)", 0.3 * limited.profit());

    Endowment single = new Endowment(60, 10, 1, 50_000, 0.005);
    stated.confirm("single.gross_premium", single.gross());
    stated.confirm("single.reserve(4)", single.contractual(4));
  }

  @Test
  void increases() throws IOException {
    StatedFigures stated = new StatedFigures("tariff/increases.vitae");
    Endowment first = new Endowment(40, 10, 10, 100_000, 0.005);
    Endowment second = new Endowment(45, 5, 5, 50_000, 0.01);
    stated.confirm("policy.total_premium(11)", base.gross() + first.gross() + second.gross());
    stated.confirm(
        "policy.total_reserve(10)",
        base.contractual(10) + first.contractual(5) + second.contractual(0));
  }

  private double q(int age) {
    return rates[Math.min(age, rates.length - 1)];
  }

  /** Age x, term n and k premiums. */
  private final class Endowment {
    private final int x;
    private final int n;
    private final int k;
    private final double sum;
    private final double interest;
    private final CommutationColumns columns;

    Endowment(int x, int n, int k, double sum, double interest) {
      this.x = x;
      this.n = n;
      this.k = k;
      this.sum = sum;
      this.interest = interest;
      columns = new CommutationColumns(TariffFiguresTest.this::q, interest);
    }

    double singlePremiumRate(int t) {
      return columns.endowment(x + t, n - t) + 0.001 * columns.annuity(x + t, n - t);
    }

    double net() {
      return sum * columns.endowment(x, n) / columns.annuity(x, k);
    }

    double gross() {
      return sum * singlePremiumRate(0) / (0.95 * columns.annuity(x, k) - 0.04 * k);
    }

    double zillmerAmount() {
      return 0.025 * k * gross();
    }

    double zillmerPremium() {
      return net() + zillmerAmount() / columns.annuity(x, k);
    }

    double written(int instalments, double loading) {
      return (gross() + Math.min(50, 10 + 0.05 * gross())) * (1 + loading) / instalments * 1.04;
    }

    double reserve(double premium, int t) {
      return sum * columns.endowment(x + t, n - t) - premium * columns.annuity(x + t, k - t);
    }

    double gammaReserve(int t) {
      double loading = columns.annuity(x, n) / columns.annuity(x, k);
      return 0.001
          * sum
          * (columns.annuity(x + t, n - t) - loading * columns.annuity(x + t, k - t));
    }

    double contractual(int t) {
      return reserve(zillmerPremium(), t) + gammaReserve(t);
    }

    double surrender(int t) {
      double refund = zillmerAmount() * Math.max(0, 1 - (double) t / Math.min(n, 5));
      return Math.max(0, contractual(t) + refund) * (0.9 + 0.1 * t / n);
    }

    double paidUpSum(int t) {
      return surrender(t) / singlePremiumRate(t);
    }

    double risk(int year, double closingReserve) {
      return q(x + year - 1) * (sum - closingReserve) / (1 + interest);
    }

    double profit() {
      double total = 0;
      for (int t = 3; t <= n; t++) {
        double meanReserve = Math.max(0, (contractual(t - 1) + contractual(t)) / 2);
        total = 1.025 * total + 0.02 * meanReserve + 0.15 * risk(t, contractual(t)) + 0.0005 * sum;
      }
      return total;
    }
  }
}
