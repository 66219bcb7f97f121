package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A rising pension at 65 with half to a spouse whose rated age is 59, payment by payment. */
class PensionFiguresTest {
  /** The guarantee is a number of instalments, and the lag is 1 for payment in arrears. */
  private record Pension(int frequency, int lag, int deferral, int guaranteed, boolean overlap) {
    double time(int instalment) {
      return deferral + (double) (instalment + lag) / frequency;
    }

    double expected(int instalment) {
      int rises = instalment / frequency;
      double started = StandardUltimate.survival(65, deferral);
      double alive = StandardUltimate.survival(65, time(instalment));
      double widowed = (started - alive) * StandardUltimate.survival(59, time(instalment));
      double share =
          instalment < guaranteed ? started + (overlap ? widowed / 2 : 0) : alive + widowed / 2;
      return 12_000.0 / frequency * Math.pow(1.03, rises) * share;
    }

    double price() {
      double value = 0;
      for (int k = 0; k < 80 * frequency; k++) {
        value += expected(k) * Math.pow(1.04, -time(k));
      }
      return value;
    }
  }

  @Test
  void pricesAndPayments() throws IOException {
    StatedFigures stated = new StatedFigures("annuities/pension.vitae");
    Pension monthly = new Pension(12, 0, 0, 120, false);
    double twentiethYear = 0;
    for (int k = 19 * 12; k < 20 * 12; k++) {
      twentiethYear += monthly.expected(k);
    }
    stated.confirm("pension().purchase_price", monthly.price());
    stated.confirm("pension().expected_payments(20)", twentiethYear);
    stated.confirm("overlap = true).purchase_price", new Pension(12, 0, 0, 120, true).price());
    stated.confirm("in_advance = false).purchase_price", new Pension(4, 1, 5, 30, false).price());
  }
}
