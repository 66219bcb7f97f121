package vitae.syntax;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.antlr.v4.runtime.Token;
import vitae.source.Diagnostic;
import vitae.source.Source;
import vitae.syntax.generated.VitaeLexer;

/** Lays a file out in the canonical way. It works on tokens, and checks that it changed none. */
public final class Formatter {
  private Formatter() {}

  /** The text of a file that has no syntax errors, laid out. */
  public static String format(Parsed file) {
    if (file.diagnostics().stream().anyMatch(Diagnostic::isError)) {
      throw new IllegalArgumentException(file.source().name() + " has syntax errors");
    }
    StatementSplitter text = new StatementSplitter(file.source());
    List<String> meaning = meaning(text);
    List<FormatToken> tokens = FormatToken.of(text, file.declarations());
    // A `;` may be all that stops the next line from continuing it. If so, keep the line breaks.
    return Stream.of(LineBreaks.tidy(tokens), tokens)
        .map(TokenPrinter::of)
        .filter(
            laidOut ->
                meaning(new StatementSplitter(new Source("", Path.of(""), laidOut)))
                    .equals(meaning))
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("formatting would change " + file.source().name()));
  }

  /** What the parser sees: each token with its {@code ##} text, and where statements end. */
  private static List<String> meaning(StatementSplitter text) {
    List<String> meaning = new ArrayList<>();
    String last = "{";
    boolean separated = false;
    for (Token token : text.tokens) {
      if (token.getType() == VitaeLexer.SEMICOLON) {
        separated = true;
        continue;
      }
      if (separated && !last.equals("{") && !token.getText().equals("}")) {
        meaning.add(";");
      }
      separated = false;
      last = token.getText();
      meaning.add(last + "\n" + text.doc(token));
    }
    return meaning;
  }
}
