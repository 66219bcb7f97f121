package vitae.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import vitae.Outcome;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Storage;
import vitae.syntax.Syntax;

/**
 * Each {@code NAME.vitae} under {@code snippets/} gives the diagnostics in {@code NAME.err}. Those
 * in {@code command/} go through the command that their first line gives. With the environment
 * variable {@code SNIPPETS=write}, the {@code .err} files are written afresh, to be read before
 * they are committed.
 */
class SnippetTest {
  private static final String COMMAND = "# vitae ";

  static List<Path> snippets() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/snippets"))) {
      return files.filter(file -> file.toString().endsWith(".vitae")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("snippets")
  void givesTheMessageBesideIt(Path file) throws IOException {
    Path expected = Path.of(file.toString().replace(".vitae", ".err"));
    String shown =
        (file.getParent().endsWith("command") ? fromTheCommand(file) : fromTheChecker(file))
            .replace(file.getParent() + File.separator, "");
    if ("write".equals(System.getenv("SNIPPETS"))) {
      Files.writeString(expected, shown);
    }
    assertThat(shown).isEqualTo(Files.readString(expected));
  }

  private static String fromTheCommand(Path file) throws IOException {
    String first = Files.readAllLines(file).get(0);
    assertThat(first).startsWith(COMMAND);
    List<Object> arguments = new ArrayList<>();
    for (String word : first.substring(COMMAND.length()).split(" ")) {
      arguments.add(word.endsWith(".csv") ? file.resolveSibling(word) : word);
    }
    arguments.add(1, file);
    return Outcome.of(arguments.toArray()).err();
  }

  private static String fromTheChecker(Path file) throws IOException {
    String name = file.getFileName().toString();
    Source source = new Source(name, file.getParent(), Files.readString(file));
    CheckRequest request =
        new CheckRequest(
            Syntax.parse(source), null, Map.of(), List.of(), List.of(), null, Storage.disk());
    return Checker.check(request).diagnostics().stream()
        .map(Diagnostic::render)
        .collect(Collectors.joining());
  }
}
