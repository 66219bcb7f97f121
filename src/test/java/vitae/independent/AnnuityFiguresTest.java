package vitae.independent;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** A pension of 12,000 from age 65, as a sum of payments discounted at spot rates. */
class AnnuityFiguresTest {
  private static final double[] YEARS = {0, 1, 5, 10, 30};
  private static final double[] SPOT = {0.02, 0.02, 0.028, 0.032, 0.035};

  @Test
  void liabilities() throws IOException {
    StatedFigures stated = new StatedFigures("scenarios/annuity.vitae");
    stated.confirm("annuity().liability", liability(0, 1));
    stated.confirm("mortality_multiple = 90%).liability", liability(-0.01, 0.9));
  }

  private static double liability(double shift, double mortalityMultiple) {
    double value = 0;
    for (int t = 0; 65 + t <= 120; t++) {
      double alive = Math.pow(StandardUltimate.survival(65, t), mortalityMultiple);
      value += 12_000 * alive * Math.pow(1 + spot(t) + shift, -t);
    }
    return value;
  }

  private static double spot(int year) {
    for (int k = 1; k < YEARS.length; k++) {
      if (year <= YEARS[k]) {
        return SPOT[k] - (SPOT[k] - SPOT[k - 1]) * (YEARS[k] - year) / (YEARS[k] - YEARS[k - 1]);
      }
    }
    return SPOT[SPOT.length - 1];
  }
}
