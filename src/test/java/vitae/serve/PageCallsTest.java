package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PageCallsTest {
  @TempDir Path folder;
  private Path file;
  private Served served;

  @BeforeEach
  void start() throws IOException {
    file = Files.writeString(folder.resolve("saver.vitae"), Served.SAVER);
    served = new Served(folder);
  }

  @AfterEach
  void stop() {
    served.close();
  }

  @Test
  void theFormComesFromTypesAndRanges() throws Exception {
    Served.Answer form = served.page("results", "");
    assertThat(form.at("fields.0").toString())
        .contains("\"value\":\"1,000\"", "\"low\":\"0\"", "\"high\":\"1,000,000\"");
    assertThat(form.textAt("fields.2.value")).isEqualTo("10");
    assertThat(form.at("fields.3.choices").toString()).isEqualTo("[\"single\",\"regular\"]");
    assertThat(form.textAt("values.0.texts.0")).isEqualTo("2,310.00");
    assertThat(form.textAt("tables.0.columns.1.texts.0")).isEqualTo("1,100.00");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          interest: '5'       | 2,152.50
          interest: '5.'      | 2,152.50
          interest: '+5'      | 2,152.50
          interest: '5 %'     | 2,152.50
          paid: '10 000'      | 23,100.00
          paid: "10'000"      | 23,100.00
          interest: '5%'      | 2,152.50
          interest: '50‰'     | 2,152.50
          interest: '.5'      | 2,015.03
          paid: '10,000'      | 23,100.00
          paid: '2 * 5_000'   | 23,100.00
          paid: ' ', old: '1' | 2,310.00
          """)
  void aFieldIsTypedAsInASpreadsheet(String inputs, String maturity) throws Exception {
    assertThat(served.page("results", "inputs: {" + inputs + "}").textAt("values.0.texts.0"))
        .isEqualTo(maturity);
  }

  @ParameterizedTest
  @CsvSource({"interest, '4,5', comma", "paid, '1,00', comma", "n, 99, range", "n, abc, abc"})
  void aBadFieldIsNamedAndTheFormStays(String name, String text, String message) throws Exception {
    Served.Answer answer = served.page("results", "inputs: {" + name + ": '" + text + "'}");
    assertThat(answer.textAt("problems.0.inputs.0")).isEqualTo(name);
    assertThat(answer.textAt("problems.0.message")).contains(message);
    assertThat(answer.at("values").getAsJsonArray()).isEmpty();
    assertThat(answer.at("fields").getAsJsonArray()).hasSize(7);
  }

  @Test
  void aRateTypedAsAFractionDrawsAWarning() throws Exception {
    assertThat(served.page("results", "inputs: {interest: '0.04'}").textAt("warnings.0.help"))
        .startsWith("for 4%, type 4;");
    for (String meant : List.of("0.04%", "0.5", "4")) {
      Served.Answer answer = served.page("results", "inputs: {interest: '" + meant + "'}");
      assertThat(answer.at("warnings").getAsJsonArray()).isEmpty();
    }
  }

  @Test
  void aPointBetweenThousandsDrawsAWarning() throws Exception {
    assertThat(served.page("results", "inputs: {paid: '100.000'}").textAt("warnings.0.message"))
        .startsWith("`paid` is 100, since");
    for (String meant : List.of("paid: '100.0000'", "paid: '100.25'", "interest: '1.125'")) {
      assertThat(served.page("results", "inputs: {" + meant + "}").at("warnings").getAsJsonArray())
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          interest | 2..3 step 0.5            | 2 2.5 3             | 0
          interest | 3,4%, 5                  | 3 4 5               | 0
          interest | 0.04, 0.05               | 0.04 0.05           | 1
          interest | min(0.03, 0.04)          | 3                   | 0
          paid     | 100,000, 200,000         | 100,000 200,000     | 0
          paid     | 1,000..3,000 step 2,000  | 1,000 3,000         | 0
          paid     | 100,200,300              | 100 200 300         | 0
          paid     | 10.000, 20.000           | 10 20               | 1
          n        | 1,2                      | 1 2                 | 0
          """)
  void aSweepIsTypedAsItsFieldIs(String input, String values, String rows, int warnings)
      throws Exception {
    Served.Answer sweep = served.page("sweep", "input: " + input + ", values: '" + values + "'");
    assertThat(sweep.at("settings").getAsJsonArray().asList())
        .map(JsonElement::getAsString)
        .containsExactly(rows.split(" "));
    assertThat(sweep.at("warnings").getAsJsonArray()).hasSize(warnings);
  }

  @Test
  void aValueForAnInputThatHasGoneIsNotUsedInSilence() throws Exception {
    assertThat(served.page("results", "inputs: {term: '7'}").textAt("warnings.0.message"))
        .contains("`term` is no longer an input", "7");
    served.page("explain", "output: 'maturity', inputs: {term: '7'}, varied: 'term'").refused(404);
  }

  @Test
  void thePromptLeavesTheFieldsAsTheyWereTyped() throws Exception {
    assertThat(
            served
                .page("prompt", "entry: 'n', inputs: {interest: '0.04%'}")
                .textAt("settings.interest"))
        .isEqualTo("0.04%");
  }

  @Test
  void aBrokenFileShowsItsLineAndAnswersAsItLastDid() throws Exception {
    String version = served.page("folder", "").textAt("version");
    assertThat(served.page("folder", "").textAt("version")).isEqualTo(version);
    Files.writeString(file, Served.SAVER.replace("fund(n)", "fnd(n)"));
    Served.Answer state = served.page("folder", "");
    assertThat(state.textAt("version")).isNotEqualTo(version);
    assertThat(state.textAt("files.0.errors.0.line")).isEqualTo("17");
    assertThat(state.textAt("files.0.errors.0.excerpt.line")).isEqualTo("15");
    assertThat(state.textAt("files.0.errors.0.excerpt.before")).endsWith("}\n  maturity = ");
    assertThat(state.textAt("files.0.errors.0.excerpt.marked")).isEqualTo("fnd");
    assertThat(served.page("results", "inputs: {n: '1'}").textAt("values.0.texts.0"))
        .isEqualTo("1,100.00");
  }

  @Test
  void aFigureUnfoldsOneLevelAtATime() throws Exception {
    String growth = "output: 'growth', step: 2, inputs: {interest: '50'}";
    Served.Answer top = served.page("explain", growth);
    assertThat(top.textAt("name")).isEqualTo("fund.growth(t = 2)");
    assertThat(top.textAt("with_values")).isEqualTo("0.5 * 2500");
    assertThat(served.page("explain", growth + ", path: [1]").textAt("value")).isEqualTo("2500");
    assertThat(served.page("explain", "formula: 'maturity'").textAt("source"))
        .isEqualTo("saver.vitae:17");
    served.page("explain", growth + ", path: [9]").refused(404);
    served.page("explain", "output: 'growth'").refused(404);
  }

  @Test
  void everyInputCanBeSweptFromItsSuggestion() throws Exception {
    Files.writeString(
        file,
        Served.SAVER.replace(
            "  require",
            "  input m: mortality = standard_ultimate\n  input note: text = \"\"\n  require"));
    for (JsonElement field : served.page("results", "").at("fields").getAsJsonArray()) {
      JsonObject json = field.getAsJsonObject();
      Served.Answer sweep =
          served.page("sweep", "input: " + json.get("name") + ", values: " + json.get("sweep"));
      assertThat(sweep.textAt("failures.0")).as(json.toString()).isEmpty();
      assertThat(sweep.at("warnings").getAsJsonArray()).isEmpty();
    }
  }

  @Test
  void aSweepKeepsTheFormAndShowsWhyARowFails() throws Exception {
    Served.Answer sweep =
        served.page(
            "sweep", "input: 'n', values: '1..2, 41', step: 2, inputs: {n: 'x', paid: '10'}");
    assertThat(sweep.at("columns.1.texts").toString()).isEqualTo("[\"11.00\",\"23.10\",\"\"]");
    assertThat(sweep.at("columns.4.texts").toString()).isEqualTo("[\"\",\"23.10\",\"\"]");
    assertThat(sweep.textAt("failures.2")).contains("outside its range");
    assertThat(served.page("sweep", "input: 'paid', values: '1..999 step 1'").refused(422))
        .contains("at most 200");
    assertThat(served.page("sweep", "input: 'n', values: '1..'").refused(422))
        .contains("n: the range lacks an end")
        .doesNotContain("--over");
  }

  @Test
  void theFormulasAreTypeset() throws Exception {
    assertThat(served.page("formulas", "").textAt("Formulas"))
        .contains("<mi>maturity</mi>", "2,310.00");
  }

  @Test
  void testsAndWarningsAreThoseOfTheCommands() throws Exception {
    Files.writeString(file, Served.SAVER.replace("= 10%", "= 20%") + "spare = 1\n");
    Served.Answer checks = served.page("checks", "");
    assertThat(checks.textAt("tests.0.failures.0.message")).contains("expected 2310", "2640");
    assertThat(checks.textAt("warnings.0.warning")).isEqualTo("unused");
    Files.writeString(
        file, Served.SAVER + "basis _b { mortality = standard_ultimate; interest = -200% }\n");
    assertThat(served.page("checks", "").textAt("warnings.0.message")).contains("interest");
  }

  @Test
  void thePromptKeepsItsDefinitionsAndSharesTheForm() throws Exception {
    String definitions =
        served.page("prompt", "entry: 'twice = 2 * paid'").at("definitions").toString();
    assertThat(
            served
                .page(
                    "prompt",
                    "entry: 'twice', inputs: {paid: '4,000'}, definitions: " + definitions)
                .textAt("output"))
        .isEqualTo("8000\n");
    assertThat(served.page("prompt", "entry: ':set interest = 0.04'").textAt("settings.interest"))
        .isEqualTo("4");
    assertThat(served.page("prompt", "entry: 'basis b {'").at("unfinished").getAsBoolean())
        .isTrue();
    assertThat(served.page("prompt", "entry: 'pad'").textAt("messages")).contains("`paid`");
  }

  @Test
  void changesAreMeasuredFromTheLastCommit() throws Exception {
    Served.commit(folder);
    assertThat(served.page("changes", "").at("diff.changes").getAsJsonArray()).isEmpty();
    Files.writeString(
        file,
        Served.SAVER
            .replace("= 1000", "= 2000")
            .replace("fund(n) +", "fund(n) + extra +")
            .replace("  require", "  input extra: money = 0\n  require"));
    Served.Answer changes = served.page("changes", "inputs: {interest: '0', extra: '3'}");
    assertThat(changes.at("diff.changes").getAsJsonArray()).hasSize(3);
    assertThat(changes.textAt("diff.outputs.maturity.old")).isEqualTo("2000");
    assertThat(changes.textAt("diff.outputs.maturity.movement")).isEqualTo("2003");
    assertThat(changes.textAt("notes.0")).contains("no input `extra`");
    String version = served.page("folder", "").textAt("version");
    Served.commit(folder);
    assertThat(served.page("folder", "").textAt("version")).isNotEqualTo(version);
    assertThat(served.page("changes", "").at("diff.changes").getAsJsonArray()).isEmpty();
  }
}
