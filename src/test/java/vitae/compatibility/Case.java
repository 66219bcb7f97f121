package vitae.compatibility;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A command line of a release, and what it gave.
 *
 * @param comments the {@code #} lines above the command
 * @param tolerance how far a number may move, as a share of its size
 * @param result null until it is recorded
 */
public record Case(
    List<String> comments, String command, double tolerance, @Nullable Result result) {
  static final double ARITHMETIC = 1e-12;
  static final double INTEGRATION = 1e-8;

  private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|(\\S+)");

  /** An exit status, standard output, and the files written, by their names in the command. */
  public record Result(int status, String out, Map<String, String> files) {}

  /** The arguments, split as a shell would split them. */
  static List<String> words(String command) {
    List<String> words = new ArrayList<>();
    for (Matcher word = WORD.matcher(command); word.find(); ) {
      words.add(word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3));
    }
    return words;
  }

  /** Whether it writes files that later commands of its transcript may read. */
  public boolean preparesFiles() {
    return command.matches("(convert|init|commit|fmt(?! --check)) .*") || command.contains("save");
  }

  /** This case with another result, and the reason for it. */
  public Case corrected(Result right, String reason) {
    List<String> more = new ArrayList<>(comments);
    more.add("# Corrected: " + reason.strip().replaceAll("\\s+", " "));
    return new Case(more, command, tolerance, right);
  }
}
