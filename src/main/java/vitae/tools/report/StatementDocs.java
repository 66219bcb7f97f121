package vitae.tools.report;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Lexeme;

/** The {@code ##} text of statements that have no name, which the syntax tree does not keep. */
final class StatementDocs {
  private StatementDocs() {}

  /** The text above a place that starts its line. */
  static String above(Span span) {
    List<String> lines = List.of(span.source().text().substring(0, span.start()).split("\n", -1));
    Deque<String> text = new ArrayDeque<>();
    for (int k = lines.size() - 1; k >= 0; k--) {
      String line = lines.get(k).strip();
      if (line.startsWith("##")) {
        text.addFirst(line.substring(2).strip());
      } else if (!line.isEmpty() && !line.startsWith("#")) {
        break;
      }
    }
    return String.join("\n", text);
  }

  /** Paragraphs for the statements of one kind. */
  static String of(List<Decl> statements, Class<? extends Decl> kind) {
    return Html.each(
        statements.stream().filter(kind::isInstance).toList(),
        decl -> Html.prose(above(decl.span())));
  }

  /** The paragraphs with which a file opens, above {@code language} and its imports. */
  static String opening(Source file, List<Decl> statements) {
    List<Lexeme> tokens = Lexeme.of(file);
    String imports = of(statements, Decl.Import.class);
    for (int k = 1; k < tokens.size(); k++) {
      if (tokens.get(k - 1).is("language") && tokens.get(k).category() == Lexeme.Category.NUMBER) {
        return Html.prose(above(tokens.get(k - 1).span())) + imports;
      }
    }
    return imports;
  }
}
