package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Outcome;

/** Whatever is too large is refused with its own cause and remedy. */
class TooLargeTest {
  @TempDir Path folder;

  private Path product(int steps) throws IOException {
    return Files.writeString(
        folder.resolve("p.vitae"),
        "product p { input n = 1; timeline t in 1..%d; y = n; s(t) = t / 7 * n }".formatted(steps));
  }

  private Path book(int rows, IntFunction<String> note) throws IOException {
    Stream<String> lines = IntStream.range(0, rows).mapToObj(k -> k + ",1," + note.apply(k));
    return Files.write(
        folder.resolve("book.csv"), Stream.concat(Stream.of("id,n,note"), lines).toList());
  }

  /** What {@code run} says in a process of its own, with a heap of 32 MB. */
  private static String endingWith(int status, Object... arguments)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "run"));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    Process process =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    String said = new String(process.getErrorStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(said).isEqualTo(status);
    return said;
  }

  /** Likewise, for a run that uses up that heap. */
  private static String inSmallHeap(Object... arguments) throws IOException, InterruptedException {
    String said = endingWith(1, arguments);
    assertThat(said)
        .contains("memory ran out at", "JAVA_OPTS=-Xmx1g")
        .doesNotContain("nested", "quote");
    return said;
  }

  @Test
  void longOutputSeries() throws IOException, InterruptedException {
    assertThat(inSmallHeap(product(200_000))).contains("every step of 1 output series");
  }

  @Test
  void policiesWithTheirOwnStatesDoNotFillMemory() throws IOException, InterruptedException {
    String text =
        """
        product p {
          input n: integer
          states health { well -> dead(x) = n / 1000 }
          timeline t in 1..100_000
          s(t) = t
          y = s(1) + health.p(well, well, 40)
          output y
        }
        """;
    Path file = Files.writeString(folder.resolve("p.vitae"), text);
    assertThat(endingWith(0, file, "--over", "n=1..100", "--plain", "--threads", 1)).isEmpty();
  }

  @Test
  void manyGroups() throws IOException, InterruptedException {
    Path book = book(2000, k -> "g" + k);
    assertThat(inSmallHeap(product(5000), "--policies", book, "--group-by", "note"))
        .contains("totals of each group", "group by something with fewer values");
  }

  @Test
  void hugeCells() throws IOException, InterruptedException {
    String cell = "x".repeat(500_000);
    assertThat(inSmallHeap(product(1), "--policies", book(40, k -> cell)))
        .contains("book.csv", "columns of long text");
  }

  @Test
  void aRowThatCannotBeReadNamesItsOwnFault() throws IOException {
    assertThat(Outcome.of("run", product(1), "--policies", book(1, k -> "x".repeat(3 << 20))).err())
        .contains("a cell of more than a million characters")
        .doesNotContain("stray");
    assertThat(Outcome.of("run", product(1), "--policies", book(1, k -> "x,".repeat(20_000))).err())
        .contains("more than 16,384 cells")
        .doesNotContain("quote");
    assertThat(Outcome.of("run", product(1), "--policies", book(1, k -> "\"a\"b")).err())
        .contains("a stray quote");
  }

  @Test
  void aProductFileOver16Megabytes() throws IOException {
    Path big = Files.writeString(folder.resolve("big.vitae"), "#".repeat((16 << 20) + 1));
    Path importer = Files.writeString(folder.resolve("p.vitae"), "import \"big.vitae\"");
    for (String command : List.of("run", "check", "repl")) {
      for (Path file : List.of(big, importer)) {
        assertThat(Outcome.of(command, file).err())
            .contains("larger than 16 MB", "keep its figures in table files")
            .doesNotContain("the path");
      }
    }
  }
}
