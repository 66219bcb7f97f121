package vitae.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.generated.VitaeLexer;

/** The tokens of a source, with {@code ;} for each line break that ends a statement or a row. */
final class StatementSplitter {
  private static final String OPERATORS =
      "+ - * / ^ div mod == != < <= > >= ~= and or & | : = . , -> then else such on with in for"
          + " where ";
  private static final Set<String> NEEDS_NEXT_LINE = words(OPERATORS + "( [ if not solve that");
  private static final Set<String> CONTINUES_LINE = words(OPERATORS + ") ] {");
  private static final Set<String> CLAUSE_KEYWORDS =
      words("until within matches from column across that");

  private static final Set<String> FILE_OPTIONS = words("range sheet id");
  private static final Set<String> TABLE_PARTS = words("select ultimate");
  private static final Set<String> DOTS = words(".. ..<");
  private static final Set<String> OPENERS = words("( [ {");
  private static final Set<String> CLOSERS = words(") ] }");
  private static final int MAX_TOKENS = 1_000_000;

  final Source source;

  /** Empty if the source exceeds the limit on tokens. */
  final List<Token> tokens = new ArrayList<>();

  /** The first token past the limit, if there is one. */
  private @Nullable Token excess;

  private final Map<Integer, String> docs = new HashMap<>();

  StatementSplitter(Source source) {
    this.source = source;
    List<Token> raw = new ArrayList<>();
    StringBuilder doc = new StringBuilder();
    Map<String, String> spellings = new HashMap<>();
    VitaeLexer lexer = new VitaeLexer(CharStreams.fromString(source.text()));
    // The lexer counts code points, and spans count chars.
    int point = 0;
    int offset = 0;
    for (Token token = lexer.nextToken(); token.getType() != Token.EOF; token = lexer.nextToken()) {
      CommonToken copy =
          new CommonToken(token.getType(), spellings.computeIfAbsent(token.getText(), t -> t));
      offset = source.text().offsetByCodePoints(offset, token.getStartIndex() - point);
      point = token.getStartIndex();
      copy.setStartIndex(offset);
      copy.setStopIndex(offset + copy.getText().length() - 1);
      if (raw.size() == MAX_TOKENS) {
        excess = copy;
        return;
      }
      boolean lineStart = raw.isEmpty() || raw.get(raw.size() - 1).getType() == VitaeLexer.NEWLINE;
      if (token.getType() == VitaeLexer.DOC) {
        doc.append(lineStart ? token.getText().substring(2).strip() + "\n" : "");
      } else if (token.getType() != VitaeLexer.NEWLINE || !lineStart) {
        raw.add(copy);
        if (!doc.isEmpty()) {
          docs.put(copy.getStartIndex(), doc.toString().strip());
          doc.setLength(0);
        }
      }
    }
    joinLines(raw);
  }

