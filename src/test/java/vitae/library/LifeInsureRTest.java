package vitae.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;
import vitae.Shared;

/** The shipped tariff, on the Austrian census table, against the figures of LifeInsureR 1.0.1. */
class LifeInsureRTest {
  @Test
  void everyFigureMatches(@TempDir Path data) throws IOException {
    Files.copy(
        Shared.path("reference/practice/austria-2010-12.csv"), data.resolve("mortality.csv"));
    assertThat(
            Outcome.of("test", "src/test/resources/lifeinsurer/figures.vitae", "--data", data)
                .succeeded())
        .contains("924 figures checked");
  }
}
