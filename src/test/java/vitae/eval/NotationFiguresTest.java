package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import vitae.Outcome;

/** The notation and forces by duration, against figures that were worked out elsewhere. */
class NotationFiguresTest {
  @Test
  void everyFigureAgrees() {
    assertThat(Outcome.of("test", "src/test/resources/wanted/notation.vitae").succeeded())
        .endsWith("5 passed, 0 failed\n");
  }
}
