package vitae.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import vitae.source.Diagnostic;
import vitae.syntax.generated.VitaeLexer;

/** Tells from the indentation which block lacks its closing brace. */
final class BraceRecovery {
  private static final int CLOSING =
      new VitaeLexer(CharStreams.fromString("}")).nextToken().getType();

  /** An open block, with the indentation of the statement that opens it. */
  private static final class Block {
    final Token brace;
    final int indent;

    /** Whether a line inside it is indented further than its opening statement. */
    boolean indented;

    Block(Token brace, int indent) {
      this.brace = brace;
      this.indent = indent;
    }

    boolean endsBefore(Token next, int column) {
      return indented && (column < indent || (column == indent && !next.getText().equals("}")));
    }
  }

  private BraceRecovery() {}

  /** The tokens, with each brace that the indentation shows to be missing reported and inserted. */
  static List<Token> repair(StatementSplitter text, List<Diagnostic> errors) {
    long missing = count(text.tokens, "{") - count(text.tokens, "}");
    if (missing <= 0) {
      return text.tokens;
    }
    List<Token> mended = new ArrayList<>();
    Deque<Block> open = new ArrayDeque<>();
    int indent = 1;
    Token previous = null;
    for (Token token : text.tokens) {
      if (previous == null || previous.getText().equals("\n")) {
        indent = text.span(token, token).column();
        while (missing > 0
            && previous != null
            && !open.isEmpty()
            && open.element().endsBefore(token, indent)) {
          Token brace = open.pop().brace;
          errors.add(
              Diagnostic.error(
                  text.span(brace, brace),
                  "this `{` is never closed",
                  "add a `}` before line " + text.span(token, token).line()));
          CommonToken closing = new CommonToken(previous);
          closing.setType(CLOSING);
          closing.setText("}");
          mended.addAll(List.of(closing, previous));
          missing--;
        }
      }
      if (!open.isEmpty() && !token.getText().equals("\n")) {
        open.element().indented |=
            indent > open.element().indent || open.element().brace.equals(previous);
      }
      if (token.getText().equals("{")) {
        open.push(new Block(token, indent));
      } else if (token.getText().equals("}")) {
        open.poll();
      }
      mended.add(token);
      previous = token;
    }
    return mended;
  }

  private static long count(List<Token> tokens, String brace) {
    return tokens.stream().filter(token -> token.getText().equals(brace)).count();
  }
}
