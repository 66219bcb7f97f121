package vitae.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import vitae.Manual;

/**
 * Runs the {@code shell} blocks of docs/recipes/review-a-change.md as one script, and compares what
 * it prints.
 */
@Tag("external")
class ReviewPageIT {
  @Test
  void aNewUsersDayGoesAsThePageSays(@TempDir Path folder) throws Exception {
    List<String> lines =
        Manual.block("docs/recipes/review-a-change.md", "shell", ReviewPageIT.class)
            .lines()
            .toList();
    String script =
        lines.stream()
            .filter(line -> line.startsWith("$ "))
            .map(line -> line.substring(2))
            .collect(Collectors.joining("\n"));
    String expected =
        lines.stream()
            .filter(line -> !line.startsWith("$ "))
            .map(line -> line.equals("...") ? "(?s:.*?)" : Pattern.quote(line) + "\n")
            .collect(Collectors.joining());
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-ec", script)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    shell
        .environment()
        .merge("PATH", Path.of("bin").toAbsolutePath().toString(), (path, bin) -> bin + ":" + path);
    Stream.of("AUTHOR_NAME", "AUTHOR_EMAIL", "COMMITTER_NAME", "COMMITTER_EMAIL")
        .forEach(name -> shell.environment().put("GIT_" + name, "test"));

    Process process = shell.start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);

    assertThat(process.waitFor()).as(printed).isZero();
    assertThat(printed).matches(expected);
    assertThat(folder.resolve("pricing/note.html")).content().contains("3,281.55");
  }
}
