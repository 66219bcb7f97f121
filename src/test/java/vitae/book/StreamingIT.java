package vitae.book;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A book through bin/vitae, as a process of its own. */
class StreamingIT {
  private static final int POLICIES = 2_000_000;

  @TempDir Path folder;

  private Process start(String policies) throws IOException {
    Path product =
        Files.writeString(
            folder.resolve("p.vitae"), "product p { input n; input name: text; twice = 2 * n }");
    ProcessBuilder run =
        new ProcessBuilder(
            "bin/vitae",
            "run",
            product.toString(),
            "--policies",
            policies,
            "--out",
            folder.resolve("out.csv").toString());
    run.environment().put("JAVA_OPTS", "-Xmx48m");
    return run.redirectErrorStream(true).start();
  }

  private static void write(Writer out, int count) throws IOException {
    out.write("id,n,name\n");
    for (int k = 0; k < count; k++) {
      out.write(k + "," + k + ",name " + k + "\n");
    }
    out.flush();
  }

  @Test
  void twoMillionPoliciesPassThroughASmallHeap() throws Exception {
    try (Writer out = Files.newBufferedWriter(folder.resolve("book.csv"))) {
      write(out, POLICIES);
    }
    Process run = start(folder.resolve("book.csv").toString());
    String printed = new String(run.getInputStream().readAllBytes(), UTF_8);
    assertThat(run.waitFor()).as(printed).isZero();
    try (Stream<String> rows = Files.lines(folder.resolve("out.csv"))) {
      assertThat(rows.skip(POLICIES)).containsExactly("1999999,3999998");
    }
  }

  @Test
  void aRunThatIsStoppedLeavesTheOldFile() throws Exception {
    Files.writeString(folder.resolve("out.csv"), "old");
    Process run = start("/dev/stdin");
    // The pipe holds little, so once these are written the run is well under way.
    write(new BufferedWriter(new OutputStreamWriter(run.getOutputStream(), UTF_8)), 200_000);
    run.toHandle().destroy();
    assertThat(run.waitFor()).isNotZero();
    assertThat(folder.resolve("out.csv")).hasContent("old");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("p.vitae", "out.csv");
  }
}
