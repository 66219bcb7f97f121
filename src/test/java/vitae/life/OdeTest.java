package vitae.life;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class OdeTest {
  @Test
  void followsAClosedFormInEitherDirection() {
    double later = Math.exp(Math.sin(20.25) - Math.sin(0.5));
    assertThat(Ode.solve((t, y) -> y * Math.cos(t), 1, 0.5, 20.25)).isCloseTo(later, within(1e-11));
    assertThat(Ode.solve((t, y) -> y * Math.cos(t), later, 20.25, 0.5)).isCloseTo(1, within(1e-11));
  }

  @Test
  void staysClearOfJumpsAtWholeTimes() {
    double[] yearly = {1, 10, 100};
    assertThat(Ode.solve((t, y) -> yearly[Times.completed(t)], 0, 0, 3))
        .isCloseTo(111, within(1e-11));
    assertThat(Ode.solve((t, y) -> yearly[Times.completed(t)], 111, 3, 0))
        .isCloseTo(0, within(1e-11));
  }

  @Test
  void findsAJumpInsideAYear() {
    assertThat(Ode.solve((t, y) -> t < 0.7 ? 0 : 1000, 0, 0, 1)).isCloseTo(300, within(1e-7));
  }

  @Test
  void refusesASolutionThatBlowsUp() {
    assertThatThrownBy(() -> Ode.solve((t, y) -> y * y, 2, 0, 1))
        .hasMessageContaining("no finite solution");
  }
}
