package vitae.repl;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** With q = 0.2, a pure endowment of 1000 for a year costs 800 v: 640 at 25% and 500 at 60%. */
class BasisFieldTest {
  private static final String BASES =
      """
      mortality flat { ages = 0..99; q(x) = 0.2 } closed
      mortality heavy { ages = 0..99; q(x) = 0.5 } closed
      basis pricing {
        mortality = flat
        interest = 0% # nothing
      }
      basis at(r: rate) { mortality = flat; interest = r }
      """;
  private static final String PRODUCT =
      "product endowment { input x: age = 40; input idle = 1; %s; cost = round(1000 * E(x:1), 6) }";

  @TempDir Path folder;

  private Outcome typing(String file, String entries) throws IOException {
    Files.writeString(folder.resolve("bases.vitae"), BASES);
    return Outcome.typing(entries, "repl", Files.writeString(folder.resolve("p.vitae"), file));
  }

  private Outcome typing(String entries) throws IOException {
    return typing(BASES + PRODUCT.formatted("using pricing"), entries);
  }

  private static List<String> lastColumn(Outcome outcome) {
    assertThat(outcome.err()).doesNotContain("error");
    return outcome.succeeded().lines().skip(2).map(row -> row.replaceAll(".* ", "")).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ":table cost over interest in 25%, 60%",
        ":sweep cost over interest in 25%..60% step 35%",
        ":table cost for i in 25%, 60%",
        ":table cost over pricing.interest in 25%, 60%",
        ":table cost over v in 0.8, 0.625",
        ":table cost over delta in ln(1.25), ln(1.6)",
        "interest = 3%\n:table cost over interest in 25%, 60%"
      })
  void aSweepOfInterestChangesTheBasis(String entry) throws IOException {
    assertThat(lastColumn(typing(entry + "\n"))).containsExactly("640", "500");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "using pricing",
        "using at(0%)",
        "using pricing with { interest(t: years) = 1% }",
        "basis b = pricing with { fractional = balducci }; using b",
        "basis b = at(1%); using b",
        "input b: basis = pricing; using b"
      })
  void theBasisIsFoundHoweverItIsWritten(String using) throws IOException {
    for (String bases : List.of(BASES, "import \"bases.vitae\"\n")) {
      Outcome outcome =
          typing(bases + PRODUCT.formatted(using), ":table cost over interest in 25%, 60%\n");
      assertThat(lastColumn(outcome)).containsExactly("640", "500");
    }
  }

  @Test
  void anImportedBasisIsSweptThroughTheUsingOfTheFileAndByName() throws IOException {
    String file =
        "import \"bases.vitae\"\nusing pricing\n"
            + PRODUCT.formatted("named = 1000 * pricing.E(x:1)");
    assertThat(lastColumn(typing(file, ":table round(cost + named) over interest in 25%, 60%\n")))
        .containsExactly("1280", "1000");
  }

  @Test
  void theOtherFieldsAreSweptAndTheBasisIsLeftAsItWas() throws IOException {
    assertThat(lastColumn(typing(":table cost over mortality in flat, heavy\ncost\n")))
        .containsExactly("800", "500", "800");
    // Half a year's survival is 1 - q / 2 under UDD, and p / (1 - q / 2) under Balducci's rule.
    assertThat(
            lastColumn(typing(":table round(900 * p(x, 0.5)) over fractional in udd, balducci\n")))
        .containsExactly("810", "800");
  }

  @Test
  void twoBasesMustBeToldApart() throws IOException {
    String file =
        BASES
            + PRODUCT.formatted(
                "using pricing; basis valuation = pricing with { interest = 100% }"
                    + "; both = round(cost + 1000 * valuation.E(x:1))");
    Outcome refused = typing(file, ":table both over interest in 25%, 60%\n");
    assertThat(refused.out()).isEmpty();
    assertThat(refused.err()).contains("`pricing.interest`", "`valuation.interest`");
    assertThat(lastColumn(typing(file, ":table both over valuation.interest in 25%, 60%\n")))
        .containsExactly("1440", "1300");
  }

  @ParameterizedTest
  @CsvSource({
    ":plot cost over intrest in 2%..6%, intrest",
    ":table cost for k in 1..3, k",
    ":sweep cost over idle in 1..3, idle",
    ":table 2 * x over interest in 2%..6%, interest",
    ":table cost over other.interest in 2%..6%, other.interest"
  })
  void aVariableThatNothingUsesIsRefused(String entry, String variable) throws IOException {
    Outcome outcome = typing(entry + "\n");
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains("uses `" + variable + "`, so every row would be the same");
  }

  @ParameterizedTest
  @CsvSource({
    "i = 25%, 640",
    "interest = 25%, 640",
    "v = 0.8, 640",
    "delta = ln(1.25), 640",
    "mortality = heavy, 500",
    "fractional = balducci, 800"
  })
  void aDefinitionThatLeavesTheBasisUnchangedSaysHowToChangeIt(String definition, String changed)
      throws IOException {
    Outcome outcome = typing(definition + "\ncost\ncost\n");
    assertThat(outcome.succeeded()).isEqualTo("800\n800\n");
    assertThat(outcome.err()).containsOnlyOnce("the basis `pricing` is unchanged");
    String remedy = outcome.err().replaceAll("(?s).*write `(.*)`.*", "$1");
    assertThat(typing(definition + "\n" + remedy + "\ncost\n").succeeded())
        .isEqualTo(changed + "\n");
  }

  @Test
  void aDefinitionThatTheBasisUsesDrawsNoWarning() throws IOException {
    Outcome outcome =
        typing(
            BASES + PRODUCT.formatted("input interest = 0%; using at(interest)"),
            "interest = 25%\ncost\n");
    assertThat(outcome.succeeded()).isEqualTo("640\n");
    assertThat(outcome.err()).doesNotContain("warning");
  }

  @Test
  void aRateThatVariesOnlyInTheExpressionDrawsAWarningAndAnIndexDoesNot() throws IOException {
    assertThat(typing(":table i * cost for i in 2%..6%\n").err())
        .contains("keeps its own interest", "over pricing.interest");
    assertThat(typing(":table q(x + i) for i in 0..2\n").err()).doesNotContain("warning");
  }

  @Test
  void aFieldThatIsSetIsSaved() throws IOException {
    Path saved = folder.resolve("saved.vitae");
    typing(":set interest = 25%\n:save " + saved + "\n");
    assertThat(Outcome.of("eval", saved, "-e", "cost").succeeded()).isEqualTo("640\n");
  }
}
