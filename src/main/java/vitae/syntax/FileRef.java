package vitae.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;

/** A quoted file name and the options that follow it, in any order. */
public record FileRef(Span span, String path, List<Option> options) implements SyntaxNode {
  /**
   * {@code column "c"}, {@code across year}, {@code part 1}, {@code select by issue_age} (whose
   * keyword is {@code select}), or one of {@code extend}, {@code interpolate} and {@code closed},
   * whose value is empty. The value of {@code otherwise} is as written, with any quotes.
   *
   * @param key the {@code age} of {@code key age = "Alter"}; empty for any other option
   * @param isNumber whether the value is written as a number, as in {@code column 3}
   */
  public record Option(Span span, String keyword, String key, String value, boolean isNumber) {
    /** The value without its quotes, or null if it is not quoted. */
    public @Nullable String quotedText() {
      return value.startsWith("\"") ? ExprBuilder.unquote(value) : null;
    }
  }

  public @Nullable Option option(String keyword) {
    return options.stream().filter(o -> o.keyword().equals(keyword)).findFirst().orElse(null);
  }
}
