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
    final boolean hanging;

    /** For each {@code if} that awaits its {@code else}, where that would stand. */
    final Deque<Integer> conditions = new ArrayDeque<>();

    int statement;
    int continuation;

    Level(int outer, boolean hangs) {
      this.outer = outer;
      this.hanging = hangs;
      restart();
    }

    void restart() {
      continuation = outer + (hanging ? 2 : 1);
      conditions.clear();
    }
  }

  private final List<FormatToken> tokens;
  private final StringBuilder out = new StringBuilder();
  private final Deque<Level> levels = new ArrayDeque<>(List.of(new Level(-1, true)));

  /** The indent of the line being written. */
  private int indent;

  /** Where the latest {@code else} would stand on a line of its own. */
  private int latestElse;

  private TokenPrinter(List<FormatToken> tokens) {
    this.tokens = tokens;
  }

  static String of(List<FormatToken> tokens) {
    TokenPrinter printer = new TokenPrinter(tokens);
    Spacing spacing = new Spacing(tokens);
    for (int k = 0; k < tokens.size(); k++) {
      if (k == 0 || tokens.get(k).startsLine()) {
        printer.newLine(k);
      } else if (spacing.before(k)) {
        printer.out.append(' ');
      }
      printer.out.append(tokens.get(k).text());
      printer.follow(k);
    }
    return printer.out.toString();
  }

  private void newLine(int k) {
    FormatToken token = tokens.get(k);
    Level level = levels.element();
    boolean afterBlock =
        levels.size() == 1 && k > 0 && tokens.get(k - 1).is("}") && tokens.get(k - 1).startsLine();
    if (token.closes()) {
      indent = level.outer;
    } else if (token.first() || token.is("{")) {
      indent = level.outer + 1;
    } else {
      indent = token.is("then", "else") ? level.conditions.element() : level.continuation;
    }
    String[] lines = token.gap().split("\n", -1);
    if (k > 0) {
      out.append(lines[0].contains("#") ? "  " + comment(lines[0]) : "").append('\n');
    }
    boolean allowsBlankLine = k > 0 && token.first() && !tokens.get(k - 1).is("{");
    boolean blank = afterBlock;
    for (int line = k == 0 ? 0 : 1; line < lines.length - 1; line++) {
      if (lines[line].contains("#")) {
        out.append(blank && allowsBlankLine ? "\n" : "")
            .append("  ".repeat(token.closes() ? indent + 1 : indent));
        out.append(comment(lines[line])).append('\n');
        allowsBlankLine = token.first() || token.is("}");
      }
      blank = !lines[line].contains("#");
    }
    out.append(blank && allowsBlankLine && !token.closes() && !token.is("") ? "\n" : "")
        .append("  ".repeat(indent));
  }

  private static String comment(String line) {
    return line.substring(line.indexOf('#')).stripTrailing();
  }

  private boolean opensParameters(int k, int statement) {
    return k > statement
        && k <= statement + 2
        && !tokens.get(k - 1).is("=", ":")
        && !tokens.get(statement).is("expect", "require", "using", "output")
        && !tokens.get(k + 1).startsLine();
  }

  /** Records how a token affects the indent of later lines. */
  private void follow(int k) {
    FormatToken token = tokens.get(k);
    Level level = levels.element();
    if (token.first()) {
      level.statement = k;
      level.restart();
    }
    if (token.opens()) {
      FormatToken keyword = FormatToken.keyword(tokens, level.statement);
      levels.push(
          new Level(
              indent, token.is("{") ? !keyword.is("enum") : opensParameters(k, level.statement)));
    } else if (token.closes()) {
      indent = Math.min(indent, levels.pop().outer);
    } else if (token.is(",")) {
      level.restart();
    } else if (token.is("if")) {
      level.conditions.push(
          token.startsLine() ? indent : tokens.get(k - 1).is("else") ? latestElse : indent + 1);
      level.continuation = token.startsLine() ? indent + 1 : level.continuation;
    } else if (token.is("then", "else")) {
      latestElse = token.is("else") ? level.conditions.pop() : level.conditions.element();
      if (token.startsLine() || tokens.get(k + 1).startsLine()) {
        level.continuation = latestElse + 1;
      }
    }
  }
}
