package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Sets, discrete schedules and tables of other values than numbers, as the commands show them. */
class SetsTest {
  private static final Path PROGRAMS = Path.of("src/test/resources/programs");
  private static final Path FILE = PROGRAMS.resolve("sets.vitae");

  @TempDir Path folder;

  private static String failure(Object... arguments) {
    Outcome outcome = Outcome.of(arguments);
    assertThat(outcome.status()).isNotZero();
    return outcome.err();
  }

  @Test
  void aValueOutsideTheSetIsRefused() {
    assertThat(failure("run", FILE, "--set", "n=12"))
        .contains("`n` is 12, outside its set {10, 20, 25}");
    assertThat(failure("eval", FILE, "-e", "cover(m = 3).young"))
        .contains("`m` is 3, outside its set {1, 2, 4, 12}");
  }

  @Test
  void aCompiledBookRefusesWhatTheInterpreterDoes() throws IOException {
    Path book =
        Files.writeString(folder.resolve("book.csv"), "id,plan,x\n1,A,40\n2,Z,40\n3,B,20\n");
    Outcome compiled = Outcome.of("run", FILE, "--policies", book, "--plan");
    assertThat(compiled.err())
        .contains(
            "every formula is compiled",
            "\"Z\", outside its set {\"A\", \"B\"}",
            "holds 20 twice",
            "2 of 3");
    assertThat(compiled.out())
        .contains("Classic")
        .isEqualTo(Outcome.of("run", FILE, "--policies", book, "--plain").out());
  }

  @Test
  void aKeyInAGapListsTheKeys() {
    assertThat(failure("eval", FILE, "-e", "load(m + 1)")).contains("its keys are 1, 2, 4, 12");
  }

  @Test
  void aRateBookRunsOverTheSet() {
    String rates =
        Outcome.of("run", FILE, "--over", "n", "--over", "x=40,50", "--format", "csv").succeeded();
    assertThat(rates.lines().skip(1).map(line -> line.substring(0, 2)).distinct())
        .containsExactly("10", "15", "20", "25");
  }

  @Test
  void diffNamesTheCellsOfEveryKindAndEveryRow() throws IOException {
    Path copy = Files.copy(FILE, folder.resolve("sets.vitae"));
    change("sets_plans.csv", "yes,2020-01-01,Classic", "no,2020-01-02,Online");
    change("sets_rates.csv", "0.1,50", "0.1,60");
    assertThat(Outcome.of("diff", FILE, copy).out())
        .contains(
            "true -> false",
            "2020-01-01 -> 2020-01-02",
            "\"Classic\" -> \"Online\"",
            "deaths(F)(age = 60): 0.05 -> 0.06");
  }

  private void change(String file, String old, String now) throws IOException {
    Files.writeString(
        folder.resolve(file), Files.readString(PROGRAMS.resolve(file)).replace(old, now));
  }
}
