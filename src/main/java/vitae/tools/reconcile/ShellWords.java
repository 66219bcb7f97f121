package vitae.tools.reconcile;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import vitae.source.Printable;

/** Writes arguments so that a shell passes them on unchanged. */
final class ShellWords {
  private static final Pattern PLAIN = Pattern.compile("[\\w./:@%+,-][\\w./:@%+,=-]*");

  private ShellWords() {}

  static String line(List<String> words) {
    return words.stream().map(ShellWords::quote).collect(Collectors.joining(" "));
  }

  static String quote(String word) {
    if (PLAIN.matcher(word).matches()) {
      return word;
    }
    if (Printable.line(word).equals(word)) {
      return "'" + word.replace("'", "'\\''") + "'";
    }
    // Control characters cannot be shown, so the word is given as escaped bytes.
    return "$'" + HexFormat.of().withPrefix("\\x").formatHex(word.getBytes(UTF_8)) + "'";
  }
}
