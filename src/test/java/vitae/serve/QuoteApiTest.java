package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import vitae.Outcome;

class QuoteApiTest {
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

  private double maturity(String product) throws Exception {
    return served.quote(product, "{'interest': 0}").at("values.maturity").getAsDouble();
  }

  @Test
  void aQuoteIsTheJsonOfRun() throws Exception {
    assertThat(served.quote("saver", "{}").text())
        .isEqualTo(Outcome.of("run", file, "--format", "json").succeeded());
    assertThat(
            served
                .quote(
                    "saver",
                    "{'n': 3, 'interest': 0.045, 'mode': 'single', 'label': 'ä<', 'bonus': true,"
                        + " 'start': '2024-02-29'}")
                .text())
        .isEqualTo(
            Outcome.of(
                    "run",
                    file,
                    "--format=json",
                    "--set=n=3",
                    "--set=interest=4.5%",
                    "--set=mode=single",
                    "--set=label=ä<",
                    "--set=bonus=true",
                    "--set=start=2024-02-29")
                .succeeded());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          {'n': 41}               | n        | outside its range 1..40
          {'intrest': 0.04}       | intrest  | did you mean `interest`?
          {'interest': 4}         | interest | 0.04 for 4%
          {'interest': '4%'}      | interest | 0.04 for 4%
          {'n': '3'}              | n        | a number without quotes
          {'n': [3]}              | n        | a number without quotes
          {'n': 1e999}            | n        | is 1e999
          {'n': null}             | n        | leave it out for its default
          {'n': 3, 'n': 4}        | n        | is given twice
          {'bonus': 1}            | bonus    | true or false
          {'mode': 'monthly'}     | mode     | one of single, regular
          {'mode': 1}             | mode     | regular
          {'start': '2026-02-30'} | start    | a day of the calendar
          {'label': 7}            | label    | text in quotes
          {'paid': 1e6, 'n': 3}   | paid","n | too much is saved
          """)
  void aBadInputIsNamed(String json, String input, String message) throws Exception {
    assertThat(served.quote("saver", json).refused(422))
        .contains("\"inputs\":[\"" + input + "\"]", message);
  }

  @Test
  void allThatIsWrongIsReportedAtOnce() throws Exception {
    Files.writeString(
        folder.resolve("bare.vitae"),
        """
        product bare {
          input x: age
          input m: mortality = standard_ultimate
          # allow missing-percent: a multiple of the standard rate
          input load: rate = 10%
          rate = load * m.q(x)
        }
        """);
    assertThat(served.quote("bare", "{'m': 'standard_select', 'y': 1}").refused(422))
        .contains("JSON cannot give", "no input `y`", "the input `x` has no value");
    assertThat(served.quote("bare", "{'x': 40, 'load': 4}").at("inputs.load").getAsInt())
        .isEqualTo(4);
  }

  @Test
  void aRequestOfTheWrongFormIsRefused() throws Exception {
    for (String body : List.of("", "n=3", "{n: 3}", "{'n': 3} {}", "{'n': NaN}", "{'n': 3")) {
      assertThat(served.quote("saver", body).refused(400)).contains("JSON");
    }
    assertThat(served.quote("saver", "[{}]").refused(422)).contains("not a JSON object");
    assertThat(served.post("api/products/saver/quote?n=3", "{}").refused(400)).contains("body");
    assertThat(served.get("api/products/saver/quote").refused(405)).contains("use POST");
    assertThat(served.quote("savr", "{}").refused(404)).contains("did you mean `saver`?");
  }

  @Test
  void aBrokenFileGivesItsErrorsAndNotTheOldPrice() throws Exception {
    assertThat(maturity("saver")).isEqualTo(2000);
    Files.writeString(file, Served.SAVER.replace("fund(n)", "fnd(n)"));
    assertThat(served.quote("saver", "{}").refused(422))
        .contains("`fnd`", "\"file\":\"saver.vitae\",\"line\":17");
    Files.writeString(file, "prod");
    assertThat(served.quote("saver", "{}").refused(422)).contains("\"line\":1");
    Files.writeString(file, Served.SAVER.replace("= 1000", "= 3000"));
    assertThat(maturity("saver")).isEqualTo(6000);
    Files.delete(file);
    served.quote("saver", "{}").refused(404);
  }

  @Test
  void aSaveThatKeepsTheSizeAndTheTimeIsSeen() throws Exception {
    FileTime time = FileTime.fromMillis(System.currentTimeMillis());
    FileSnapshot snapshot =
        new FileSnapshot(
            new ReadableFiles(
                folder.toRealPath(), new ServedPaths(folder, folder, null, Map.of())));
    snapshot.read(Files.setLastModifiedTime(file, time).getFileName(), 10_000);
    snapshot.seal();
    Files.setLastModifiedTime(Files.writeString(file, Served.SAVER.replace("10%", "20%")), time);
    assertThat(snapshot.isCurrent()).isFalse();
  }

  @Test
  void quotesFollowImportsTablesAndNewFiles() throws Exception {
    Files.createDirectory(folder.resolve("new"));
    Files.writeString(
        folder.resolve("new/rated.vitae"),
        """
        import "../saver.vitae"
        table amount(n): money from "amounts.csv"
        product rated extends saver { override maturity = fund(n) + amount(n) }
        """);
    assertThat(served.quote("rated", "{}").refused(422)).contains("there is no file");
    Files.writeString(folder.resolve("new/amounts.csv"), "n,amount\n2,7\n");
    assertThat(maturity("rated")).isEqualTo(2007);
    Files.writeString(folder.resolve("new/amounts.csv"), "n,amount\n2,8\n");
    assertThat(maturity("rated")).isEqualTo(2008);
    Files.writeString(file, Served.SAVER.replace("= 1000", "= 2000"));
    assertThat(maturity("rated")).isEqualTo(4008);
  }

  @Test
  void twoProductsOfOneNameNeedTheirFullNames() throws Exception {
    Files.createDirectory(folder.resolve("old rates"));
    Files.writeString(folder.resolve("old rates/a.vitae"), Served.SAVER.replace("= 1000", "= 1"));
    assertThat(maturity("old%20rates/a/saver")).isEqualTo(2);
    assertThat(maturity("saver/saver")).isEqualTo(2000);
    assertThat(served.quote("saver", "{}").refused(409))
        .contains("`old rates/a/saver` or `saver/saver`");
    assertThat(served.get("api/openapi.json").at("paths").getAsJsonObject().keySet())
        .containsExactly(
            "/api/products/old%20rates/a/saver/quote", "/api/products/saver/saver/quote");
  }

  @Test
  void eachQuoteNamesItsOwnWarnings() throws Exception {
    Files.writeString(
        folder.resolve("short.vitae"),
        """
        mortality few { ages = 60..62; q(x) = 0.1 }
        product short { input n: years = 1; alive = few.p(60, n) }
        """);
    for (int n : new int[] {5, 1, 5}) {
      assertThat(
              served
                  .quote("short", "{'n': " + n + "}")
                  .response()
                  .headers()
                  .allValues("Vitae-Warnings"))
          .isEqualTo(n == 1 ? List.of() : List.of("unclosed-table"));
    }
  }

  @Test
  void quotesAtTheSameTimeDoNotMix() {
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            paid -> {
              try {
                assertThat(
                        served
                            .quote("saver", "{'interest': 0, 'paid': " + paid + "}")
                            .at("values.maturity")
                            .getAsInt())
                    .isEqualTo(2 * paid);
              } catch (Exception e) {
                throw new AssertionError(e);
              }
            });
  }

  @Test
  void openApiDescribesTheInputsAndOutputs() throws Exception {
    Served.Answer api = served.get("api/openapi.json");
    String post = "paths./api/products/saver/quote.post.";
    String inputs = post + "requestBody.content.application/json.schema.properties.";
    assertThat(api.at(inputs + "n").toString())
        .contains("\"default\":2", "\"minimum\":1", "\"maximum\":40", "years");
    assertThat(api.at(inputs + "mode.enum").toString()).isEqualTo("[\"single\",\"regular\"]");
    assertThat(api.textAt(inputs + "start.format")).isEqualTo("date");
    assertThat(api.textAt(inputs + "interest.default")).isEqualTo("0.1");
    String results = post + "responses.200.content.application/json.schema.properties.";
    Served.Answer quote = served.quote("saver", "{}");
    assertThat(api.at(results + "values.properties").getAsJsonObject().keySet())
        .isEqualTo(quote.at("values").getAsJsonObject().keySet());
    assertThat(api.at(results + "tables.properties.t.items.properties").getAsJsonObject().keySet())
        .isEqualTo(quote.at("tables.t.0").getAsJsonObject().keySet());
  }
}
