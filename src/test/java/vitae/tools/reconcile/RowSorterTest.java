package vitae.tools.reconcile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Rows come back whole and in order, however many temporary files they pass through. */
class RowSorterTest {
  @ParameterizedTest
  @ValueSource(longs = {2_000, 100_000, Long.MAX_VALUE})
  void agreesWithASortInMemory(long budget) throws IOException {
    Random random = new Random(1);
    List<ResultRow> rows = new ArrayList<>();
    for (int line = 0; line < 1500; line++) {
      rows.add(
          ResultRow.of(
              "0".repeat(random.nextInt(2)) + random.nextInt(500),
              random.nextBoolean(),
              line,
              List.of("ä" + line),
              List.of(random.nextDouble(), "text", new ResultRow.Unreadable("blank")),
              line == 7 ? "x".repeat(70_000) : ""));
    }
    List<ResultRow> sorted = new ArrayList<>();
    try (RowSorter sorter = new RowSorter(budget)) {
      rows.forEach(sorter::add);
      sorter.drain(sorted::add);
    }
    assertThat(sorted).isEqualTo(rows.stream().sorted().toList());
  }
}
