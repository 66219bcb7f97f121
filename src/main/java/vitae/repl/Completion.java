package vitae.repl;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import vitae.model.Program;
import vitae.source.Source;

/**
 * What may replace the end of a line.
 *
 * @param start where the word being typed begins
 * @param choices every word that may stand there, whatever has been typed of it
 */
record Completion(int start, List<String> choices) {
  private static final Pattern PATH = Pattern.compile("\\s*:(?:load|save!?)\\s+\"?([^\"]*)");
  private static final Pattern OPEN_QUOTE =
      Pattern.compile("(?:[^\"#]|#.*\n|" + EntrySplitter.QUOTED + ")*+\"(.*)");
  private static final Pattern COMMAND = Pattern.compile("\\s*(?::help\\s+)?(:\\w*)");
  private static final Pattern INPUT =
      Pattern.compile("\\s*:(?:(?:un)?set|sweep\\s.*\\s(?:over|for))\\s+");

  static Completion of(String line, SessionState state) {
    for (Pattern pattern : List.of(PATH, OPEN_QUOTE)) {
      Matcher path = pattern.matcher(line);
      if (path.matches()) {
        int start = Math.max(path.start(1), line.lastIndexOf('/') + 1);
        return new Completion(
            start, files(line.substring(path.start(1), start), line.startsWith(".", start)));
      }
    }
    Matcher command = COMMAND.matcher(line);
    if (command.matches()) {
      return new Completion(command.start(1), ReplCommandName.words());
    }
    int start = line.length();
    while (start > 0 && isInName(line.charAt(start - 1))) {
      start--;
    }
    String before = line.substring(0, start);
    if (before.endsWith(".") && !before.endsWith("..")) {
      return new Completion(start, members(receiver(before), state));
    }
    Program program = state.attempt(List.of());
    if (INPUT.matcher(before).matches() && !program.hasErrors() && !program.scope().isFiles()) {
      return new Completion(start, state.inputs());
    }
    return new Completion(
        start,
        Stream.concat(program.semantics().names().keySet().stream(), Highlighting.KEYWORDS.stream())
            .distinct()
            .toList());
  }

  private static boolean isInName(char c) {
    return Character.isLetterOrDigit(c) || c == '_';
  }

  /** The names, dots and bracketed arguments with which the text ends. */
  private static String receiver(String text) {
    int start = text.length();
    for (int depth = 0; start > 0; start--) {
      char c = text.charAt(start - 1);
      if (depth == 0
          && (text.startsWith("..", start - 2) || !(isInName(c) || c == '.' || c == ')'))) {
        break;
      }
      depth += c == ')' ? 1 : c == '(' ? -1 : 0;
    }
    return text.substring(start);
  }

  private static List<String> members(String receiver, SessionState state) {
    Source entry = SessionState.entry(receiver + "x");
    return List.copyOf(
        state
            .attempt(entry)
            .semantics()
            .membersAt(entry, entry.text().length())
            .orElse(Map.of())
            .keySet());
  }

  /** A folder's name ends in a slash. */
  private static List<String> files(String folder, boolean hidden) {
    try (Stream<Path> files = Files.list(EntrySplitter.path(folder))) {
      return files
          .map(file -> file.getFileName() + (Files.isDirectory(file) ? "/" : ""))
          .filter(name -> hidden || !name.startsWith("."))
          .sorted()
          .toList();
    } catch (IOException | UncheckedIOException | ReplException noSuchFolder) {
      return List.of();
    }
  }
}
