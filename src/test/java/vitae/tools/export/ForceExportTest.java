package vitae.tools.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

class ForceExportTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {"x > 65.3 and x < 65.31", "abs(x - 65.3) < 0.005", "floor(100 * x) == 6530"})
  void aJumpBetweenBirthdaysIsMarked(String condition) throws IOException {
    assertThat(export(condition).texts("Marked values", "why it is not a formula"))
        .anyMatch(why -> why.contains("is not smooth"));
  }

  @Test
  void aJumpOnABirthdayStaysLive() throws IOException {
    assertThat(export("x >= 65").texts("Marked values", "why it is not a formula"))
        .noneMatch(why -> why.contains("force"));
  }

  private Spreadsheet export(String condition) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            mortality m { ages = 60..70; force(x) = if %s then 1 else 0.02 }
            product p { input x: age = 65; y = m.p(x) }
            """
                .formatted(condition));
    Path out = folder.resolve("p.xlsx");
    Outcome.of("export", product, "--out", out).succeeded();
    return Spreadsheet.read(out);
  }
}
