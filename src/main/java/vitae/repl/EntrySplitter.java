package vitae.repl;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Lexeme;

/** Cuts text apart, without looking inside its brackets, quotes and comments. */
final class EntrySplitter {
  static final String NAME = "[\\p{L}_][\\p{L}\\p{Nd}_]*";
  static final String DOTTED_NAME = NAME + "(?:\\." + NAME + ")*";
  static final String QUOTED = "\"(?:\\\\.|[^\"\\\\\n])*+\"";

  static final String EQUALS = "=";

  private EntrySplitter() {}

  static List<String> split(String text, String separator, int limit) {
    return split(text, Set.of(separator), limit);
  }

  /** The parts between some tokens, at most {@code limit} of them, stripped. */
  static List<String> split(String typed, Set<String> separators, int limit) {
    Source source = SessionState.entry(typed);
    String text = source.text();
    List<String> parts = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (Lexeme token : Lexeme.of(source)) {
      Span span = token.span();
      depth += token.nesting();
      // `step` and `over` may also be names, as in `1..step`.
      boolean apart =
          token.category() != Lexeme.Category.WORD
              || token.is("in")
              || (span.start() > 0
                  && Character.isWhitespace(text.charAt(span.start() - 1))
                  && span.end() < text.length()
                  && Character.isWhitespace(text.charAt(span.end())));
      if (depth <= 0 && apart && parts.size() + 1 < limit && separators.contains(span.text())) {
        parts.add(text.substring(start, span.start()).strip());
        start = span.end();
      }
    }
    parts.add(text.substring(start).strip());
    return parts;
  }

  static List<String> list(String text) {
    return split(text, ",", Integer.MAX_VALUE);
  }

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
