package vitae.independent;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.junit.jupiter.api.Test;

/**
 * Flexible premium universal life from age 45, as a loop over the months. The policies here are
 * well funded, so lapses and the limits on loans and withdrawals are left out.
 */
class FlexibleFiguresTest {
  private static final String PRODUCT = "universal_life/flexible.vitae";

  /** The corridor of section 7702(d)(2) at ages 45, 50, ... 75. */
  private static final double[] CORRIDOR = {2.15, 1.85, 1.50, 1.30, 1.20, 1.15, 1.05};

  private enum Option {
    FACE,
    FACE_PLUS_ACCOUNT,
    FACE_PLUS_PREMIUMS
  }

  private record Values(double fund, double surrenderValue) {}

  @Test
  void threeScales() throws IOException {
    StatedFigures stated = new StatedFigures(PRODUCT);
    Policy policy = new Policy();
    stated.confirm("current_fund(5)", policy.after(60).fund());
    stated.confirm("current_value(5)", policy.after(60).surrenderValue());
    stated.confirm("current_value(20)", policy.after(240).surrenderValue());
    policy.guaranteedWeight = 0.5;
    stated.confirm("midpoint_value(20)", policy.after(240).surrenderValue());
    policy.guaranteedWeight = 1;
    stated.confirm("guaranteed_value(20)", policy.after(240).surrenderValue());
  }

  @Test
  void optionsBandsAndRatings() throws IOException {
    StatedFigures stated = new StatedFigures(PRODUCT);
    Policy monthly = new Policy();
    monthly.option = Option.FACE_PLUS_ACCOUNT;
    monthly.mode = 12;
    monthly.premium = 6000;
    stated.confirm("planned_premium = 6000).fund(240)", monthly.after(240).fund());

    Policy large = new Policy();
    large.option = Option.FACE_PLUS_PREMIUMS;
    large.face = 1_500_000;
    large.mode = 4;
    large.premium = 40_000;
    large.withdrawal = 10_000;
    stated.confirm("first_withdrawal_year = 15).fund(240)", large.after(240).fund());

    Policy rated = new Policy();
    rated.face = 100_000;
    rated.extraMortality = 1;
    rated.flatExtra = 2.5;
    stated.confirm("temporary_extra = 2.5).fund(240)", rated.after(240).fund());
  }

  @Test
  void aLoanAndWithdrawals() throws IOException {
    StatedFigures stated = new StatedFigures(PRODUCT);
    Policy policy = new Policy();
    policy.premium = 60_000;
    policy.premiumYears = 3;
    policy.loan = 30_000;
    policy.withdrawal = 5000;
    stated.confirm("policy.fund(360)", policy.after(360).fund());
    stated.confirm("policy.surrender_value(360)", policy.after(360).surrenderValue());
  }

  private static final class Policy {
    Option option = Option.FACE;
    double face = 250_000;
    double premium = 4000;
    int mode = 1;
    int premiumYears = 76;
    double extraMortality;
    double flatExtra;

    /** Taken yearly from policy year 15. */
    double withdrawal;

    /** Borrowed on the tenth anniversary. */
    double loan;

    /** 1 on the guaranteed scale and 0 on the current one. */
    double guaranteedWeight;

    Values after(int months) {
      double fund = 0;
      double debt = 0;
      double paid = 0;
      double withdrawn = 0;
      double targetLeft = 0;
      for (int month = 0; month < months; month++) {
        int year = month / 12 + 1;
        if (month % 12 == 0) {
          targetLeft = 0.012 * face;
        }
        if (year <= premiumYears && month % (12 / mode) == 0) {
          double deposit = premium / mode;
          double onTarget = Math.min(deposit, targetLeft);
          fund +=
              deposit - cents(onTarget * (year <= 10 ? 0.08 : 0.04) + (deposit - onTarget) * 0.03);
          targetLeft -= onTarget;
          paid += deposit;
        }
        if (withdrawal > 0 && year >= 15 && month % 12 == 0) {
          fund -= withdrawal + 25;
          withdrawn += withdrawal;
        }
        debt += month == 120 ? loan : 0;
        fund -= cents(onScale(12, 8) + (year <= 10 ? unitCharge() : 0));
        double benefit =
            switch (option) {
              case FACE -> face - withdrawn;
              case FACE_PLUS_ACCOUNT -> face + fund;
              case FACE_PLUS_PREMIUMS -> face + paid - withdrawn;
            };
        double atRisk = Math.max(benefit, corridor(year) * fund) / (1 + monthly(0.02)) - fund;
        fund -= rounded(coiRate(year) / 1000 * atRisk, 2, RoundingMode.UP);
        fund += cents((fund - debt) * monthly(onScale(0.02, 0.045)) + debt * monthly(0.03));
        debt += cents(debt * monthly(0.04));
      }
      return new Values(fund, fund - debt - cents(0.02 * face * Math.max(1 - months / 120.0, 0)));
    }

    private double onScale(double guaranteed, double current) {
      return guaranteedWeight * guaranteed + (1 - guaranteedWeight) * current;
    }

    private double unitCharge() {
      return 8e-5 * Math.min(face, 1e5)
          + 5e-5 * Math.max(Math.min(face, 1e6) - 1e5, 0)
          + 3e-5 * Math.max(face - 1e6, 0);
    }

    private double coiRate(int year) {
      double guaranteed = 1300 * (1 - StandardUltimate.survival(44 + year, 1)) / 12;
      double standard = guaranteed * onScale(1, face < 250_000 ? 0.8 : 0.7);
      return rounded(
          standard * (1 + extraMortality) + (year <= 5 ? flatExtra / 12 : 0),
          5,
          RoundingMode.HALF_UP);
    }
  }

  private static double corridor(int year) {
    int row = (year - 1) / 5;
    return CORRIDOR[row] + (CORRIDOR[row + 1] - CORRIDOR[row]) * ((year - 1) % 5) / 5;
  }

  private static double monthly(double yearly) {
    return Math.pow(1 + yearly, 1.0 / 12) - 1;
  }

  private static double cents(double amount) {
    return rounded(amount, 2, RoundingMode.HALF_UP);
  }

  /** Rounds the decimal value, which is the first 15 digits of the double. */
  private static double rounded(double value, int decimals, RoundingMode mode) {
    return new BigDecimal(value, new MathContext(15)).setScale(decimals, mode).doubleValue();
  }
}