  /** The error of a source that is too long to be read. */
  Optional<Diagnostic> sizeError() {
    return Optional.ofNullable(excess)
        .map(
            token ->
                Diagnostic.error(
                    span(token, token),
                    "the file has more than 1,000,000 names, numbers and signs",
                    "keep its figures in table files"));
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" "));
  }

  static boolean needsNextLine(Token token) {
    return NEEDS_NEXT_LINE.contains(token.getText());
  }

  private void joinLines(List<Token> raw) {
    Deque<Boolean> blocksAreSchedules = new ArrayDeque<>();
    Deque<Boolean> blocksAreSets = new ArrayDeque<>();
    boolean schedule = false;
    for (int k = 0; k < raw.size(); k++) {
      Token token = raw.get(k);
      if (token.getType() != VitaeLexer.NEWLINE) {
        tokens.add(token);
        schedule = (schedule && !token.getText().equals(";")) || token.getText().equals("schedule");
        if (token.getText().equals("{")) {
          blocksAreSchedules.push(schedule);
          blocksAreSets.push(opensSet(tokens, tokens.size() - 1));
          schedule = false;
        } else if (token.getText().equals("}")) {
          blocksAreSchedules.poll();
          blocksAreSets.poll();
        }
      } else if (k + 1 < raw.size()
          && !(Boolean.TRUE.equals(blocksAreSets.peek())
              && (raw.get(k - 1).getText().equals("{") || raw.get(k + 1).getText().equals("}")))
          && ends(raw, k, Boolean.TRUE.equals(blocksAreSchedules.peek()))) {
        CommonToken end = new CommonToken(token);
        end.setType(VitaeLexer.SEMICOLON);
        tokens.add(end);
        schedule = false;
      }
    }
  }

  /** Whether the line break at {@code k} ends a statement or a row. */
  private static boolean ends(List<Token> raw, int k, boolean inSchedule) {
    String next = raw.get(k + 1).getText();
    String after = k + 2 < raw.size() ? raw.get(k + 2).getText() : "";
    Token last = raw.get(k - 1);

    if (needsNextLine(last)) {
      // No expression begins `name =`, so after an operator that is a new statement.
      return next.equals("}") || (after.equals("=") && !words("( , :").contains(last.getText()));
    }
    if (DOTS.contains(last.getText())) {
      return false;
    }
    // After a call, `otherwise` is the operator unless it begins a statement or a row.
    if (last.getText().equals("otherwise") && k > 1 && raw.get(k - 2).getText().equals(")")) {
      return false;
    }
    if (next.equals("otherwise") && last.getText().equals(")")) {
      return words("= ( : , -> .. .").contains(after);
    }
    if (inSchedule
        && next.equals("-")
        && k + 3 < raw.size()
        && words(": .. ..< ,").contains(raw.get(k + 3).getText())) {
      return true;
    }
    boolean tail =
        (CLAUSE_KEYWORDS.contains(next) && !words("= ( :").contains(after))
            || (FILE_OPTIONS.contains(next) && after.startsWith("\""))
            || (next.equals("by") && k + 3 < raw.size() && raw.get(k + 3).getText().equals("{"))
            || (TABLE_PARTS.contains(next) && after.equals("by"))
            || (next.equals("key")
                && k + 3 < raw.size()
                && Character.isLetter(after.charAt(0))
                && raw.get(k + 3).getText().equals("="))
            || (DOTS.contains(next) && !inSchedule);
    return !CONTINUES_LINE.contains(next) && !tail;
  }

  /** Whether the token at {@code k} is the opening brace of a set, and not of a block. */
  static boolean opensSet(List<Token> tokens, int k) {
    return k > 0 && tokens.get(k).getText().equals("{") && tokens.get(k - 1).getText().equals("in");
  }

  /** The runs of tokens between the {@code ;} that stand outside every block. */
  static List<List<Token>> split(List<Token> tokens) {
    List<List<Token>> statements = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (int k = 0; k <= tokens.size(); k++) {
      if (k == tokens.size() || (depth == 0 && tokens.get(k).getType() == VitaeLexer.SEMICOLON)) {
        if (k > start) {
          statements.add(tokens.subList(start, k));
        }
        start = k + 1;
      } else if (tokens.get(k).getText().equals("{")) {
        depth++;
      } else if (tokens.get(k).getText().equals("}")) {
        depth = Math.max(0, depth - 1);
      }
    }
    return statements;
  }

  /** The brackets of every kind that are still open after these tokens, the innermost first. */
  static Deque<Token> open(List<Token> tokens) {
    Deque<Token> open = new ArrayDeque<>();
    for (Token token : tokens) {
      if (OPENERS.contains(token.getText())) {
        open.push(token);
      } else if (CLOSERS.contains(token.getText())) {
        open.poll();
      }
    }
    return open;
  }

  String doc(Token first) {
    return docs.getOrDefault(first.getStartIndex(), "");
  }

  Span span(Token first, Token last) {
    return new Span(source, first.getStartIndex(), last.getStopIndex() + 1);
  }
}
