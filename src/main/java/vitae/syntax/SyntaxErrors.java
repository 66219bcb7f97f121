package vitae.syntax;

import static vitae.source.Diagnostic.error;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.generated.VitaeLexer;

/** Puts a failure of the parser into the user's words. */
final class SyntaxErrors {
  /** How each statement is written. */
  private static final List<String> FORMS =
      List.of(
          "enum sex { M, F }",
          "product name { ... }",
          "input x: age in 18..70 = 40",
          "required name: money",
          "timeline t: years in 0..n",
          "account fund over t { credit deposit = ...; charge fee = ... }",
          "schedule name(year) { 1: 9%; 2..: 3% }",
          "table name(age) from \"file.csv\"",
          "book name of product from \"file.csv\"` or `book name of product by kind { A: first;"
              + " B: second } from \"file.csv\"",
          "mortality name from \"file.xml\"` or `mortality name { q(x) = ... }",
          "basis name { mortality = ...; interest = 4% }",
          "decrements name { given = dependent; death(x) = ...; lapse(x) = ... }",
          "states name { healthy -> sick(x) = ...; sick -> dead(x) = ... }",
          "fractional name(s, q, i) = ...",
          "override name = ...",
          "language 1",
          "import \"file.vitae\"",
          "test \"title\" { ... }",
          "using pricing",
          "require x < 70, \"message\"",
          "output premium, fund.coi as coi",
          "expect premium ~= 12.34");

  private static final List<String> KEYWORDS =
      FORMS.stream().map(form -> form.substring(0, form.indexOf(' '))).toList();

  /** Operators of other languages, and their Vitae equivalents. */
  private static final Map<String, String> FOREIGN =
      Map.of("**", "^", "&&", "and", "||", "or", "<>", "!=", "=>", ">=", "=<", "<=");

