package vitae.syntax;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import vitae.source.Source;
import vitae.source.Span;

/** Cuts text apart at given tokens, without looking inside its brackets, quotes and comments. */
public final class TextSplitter {
  private TextSplitter() {}

  public static List<String> split(String text, String separator, int limit) {
    return split(text, Set.of(separator), limit);
  }

  /** The parts between some tokens, at most {@code limit} of them, stripped. */
  public static List<String> split(String typed, Set<String> separators, int limit) {
    Source source = new Source("", Path.of(""), typed);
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

  /** The parts between commas. */
  public static List<String> list(String text) {
    return split(text, ",", Integer.MAX_VALUE);
  }
}
