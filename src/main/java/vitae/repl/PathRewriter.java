package vitae.repl;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.check.TablePaths;
import vitae.data.ReadOptions;
import vitae.source.Span;
import vitae.source.Storage;
import vitae.syntax.Decl;
import vitae.syntax.FileRef;
import vitae.syntax.Lexeme;
import vitae.syntax.SyntaxNode;

/**
 * Rewrites the paths in statements, so that they lead to the same files from another folder.
 *
 * @param folder a real path
 * @param data the folder that is searched first for tables
 */
record PathRewriter(Path folder, @Nullable Path data) {

  /** The text of a span, which holds these statements. */
  String text(Span whole, List<Decl> statements) throws IOException {
    StringBuilder text = new StringBuilder(whole.text());
    List<SyntaxNode> nodes =
        statements.stream().flatMap(decl -> decl.descendants().stream()).toList();
    // Works backwards, so that each change leaves the earlier places where they were.
    for (int k = nodes.size() - 1; k >= 0; k--) {
      if (nodes.get(k) instanceof FileRef file) {
        replace(text, whole.start(), file.span(), file.path(), data);
      } else if (nodes.get(k) instanceof Decl.Import statement && statement.quoted()) {
        replace(text, whole.start(), statement.span(), statement.path(), null);
      }
    }
    return text.toString();
  }

  private void replace(StringBuilder text, int offset, Span span, String path, @Nullable Path first)
      throws IOException {
    Path written = Path.of(path);
    Path found = TablePaths.find(written, span.source(), first, Storage.disk()).orElse(null);
    if (found == null || (written.isAbsolute() && found.equals(written))) {
      return;
    }
    Path same = folder.resolve(written);
    if (!Files.exists(same) || !Files.isSameFile(same, found)) {
      Path real =
          found.toAbsolutePath().resolveSibling("").toRealPath().resolve(found.getFileName());
      Span quoted =
          Lexeme.of(span).stream()
              .filter(token -> token.category() == Lexeme.Category.TEXT)
              .findFirst()
              .orElseThrow()
              .span();
      text.replace(
          quoted.start() - offset,
          quoted.end() - offset,
          ReadOptions.quoted(folder.relativize(real).toString().replace(File.separatorChar, '/')));
    }
  }
}
