package vitae.repl;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.check.Redefinitions;
import vitae.source.Source;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;
import vitae.syntax.TextSplitter;
import vitae.syntax.TypeName;

/**
 * The text of a product file, into which definitions are written where the checker places them: see
 * {@link Redefinitions}. The rest of the text, comments and all, stays as it is.
 */
final class ProductFileEditor {
  private final Path path;
  private final @Nullable String productName;
  private Parsed file;

  ProductFileEditor(Path path, String text, @Nullable String productName) {
    this.path = path;
    this.productName = productName;
    this.file = parse(path, text);
  }

  private static Parsed parse(Path path, String text) {
    return Syntax.parse(new Source(path.toString(), path.resolveSibling(""), text));
  }

  Parsed file() {
    return file;
  }

  void replace(int start, int end, String text) {
    file =
        parse(path, new StringBuilder(file.source().text()).replace(start, end, text).toString());
  }

  /** {@code text} is the definition as it is to be written. */
  void add(Decl definition, String text) {
    Decl.Product product = Redefinitions.home(file.declarations(), productName, definition);
    List<Decl> home = product == null ? file.declarations() : product.members();
    List<Decl> replaced =
        home.stream().filter(old -> Redefinitions.supersedes(definition, old)).toList();
    String doc =
        definition instanceof Decl.Named named
            ? named
                .head()
                .doc()
                .lines()
                .map(line -> "## " + line + "\n")
                .collect(Collectors.joining())
            : "";
    String source = file.source().text();
    if (definition instanceof Decl.Import) {
      // Above the comments that lead the first statement only if they document it.
      int at = home.isEmpty() ? source.length() : start(home.get(0), true);
      replace(at, at, (at == 0 || source.charAt(at - 1) == '\n' ? "" : "\n") + text + "\n");
    } else if (replaced.isEmpty() || definition instanceof Decl.Product) {
      int at = product == null ? source.length() : product.span().end() - 1;
      String gap =
          definition instanceof Decl.Product || definition instanceof Decl.Test ? "\n" : "";
      boolean fresh = at == 0 || source.charAt(at - 1) == '\n';
      replace(at, at, (fresh ? "" : "\n") + gap + (doc + text).indent(product == null ? 0 : 2));
      remove(replaced);
    } else {
      remove(replaced.subList(1, replaced.size()));
      Decl old = replaced.get(0);
      boolean override = old instanceof Decl.Named named && named.head().override();
      int start = start(old, !doc.isEmpty());
      String lead = source.substring(source.lastIndexOf('\n', start - 1) + 1, start);
      String whole = doc + (override ? "override " : "") + merge(definition, text, old);
      replace(
          start,
          old.span().end(),
          (lead.isBlank() || doc.isEmpty() ? "" : "\n")
              + whole.replace(
                  "\n", "\n" + lead.substring(0, lead.length() - lead.stripLeading().length())));
    }
  }

  private void remove(List<Decl> statements) {
    for (int k = statements.size() - 1; k >= 0; k--) {
      replace(start(statements.get(k), true), statements.get(k).span().end(), "");
    }
  }

  /** Where a statement starts: at its {@code override}, or even at its {@code ##} text. */
  static int start(Decl decl, boolean withDoc) {
    String text = decl.span().source().text();
    int start = decl.span().start();
    if (decl instanceof Decl.Named named && named.head().override()) {
      start = text.lastIndexOf("override", start - 1);
    }
    int line = text.lastIndexOf('\n', start - 1) + 1;
    if (!withDoc || !text.substring(line, start).isBlank()) {
      return start;
    }
    while (line > 0) {
      int previous = text.lastIndexOf('\n', line - 2) + 1;
      String above = text.substring(previous, line).strip();
      if (above.startsWith("##")) {
        start = text.indexOf("##", previous);
      } else if (!above.isEmpty() && !above.startsWith("#")) {
        break;
      }
      line = previous;
    }
    return start;
  }

  /** The text of what {@link Redefinitions#merge} makes of a definition. */
  private static String merge(Decl definition, String text, Decl old) {
    Decl merged = Redefinitions.merge(definition, old);
    List<String> sides = TextSplitter.split(text, "=", 2);
    if (merged.equals(definition) || sides.size() < 2) {
      return text;
    }
    if (merged instanceof Decl.Input input) {
      return input((Decl.Input) old, input.type(), sides.get(1));
    }
    return sides.get(0)
        + ": "
        + requireNonNull(((Decl.Formula) merged).type()).span().text()
        + " = "
        + sides.get(1);
  }

  /** The declaration of an input, with its range and another default. */
  static String input(Decl.Input input, @Nullable TypeName type, String value) {
    List<String> ranged =
        TextSplitter.split(TextSplitter.split(input.span().text(), "=", 2).get(0), "in", 2);
    return "input "
        + input.head().name().text()
        + (type == null ? "" : ": " + type.span().text())
        + (ranged.size() == 2 ? " in " + ranged.get(1) : "")
        + " = "
        + value;
  }
}
