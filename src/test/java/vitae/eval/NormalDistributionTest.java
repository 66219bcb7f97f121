package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The quantile, on each side of every point where its method changes. */
class NormalDistributionTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1.1e-3, 9e-4, 1e-5, 3e-8, 1.1e-9, 9e-10, 1e-30})
  void quantileInvertsTheDistributionFunction(double p) {
    assertThat(NormalDistribution.cdf(NormalDistribution.quantile(p)) / p)
        .isCloseTo(1, within(1e-13));
  }
}
