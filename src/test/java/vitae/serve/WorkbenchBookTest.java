package vitae.serve;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbenchBookTest {
  @TempDir Path folder;

  @Test
  void formulasHeadAnImportByItsShortestPath() throws Exception {
    Files.createDirectory(folder.resolve("lib"));
    Files.writeString(folder.resolve("common.vitae"), "fee = 12\n");
    Files.writeString(
        folder.resolve("lib/fees.vitae"), "import \"../common.vitae\"\nall = 2 * fee\n");
    Files.writeString(
        folder.resolve("saver.vitae"), "import \"lib/fees.vitae\"\nproduct saver { cost = all }\n");
    try (Served served = new Served(folder)) {
      assertThat(served.page("formulas", "").text()).contains("common.vitae").doesNotContain("..");
    }
  }

  @Test
  void aTotalUnfoldsToACellAndItsMovementIsSplit() throws Exception {
    Files.writeString(
        folder.resolve("saver.vitae"),
        """
        product term { input face: money }
        book inforce of term from "policies.csv"
        product saver { cover = sum(p.face for p in inforce) }
        """);
    Files.writeString(folder.resolve("policies.csv"), "id,face\nA,1\nB,20\n");
    Served.commit(folder);
    Files.writeString(folder.resolve("policies.csv"), "id,face\nB,20\nC,300\n");
    try (Served served = new Served(folder)) {
      assertThat(served.page("explain", "output: 'cover'").textAt("parts.0.name"))
          .isEqualTo("policy C");
      assertThat(served.page("explain", "output: 'cover', path: [1]").textAt("parts.0.note"))
          .isEqualTo("input, from policies.csv, row 2, column `face`");
      assertThat(served.page("changes", "").at("diff.outputs.cover.steps").toString())
          .isEqualTo("{\"1. inforce: exits\":-1,\"2. inforce: new business\":300}");
    }
  }
}
