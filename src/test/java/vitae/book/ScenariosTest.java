package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** {@code run --scenarios}. */
class ScenariosTest {
  @TempDir Path folder;

  private Outcome run(String scenarios, Object... options) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"),
            """
            product p {
              input size = 1; input shock = 1
              timeline t: years in 1..2
              growth(t): rate = 0%
              value = size / shock * prod(1 + growth(t) for t)
            }
            """);
    Files.writeString(folder.resolve("book.csv"), "id,size,shock\na,10,1\nb,30,2\n");
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "run",
                    product,
                    "--scenarios",
                    Files.writeString(folder.resolve("s.csv"), scenarios),
                    "--format",
                    "csv"),
                Stream.of(options))
            .toArray());
  }

  @Test
  void statisticsAcrossRowsOfInputs() throws IOException {
    assertThat(
            run("case,size\na,4\nb,1\nc,10\nd,2\ne,3\n", "--percentiles", "50,87.5", "--tail", "70")
                .succeeded())
        .startsWith("case,policies,failed,value\na,1,0,4\n")
        .endsWith(
            "statistic,value\nmean,4\nstandard_error,"
                + Math.sqrt(12.5) / Math.sqrt(5)
                + "\nmin,1\np50,3\np87.5,7\nmax,10\ncte70_low,"
                + 2 / 1.5
                + "\ncte70_high,8\n");
  }

  @Test
  void policiesAreCrossedAndABlankKeepsTheirOwnValue() throws IOException {
    Outcome outcome =
        run("case,shock\nbase,\nhalf,2\nbroken,0\n", "--policies", folder.resolve("book.csv"));
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.out()).contains("base,2,0,25\nhalf,2,0,20\nbroken,2,2,\n", "mean,22.5\n");
    assertThat(outcome.err())
        .contains(
            "policy b (book.csv, row 3) under scenario broken failed",
            "leave out 1 of 3 scenarios");
  }

  @Test
  void pathsReplaceAFormulaOfTime() throws IOException {
    assertThat(
            run(
                    "Scenario;Year;Growth\nup;1;50%\nup;2;100%\ndown;2;-50%\ndown;1;0\n",
                    "--policies", folder.resolve("book.csv"))
                .succeeded())
        .contains("up,2,0,75\ndown,2,0,12.5\n");
    assertThat(run("scenario,t,growth\nup,1,50%\n").err())
        .contains("under scenario up failed: s.csv has no value for scenario = \"up\", t = 2");
  }

  @Test
  void aMisspeltColumnOrARepeatedScenarioIsRefused() throws IOException {
    assertThat(run("case,shok\na,1\n").err()).contains("did you mean `shock`?");
    assertThat(run("case,shock\na,1\na,2\n").err()).contains("row 3, column `case`");
  }

  @Test
  void theMeanOfTheSeededPathsAgreesWithBlackScholes() {
    JsonObject statistics =
        JsonParser.parseString(
                Outcome.of(
                        "run",
                        "products/scenarios/unit_linked.vitae",
                        "--scenarios",
                        "products/scenarios/paths.csv",
                        "--format",
                        "json")
                    .succeeded())
            .getAsJsonObject()
            .getAsJsonObject("statistics");
    JsonObject cost = statistics.getAsJsonObject("guarantee_cost");
    assertThat(cost.get("mean").getAsDouble())
        .isCloseTo(
            statistics.getAsJsonObject("black_scholes").get("mean").getAsDouble(),
            within(cost.get("standard_error").getAsDouble()));
  }
}
