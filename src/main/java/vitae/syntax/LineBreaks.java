package vitae.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives a line of its own to each statement of a file, and to each statement and the closing brace
 * of a block that spans lines. The rows of a schedule may share lines.
 */
final class LineBreaks {
  private record Block(boolean tall, boolean schedule, int statement) {}

  private LineBreaks() {}

  static List<FormatToken> tidy(List<FormatToken> tokens) {
    Set<Integer> tall = multiLineBlocks(tokens);
    List<FormatToken> tidy = new ArrayList<>();
    Deque<Block> blocks = new ArrayDeque<>(List.of(new Block(true, false, 0)));
    int statement = 0;
    StringBuilder gap = new StringBuilder();
    for (int k = 0; k < tokens.size(); k++) {
      FormatToken token = tokens.get(k);
      gap.append(token.gap());
      if (token.is(";")) {
        continue;
      }
      Block block = blocks.element();
      boolean opening = tidy.isEmpty() || tidy.get(tidy.size() - 1).is("{");
      boolean sameLine = gap.indexOf("\n") < 0;
      if (sameLine
          && block.tall()
          && (token.is("}") || (token.first() && (opening || !block.schedule())))) {
        gap.append('\n');
      } else if (sameLine && token.first() && !opening && !token.is("}")) {
        tidy.add(new FormatToken(";", "", false));
      } else if (token.is("{") && gap.indexOf("#") < 0) {
        gap.setLength(0);
      }
      tidy.add(token.after(gap.toString()));
      gap.setLength(0);
      statement = token.first() ? k : statement;
      if (token.is("{")) {
        blocks.push(
            new Block(
                tall.contains(k),
                FormatToken.keyword(tokens, statement).is("schedule"),
                statement));
      } else if (token.is("}")) {
        statement = blocks.pop().statement();
      }
    }
    return tidy;
  }

  /** The positions of the braces that close on a later line. */
  private static Set<Integer> multiLineBlocks(List<FormatToken> tokens) {
    Set<Integer> tall = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>();
    int lineStart = 0;
    for (int k = 0; k < tokens.size(); k++) {
      lineStart = tokens.get(k).startsLine() ? k : lineStart;
      if (tokens.get(k).is("{")) {
        open.push(k);
      } else if (tokens.get(k).is("}")) {
        int brace = open.pop();
        if (brace < lineStart) {
          tall.add(brace);
        }
      }
    }
    return tall;
  }
}
