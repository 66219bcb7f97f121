package vitae.cli;

import static org.assertj.core.api.Assertions.assertThatNoException;

import org.junit.jupiter.api.Test;

/** The launcher goes on without an archive if the training fails, so only a test would notice. */
class CdsTrainingRunTest {
  @Test
  void everyCommandSucceeds() {
    assertThatNoException().isThrownBy(() -> CdsTrainingRun.main(new String[0]));
  }
}