  /** Characters that Vitae does not read, and what it has for them. */
  private static final Map<String, String> UNKNOWN_CHARACTERS =
      Map.ofEntries(
          Map.entry("−–—", "write the plain `-`"),
          Map.entry("“”„‘’'", "put text between plain `\"`, and write 100_000 for thousands"),
          Map.entry("%", "write `5%` with no space, and `mod` for a remainder"),
          Map.entry("‰", "write `40‰` with no space"),
          Map.entry("‱", "write basis points as a percentage: 40 of them are `0.4%`"),
          Map.entry("×·∙⋅", "write `*`"),
          Map.entry("÷⁄", "write `/`"),
          Map.entry("≤", "write `<=`"),
          Map.entry("≥", "write `>=`"),
          Map.entry("≠", "write `!=`"),
          Map.entry("!", "write `not`; the factorial of n is `prod(k for k in 1..n)`"),
          Map.entry(
              "⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "write a power with `^`, as in `v ^ 2`; term insurance is `A1(x:n)`"),
          Map.entry("½¼¾", "write a fraction as a decimal, such as `0.5`"),
          Map.entry("√", "write `sqrt(...)`"));

  private SyntaxErrors() {}

  static boolean isKeyword(Token token) {
    return KEYWORDS.contains(token.getText());
  }

  static Diagnostic describe(
      StatementSplitter text, List<Token> tokens, RecognitionException failure) {
    Token token = failure.getOffendingToken();
    int k = token.getType() == Token.EOF ? tokens.size() : token.getTokenIndex();
    Token previous = tokens.get(Math.max(0, k - 1));
    List<String> before = tokens.subList(0, k).stream().map(Token::getText).toList();
    String word = token.getText();
    boolean ended =
        k == tokens.size() || token.getType() == VitaeLexer.SEMICOLON || word.equals("}");
    Span at = k == tokens.size() ? text.span(previous, previous) : text.span(token, token);
    Token open = StatementSplitter.open(tokens.subList(0, k)).peek();
    int keyword = KEYWORDS.indexOf(tokens.get(0).getText());
    String form =
        keyword < 0
            ? "a formula is written `name = value` or `name(t) = value`"
            : "it is written `" + FORMS.get(keyword) + "`";
    Diagnostic slip = k < tokens.size() ? foreignToken(text, tokens, k) : null;
    slip = slip == null ? misspeltSet(at, before, word) : slip;
    slip = slip == null ? misspeltLoop(at, before, word) : slip;
    slip = slip == null ? commaBetweenDefinitions(at, tokens, k, open) : slip;
    if (token.getType() == VitaeLexer.STRAY) {
      return unknownCharacter(at, word);
    } else if (slip != null) {
      return slip;
    } else if (k > 0
        && StatementSplitter.needsNextLine(previous)
        && (ended || word.equals(")") || word.equals(","))) {
      return error(
          text.span(previous, previous),
          "something is missing after `" + previous.getText() + "`",
          "finish the expression");
    } else if (word.equals("=")
        && (before.contains("=")
            || before.contains("if")
            || before.contains("expect")
            || before.contains("require")
            || before.contains("that"))
        && !before.contains("{")) {
      return error(at, "`=` defines a name, and cannot stand here", "to compare, write `==`");
    } else if (Collections.frequency(before, "if") > Collections.frequency(before, "then")) {
      return error(at, "this `if` has no `then`", "write `if condition then a else b`");
    } else if (Collections.frequency(before, "if") > Collections.frequency(before, "else")
        && (ended || word.equals(")"))) {
      return error(
          at,
          "this `if` has no `else`",
          "every `if` gives a value either way: add `else` and the other value");
    } else if (open != null && ended && (k == tokens.size() || !open.getText().equals("{"))) {
      return error(
          text.span(open, open),
          "this `" + open.getText() + "` is never closed",
          "add the closing bracket");
    } else if (word.equals(",") && previous.getType() == VitaeLexer.NUMBER) {
      return error(
          at, "a number cannot hold a comma", "write 100_000 for thousands, and 3.5 for a decimal");
    } else if (k == 1
        && keyword < 0
        && !ended
        && Spelling.nearest(previous.getText(), KEYWORDS).isPresent()) {
      return error(
          text.span(previous, previous),
          "no statement starts with `" + previous.getText() + "`",
          Spelling.suggest(previous.getText(), KEYWORDS, form));
    } else if (k == tokens.size() || token.getType() == VitaeLexer.SEMICOLON) {
      return error(
          text.span(previous, previous),
          "the statement stops short after `" + previous.getText() + "`",
          form);
    }
    boolean adjacent =
        k > 1
            && (previous.getType() == VitaeLexer.NUMBER || previous.getText().equals(")"))
            && (token.getType() == VitaeLexer.NAME || token.getType() == VitaeLexer.NUMBER);
    return error(
        at,
        "`"
            + word
            + "` cannot "
            + (k == 0
                ? "start a statement or value"
                : previous.getText().contains("\n")
                    ? "follow the line before"
                    : "follow `" + previous.getText() + "`"),
        adjacent ? "put an operator such as `*` between them" : form);
  }

  /** The error for {@code with { x = 40, n = 10 }}, which is written as a call's arguments are. */
  private static @Nullable Diagnostic commaBetweenDefinitions(
      Span at, List<Token> tokens, int k, @Nullable Token open) {
    boolean found =
        k + 2 < tokens.size()
            && tokens.get(k).getText().equals(",")
            && tokens.get(k + 1).getType() == VitaeLexer.NAME
            && tokens.get(k + 2).getText().equals("=")
            && (open == null || open.getText().equals("{"));
    return found
        ? error(at, "a comma does not separate definitions", "write `;`, or start a new line")
        : null;
  }

  /** The error for what another language lets follow {@code for policy in inforce}. */
  private static @Nullable Diagnostic misspeltLoop(Span at, List<String> before, String word) {
    int depth = 0;
    int k = before.size() - 1;
    for (; k >= 0 && depth >= 0 && !(depth == 0 && before.get(k).equals("for")); k--) {
      depth += before.get(k).equals(")") ? 1 : before.get(k).equals("(") ? -1 : 0;
    }
    if (k < 0 || depth < 0) {
      return null;
    } else if (word.equals("for")) {
      return error(
          at,
          "one pair of brackets takes one `for`",
          "put one total inside another, as in `sum(sum(f(a, b) for a in 1..m) for b in 1..n)`");
    }
    return word.equals("if") && !before.subList(k, before.size()).contains("where")
        ? error(at, "a condition after `for` starts with `where`", "write `where` for `if`")
        : null;
  }

  /** The error for a set that is written as in another language, or stands where none may. */
  private static @Nullable Diagnostic misspeltSet(Span at, List<String> before, String word) {
    int in = before.lastIndexOf("in");
    List<String> since = in < 0 ? List.of() : before.subList(in + 1, before.size());
    String opener = since.isEmpty() ? "" : since.get(0);
    String last = before.isEmpty() ? "" : before.get(before.size() - 1);
    if (word.equals(",")
        && List.of("(", "[").contains(opener)
        && !since.contains(")")
        && !since.contains("]")) {
      return error(
          at, "a set is written in braces", "write `in {10, 15, 20}`; a range is `in 10..20`");
    } else if (opener.equals("{") && !since.contains("}") && List.of("..", "..<").contains(word)) {
      return error(
          at,
          "a set cannot hold a range",
          "write the range with no braces; in a condition, join it to a set with `or`");
    } else if (opener.equals("{") && !since.contains("}") && List.of(";", "\n").contains(word)) {
      return error(at, "the values of a set are separated by commas", "write `{10, 15, 20}`");
    } else if (in >= 0
        && !before.get(0).equals("schedule")
        && (since.isEmpty()
            ? word.startsWith("..")
            : last.startsWith("..") && !word.equals(".") && !word.equals("="))) {
      return error(
          at,
          "a range after `in` needs both its ends",
          "write `18..65`; for one end alone, compare, as in `x >= 18`");
    } else if (word.equals("{") && List.of("=", "==", "(").contains(last)) {
      return error(
          at,
          "a set stands only after `in`",
          "write `n in {10, 15, 20}`; to give it a name, write `offered(n) = n in {10, 15, 20}`");
    }
    return null;
  }

  /** The error for two adjacent tokens at k that another language reads as one. */
  private static @Nullable Diagnostic foreignToken(
      StatementSplitter text, List<Token> tokens, int k) {
    for (int first = Math.max(0, k - 1); first <= k && first + 1 < tokens.size(); first++) {
      Span pair = text.span(tokens.get(first), tokens.get(first + 1));
      String written = pair.text();
      if (FOREIGN.containsKey(written)) {
        return error(
            pair, "there is no operator `" + written + "`", "write `" + FOREIGN.get(written) + "`");
      }
      if (written.matches("\\.\\d.*")) {
        boolean afterDigit =
            first > 0
                && text.span(tokens.get(first - 1), tokens.get(first)).text().matches(".*\\d\\.");
        return afterDigit
            ? error(pair, "a number has one point at most", "write 1_000_000 for thousands")
            : error(pair, "a number cannot start with a point", "write `0" + written + "`");
      }
    }
    return null;
  }

  private static Diagnostic unknownCharacter(Span at, String character) {
    int code = character.codePointAt(0);
    if (code == '"') {
      return error(at, "this text is never closed", "add a `\"` on the same line");
    }
    boolean ignorable =
        Character.getType(code) == Character.CURRENCY_SYMBOL
            || Character.getType(code) == Character.FORMAT
            || Character.isSpaceChar(code)
            || Character.isISOControl(code);
    String help =
        UNKNOWN_CHARACTERS.entrySet().stream()
            .filter(stray -> stray.getKey().contains(character))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(
                ignorable
                    ? "remove it"
                    : "write what it stands for with names, numbers and + - * / ^");
    String name = String.valueOf(Character.getName(code)).toLowerCase(Locale.ROOT);
    return error(
        at,
        String.format(Locale.ROOT, "the character U+%04X (%s) has no meaning here", code, name),
        help);
  }

  /** A placeholder for the name that a faulty statement was meant to declare, if it shows one. */
  static @Nullable Decl broken(StatementSplitter text, List<Token> tokens) {
    int k = 0;
    while (k + 1 < tokens.size()
        && KEYWORDS.subList(0, KEYWORDS.indexOf("language")).contains(tokens.get(k).getText())
        && Character.isLetter(tokens.get(k + 1).getText().charAt(0))) {
      k++;
    }
    Token token = tokens.get(k);
    Span span = text.span(token, token);
    return token.getType() == VitaeLexer.NAME || k > 0
        ? new Decl.Broken(span, new Decl.Head(new Name(span, token.getText()), "", false))
        : null;
  }
}
