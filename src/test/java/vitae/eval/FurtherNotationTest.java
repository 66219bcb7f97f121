package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Annuities certain, guarantees, growth and the order of deaths, as a user meets them. */
class FurtherNotationTest {
  private static final Path PROGRAMS = Path.of("src/test/resources/programs");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"further_notation", "own_names"})
  void passesItsOwnTests(String name) {
    Outcome outcome = Outcome.of("test", PROGRAMS.resolve(name + ".vitae"));
    assertThat(outcome.succeeded()).startsWith("ok");
    assertThat(outcome.err()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          by_age.ä(:4) => an annuity certain has no age
          by_age.a(60, after = 65) => these lives are of different ages
          by_year.i(m = 12) => has no single value
          s(life(95, de_moivre):10) => nobody survives the term
          ä(60, certain = -1) => cannot be negative
          ä(60, growth = -100%) => must be above -100%
          ä(60, moment = 11) => go up to 10
          ä(at_least(1 + 2, 60, 65)) => asks for 3 of 2 lives
          cover.a(40, after = 45) => takes no `after`
          cover.A(at_least(1, 40, 45)) => values one life on its own rates
          cover.ä(:10) => needs a life before its colon
          """)
  void refusesInPlainWords(String expression, String message) {
    Outcome outcome =
        Outcome.of("eval", PROGRAMS.resolve("further_notation.vitae"), "-e", expression);
    assertThat(outcome.status()).isOne();
    assertThat(outcome.err()).contains(message);
  }

  private Path product(String interest, String formula) throws IOException {
    return Files.writeString(
        folder.resolve("p.vitae"),
        """
        basis b { mortality = standard_ultimate; %s }
        product cover {
          using b
          input x: age = 60
          value = %s
          output value
        }
        """
            .formatted(interest, formula));
  }

  @Test
  void aTermThatRunsOffWarnsThatInterestStartsAgain() throws IOException {
    Path file = product("interest(t: years) = 1% * t", "x * sum(ä(:5 - t) for t in 0..5)");
    Path policies = Files.writeString(folder.resolve("p.csv"), "id,x\n1,40\n2,50\n");
    assertThat(Outcome.of("run", file).err()).contains("`:5 - t` has no life");
    assertThat(Outcome.of("run", file, "--policies", policies).err())
        .contains("`:5 - t` has no life");
  }

  @Test
  void explainShowsTheOptionsAndTheRatesOfBothLives() throws IOException {
    Path file = product("interest = 5%", "a(x:2, after = 70, growth = 2%) + ä(:2, m = 4)");
    assertThat(Outcome.of("explain", file, "-e", "value").succeeded())
        .contains("a(60:2, growth = 0.02, after = 70)", "q(61)", "q(71)", "ä(:2, m = 4)");
  }

  @Test
  void theFormatterKeepsALoneColonBesideItsTerm() throws IOException {
    Path file = product("interest = 5%", "ä( : 10-1,m=12) + s(life= :2)");
    Outcome.of("fmt", file).succeeded();
    assertThat(Files.readString(file)).contains("ä(:10 - 1, m = 12) + s(life = :2)");
  }

  @Test
  void diffSeesALifeTakenFromATerm() throws IOException {
    Path old = Files.move(product("interest = 0", "ä(x:1) + ä(x:2)"), folder.resolve("old.vitae"));
    Path changed = product("interest = 0", "ä(x:1) + ä(:2)");
    assertThat(Outcome.of("diff", old, changed).out())
        .contains("ä(:2)")
        .containsPattern("value .* 3");
  }
}
