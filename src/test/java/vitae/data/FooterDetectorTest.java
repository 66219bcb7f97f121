package vitae.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The end of a long file is judged rightly, though its rows are overwritten as it is read. */
class FooterDetectorTest {
  private static final int ROWS = 5000;

  private static String warnings(String ending) {
    String text =
        IntStream.rangeClosed(1, ROWS)
            .mapToObj(id -> "P" + id + ",40,25000\n")
            .collect(Collectors.joining("", "id,x,sum\n", ending));
    List<String> warnings = new ArrayList<>();
    try (SheetReader sheet =
        new SheetReader(
            new DataSource(Path.of("f"), text.getBytes(UTF_8)),
            new ReadOptions(null, null, null, true, warning -> warnings.add(warning.message())),
            List.of("x", "sum"))) {
      int rows = 0;
      while (sheet.borrow() != null) {
        rows++;
      }
      assertThat(rows).isGreaterThanOrEqualTo(ROWS);
    }
    return String.join("\n", warnings);
  }

  @Test
  void emptyRowsAtTheEndDrawNoWarning() {
    assertThat(warnings(",,\n".repeat(20_000))).isEmpty();
  }

  @Test
  void aTotalANoteAndARowCutShortAreFound() {
    assertThat(warnings("Total,1,2\n")).contains("row 5002 looks like a total");
    assertThat(warnings(",1,2\n" + ",,\n".repeat(20_000))).contains("row 5002 looks like a total");
    assertThat(warnings("See note 3,,\n")).contains("row 5002 looks like a note");
    assertThat(warnings("P5001,40,25")).contains("may be cut short");
  }
}
