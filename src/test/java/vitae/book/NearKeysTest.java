package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Text keys that fall to `otherwise` or a general clause but nearly match a row. */
class NearKeysTest {
  private static final String TABLE =
      """
      table amount(policy: text): money from "riders.csv" otherwise 0
      product p { input policy: text; rider = amount(policy); name = policy }
      """;
  private static final String CLAUSES =
      """
      load(class: text): money = 1; load("gold") = 5; load("17") = 7
      product p { input policy: text = "Gold"; rider = load(policy); name = policy }
      """;

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) {
    runs = new BookRuns(folder);
  }

  @Test
  void aTableWarnsInABookAndInASingleRun() throws IOException {
    runs.file("riders.csv", "policy,amount\n17,500\nab1,700\n1.5,9\n");
    Path book = runs.file("b.csv", "policy\n0017\nAB1\nab 1\n17\n170\n1.05\nnone\n");
    Outcome outcome = runs.both(TABLE, "--policies", book);
    assertThat(outcome.succeeded()).contains("0017,0,0017\nAB1,0,AB1\n", "17,500,17\n170,0,170\n");
    assertThat(outcome.err().lines().filter(line -> line.contains("warning")))
        .hasSize(3)
        .anyMatch(
            line ->
                line.contains("\"0017\"") && line.endsWith("nearly matches \"17\" [misspelt-key]"));
    assertThat(runs.both(TABLE, "--set", "policy=AB1").err()).contains("nearly matches \"ab1\"");
  }

  @Test
  void aGeneralClauseWarnsOfCellsSettingsAndDefaults() throws IOException {
    Path book = runs.file("b.csv", "id,policy\n1,gold\n2,017\n3,tin\n4,\n");
    Outcome outcome = runs.both(CLAUSES, "--policies", book);
    assertThat(outcome.succeeded()).endsWith("1,5,gold\n2,1,017\n3,1,tin\n4,1,Gold\n");
    assertThat(outcome.err()).contains("\"017\"", "\"Gold\"").doesNotContain("\"tin\"");
    assertThat(runs.both(CLAUSES, "--policies", book, "--set", "policy=GOLD").err())
        .contains("`load` has no clause for \"GOLD\"");
    assertThat(runs.both(CLAUSES, "--policies", runs.file("b.csv", "policy\ngold\ntin\n")).err())
        .isEmpty();
  }

  @Test
  void aLookupThatFailsNamesTheNearKey() throws IOException {
    runs.file("riders.csv", "policy,amount\n17,500\n");
    assertThat(runs.both(TABLE.replace(" otherwise 0", ""), "--set", "policy=017").err())
        .contains("did you mean \"17\"?");
    assertThat(runs.both("schedule f(k: text) { \"gold\": 5 }\nv = f(\"Gold\")").err())
        .contains("did you mean \"gold\"?");
  }

  @Test
  void theWarningsOfABookAreBounded() throws IOException {
    String keys = IntStream.range(1, 500).mapToObj(k -> k + ",1\n").collect(Collectors.joining());
    runs.file("riders.csv", "policy,amount\n" + keys);
    Path book = runs.file("b.csv", "policy,other\n" + keys.replaceAll("(?m)^", "00"));
    assertThat(runs.both(TABLE, "--policies", book).err().lines())
        .filteredOn(line -> line.contains("warning:"))
        .hasSize(6)
        .last()
        .asString()
        .contains("further warnings");
  }
}
