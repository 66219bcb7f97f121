package vitae;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Follows the examples of a page of the manual in a folder, as its reader would.
 * docs/contributing/building.md describes the kinds of block.
 */
public record Examples(Path folder, Terminal terminal) {
  private static final Pattern NAME = Pattern.compile("# (\\w+\\.vitae)\n");
  private static final Pattern EDIT = Pattern.compile("(?s)--- (\\S+)\n\\+\\+\\+ (\\S+)\n(.*)");

  /** Runs a command line in the folder, with some text typed into it. */
  @FunctionalInterface
  public interface Terminal {
    Outcome run(String command, String typed) throws IOException, InterruptedException;
  }

  /** Saves, edits or runs a block, and says whether it was of a kind that a reader can follow. */
  public boolean follow(String language, String label, String text)
      throws IOException, InterruptedException {
    switch (language) {
      case "vitae" -> {
        Matcher name = NAME.matcher(text);
        String file = name.lookingAt() ? name.group(1) : "example.vitae";
        Files.writeString(folder.resolve(file), text);
        terminal.run("vitae test " + file, "").succeeded();
      }
      case "csv" -> Files.writeString(folder.resolve(label), text);
      case "diff" -> edit(text);
      case "console" -> commands(text);
      case "repl" -> {
        String typed = lines(text, "vitae> ");
        assertThat(terminal.run("vitae", typed).succeeded())
            .isEqualTo(text.replaceAll("(?m)^vitae> .*\n", ""));
      }
      default -> {
        return false;
      }
    }
    return true;
  }

  /**
   * Runs each line that starts with {@code $}, and compares what it prints with the lines below.
   */
  public void commands(String transcript) throws IOException, InterruptedException {
    assertThat(transcript).startsWith("$ ");
    for (String command : transcript.substring(2).split("(?m)^\\$ ", -1)) {
      String[] parts = command.split("\n", 2);
      Outcome outcome = terminal.run(parts[0], "");
      String printed = (outcome.out() + outcome.err()).replace(folder + "/", "");
      assertThat(printed)
          .as(parts[0])
          .matches(
              parts[1]
                  .lines()
                  .map(line -> line.strip().equals("...") ? "(?s:.*)" : Pattern.quote(line) + "\n")
                  .collect(Collectors.joining()));
    }
  }

  /** Applies a unified diff, whose parts are separated by lines of {@code @@}. */
  private void edit(String diff) throws IOException {
    Matcher edit = EDIT.matcher(diff);
    assertThat(edit.matches()).as("a diff starts with its --- and +++ lines").isTrue();
    String text = Files.readString(folder.resolve(edit.group(1)));
    for (String part : List.of(edit.group(3).split("(?m)^@@\n"))) {
      String old = lines(part, "[- ]");
      assertThat(text).containsOnlyOnce(old);
      text = text.replace(old, lines(part, "[+ ]"));
    }
    Files.writeString(folder.resolve(edit.group(2)), text);
  }

  /** The lines that start with a pattern, without it. */
  private static String lines(String text, String start) {
    return Pattern.compile("(?m)^" + start + "(.*\n)")
        .matcher(text)
        .results()
        .map(line -> line.group(1))
        .collect(Collectors.joining());
  }
}
