package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.DataSet;
import vitae.Outcome;

/**
 * The shipped product against the numpy baseline on invented data, and against lifelib on its own.
 */
@ParameterizedClass
@EnumSource(DataSet.class)
class NoLapseGuaranteeTest {
  @Parameter DataSet set;
  private Path data;

  @BeforeEach
  void findTheData() {
    data = set.path("bench/ul");
  }

  private Outcome run(Object... options) {
    return Outcome.of(
        Stream.concat(
                Stream.of(
                    "run",
                    "products/universal_life/no_lapse_guarantee.vitae",
                    "--data",
                    data,
                    "--format",
                    "json"),
                Stream.of(options))
            .toArray());
  }

  private List<Map<String, String>> rows(String file) throws IOException {
    List<String[]> lines =
        Files.readAllLines(data.resolve(file)).stream().map(line -> line.split(",", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(k -> lines.get(0)[k], k -> cells[k])))
        .toList();
  }

  /** The workload's tolerance: 1e-10 of the figure, or 1e-12 of the face amounts. */
  private static void assertAgree(
      JsonElement found, Map<String, String> expected, Map<String, String> policy) {
    double least =
        1e-12
            * Double.parseDouble(policy.get("face"))
            * Double.parseDouble(policy.get("policy_count"));
    expected.forEach(
        (name, text) -> {
          if (!name.equals("policy_id")) {
            double value = Double.parseDouble(text);
            assertThat(found.getAsJsonObject().get(name).getAsDouble())
                .as(name + " in " + expected)
                .isCloseTo(
                    value,
                    within(Math.max(name.equals("in_force") ? 0 : least, 1e-10 * Math.abs(value))));
          }
        });
  }

  @Test
  void everyPolicyOnTheFastPath() throws IOException {
    Outcome outcome =
        run(
            "--policies",
            data.resolve("model_points.csv"),
            "--product",
            "no_lapse_guarantee",
            "--plan");
    JsonArray found =
        JsonParser.parseString(outcome.succeeded()).getAsJsonObject().getAsJsonArray("rows");
    List<Map<String, String>> expected = rows("expected.csv");
    List<Map<String, String>> policies = rows("model_points.csv");
    assertThat(outcome.err()).isEqualTo("every formula is compiled\n");
    assertThat(found).isNotEmpty().hasSameSizeAs(expected);
    IntStream.range(0, expected.size())
        .forEach(k -> assertAgree(found.get(k), expected.get(k), policies.get(k)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aMonthlyTrace(int id) throws IOException {
    JsonArray found =
        JsonParser.parseString(
                run("--policies", data.resolve("model_points.csv"), "--policy", id).succeeded())
            .getAsJsonObject()
            .getAsJsonObject("tables")
            .getAsJsonArray("t");
    List<Map<String, String>> expected =
        rows("expected_trace.csv").stream()
            .filter(row -> row.get("policy_id").equals("" + id))
            .toList();
    Map<String, String> policy = rows("model_points.csv").get(id - 1);
    assertThat(found).hasSameSizeAs(expected);
    IntStream.range(0, expected.size())
        .forEach(t -> assertAgree(found.get(t), expected.get(t), policy));
  }

  @Test
  void theSolvedPremiums(@TempDir Path folder) throws IOException {
    List<Map<String, String>> expected = rows("expected_solve.csv");
    List<String> lines = Files.readAllLines(data.resolve("model_points.csv"));
    Path book =
        Files.write(
            folder.resolve("new.csv"),
            Stream.concat(
                    Stream.of(lines.get(0)),
                    expected.stream().map(row -> lines.get(Integer.parseInt(row.get("policy_id")))))
                .toList());
    Outcome outcome = run("--policies", book, "--product", "no_lapse_quote", "--plan");
    JsonArray found =
        JsonParser.parseString(outcome.succeeded()).getAsJsonObject().getAsJsonArray("rows");
    assertThat(outcome.err()).isEqualTo("every formula is compiled\n");
    assertThat(found).isNotEmpty().hasSameSizeAs(expected);
    IntStream.range(0, expected.size())
        .forEach(
            k ->
                assertThat(found.get(k).getAsJsonObject().get("no_lapse_premium").getAsDouble())
                    .isCloseTo(
                        Double.parseDouble(expected.get(k).get("no_lapse_premium")), within(0.01)));
  }
}
