package vitae.repl;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import vitae.check.CheckRequest;
import vitae.data.AtomicFile;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Product;
import vitae.model.Program;
import vitae.source.Diagnostic;
import vitae.source.SourceFiles;
import vitae.source.Spelling;
import vitae.source.Storage;
import vitae.source.UnusableFileException;
import vitae.source.WarningKind;
import vitae.syntax.Decl;
import vitae.syntax.Parsed;
import vitae.syntax.Syntax;
import vitae.syntax.TextSplitter;

/**
 * Holds the session state, and makes the changes to it. A change that does not check is not made.
 */
final class ReplSession {
  private final CheckRequest options;
  private final PrintWriter err;
  private final Set<String> warned = new HashSet<>();
  private final Set<Decl> explained = new HashSet<>();
  private final Set<Path> saved = new HashSet<>();
  private SessionState state;
  private @Nullable Path loaded;

  /** {@code options} holds an empty file, and the options for any file that is loaded. */
  ReplSession(CheckRequest options, PrintWriter err) {
    // Each check reads the disk afresh, so that it sees a file that has been edited.
    this(
        options,
        new SessionState(
            new CheckRequest(
                options.file(),
                null,
                Map.of(),
                List.of(),
                List.of(),
                options.data(),
                Storage.disk(),
                options.books())),
        err);
  }

  /** A session that carries on from a state. */
  ReplSession(CheckRequest options, SessionState state, PrintWriter err) {
    this.options = options;
    this.err = err;
    this.state = state;
  }

  /** Takes the warnings of the present state as shown. */
  void skipKnownWarnings() {
    state.attempt(List.of()).diagnostics().forEach(known -> warned.add(known.render()));
  }

  SessionState state() {
    return state;
  }

  /** Checks a session state with some expressions, and shows the warnings that are new. */
  Program check(SessionState next, List<String> expressions) {
    Program program = next.check(expressions);
    program.diagnostics().stream().map(Diagnostic::render).filter(warned::add).forEach(err::print);
    return program;
  }

  /** Shows, once for each, the definitions that seem meant for the bases behind these formulas. */
  void warnOfUnchangedBases(List<Formula> formulas) {
    for (Decl decl : state.request().definitions()) {
      if (decl instanceof Decl.Formula definition && !explained.contains(definition)) {
        Diagnostic warning = UnchangedBasis.warning(definition, formulas).orElse(null);
        if (warning != null) {
          explained.add(definition);
          err.print(warning.render());
          err.flush();
        }
      }
    }
  }

  private void adopt(SessionState next) {
    check(next, List.of());
    state = next;
  }

  void define(String text) {
    SessionState before = state;
    adopt(before.define(text));
    for (Decl decl : state.request().definitions()) {
      if (decl instanceof Decl.Named named && !before.request().definitions().contains(decl)) {
        before
            .find(named.name())
            .filter(before::isImported)
            .ifPresent(hidden -> warnOfHiding(named, hidden));
      }
    }
  }

  private void warnOfHiding(Decl.Named definition, Formula hidden) {
    String file = hidden.span().source().name();
    err.print(
        Diagnostic.warning(
                WarningKind.HIDDEN_FORMULA,
                definition.head().name().span(),
                "the formulas in " + file + " keep their own `" + hidden.name() + "`")
            .withHelp("to change what they give, redefine them too")
            .render());
  }

  /** Sets an input within its range. Any other scalar, or field of a basis, is redefined. */
  void set(String assignment) {
    List<String> sides = TextSplitter.split(assignment, "=", 2);
    String name = sides.get(0);
    if (sides.size() < 2 || !name.matches(EntrySplitter.DOTTED_NAME) || sides.get(1).isEmpty()) {
      throw ReplCommandName.SET.needs("a name and a value");
    }
    SessionState next = given(name, sides.get(1));
    new Session(next.check(), warning -> {}).start();
    adopt(next);
  }

