package vitae.book;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import vitae.Outcome;

/** Files of paths that are long enough for their plain lines to be read in bulk. */
class LongPathsTest {
  private static final int SCENARIOS = 30;
  private static final int STEPS = 100;
  private static final String PRODUCT =
      """
      product p {
        timeline t: months in 1..100
        flow(t) = 0
        total = sum(flow(t) for t in 1..100)
        output total
      }
      """;

  /** Scenario s has s + t / 4 at time t. */
  private final List<String> lines = new ArrayList<>();

  private BookRuns runs;

  @BeforeEach
  void open(@TempDir Path folder) {
    runs = new BookRuns(folder);
    for (int s = 0; s < SCENARIOS; s++) {
      for (int t = 1; t <= STEPS; t++) {
        lines.add("s" + s + ";" + t + ";" + (s + t / 4.0));
      }
    }
  }

  private Outcome run(String lineEnd) throws IOException {
    String text = "scenario;t;flow" + lineEnd + String.join(lineEnd, lines) + lineEnd;
    return runs.both(PRODUCT, "--scenarios", runs.file("s.csv", text));
  }

  private static void assertTotals(Outcome outcome) {
    for (int s = 0; s < SCENARIOS; s++) {
      double total = s * STEPS + STEPS * (STEPS + 1) / 8.0;
      assertThat(outcome.succeeded()).contains("\ns" + s + ",1,0," + total + "\n");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", "\n;;\n\n"})
  void anyLineEndWillDo(String lineEnd) throws IOException {
    assertTotals(run(lineEnd));
  }

  @Test
  void linesMayBeShuffledAndHaveDecimalCommas() throws IOException {
    Collections.shuffle(lines, new Random(1));
    lines.replaceAll(line -> line.replace('.', ','));
    assertTotals(run("\n"));
  }

  @Test
  void otherFormsMayStandAmongPlainLines() throws IOException {
    lines.set(1000, "\"s10\";1;1.025e1");
    lines.set(1201, " s12 ; 2.0 ;1250%;");
    lines.set(2500, "s25;1; \"25.25\"");
    assertTotals(run("\n"));
  }

  @Test
  void aFaultNamesItsRow() throws IOException {
    lines.set(2000, "s20;1;20,25");
    assertThat(run("\n").err())
        .contains("row 2002, column `flow`: \"20,25\" needs a decimal comma");
    lines.set(2000, ";1;20.25");
    assertThat(run("\n").err()).contains("row 2002, column `scenario`: an empty cell");
    lines.set(2000, "s20;1");
    assertThat(run("\n").err()).contains("row 2002 has 2 cells");
    lines.set(2000, "s19;1;0");
    assertThat(run("\n").err()).contains("twice, in rows 1902 and 2002");
  }

  @Test
  void unreadRowsAreCountedOverAllScenarios() throws IOException {
    for (int s = 0; s < SCENARIOS - 1; s++) {
      lines.add("s" + s + ";101;" + (s == 3 ? "" : "1"));
    }
    assertThat(run("\n").err()).contains("28 rows of s.csv go unused", "`flow` at t = 101");
  }
}
