package vitae.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;
import vitae.api.Problem;
import vitae.api.Vitae;

/** {@code allow} comments, {@code --strict} and {@code vitae help}. */
class AllowAndStrictTest {
  private static final String BOND =
      """
      product bond {
        input growth: rate = 3%
        value = 100 * (1 + growth) ^ 10
      }
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Outcome run(String text, Object... options) throws IOException {
    List<Object> words = new ArrayList<>(List.of("run", file("p.vitae", text)));
    words.add("--strict");
    words.addAll(List.of(options));
    return Outcome.of(words.toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a = max(2, 1,500) # allow comma-in-number: three values",
        "# allow unused, comma-in-number: three values\n## The fee.\na = max(2, 1,500)",
        "# allow unused: kept\n# allow comma-in-number: three values\n\na = max(2, 1,500)",
        "# allow comma-in-number: three values\na = 1\n  + 2\n  + max(2, 1,500)",
        "a = max(2, 1,500)\n  + 2 # allow comma-in-number: three values",
        "a = 1\n  # allow comma-in-number: three values\n  + max(2, 1,500)",
        "product p { a = max(2, 1,500) } # allow comma-in-number: three values",
        "# allow missing-percent: hyperinflation\n"
            + "basis b {\n"
            + " mortality = standard_ultimate\n"
            + " interest = 4\n"
            + "}\n"
            + "a = b.v",
        "basis b {\n"
            + " mortality = standard_ultimate\n"
            + " interest = 4 # allow missing-percent: meant\n"
            + "}\n"
            + "a = b.v",
        "# allow capped-rate: the treaty\n"
            + "mortality m = scaled(standard_ultimate, 400%)\n"
            + "a = m.e(100)",
        "# allow several-roots: the lower\na = solve z in 0..9 such that (z - 1) * (z - 5) == 0",
        "# allow negative-death-rate: the tariff\n"
            + "basis b { mortality = standard_ultimate; interest = 5%; fractional = linear_d }\n"
            + "a = b.q(20, 0.1)"
      })
  void aCommentSilencesItsStatementBeforeAndAfterFormatting(String text) throws IOException {
    assertThat(run(text.replace("# allow", "# note")).status()).isOne();
    assertThat(run(text).err()).isEmpty();
    Path file = folder.resolve("p.vitae");
    Outcome.of("fmt", file).succeeded();
    assertThat(run(Files.readString(file)).err()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# allow unused: another kind\na = max(2, 1,500)",
        "b = 1 # allow comma-in-number: the line above\na = max(2, 1,500)",
        "# allow comma-in-number: another statement\nb = 1\na = max(2, 1,500)",
        "a = max(2, 1,500)\n# allow comma-in-number: below",
        "# allow comma-in-number: the head alone\nproduct p {\n a = max(2, 1,500)\n}",
        "b = \"# allow comma-in-number: a text\"; a = max(2, 1,500)",
        "# was: # allow comma-in-number: commented out\na = max(2, 1,500)"
      })
  void itSilencesNothingElse(String text) throws IOException {
    assertThat(run(text).err()).contains("[comma-in-number]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "unused",
        "unused:",
        "capped-rate since meant",
        "nonsense: why",
        "caped-rate: why"
      })
  void aFaultyCommentWarns(String comment) throws IOException {
    assertThat(run("a = 1 # allow " + comment).err()).containsOnlyOnce("[faulty-allow]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"for lapses", "for expenses: 5%", "mid-year deaths", "unused cover to lapse"})
  void proseIsLeftAlone(String comment) throws IOException {
    assertThat(run("a = 1 # allow " + comment).err()).isEmpty();
  }

  @Test
  void anImportedFileAllowsItsOwnWarnings() throws IOException {
    file("fees.vitae", "fee = max(2, 1,500) # allow comma-in-number: three values");
    assertThat(run("import \"fees.vitae\"\na = fee").err()).isEmpty();
  }

  @Test
  void aBookWarnsOnceWithACountUnlessItsInputAllowsIt() throws IOException {
    Path book = file("b.csv", "id,growth\na,4\nb,3%\nc,5\n");
    Outcome outcome = run(BOND, "--policies", book);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).containsOnlyOnce("[missing-percent]").contains("2 policies");
    String allowed = BOND.replace("3%", "3% # allow missing-percent: hyperinflation");
    assertThat(run(allowed, "--policies", book).succeeded()).isEqualTo(outcome.out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "run", "eval -e a", "test"})
  void strictChangesOnlyTheExitStatus(String command) throws IOException {
    Path file = file("p.vitae", "a = max(2, 1,500)\ntest \"a\" { expect a == 500 }");
    List<Object> words = new ArrayList<>(List.of(command.split(" ")));
    words.add(1, file);
    String results = Outcome.of(words.toArray()).succeeded();
    words.add("--strict");
    Outcome strict = Outcome.of(words.toArray());
    assertThat(strict.status()).isOne();
    assertThat(strict.out()).isEqualTo(results);
    file("p.vitae", "a = 500\ntest \"a\" { expect a == 500 }");
    Outcome.of(words.toArray()).succeeded();
  }

  @Test
  void strictCountsAnIgnoredOption() throws IOException {
    assertThat(run(BOND, "--tail", "90").status()).isOne();
  }

  @Test
  void theApiNamesAWarning() throws IOException {
    assertThat(
            Vitae.unconfined()
                .compile(file("p.vitae", "product p { a = max(2, 1,500) }"))
                .problems())
        .map(Problem::name)
        .containsExactly("comma-in-number");
  }

  @Test
  void helpDescribesCommandsAndWarnings() {
    assertThat(Outcome.of("help").succeeded()).contains("explain", "vitae help warnings");
    assertThat(Outcome.of("help", "run").succeeded())
        .isEqualTo(Outcome.of("run", "--help").succeeded())
        .contains("--strict");
    assertThat(Outcome.of("help", "warnings").succeeded()).contains("capped-rate", "# allow");
    assertThat(Outcome.of("help", "[unused]").succeeded()).contains("Wrong:", "Mended:");
    Outcome misspelt = Outcome.of("help", "caped-rate");
    assertThat(misspelt.status()).isEqualTo(2);
    assertThat(misspelt.err()).contains("did you mean `capped-rate`?");
  }
}
