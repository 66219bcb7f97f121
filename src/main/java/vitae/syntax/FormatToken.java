package vitae.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.antlr.v4.runtime.Token;
import vitae.syntax.generated.VitaeLexer;

/**
 * A token for the formatter.
 *
 * @param gap the white space and comments before it
 * @param first whether it begins a statement, row or field
 * @param setBrace whether it is a brace of a set, which is laid out like a round bracket
 */
record FormatToken(String text, String gap, boolean first, boolean setBrace) {
  FormatToken(String text, String gap, boolean first) {
    this(text, gap, first, false);
  }

  /** The written tokens. An output with no alias is named by its text, so it is kept as one. */
  static List<FormatToken> of(StatementSplitter text, List<Decl> declarations) {
    Map<Integer, Integer> whole = new HashMap<>();
    outputs(declarations, whole);
    String all = text.source.text();
    List<FormatToken> tokens = new ArrayList<>();
    int end = 0;
    boolean first = true;
    Deque<Boolean> bracesAreSets = new ArrayDeque<>();
    for (int k = 0; k < text.tokens.size(); k++) {
      Token token = text.tokens.get(k);
      boolean setBrace = StatementSplitter.opensSet(text.tokens, k);
      if (token.getText().equals("{")) {
        bracesAreSets.push(setBrace);
      } else if (token.getText().equals("}")) {
        setBrace = bracesAreSets.pop();
      }
      int start = token.getStartIndex();
      if (start < end) {
        continue;
      }
      if (!token.getText().equals("\n")) {
        String gap = all.substring(end, start);
        end = whole.getOrDefault(start, token.getStopIndex() + 1);
        tokens.add(new FormatToken(all.substring(start, end), gap, first, setBrace));
      }
      first = token.getType() == VitaeLexer.SEMICOLON || (token.getText().equals("{") && !setBrace);
    }
    // An empty token holds the comments that end the file.
    tokens.add(new FormatToken("", all.substring(end) + "\n", true));
    return tokens;
  }

  private static void outputs(List<Decl> declarations, Map<Integer, Integer> spans) {
    for (Decl decl : declarations) {
      if (decl instanceof Decl.Product product) {
        outputs(product.members(), spans);
      } else if (decl instanceof Decl.Output output) {
        output.items().stream()
            .filter(item -> item.alias() == null)
            .map(item -> item.value().span())
            .forEach(span -> spans.put(span.start(), span.end()));
      }
    }
  }

  boolean is(String... texts) {
    return Arrays.asList(texts).contains(!setBrace ? text : text.equals("{") ? "(" : ")");
  }

  boolean opens() {
    return is("(", "[", "{");
  }

  boolean closes() {
    return is(")", "]", "}");
  }

  boolean startsLine() {
    return gap.contains("\n");
  }

  FormatToken after(String newGap) {
    return new FormatToken(text, newGap, first, setBrace);
  }

  /** The keyword of the statement that begins at {@code start}. */
  static FormatToken keyword(List<FormatToken> tokens, int start) {
    return tokens.get(tokens.get(start).is("override") ? start + 1 : start);
  }
}
