package vitae.syntax;

import java.util.List;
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
    Statements statements = new Statements(source);
    return statements.tokens.stream()
        .map(token -> new Lexeme(statements.span(token, token), category(token)))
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
}
