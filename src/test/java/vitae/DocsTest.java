package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the {@link Examples} of the manual in this process. A {@code java PATH} or {@code xml PATH}
 * block is an excerpt of a file that a test builds. Any other block must name the test that takes
 * it from {@link Manual}. The environment variable {@code PAGE=text} runs only the pages whose path
 * holds that text.
 */
class DocsTest {
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|(\\S+)");
  private static final Pattern OWN_FILE =
      Pattern.compile("\\w+\\.(vitae|csv|json|xlsx|html|parquet|txt)");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    String wanted = System.getenv().getOrDefault("PAGE", "");
    return Manual.pages(Path.of("")).stream()
        .filter(page -> page.toString().contains(wanted))
        .toList();
  }

  @Test
  void thePagesOfEveryFolderAreFound() throws IOException {
    assertThat(Manual.pages(Path.of("")))
        .map(page -> String.valueOf(page.getParent()))
        .contains("docs", "docs/recipes", "docs/reference", "docs/library", "docs/contributing");
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyExampleRuns(Path page) throws IOException, InterruptedException {
    Examples examples = new Examples(folder, this::run);
    for (Matcher block = Manual.BLOCK.matcher(Files.readString(page)); block.find(); ) {
      String language = block.group(1);
      String label = block.group(2);
      String text = block.group(3);
      if (examples.follow(language, label, text)) {
        continue;
      }
      if (language.matches("java|xml")) {
        assertThat(Files.readString(Path.of(label))).containsIgnoringWhitespaces(text);
      } else if (label.isEmpty()) {
        assertThat(text).as("a block that no test runs").isEqualTo("mvn verify\n");
      } else {
        assertThat(source(label))
            .containsIgnoringWhitespaces("Manual.block(\"" + page + "\", \"" + language + "\"");
      }
    }
  }

  private static String source(String test) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/java"))) {
      return Files.readString(
          files.filter(file -> file.endsWith(test + ".java")).findFirst().orElseThrow());
    }
  }

  private Outcome run(String command, String typed) {
    // Only the project's README is for a clone. The Windows prompt does not know single quotes.
    assertThat(command).matches("(vitae( [^']*)?|bin/vitae run products/conventional/\\S+)");
    Object[] arguments =
        WORD.matcher(command)
            .results()
            .skip(1)
            .map(word -> word.group(1) != null ? word.group(1) : word.group(2))
            .map(this::inFolder)
            .toArray();
    return Outcome.typing(typed, arguments);
  }

  /**
   * A word, with any file of the page that it names, alone or after {@code NAME=}, in its place.
   */
  private String inFolder(String word) {
    int start = word.indexOf('=') + 1;
    String file = word.substring(start);
    return OWN_FILE.matcher(file).matches()
        ? word.substring(0, start) + folder.resolve(file)
        : word;
  }
}
