package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quantile, on each side of every point where its method changes. */
class NormalDistributionTest {
  @Test
  void quantileAgreesWithTheInverseErrorFunction() {
    for (int k = 1; k < 4096; k++) {
      double p = k / 4096.0;
      assertThat(NormalDistribution.quantile(p))
          .isCloseTo(Math.sqrt(2) * Erf.erfInv(2 * p - 1), within(4e-15));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.99, 0.5, 0.076, 0.074, 1e-3, 1e-6, 1.1e-10, 9e-11, 1e-30})
  void quantileInvertsTheDistributionFunction(double p) {
    assertThat(NormalDistribution.cdf(NormalDistribution.quantile(p)) / p)
        .isCloseTo(1, within(1e-13));
  }
}
