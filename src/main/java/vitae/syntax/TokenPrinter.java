package vitae.syntax;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Prints tokens with their comments, indented and spaced. It keeps their line breaks. */
final class TokenPrinter {
  /** The file, or what a pair of brackets holds. Indents are in steps of two spaces. */
  private static final class Level {
    /** The indent of the line that opened it. */
    final int outer;

    /** Whether continuation lines are indented two steps, as in statements and parameter lists. */
    final boolean hangs;

    /** For each {@code if} that awaits its {@code else}, where that would stand. */
    final Deque<Integer> conditions = new ArrayDeque<>();

    int statement;
    int runOn;

    Level(int outer, boolean hangs) {
      this.outer = outer;
      this.hangs = hangs;
      restart();
    }

    void restart() {
      runOn = outer + (hangs ? 2 : 1);
      conditions.clear();
    }
  }

  private final List<FormatToken> words;
  private final StringBuilder out = new StringBuilder();
  private final Deque<Level> levels = new ArrayDeque<>(List.of(new Level(-1, true)));

  /** The indent of the line being written. */
  private int indent;

  /** Where the latest {@code else} would stand on a line of its own. */
  private int latestElse;

  private TokenPrinter(List<FormatToken> words) {
    this.words = words;
  }

  static String of(List<FormatToken> words) {
    TokenPrinter layout = new TokenPrinter(words);
    Spacing spacing = new Spacing(words);
    for (int k = 0; k < words.size(); k++) {
      if (k == 0 || words.get(k).startsLine()) {
        layout.newLine(k);
      } else if (spacing.before(k)) {
        layout.out.append(' ');
      }
      layout.out.append(words.get(k).text());
      layout.follow(k);
    }
    return layout.out.toString();
  }

  private void newLine(int k) {
    FormatToken word = words.get(k);
    Level level = levels.element();
    boolean afterBlock =
        levels.size() == 1 && k > 0 && words.get(k - 1).is("}") && words.get(k - 1).startsLine();
    if (word.closes()) {
      indent = level.outer;
    } else if (word.first() || word.is("{")) {
      indent = level.outer + 1;
    } else {
      indent = word.is("then", "else") ? level.conditions.element() : level.runOn;
    }
    String[] lines = word.gap().split("\n", -1);
    if (k > 0) {
      out.append(lines[0].contains("#") ? "  " + comment(lines[0]) : "").append('\n');
    }
    boolean mayPart = k > 0 && word.first() && !words.get(k - 1).is("{");
    boolean blank = afterBlock;
    for (int line = k == 0 ? 0 : 1; line < lines.length - 1; line++) {
      if (lines[line].contains("#")) {
        out.append(blank && mayPart ? "\n" : "")
            .append("  ".repeat(word.closes() ? indent + 1 : indent));
        out.append(comment(lines[line])).append('\n');
        mayPart = word.first() || word.is("}");
      }
      blank = !lines[line].contains("#");
    }
    out.append(blank && mayPart && !word.closes() && !word.is("") ? "\n" : "")
        .append("  ".repeat(indent));
  }

  private static String comment(String line) {
    return line.substring(line.indexOf('#')).stripTrailing();
  }

  private boolean opensParameters(int k, int statement) {
    return k > statement
        && k <= statement + 2
        && !words.get(k - 1).is("=", ":")
        && !words.get(statement).is("expect", "require", "using", "output")
        && !words.get(k + 1).startsLine();
  }

  /** Records how a token affects the indent of later lines. */
  private void follow(int k) {
    FormatToken word = words.get(k);
    Level level = levels.element();
    if (word.first()) {
      level.statement = k;
      level.restart();
    }
    if (word.opens()) {
      FormatToken keyword = FormatToken.keyword(words, level.statement);
      levels.push(
          new Level(
              indent, word.is("{") ? !keyword.is("enum") : opensParameters(k, level.statement)));
    } else if (word.closes()) {
      indent = Math.min(indent, levels.pop().outer);
    } else if (word.is(",")) {
      level.restart();
    } else if (word.is("if")) {
      level.conditions.push(
          word.startsLine() ? indent : words.get(k - 1).is("else") ? latestElse : indent + 1);
      level.runOn = word.startsLine() ? indent + 1 : level.runOn;
    } else if (word.is("then", "else")) {
      latestElse = word.is("else") ? level.conditions.pop() : level.conditions.element();
      if (word.startsLine() || words.get(k + 1).startsLine()) {
        level.runOn = latestElse + 1;
      }
    }
  }
}
