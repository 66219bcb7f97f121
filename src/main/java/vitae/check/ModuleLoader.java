package vitae.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.StandardLibrary;
import vitae.source.Source;
import vitae.source.SourceFiles;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.source.UnusableFileException;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;

/** Reads each imported file once, and declares what it holds. */
final class ModuleLoader {
  static final Parsed PRELUDE =
      Syntax.parse(requireNonNull(StandardLibrary.source(StandardLibrary.PRELUDE)));

  private static final int DEEPEST = 1000;

  private final CheckerState checker;
  private final Map<String, Scope> loaded = new HashMap<>();
  private final List<String> loadingKeys = new ArrayList<>();
  private final List<String> loadingNames = new ArrayList<>();
  private final Scope prelude;

  ModuleLoader(CheckerState checker) {
    this.checker = checker;
    this.prelude = declare(PRELUDE, StandardLibrary.PRELUDE, null);
  }

  Scope main(Parsed file) {
    return declare(file, key(file.source()), prelude);
  }

  private String key(Source source) {
    try {
      return checker.storage.identity(Path.of(source.name()));
    } catch (InvalidPathException notAFile) {
      return source.name();
    }
  }

  private Scope declare(Parsed file, String key, @Nullable Scope outer) {
    checker.sizeLimit.spend(file.tokenCount(), new Span(file.source(), 0, 0));
    checker.diagnostics.addAll(file.diagnostics());
    loadingKeys.add(key);
    loadingNames.add(file.source().name());
    Scope scope = Scope.of(checker.files, outer);
    for (Decl decl : file.declarations()) {
      if (decl instanceof Decl.Import statement) {
        add(scope, statement);
      }
    }
    Placement.check(checker, file.declarations(), Placement.FILE);
    MemberDeclarer members = new MemberDeclarer(checker);
    members.add(file.declarations(), scope);
    members.declare();
    ProductDeclarer.declare(checker, scope);
    new BookDeclarer(checker, scope).declareAll();
    loadingKeys.remove(key);
    loadingNames.remove(loadingNames.size() - 1);
    loaded.put(key, scope);
    return scope;
  }

  private void add(Scope scope, Decl.Import statement) {
    Scope other = load(statement);
    Name alias = statement.alias();
    if (alias != null) {
      Symbol module =
          other == null ? new Symbol.Broken(alias.span()) : new Symbol.Module(alias.span(), other);
      checker.resolutions.add(alias.span(), module, scope);
      Symbol earlier = scope.symbols.put(alias.text(), module);
      if (earlier != null) {
        checker.reportDuplicate(
            "the alias `" + alias.text() + "`", alias.span(), earlier.span(), "rename one");
      }
    } else if (other != null) {
      checker.sizeLimit.spend(other.imported.size() + other.symbols.size(), statement.span());
      other.conflicts.forEach(
          (name, symbol) -> {
            if (!other.symbols.containsKey(name)) {
              scope.conflicts.put(name, symbol);
            }
          });
      other
          .exports()
          .forEach(
              (name, symbol) -> {
                Symbol earlier = scope.imported.putIfAbsent(name, symbol);
                if (earlier != null && isStandard(earlier) && !isStandard(symbol)) {
                  scope.imported.put(name, symbol);
                  scope.conflicts.remove(name);
                } else if (earlier != null
                    && !earlier.equals(symbol)
                    && isStandard(earlier) == isStandard(symbol)) {
                  scope.conflicts.put(name, symbol);
                }
              });
    }
  }

  /**
   * A user's name wins over the standard library's, so that the library can grow without breaking a
   * product.
   */
  static boolean isStandard(Symbol symbol) {
    return symbol.span().source().isStandard();
  }

  private @Nullable Scope load(Decl.Import statement) {
    Source source;
    try {
      source =
          statement.quoted()
              ? SourceFiles.read(
                  statement.span().source().folder().resolve(statement.path()), checker.storage)
              : StandardLibrary.source(statement.path());
    } catch (IOException e) {
      checker.error(
          statement.span(),
          "cannot import: " + UnusableFileException.problem(e),
          UnusableFileException.remedy(e, "the path is relative to the folder of this file"));
      return null;
    } catch (InvalidPathException e) {
      checker.error(
          statement.span(), "cannot import: " + e.getMessage(), "check it for stray characters");
      return null;
    }
    if (source == null) {
      checker.error(
          statement.span(),
          "the standard library has no `" + statement.path() + "`",
          helpOnModule(statement.path()));
      return null;
    }
    String key = key(source);
    int start = loadingKeys.indexOf(key);
    if (start >= 0) {
      String cycle = String.join(" -> ", loadingNames.subList(start, loadingNames.size()));
      checker.error(
          statement.span(),
          "these imports form a cycle: " + cycle + " -> " + loadingNames.get(start),
          "move what they share into a file of its own");
      return null;
    }
    if (loadingKeys.size() > DEEPEST) {
      checker.error(
          statement.span(),
          "imports are nested more than 1,000 deep",
          "import the files side by side, rather than each from the last");
      return null;
    }
    Scope known = loaded.get(key);
    Scope file = known != null ? known : declare(Syntax.parse(source), key, prelude);
    checker.resolutions.add(
        statement.span(), new Symbol.Module(new Span(source, 0, 0), file), file);
    return file;
  }

  private static String helpOnModule(String path) {
    List<String> modules = StandardLibrary.modules();
    if (modules.contains("std." + path)) {
      return "write `import std." + path + "`";
    }
    return path.startsWith("std.")
        ? Spelling.suggest(path, modules, "`vitae help library` lists its modules")
        : "a file of your own goes in quotes, as in `import \"bases.vitae\"`";
  }
}
