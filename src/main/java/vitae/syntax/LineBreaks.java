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

  static List<FormatToken> tidy(List<FormatToken> words) {
    Set<Integer> tall = tallBlocks(words);
    List<FormatToken> tidy = new ArrayList<>();
    Deque<Block> blocks = new ArrayDeque<>(List.of(new Block(true, false, 0)));
    int statement = 0;
    StringBuilder gap = new StringBuilder();
    for (int k = 0; k < words.size(); k++) {
      FormatToken word = words.get(k);
      gap.append(word.gap());
      if (word.is(";")) {
        continue;
      }
      Block block = blocks.element();
      boolean opening = tidy.isEmpty() || tidy.get(tidy.size() - 1).is("{");
      boolean sameLine = gap.indexOf("\n") < 0;
      if (sameLine
          && block.tall()
          && (word.is("}") || (word.first() && (opening || !block.schedule())))) {
        gap.append('\n');
      } else if (sameLine && word.first() && !opening && !word.is("}")) {
        tidy.add(new FormatToken(";", "", false));
      } else if (word.is("{") && gap.indexOf("#") < 0) {
        gap.setLength(0);
      }
      tidy.add(word.after(gap.toString()));
      gap.setLength(0);
      statement = word.first() ? k : statement;
      if (word.is("{")) {
        blocks.push(
            new Block(
                tall.contains(k), FormatToken.keyword(words, statement).is("schedule"), statement));
      } else if (word.is("}")) {
        statement = blocks.pop().statement();
      }
    }
    return tidy;
  }

  /** The positions of the braces that close on a later line. */
  private static Set<Integer> tallBlocks(List<FormatToken> words) {
    Set<Integer> tall = new HashSet<>();
    Deque<Integer> open = new ArrayDeque<>();
    int lineStart = 0;
    for (int k = 0; k < words.size(); k++) {
      lineStart = words.get(k).startsLine() ? k : lineStart;
      if (words.get(k).is("{")) {
        open.push(k);
      } else if (words.get(k).is("}")) {
        int brace = open.pop();
        if (brace < lineStart) {
          tall.add(brace);
        }
      }
    }
    return tall;
  }
}
