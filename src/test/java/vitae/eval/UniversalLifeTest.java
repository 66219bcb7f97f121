package vitae.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import vitae.DataSet;
import vitae.Outcome;

class UniversalLifeTest {
  /** Set it to 500 for the whole workload. */
  private static final int POINTS = Integer.getInteger("vitae.points", 12);

  private static final String WORKLOAD = "src/test/resources/universal_life/workload.vitae";
  private static final List<String> RESULTS = List.of("months_in_force", "net_cf", "pv_net_cf");

  private static final Map<String, String> INPUTS =
      Map.of(
          "guarantee_age", "chosen_guarantee",
          "premium_mode", "mode",
          "premium_load", "load_share",
          "withdrawal", "monthly_withdrawal");
  private static final List<String> TEXT = List.of("sex", "rate_class", "surrender_scale");

  @ParameterizedTest
  @EnumSource
  void theLibraryRepeatsTheIndependentProjection(DataSet set) throws IOException {
    Path data = set.path("bench/ul");
    List<String[]> points = rows(data.resolve("model_points.csv"));
    List<String[]> expected = rows(data.resolve("expected.csv"));
    for (int row = 1; row <= Math.min(POINTS, points.size() - 1); row++) {
      String policy = policy(points.get(0), points.get(row));
      List<Object> command = new ArrayList<>(List.of("eval", WORKLOAD, "--data", data));
      RESULTS.forEach(name -> command.addAll(List.of("-e", policy + "." + name)));

      List<String> found = Outcome.of(command.toArray()).succeeded().lines().toList();

      for (String name : RESULTS) {
        double value =
            Double.parseDouble(expected.get(row)[List.of(expected.get(0)).indexOf(name)]);
        assertThat(Double.parseDouble(found.get(RESULTS.indexOf(name))))
            .as("%s of point %d", name, row)
            .isCloseTo(value, within(1e-10 * Math.abs(value)));
      }
    }
  }

  @Test
  void clausesGiveWhatCanBeWorkedByHand() {
    assertThat(Outcome.of("test", "src/test/resources/universal_life/clauses.vitae").succeeded())
        .endsWith(" passed, 0 failed\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          flexible(planned_premium = 10).face_for(1e6, 65) => no amount meets the target
          flexible(planned_premium = 10).withdrawal_for(0, 65) => no amount meets the target
          flexible(first_withdrawal_year = 30).withdrawal_for(0, 65) => finds no whole value
          flexible(premium_mode = 5).fund(1) => premium_mode must be
          flexible(issue_age = 121).fund(1) => before its maturity age
          flexible(grace_months = 3).fund(1) => `grace_months` is not an input of `flexible`
          """)
  void refusesWhatHasNoAnswer(String expression, String message) {
    Outcome outcome =
        Outcome.of("eval", "products/universal_life/flexible.vitae", "-e", expression);
    assertThat(outcome.out()).isEmpty();
    assertThat(outcome.err()).contains(message);
  }

  private static List<String[]> rows(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(line -> line.split(",", -1)).toList();
  }

  private static String policy(String[] names, String[] cells) {
    return IntStream.range(1, names.length)
        .filter(k -> !cells[k].isEmpty())
        .mapToObj(
            k ->
                INPUTS.getOrDefault(names[k], names[k])
                    + " = "
                    + (TEXT.contains(names[k]) ? '"' + cells[k] + '"' : cells[k]))
        .collect(Collectors.joining(", ", "point(", ")"));
  }
}