  private SessionState given(String name, String value) {
    boolean dotted = name.contains(".");
    Optional<Formula> known =
        state.find(name).filter(f -> !dotted && f.definition().parameters().isEmpty());
    if (known.isPresent()) {
      return state.give(known.get(), value);
    }
    Product scope = state.check().scope();
    BasisField assumption = BasisField.named(name).orElse(null);
    if (assumption != null && (dotted || !scope.isFiles())) {
      Formula basis = BasisEditor.resolve(name, assumption, scope.formulas()).orElse(null);
      if (basis != null) {
        return BasisEditor.change(state, basis, assumption.field(), assumption.fieldValue(value));
      }
    }
    if (dotted || !scope.isFiles()) {
      throw state.noInput(name);
    }
    return state.define(name + " = " + value);
  }

  void unset(String name) {
    Set<String> set = state.request().settings().keySet();
    if (name.isEmpty()) {
      throw ReplCommandName.UNSET.needs("an input");
    } else if (!set.contains(name)) {
      throw new ReplException(
          "`"
              + name
              + "` has not been set; "
              + Spelling.suggest(name, set, "`:set` lists the inputs"));
    }
    adopt(state.set(name, null));
  }

  void reset() {
    Parsed file = state.request().file();
    adopt(withOptions(file).withoutDefinitions());
  }

  private SessionState withOptions(Parsed file) {
    return file.equals(options.file())
        ? state.over(file, null, Map.of())
        : state.over(file, options.product(), options.settings());
  }

  /** Keeps the definitions, if they still fit; the settings stay only with their own file. */
  void load(Path path) {
    Parsed file = read(path);
    CheckRequest now = state.request();
    boolean again = now.file().source().name().equals(file.source().name());
    loaded = path;
    try {
      adopt(again ? state.over(file, now.product(), now.settings()) : withOptions(file));
    } catch (ReplException e) {
      err.print(e.render());
      err.println(
          path + " was not loaded: correct it, or `:reset` your definitions, then `:reload`");
      return;
    }
    err.println("loaded " + path + chosenProduct());
  }

  /** Names the product that is worked in, if the file has several and none was asked for. */
  private String chosenProduct() {
    Program program = state.check();
    return state.request().product() != null || program.products().size() < 2
        ? ""
        : ", in its last product, `%s`; `vitae repl --product NAME` chooses another"
            .formatted(program.scope().name());
  }

  private static Parsed read(Path path) {
    try {
      return Syntax.parse(SourceFiles.read(path, Storage.disk()));
    } catch (IOException e) {
      throw new ReplException(
          UnusableFileException.problem(e)
              + "; "
              + UnusableFileException.remedy(
                  e, "write `:load FILE` with the path of a product file"));
    }
  }

  void reload() {
    if (loaded == null) {
      throw new ReplException("no file is loaded; use `:load FILE`");
    }
    load(loaded);
  }

  /** Replaces a file that this session did not write only if {@code force} is given. */
  void save(Path path, boolean force) {
    Path key = path.toAbsolutePath().normalize();
    if (!path.toString().endsWith(".vitae")) {
      throw new ReplException(
          "the name of a product file ends in .vitae; write `:save " + path + ".vitae`");
    } else if (Files.exists(path) && !force && !saved.contains(key)) {
      throw new ReplException(path + " exists; write `:save! " + path + "` to replace it");
    }
    SavedSession result;
    try {
      result = SavedSession.of(state, path);
    } catch (IOException e) {
      throw new ReplException("cannot write " + path + "; check that its folder exists");
    }
    AtomicFile.write(path, result.text());
    result
        .remarks()
        .forEach(remark -> err.println("warning: " + WarningKind.FAILED_TESTS.label(remark)));
    err.println("saved " + path);
    if (loaded != null && Storage.disk().identity(loaded).equals(Storage.disk().identity(path))) {
      // The file now holds the definitions and settings, which must not be applied to it again.
      adopt(state.over(read(loaded), state.request().product(), Map.of()).withoutDefinitions());
    } else {
      saved.add(key);
    }
  }
}
