package vitae.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * The manual lists every warning with the first line of its help page. With the environment
 * variable {@code WARNINGS=write}, the table is written afresh.
 */
class WarningsManualTest {
  private static final Path PAGE = Path.of("docs/reference/warnings.md");
  private static final String HEADER = "| Name | Meaning |\n|---|---|\n";

  @Test
  void listsEveryWarning() throws IOException {
    String table =
        WarningKind.ids().stream()
            .map(
                id ->
                    "| `%s` | %s |\n".formatted(id, WarningKind.withId(id).orElseThrow().summary()))
            .collect(Collectors.joining("", HEADER, ""));
    String text = Files.readString(PAGE);
    String complete =
        text.replaceFirst("\\Q" + HEADER + "\\E(\\|.*\n)*", Matcher.quoteReplacement(table));
    if ("write".equals(System.getenv("WARNINGS"))) {
      Files.writeString(PAGE, complete);
    }
    assertThat(Files.readString(PAGE))
        .as("run this test with WARNINGS=write to bring the table up to date")
        .contains(table)
        .isEqualTo(complete);
  }
}
