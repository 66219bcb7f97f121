package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Repeated ids are found in any order, and in a table of hashes that has filled up. */
class RepeatedIdsTest {
  private static String warnings(int slots, IntStream ids, int... more) {
    String text =
        IntStream.concat(ids, IntStream.of(more))
            .mapToObj(id -> id + ",1\n")
            .collect(Collectors.joining("", "id,x\n", ""));
    List<String> warnings = new ArrayList<>();
    try (SheetReader sheet =
        new SheetReader(
            new DataSource(Path.of("f"), text.getBytes(UTF_8)),
            new ReadOptions(null, null, null, true, warning -> warnings.add(warning.message())),
            List.of("x"))) {
      RepeatedIds repeats = new RepeatedIds(sheet, 0, slots);
      sheet.forEach(repeats::see);
      repeats.report();
    }
    return String.join("\n", warnings);
  }

  @Test
  void distinctIdsInAnyOrderDrawNoWarning() {
    assertThat(warnings(1 << 20, IntStream.range(0, 50_000).map(k -> k * 7919 % 50_000))).isEmpty();
  }

  @Test
  void aRepeatAfterALongAscendingRun() {
    assertThat(warnings(1 << 20, IntStream.rangeClosed(1, 1000), 500, 2000, 1000))
        .contains("the id 500 again in row 1002, the first of 2 repeated ids");
  }

  @Test
  void aFullTableStillKnowsTheEarlyIdsAndTheLatest() {
    assertThat(warnings(64, IntStream.range(0, 1000).map(k -> 1000 - k), 1, 999))
        .contains("the id 1 again in row 1002, the first of 2 repeated ids");
  }
}
