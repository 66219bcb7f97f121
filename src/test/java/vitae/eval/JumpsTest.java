package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

class JumpsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"jumps", "limiting_age"})
  void agreesWithClosedForms(String name) {
    Outcome outcome = Outcome.of("test", Path.of("src/test/resources/programs", name + ".vitae"));
    assertThat(outcome.succeeded()).startsWith("ok");
    assertThat(outcome.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          integral(if s mod 1e-9 < 1e-11 then 1 else 0 for s in 0..1) => change too often
          ode(chatter, 1, 0, 2) => between 1 and 2
          de_moivre.ebar(100) => nobody is alive at age 100
          """)
  void refusesWhatItCannotFollow(String expression, String message) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            chatter(t, y) = if y > 0 then -1 else 1
            mortality de_moivre { ages = 0..100; force(x) = 1 / (100 - x) }
            """);
    assertThat(Outcome.of("eval", file, "-e", expression).err()).contains(message);
  }
}
