package vitae.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A mutated file gives a result or a diagnostic. Each target throws on anything else. */
class MutationTest {
  private static final List<String> SCRAPS =
      List.of(
          "\"",
          "\n",
          ",",
          ";",
          "\t",
          "-",
          ".",
          "0",
          "1e999",
          "9999999999",
          "(",
          ")",
          "{",
          "}",
          "<",
          ">",
          "&",
          "=",
          "..",
          ":",
          "\0",
          "\u00E4",
          " if ",
          " for t ",
          " this ",
          "</Table>",
          "<Y t=\"1\">");

  private record Seed(String text) {
    static Seed of(Path file) throws IOException {
      return new Seed(Files.readString(file, ISO_8859_1));
    }

    /** With a few stretches dropped, copied from elsewhere in it, or replaced by scraps. */
    byte[] mutated(Random random) {
      StringBuilder out = new StringBuilder(text);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(out.length() + 1);
        int from = random.nextInt(text.length());
        out.replace(
            at,
            at + random.nextInt(4),
            switch (random.nextInt(3)) {
              case 0 -> "";
              case 1 -> text.substring(from, Math.min(text.length(), from + random.nextInt(20)));
              default -> SCRAPS.get(random.nextInt(SCRAPS.size()));
            });
      }
      return out.toString().getBytes(ISO_8859_1);
    }
  }

  private static void mutate(String folder, String ending, int times, Consumer<byte[]> target)
      throws IOException {
    List<Seed> seeds = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Path.of(folder))) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        if (file.toString().endsWith(ending)) {
          seeds.add(Seed.of(file));
        }
      }
    }
    assertThat(seeds).isNotEmpty();
    Random random = new Random(1693);
    for (int k = 0; k < times; k++) {
      byte[] input = seeds.get(k % seeds.size()).mutated(random);
      assertThatCode(() -> target.accept(input))
          .as(() -> new String(input, ISO_8859_1))
          .doesNotThrowAnyException();
    }
  }

  @Test
  void productFiles() throws IOException {
    mutate("src/test/resources/snippets", ".vitae", 200, ProductTarget::fuzzerTestOneInput);
    mutate("src/test/resources/programs", ".vitae", 100, ProductTarget::fuzzerTestOneInput);
  }

  @Test
  void csv() throws IOException {
    mutate("fuzz/seeds/csv", "", 600, CsvTarget::fuzzerTestOneInput);
  }

  @Test
  void aHeaderThatNamesNoColumnIsNoCrash() throws IOException {
    byte[] input = Files.readAllBytes(Path.of("fuzz/seeds/csv/unnamed_header.csv"));
    assertThatCode(() -> CsvTarget.fuzzerTestOneInput(input)).doesNotThrowAnyException();
  }

  @Test
  void workbooks() throws IOException {
    mutate("fuzz/seeds/workbook", "", 100, WorkbookTarget::fuzzerTestOneInput);
  }

  @Test
  void containers() throws IOException {
    mutate("fuzz/seeds/container", "", 120, ContainerTarget::fuzzerTestOneInput);
  }

  @Test
  void soaFiles() throws IOException {
    mutate("fuzz/seeds/soa", "", 600, SoaTarget::fuzzerTestOneInput);
  }
}
