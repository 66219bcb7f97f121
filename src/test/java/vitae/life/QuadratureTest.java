package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static vitae.life.Models.assertRelative;
import static vitae.life.Quadrature.integrate;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class QuadratureTest {
  @Test
  void smoothFunctionsInEitherDirection() {
    assertRelative(integrate(Math::exp, -0.5, 7.25), Math.exp(7.25) - Math.exp(-0.5), 1e-13);
    assertRelative(integrate(s -> s * s, 3, 0), -9, 1e-13);
    assertRelative(integrate(s -> Math.sin(200 * s), 0, 1), (1 - Math.cos(200)) / 200, 1e-11);
    assertThat(integrate(s -> 1 / s, 0, 0)).isZero();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 0.001, 0.3, 0.5, 0.5001, 0.9999})
  void kinksAndJumpsAnywhere(double at) {
    assertThat(integrate(s -> s < at ? 1 : 3, 0, 1)).isCloseTo(3 - 2 * at, within(1e-12));
    assertThat(integrate(s -> Math.abs(s - at), 0, 1))
        .isCloseTo((at * at + (1 - at) * (1 - at)) / 2, within(1e-12));
  }

  @Test
  void aMonthlyStaircase() {
    assertRelative(integrate(s -> Math.floor(12 * s), 0, 2), 23, 1e-12);
  }

  @Test
  void theEndsAndWholeNumbersAreNeverEvaluated() {
    assertRelative(integrate(s -> 1 / Math.sqrt(s), 0, 1), 2, 1e-12);
    assertRelative(integrate(Math::log, 0, 1), -1, 1e-12);
    assertRelative(integrate(s -> s == Math.rint(s) ? Double.NaN : 1, 0, 3), 3, 1e-14);
    assertRelative(integrate(s -> 1 / Math.sqrt(1 - s), 0, 1), 2, 1e-7);
  }

  @Test
  void divergenceIsAnError() {
    assertThatThrownBy(() -> integrate(s -> 1 / s, 0, 1)).hasMessageContaining("does not settle");
    assertThatThrownBy(() -> integrate(s -> 1 / (s - 0.3), 0, 1)).isInstanceOf(LifeException.class);
    assertThatThrownBy(() -> integrate(s -> 1 / ((1 - s) * (1 - s)), 0, 1))
        .isInstanceOf(LifeException.class);
  }
}
