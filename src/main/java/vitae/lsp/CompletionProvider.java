package vitae.lsp;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Type;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Keywords;
import vitae.syntax.Lexeme;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Offers the names that may be written at a place. */
final class CompletionProvider {
  /** Inserted at the cursor, so that there is a name there for the checker to resolve. */
  private static final String PLACEHOLDER = "_x";

  private final Map<String, CompletionItem> items = new LinkedHashMap<>();

  private CompletionProvider() {}

  static List<CompletionItem> at(Source source, int offset, OpenDocuments documents) {
    String before =
        source.text().substring(source.text().lastIndexOf('\n', offset - 1) + 1, offset);
    List<Lexeme> line = Lexeme.of(new Source("", source.folder(), before + PLACEHOLDER));
    int last = line.size() - 1;
    boolean inComment =
        last < 0 || line.get(last).span().end() < before.length() + PLACEHOLDER.length();
    if (inComment || line.stream().anyMatch(token -> token.is("\""))) {
      return List.of();
    }
    boolean afterDot = last > 0 && line.get(last - 1).is(".");
    int previous = last - (afterDot ? 2 : 1);
    if (previous >= 0
        && line.get(previous).category() == Lexeme.Category.NUMBER
        && line.get(previous).span().end() == line.get(previous + 1).span().start()) {
      return List.of();
    }
    CheckedFile file = CheckedFile.of(withPlaceholder(source, offset, line), documents);
    CompletionProvider offered = new CompletionProvider();
    if (afterDot) {
      file.semantics().membersAt(file.source(), offset).orElse(Map.of()).forEach(offered::add);
    } else {
      offered.addNames(file, offset);
    }
    return List.copyOf(offered.items.values());
  }

  /** The file with the placeholder, and whichever simple ending leaves the fewest syntax errors. */
  private static Parsed withPlaceholder(Source source, int offset, List<Lexeme> line) {
    StringBuilder closers = new StringBuilder();
    for (Lexeme token : line) {
      if (token.nesting() > 0) {
        closers.insert(0, ")]}".charAt("([{".indexOf(token.span().text())));
      } else if (token.nesting() < 0) {
        closers.delete(0, 1);
      }
    }
    return Stream.of("", closers.toString(), " else 0", " then 0 else 0", " = 0", " = 0" + closers)
        .distinct()
        .map(ending -> new StringBuilder(source.text()).insert(offset, PLACEHOLDER + ending))
        .map(text -> Syntax.parse(new Source(source.name(), source.folder(), text.toString())))
        .min(Comparator.comparingInt(parsed -> parsed.diagnostics().size()))
        .orElseThrow();
  }

  private void addNames(CheckedFile file, int offset) {
    for (Declaration parameter : file.semantics().parametersAt(file.source(), offset)) {
      add(
          parameter.name() + " = ",
          CompletionItemKind.Property,
          parameter.signature(),
          parameter.doc());
    }
    Span typed = new Span(file.source(), offset, offset + PLACEHOLDER.length());
    file.semantics()
        .namesAt(file.source(), offset)
        .forEach(
            (name, declaration) -> {
              Span span = declaration.span();
              if ((span == null || !span.contains(typed)) && !name.contains(".")) {
                add(name, declaration);
              }
            });
    Keywords.ALL.forEach(word -> add(word, CompletionItemKind.Keyword, "", ""));
    Stream.concat(
            Arrays.stream(Type.Unit.values()),
            Stream.of(Type.Simple.BOOLEAN, Type.Simple.TEXT, Type.Simple.DATE))
        .map(type -> type.name().toLowerCase(Locale.ROOT))
        .forEach(name -> add(name, CompletionItemKind.TypeParameter, "type", ""));
  }

  private void add(String name, Declaration declaration) {
    Formula formula = declaration.formula();
    CompletionItemKind kind =
        switch (declaration.kind()) {
          case FORMULA, REQUIRED, STEP ->
              formula == null || formula.definition().parameters().isEmpty()
                  ? CompletionItemKind.Value
                  : CompletionItemKind.Function;
          case BUILT_IN -> CompletionItemKind.Function;
          case INPUT -> CompletionItemKind.Field;
          case PRODUCT -> CompletionItemKind.Class;
          case ENUM -> CompletionItemKind.Enum;
          case VALUE -> CompletionItemKind.EnumMember;
          case ALIAS, FILE, BOOK -> CompletionItemKind.Module;
          case TIMELINE, LOCAL -> CompletionItemKind.Variable;
        };
    add(name, kind, declaration.signature(), declaration.doc());
  }

  private void add(String label, CompletionItemKind kind, String detail, String doc) {
    CompletionItem item = new CompletionItem(label);
    item.setKind(kind);
    item.setDetail(detail);
    item.setDocumentation(doc);
    items.putIfAbsent(label, item);
  }
}
