package vitae.syntax;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.antlr.v4.runtime.BailErrorStrategy;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ListTokenSource;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.jspecify.annotations.Nullable;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.generated.VitaeParser;

/** Parses files and expressions. */
public final class Syntax {
  private static final int LONGEST_STATEMENT = 100_000;

  private static final int DEEPEST_EXPRESSION = 5_000;
  private static final int DEEPEST_BLOCK = 20;

  /** Gives up on an expression that is nested too deeply. */
  private static final class Parser extends VitaeParser {
    boolean tooDeep;

    Parser(List<Token> tokens) {
      super(new CommonTokenStream(new ListTokenSource(tokens)));
    }

    @Override
    public void enterRecursionRule(ParserRuleContext tree, int state, int rule, int precedence) {
      if (_precedenceStack.size() > DEEPEST_EXPRESSION + 1) {
        tooDeep = true;
        throw new ParseCancellationException();
      }
      super.enterRecursionRule(tree, state, rule, precedence);
    }
  }

  private final StatementSplitter text;
  private final List<Diagnostic> errors;

  private Syntax(Source source, List<Diagnostic> errors) {
    this.text = new StatementSplitter(source);
    this.errors = errors;
    text.sizeError().ifPresent(errors::add);
  }

  public static Parsed parse(Source source) {
    Syntax syntax = new Syntax(source, new ArrayList<>());
    List<Token> tokens = BraceRecovery.repair(syntax.text, syntax.errors);
    return new Parsed(source, syntax.statements(tokens, 0), syntax.errors, tokens.size());
  }

  /** The expression, or null once its fault is added to {@code errors}. */
  public static @Nullable Expr parseExpression(Source source, List<Diagnostic> errors) {
    Syntax syntax = new Syntax(source, errors);
    if (syntax.text.tokens.isEmpty()) {
      errors.add(
          Diagnostic.error(new Span(source, 0, 0), "there is nothing here", "write a value"));
      return null;
    }
    var tree = syntax.parse(syntax.text.tokens, VitaeParser::wholeExpression);
    int faults = errors.size();
    Expr expr = tree == null ? null : new ExprBuilder(syntax.text, errors).expr(tree.expr());
    return faults == errors.size() ? expr : null;
  }

  /** Whether a REPL entry needs another line. */
  public static boolean isUnfinished(String entry) {
    List<Token> tokens = entry(entry).text.tokens;
    if (tokens.isEmpty()) {
      return false;
    }
    List<String> words = tokens.stream().map(Token::getText).toList();
    return !StatementSplitter.open(tokens).isEmpty()
        || StatementSplitter.needsNextLine(tokens.get(tokens.size() - 1))
        || Collections.frequency(words, "if") > Collections.frequency(words, "else")
        || (words.contains("solve") && !words.contains("such"));
  }

  /** Whether a REPL entry is statements rather than an expression. */
  public static boolean isDeclaration(String entry) {
    Syntax syntax = entry(entry);
    List<Token> tokens = syntax.text.tokens;
    if (tokens.isEmpty()) {
      return true;
    }
    if (syntax.parse(tokens, VitaeParser::wholeExpression) != null) {
      return false;
    }
    return SyntaxErrors.isKeyword(tokens.get(0))
        || IntStream.range(0, tokens.size())
            .anyMatch(
                k ->
                    tokens.get(k).getText().equals("=")
                        && StatementSplitter.open(tokens.subList(0, k)).isEmpty());
  }

  private static Syntax entry(String entry) {
    return new Syntax(new Source("", Path.of(""), entry), new ArrayList<>());
  }

  private List<Decl> statements(List<Token> tokens, int depth) {
    List<Decl> declarations = new ArrayList<>();
    for (List<Token> statement : StatementSplitter.split(tokens)) {
      List<Token> own = statement;
      List<Decl> members = List.of();
      List<String> words = statement.stream().map(Token::getText).toList();
      int brace = words.indexOf("{");
      if (brace > 1
          && depth < DEEPEST_BLOCK
          && List.of("product", "test").contains(words.get(0))
          && !words.subList(0, brace).contains("=")) {
        boolean closed = Collections.frequency(words, "{") <= Collections.frequency(words, "}");
        int end = closed ? words.lastIndexOf("}") : words.size();
        members = statements(statement.subList(brace + 1, end), depth + 1);
        own = new ArrayList<>(statement.subList(0, brace + 1));
        own.addAll(statement.subList(end, statement.size()));
      }
      var tree = parse(own, VitaeParser::wholeStatement);
      Decl decl =
          tree == null
              ? SyntaxErrors.broken(text, own)
              : new DeclBuilder(text, errors, tree, members).visit(tree.statement());
      if (decl != null) {
        declarations.add(decl);
      }
    }
    return declarations;
  }

  private <T> @Nullable T parse(List<Token> tokens, Function<VitaeParser, T> rule) {
    if (tokens.size() > LONGEST_STATEMENT) {
      errors.add(
          Diagnostic.error(
              text.span(tokens.get(0), tokens.get(0)),
              "this statement has more than 100,000 names, numbers and signs",
              "split it, or keep its figures in a table file"));
      return null;
    }
    for (PredictionMode mode : List.of(PredictionMode.SLL, PredictionMode.LL)) {
      Parser parser = new Parser(tokens);
      parser.removeErrorListeners();
      parser.setErrorHandler(new BailErrorStrategy());
      parser.getInterpreter().setPredictionMode(mode);
      try {
        return rule.apply(parser);
      } catch (ParseCancellationException e) {
        if (parser.tooDeep) {
          Token token = tokens.get(Math.min(parser.getInputStream().index(), tokens.size() - 1));
          errors.add(
              Diagnostic.error(
                  text.span(token, token),
                  "this expression is nested more than 5,000 deep",
                  "give its parts names, or write a long chain of `if` as a schedule"));
          break;
        }
        if (mode == PredictionMode.LL && e.getCause() instanceof RecognitionException cause) {
          errors.add(SyntaxErrors.describe(text, tokens, cause));
        }
      }
    }
    return null;
  }
}
