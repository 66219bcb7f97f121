package vitae.syntax;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;
import vitae.source.Allowances;
import vitae.source.Allowances.Allowance;
import vitae.source.Diagnostic;
import vitae.source.Fix;
import vitae.source.Source;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.source.Warning;
import vitae.source.WarningKind;
import vitae.syntax.generated.VitaeLexer;

/**
 * Reads the comments of the form {@code # allow NAME, NAME: reason}.
 *
 * <p>One applies to its own line or, if it stands alone, to the next line of code; and to all of
 * each statement, field or row on that line, so that laying a file out afresh does not change what
 * is allowed. At the head of a product or test it applies to that head alone.
 */
public final class AllowComments {
  private static final Pattern COMMENT =
      Pattern.compile("#\\h*(allow|Allow)\\h+([^:\n]*+)(?::([^\n]*+))?");
  private static final Pattern WORD = Pattern.compile("[^\\h,\\[\\]`]+");

  private final List<Allowance> allowed = new ArrayList<>();
  private final List<Diagnostic> faults = new ArrayList<>();

  private AllowComments() {}

  public static AllowComments in(Collection<Source> sources) {
    AllowComments comments = new AllowComments();
    for (Source source : sources) {
      if (source.text().contains("llow") && COMMENT.matcher(source.text()).find()) {
        comments.read(new StatementSplitter(source));
      }
    }
    return comments;
  }

  /** Whether a comment at the declaration that a warning concerns allows it. */
  public static boolean allow(Warning warning) {
    Span subject = warning.subject();
    return subject != null
        && in(List.of(subject.source())).allowances().allow(warning.kind(), subject);
  }

  /** Adds a comment above the statement that holds a place. Its reason is left to the user. */
  public static Fix fix(WarningKind kind, Span place) {
    Source source = place.source();
    List<Span> statements = statementsOn(new StatementSplitter(source), place.line());
    int first = statements.isEmpty() ? place.start() : statements.get(0).start();
    int start = source.text().lastIndexOf('\n', first - 1) + 1;
    String line = source.text().substring(start, first);
    String indent = line.substring(0, line.length() - line.stripLeading().length());
    return Fix.replacing(
        "Allow " + kind.id() + " here, with a reason",
        new Span(source, start, start),
        indent + "# allow " + kind.id() + ": \n");
  }

  public Allowances allowances() {
    return new Allowances(List.copyOf(allowed));
  }

  /** A warning for each name that is unknown, and each comment that gives no reason. */
  public List<Diagnostic> faults() {
    return faults;
  }

  /** Comments lie between tokens, so a {@code #} within a text is passed over. */
  private void read(StatementSplitter file) {
    Source source = file.source;
    String text = source.text();
    List<Token> code = file.tokens.stream().filter(token -> !isLineBreak(token)).toList();
    int from = 0;
    int hash = text.indexOf('#');
    for (int k = 0; k <= code.size() && hash >= 0; k++) {
      int to = k < code.size() ? code.get(k).getStartIndex() : text.length();
      while (hash >= 0 && hash < to) {
        Matcher comment = COMMENT.matcher(text).region(hash, text.length());
        if (hash >= from && comment.lookingAt()) {
          boolean trailing = k > 0 && source.lineOf(from - 1) == source.lineOf(hash);
          read(file, comment, source.lineOf(trailing ? hash : to));
        }
        int next = hash < from ? from : text.indexOf('\n', hash);
        hash = next < 0 ? -1 : text.indexOf('#', next);
      }
      from = k < code.size() ? code.get(k).getStopIndex() + 1 : from;
    }
  }

  private void read(StatementSplitter file, Matcher comment, int line) {
    Source source = file.source;
    List<MatchResult> names =
        WORD.matcher(source.text()).region(comment.start(2), comment.end(2)).results().toList();
    if (names.isEmpty() || isProse(comment, names.stream().map(MatchResult::group).toList())) {
      return;
    }
    boolean reasoned = comment.group(3) != null && !comment.group(3).isBlank();
    if (!reasoned) {
      faults.add(
          Diagnostic.warning(
              WarningKind.FAULTY_ALLOW,
              new Span(source, comment.start(), comment.end()),
              "this `allow` gives no reason",
              "say after a colon why the formula is right: `# allow %s: REASON`"
                  .formatted(names.get(0).group())));
    }
    for (MatchResult name : names) {
      Optional<WarningKind> kind = WarningKind.withId(name.group());
      if (kind.isPresent()) {
        statementsOn(file, line).forEach(span -> allowed.add(new Allowance(kind.get(), span)));
      } else if (reasoned && !name.group().equals("and")) {
        faults.add(unknown(new Span(source, name.start(), name.end())));
      }
    }
  }

  /** Actuaries also write "allow for lapses" and "allow mid-year deaths", which name no warning. */
  private static boolean isProse(Matcher comment, List<String> words) {
    String first = words.get(0);
    boolean named =
        WarningKind.ids().contains(first) || Spelling.nearest(first, WarningKind.ids()).isPresent();
    boolean listed = comment.group(2).chars().filter(c -> c == ',').count() == words.size() - 1;
    boolean wellFormed = listed && comment.group(3) != null && comment.group(1).equals("allow");
    return !wellFormed && !(named && (listed || first.contains("-")));
  }

  private static Diagnostic unknown(Span name) {
    Diagnostic warning =
        Diagnostic.warning(
            WarningKind.FAULTY_ALLOW,
            name,
            "there is no warning named `" + name.text() + "`",
            Spelling.suggest(
                name.text(), WarningKind.ids(), "`vitae help warnings` lists the names"));
    return Spelling.nearest(name.text(), WarningKind.ids())
        .map(meant -> warning.withFix("Write " + meant, name, meant))
        .orElse(warning);
  }

  private static boolean isLineBreak(Token token) {
    return token.getType() == VitaeLexer.SEMICOLON && !token.getText().equals(";");
  }

  /** The innermost statements, fields and rows that have code on a line, in order. */
  private static List<Span> statementsOn(StatementSplitter file, int line) {
    List<Span> found = new ArrayList<>();
    addStatementsOn(file, file.tokens, line, found);
    return found;
  }

  private static void addStatementsOn(
      StatementSplitter file, List<Token> tokens, int line, List<Span> found) {
    Source source = file.source;
    for (List<Token> statement : StatementSplitter.split(tokens)) {
      Span whole = file.span(statement.get(0), statement.get(statement.size() - 1));
      if (line < whole.line() || line > source.lineOf(whole.end() - 1)) {
        continue;
      }
      List<String> words = statement.stream().map(Token::getText).toList();
      int open = words.indexOf("{");
      int close = words.lastIndexOf("}");
      if (open < 0 || close < open) {
        found.add(whole);
      } else if (List.of("product", "test").contains(words.get(0))
          && !words.subList(0, open).contains("=")) {
        if (line <= source.lineOf(statement.get(open).getStartIndex())) {
          found.add(file.span(statement.get(0), statement.get(open)));
        }
        addStatementsOn(file, statement.subList(open + 1, close), line, found);
      } else if (line > source.lineOf(statement.get(open).getStartIndex())
          && line < source.lineOf(statement.get(close).getStartIndex())) {
        addStatementsOn(file, statement.subList(open + 1, close), line, found);
      } else {
        found.add(whole);
      }
    }
  }
}
