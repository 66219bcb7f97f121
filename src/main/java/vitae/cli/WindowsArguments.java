package vitae.cli;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Recovers the arguments that a user typed on Windows, with the help of the launchers.
 *
 * <p>On their way to Java, arguments can lose their quotes (Windows PowerShell), their carets
 * (cmd.exe) and letters outside the system's code page, and {@code 2*3} can be taken for a pattern
 * of file names. The environment suffers none of this.
 */
final class WindowsArguments {
  /** The only argument that {@code vitae.ps1} gives. */
  static final String FROM_ENVIRONMENT = "--arguments-from-environment";

  /** Set by {@code vitae.ps1}: the arguments, each preceded by the character U+001F. */
  static final String ARGUMENTS = "VITAE_ARGUMENTS";

  /** Set by {@code vitae.cmd}: the command line that started cmd.exe. */
  static final String CMD_LINE = "VITAE_CMD_LINE";

  private WindowsArguments() {}

  /**
   * The arguments to run.
   *
   * @throws UsageException if cmd.exe is known to have dropped a caret from one
   */
  static String[] asTyped(String[] received, Function<String, @Nullable String> environment) {
    if (received.length == 1 && received[0].equals(FROM_ENVIRONMENT)) {
      String joined = environment.apply(ARGUMENTS);
      String[] parts = (joined == null ? "" : joined).split("\u001F", -1);
      return Arrays.copyOfRange(parts, 1, parts.length);
    }
    String line = environment.apply(CMD_LINE);
    if (line != null) {
      refuseLostCarets(line, List.of(received));
    }
    return received;
  }

  private static void refuseLostCarets(String line, List<String> received) {
    for (String word : line.replace("\"", "").split("\\s+", -1)) {
      // Before one of cmd's own operators, a caret is an escape, and is meant to go.
      boolean power = word.contains("^") && !word.matches(".*\\^[&|<>].*");
      String damaged = word.replace("^", "");
      if (power && received.contains(damaged) && !received.contains(word)) {
        throw new UsageException(
            "Windows dropped the ^ from `" + word + "`, which left `" + damaged + "`",
            "in PowerShell, run vitae.ps1, or write spaces around the ^ and quote the whole;"
                + " elsewhere, put the argument in double quotes");
      }
    }
  }
}
