package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServedPathsTest {
  private static final String OUTSIDE = "outside the folder that is served";

  @TempDir Path outer;

  @BeforeEach
  void writeFiles() throws IOException {
    write("work/life/data/loads.csv", "k,v\n1,2\n");
    write("work/life/plans/rows.csv", "id,v\nA,5\n");
    write("work/life/plans/other.vitae", "product other { v = 1 }");
    write(
        "work/life/plans/saver.vitae",
        """
        table load(k) from "../data/loads.csv"
        product row { input v: number }
        book rows of row from "rows.csv"
        product saver { total = load(1) * sum(r.v for r in rows) }
        """);
    write("work/private.csv", "k,v\n1,9\n");
    write("tables/loads.csv", "k,v\n1,3\n");
    write("extracts/june.csv", "id,v\nA,70\n");
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(outer.resolve(name).resolveSibling(""));
    Files.writeString(outer.resolve(name), text);
  }

  private ServedPaths paths(String path, @Nullable Path data, Map<String, Path> books) {
    return new ServedPaths(Path.of(path), outer.resolve("work"), data, books);
  }

  private static String read(Served served, String file) throws Exception {
    return served.page("prompt", "entry: 'table s(k) from \"" + file + "\"'").textAt("messages");
  }

  @Test
  void aFileIsServedFromTheSmallestFolderThatHoldsWhatItReads() throws Exception {
    ServedPaths paths = paths("life/plans/saver.vitae", null, Map.of());
    assertThat(ServedFolder.of(paths, 300).root())
        .isEqualTo(outer.resolve("work/life").toRealPath());
    try (Served served = new Served(paths)) {
      assertThat(served.quote("saver", "{}").textAt("values.total")).isEqualTo("10");
      write(
          "work/life/plans/saver.vitae",
          "table s(k) from \"../../private.csv\"\nproduct saver { v = s(1) }");
      assertThat(served.quote("saver", "{}").refused(422)).contains(OUTSIDE);
    }
  }

  @Test
  void thatFolderIsNeverAboveTheCurrentOne() throws Exception {
    Path plans = outer.resolve("work/life/plans");
    try (Served served =
        new Served(new ServedPaths(Path.of("saver.vitae"), plans, null, Map.of()))) {
      assertThat(served.quote("saver", "{}").refused(422)).contains(OUTSIDE);
    }
  }

  @Test
  void theDataFolderAndAGivenBookAreReadAndFollowedButNotWhatIsBesideThem() throws Exception {
    Served.commit(outer.resolve("work"));
    Map<String, Path> books = Map.of("rows", Path.of("../extracts/june.csv"));
    try (Served served = new Served(paths("life/plans", Path.of("../tables"), books))) {
      assertThat(served.quote("saver", "{}").textAt("values.total")).isEqualTo("210");
      assertThat(served.quote("other", "{}").textAt("values.v")).isEqualTo("1");
      assertThat(served.page("changes", "").textAt("diff.outputs.total.old")).isEqualTo("210");
      write("extracts/june.csv", "id,v\nA,100\n");
      assertThat(served.quote("saver", "{}").textAt("values.total")).isEqualTo("300");
      write("tables/loads.csv", "k,v\n1,4\n");
      assertThat(served.quote("saver", "{}").textAt("values.total")).isEqualTo("400");
      write("extracts/may.csv", "k,v\n1,1\n");
      assertThat(read(served, "../../../extracts/may.csv")).contains(OUTSIDE);
      assertThat(read(served, "../work/private.csv")).contains(OUTSIDE);
    }
  }

  @Test
  void aMisspeltBookIsRefused() {
    ServedPaths paths = paths("life", null, Map.of("rowz", Path.of("../extracts/june.csv")));
    assertThatThrownBy(() -> ServedFolder.of(paths, 300)).hasMessageContaining("a book `rowz`");
  }

  @Test
  void aSlowCheckIsNotWaitedForAndCountsOnceItEnds() throws Exception {
    write("work/big/long.vitae", "test \"t\" { expect 1 + 1 == 2 }\n".repeat(2000));
    ReadableFiles files = ServedFolder.of(paths("big", null, Map.of()), 0).readable();
    FileCheck check = new FileCheck("long.vitae", files, null, 0);
    ServedFile first = check.await();
    assertThatThrownBy(first::current).hasMessageContaining("still being checked");
    while (check.await().version().equals(first.version())) {
      Thread.sleep(20);
    }
    assertThat(check.await().snapshot().found()).hasSize(1);
    assertThat(check.await().errors()).noneMatch(e -> e.message().contains("still being"));
  }
}
