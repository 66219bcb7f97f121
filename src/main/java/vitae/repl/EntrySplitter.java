package vitae.repl;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** How names, texts and paths are written in an entry. */
final class EntrySplitter {
  static final String NAME = "[\\p{L}_][\\p{L}\\p{Nd}_]*";
  static final String DOTTED_NAME = NAME + "(?:\\." + NAME + ")*";
  static final String QUOTED = "\"(?:\\\\.|[^\"\\\\\n])*+\"";

  private EntrySplitter() {}

  /** A path as it is typed after a command: perhaps in quotes, and with {@code ~} for home. */
  static Path path(String typed) {
    String text = typed.replaceAll("^\"|\"$", "");
    try {
      return text.startsWith("~/") ? home().resolve(text.substring(2)) : Path.of(text);
    } catch (InvalidPathException e) {
      throw new ReplException("that is not a possible file name; check it for stray characters");
    }
  }

  static Path home() {
    return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
  }
}
