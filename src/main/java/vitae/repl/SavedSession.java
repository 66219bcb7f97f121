package vitae.repl;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import vitae.check.CheckRequest;
import vitae.check.Redefinitions;
import vitae.data.ReadOptions;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Formatter;
import vitae.syntax.Parsed;
import vitae.syntax.StatementLocator;
import vitae.syntax.Syntax;

/**
 * A session state as a product file that stands by itself and has been checked.
 *
 * @param remarks what the user should know about it
 */
record SavedSession(String text, List<String> remarks) {
  static SavedSession of(SessionState state, Path target) throws IOException {
    CheckRequest request = state.request();
    Program program = state.check();
    Parsed file = request.file();
    PathRewriter paths =
        new PathRewriter(target.toAbsolutePath().resolveSibling("").toRealPath(), request.data());
    String original = file.source().text();
    ProductFileEditor editor =
        new ProductFileEditor(
            target,
            paths.text(new Span(file.source(), 0, original.length()), file.declarations()),
            request.product());
    for (Decl definition : Redefinitions.inOrder(request.definitions())) {
      editor.add(definition, paths.text(definition.span(), List.of(definition)));
    }
    for (Map.Entry<Formula, Formula> setting : program.settings().entrySet()) {
      String text = input(setting.getKey(), setting.getValue().span().source().text().strip());
      editor.add(Syntax.parse(SessionState.entry(text)).declarations().get(0), text);
    }
    List<String> remarks = new ArrayList<>();
    Supplier<List<Diagnostic>> errors =
        () ->
            state
                .withoutDefinitions()
                .over(editor.file(), request.product(), Map.of())
                .attempt(List.of())
                .errors();
    markOverrides(editor, errors.get());
    commentOutBrokenTests(editor, errors.get(), remarks);
    if (!errors.get().isEmpty()) {
      throw new ReplException(
          "nothing was saved, since the file would have these errors", errors.get());
    }
    boolean formatted = Formatter.format(file).equals(original);
    return new SavedSession(
        formatted ? Formatter.format(editor.file()) : editor.file().source().text(), remarks);
  }

  /** An input's declaration with its setting as the default. */
  private static String input(Formula input, String setting) {
    String value =
        input.type() == Type.Simple.TEXT && !setting.startsWith("\"")
            ? ReadOptions.quoted(setting)
            : setting;
    // An input that was given a default here is declared by a plain `name = value`.
    return new StatementLocator().statementAt(input.span()) instanceof Decl.Input decl
        ? ProductFileEditor.input(decl, decl.type(), value)
        : input.name() + " = " + value;
  }

  /** The REPL lets an inherited name be redefined without {@code override}, but a file does not. */
  private static void markOverrides(ProductFileEditor editor, List<Diagnostic> errors) {
    Set<Span> places = errors.stream().map(Diagnostic::span).collect(Collectors.toSet());
    for (Decl decl : backwards(editor.file().declarations())) {
      for (Decl member :
          backwards(decl instanceof Decl.Product product ? product.members() : List.of())) {
        if (member instanceof Decl.Named named
            && !named.head().override()
            && places.contains(named.head().name().span())) {
          editor.replace(member.span().start(), member.span().start(), "override ");
        }
      }
    }
  }

  /** A test that no longer fits the product becomes a comment. */
  private static void commentOutBrokenTests(
      ProductFileEditor editor, List<Diagnostic> errors, List<String> remarks) {
    for (Decl decl : backwards(editor.file().declarations())) {
      Span span = decl.span();
      if (decl instanceof Decl.Test test
          && errors.stream().anyMatch(error -> startsWithin(error.span(), span))) {
        editor.replace(span.start(), span.end(), "# " + span.text().replace("\n", "\n# ") + "\n");
        remarks.add(
            "the test \""
                + test.title()
                + "\" no longer fits the product, and is saved as a comment");
      }
    }
  }

  private static boolean startsWithin(Span at, Span span) {
    return span.contains(new Span(at.source(), at.start(), at.start() + 1));
  }

  /** A change to one statement moves only those after it. */
  private static List<Decl> backwards(List<Decl> statements) {
    List<Decl> reversed = new ArrayList<>(statements);
    Collections.reverse(reversed);
    return reversed;
  }
}
