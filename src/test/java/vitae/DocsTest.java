package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the examples of the manual. A {@code vitae} block is a file, named by its first line if that
 * is {@code # NAME.vitae}, and must pass its tests; a {@code csv NAME} block is a data file. A
 * {@code console} block holds commands and their output, where {@code ...} skips lines. A {@code
 * repl} block holds entries and their answers. A {@code java PATH} or {@code xml PATH} block is an
 * excerpt of a file that a test builds. An {@code sh TEST} block is run by that test, which takes
 * it from {@link Manual}, and a {@code text TEST} block is what it must print.
 */
class DocsTest {
  private static final Pattern NAME = Pattern.compile("# (\\w+\\.vitae)\n");
  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  @TempDir Path folder;

  static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"))) {
      return Stream.concat(
              Stream.of(Path.of("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyExampleRuns(Path page) throws IOException {
    for (Matcher block = Manual.BLOCK.matcher(Files.readString(page)); block.find(); ) {
      String text = block.group(3);
      switch (block.group(1)) {
        case "vitae" -> {
          Matcher name = NAME.matcher(text);
          Path file = folder.resolve(name.lookingAt() ? name.group(1) : "example.vitae");
          Outcome.of("test", Files.writeString(file, text)).succeeded();
        }
        case "csv" -> Files.writeString(folder.resolve(block.group(2)), text);
        case "console" ->
            Stream.of(text.split("(?m)^\\$ bin/vitae ")).skip(1).forEach(this::command);
        case "repl" -> {
          String typed =
              text.lines()
                  .filter(line -> line.startsWith("vitae> "))
                  .map(line -> line.substring(7) + "\n")
                  .collect(Collectors.joining());
          assertThat(Outcome.typing(typed).succeeded())
              .isEqualTo(text.replaceAll("(?m)^vitae> .*\n", ""));
        }
        case "java", "xml" ->
            assertThat(Files.readString(Path.of(block.group(2)))).containsIgnoringWhitespaces(text);
        default -> {
          if (block.group(2).isEmpty()) {
            assertThat(text).as("a block that no test runs").isEqualTo("mvn verify\n");
          } else {
            assertThat(source(block.group(2)))
                .containsIgnoringWhitespaces(
                    "Manual.block(\"" + page + "\", \"" + block.group(1) + "\"");
          }
        }
      }
    }
  }

  private static String source(String test) throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/java"))) {
      return Files.readString(
          files.filter(file -> file.endsWith(test + ".java")).findFirst().orElseThrow());
    }
  }

  private void command(String transcript) {
    String[] parts = transcript.split("\n", 2);
    List<Object> arguments = new ArrayList<>();
    for (Matcher word = WORD.matcher(parts[0]); word.find(); ) {
      String text =
          word.group(1) != null
              ? word.group(1)
              : word.group(2) != null ? word.group(2) : word.group(3);
      arguments.add(text.matches("\\w+\\.(vitae|csv|json|xlsx)") ? folder.resolve(text) : text);
    }
    Outcome outcome = Outcome.of(arguments.toArray());
    String expected =
        parts[1]
            .lines()
            .map(line -> line.strip().equals("...") ? "(?s:.*)" : Pattern.quote(line) + "\n")
            .collect(Collectors.joining());
    assertThat((outcome.out() + outcome.err()).replace(folder + "/", "")).matches(expected);
  }
}
