package vitae.repl;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts text apart, without looking inside its brackets, quotes and comments. */
final class Words {
  static final String NAME = "[\\p{L}_][\\p{L}\\p{Nd}_]*";
  static final String DOTTED_NAME = NAME + "(?:\\." + NAME + ")*";
  static final String QUOTED = "\"(?:\\\\.|[^\"\\\\\n])*+\"";

  /** The sign of a definition, and not part of a comparison. */
  static final String EQUALS = "(?<![<>=!~])=(?!=)";

  private static final Pattern OPAQUE = Pattern.compile(QUOTED + "|#.*");

  private Words() {}

  /** The parts between the matches of a pattern, at most {@code limit} of them, stripped. */
  static List<String> split(String text, String pattern, int limit) {
    List<String> parts = new ArrayList<>();
    int start = 0;
    Matcher separator = Pattern.compile(pattern).matcher(outermost(text));
    while (parts.size() + 1 < limit && separator.find()) {
      parts.add(text.substring(start, separator.start()).strip());
      start = separator.end();
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  static List<String> list(String text) {
    return split(text, ",", Integer.MAX_VALUE);
  }

  private static String outermost(String text) {
    char[] chars =
        OPAQUE.matcher(text).replaceAll(m -> "_".repeat(m.group().length())).toCharArray();
    int depth = 0;
    for (int k = 0; k < chars.length; k++) {
      depth += "([{".indexOf(chars[k]) >= 0 ? 1 : ")]}".indexOf(chars[k]) >= 0 ? -1 : 0;
      chars[k] = depth > 0 ? '_' : chars[k];
    }
    return new String(chars);
  }

  static String quote(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\"";
  }

  /** A path as it is typed after a command: perhaps in quotes, and with {@code ~} for home. */
  static Path path(String typed) {
    String text = typed.replaceAll("^\"|\"$", "");
    try {
      return text.startsWith("~/") ? home().resolve(text.substring(2)) : Path.of(text);
    } catch (InvalidPathException e) {
      throw new Mistake("that is not a possible file name; check it for stray characters");
    }
  }

  static Path home() {
    return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
  }
}
