package vitae.syntax;

import java.util.List;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.Token;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.generated.VitaeLexer;

/** A token, for tools that work on text which may not parse. White space and comments have none. */
public record Lexeme(Span span, Category category) {
  /** The categories of token that such tools tell apart. */
  public enum Category {
    /** A name or a keyword. */
    WORD,
    NUMBER,
    TEXT,
    SIGN
  }

  public static List<Lexeme> of(Source source) {
    return of(new Span(source, 0, source.text().length()));
  }

  public static List<Lexeme> of(Span text) {
    StatementSplitter statements =
        new StatementSplitter(new Source("", text.source().folder(), text.text()));
    return statements.tokens.stream()
        .map(
            token -> {
              Span within = statements.span(token, token);
              return new Lexeme(
                  new Span(
                      text.source(), text.start() + within.start(), text.start() + within.end()),
                  category(token));
            })
        .toList();
  }

  private static Category category(Token token) {
    int type = token.getType();
    if (type == VitaeLexer.NAME || Keywords.ALL.contains(token.getText())) {
      return Category.WORD;
    } else if (type == VitaeLexer.NUMBER || type == VitaeLexer.DATE) {
      return Category.NUMBER;
    }
    return type == VitaeLexer.TEXT ? Category.TEXT : Category.SIGN;
  }

  public boolean is(String text) {
    return span.text().equals(text);
  }

  /** 1 for an opening bracket, -1 for a closing one, and otherwise 0. */
  public int nesting() {
    return is("(") || is("[") || is("{") ? 1 : is(")") || is("]") || is("}") ? -1 : 0;
  }

  /** Whether the text is a name, or names with dots between them. */
  public static boolean isPath(Span text) {
    List<Lexeme> tokens = of(text);
    return tokens.size() % 2 == 1
        && IntStream.range(0, tokens.size())
            .allMatch(
                k -> k % 2 == 0 ? tokens.get(k).category == Category.WORD : tokens.get(k).is("."));
  }
}
