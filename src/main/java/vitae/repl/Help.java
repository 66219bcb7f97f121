package vitae.repl;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.check.CheckRequest;
import vitae.life.LifeFunction;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Notation;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.source.WarningIndex;
import vitae.source.WarningKind;
import vitae.syntax.StatementLocator;
import vitae.tools.help.NameHelp;

/** The answers to {@code :help}. */
final class Help {
  private Help() {}

  static String on(String name, SessionState state) {
    if (name.isEmpty()) {
      return "Type an expression to see its value, or a definition to add or replace a name.\n"
          + Stream.of(ReplCommandName.values())
              .map(ReplCommandName::help)
              .collect(Collectors.joining("\n"))
          + "\n"
          + "To begin, try `standard_ultimate.q(40)` or `:help ä`. `:help warnings` lists the"
          + " warnings, and `:help library` the modules.";
    } else if (name.startsWith(":")) {
      return ReplCommandName.named(name).help();
    }
    Map<String, Declaration> names = state.check().semantics().names();
    Declaration found =
        names.containsKey(name) ? names.get(name) : state.declaration(name).orElse(null);
    if (found == null) {
      return notAName(name, state);
    }
    if (found.formula() != null) {
      return found.help() + "\n" + source(found.formula());
    }
    Span place = found.span();
    if (place != null && place.source().isStandard()) {
      return NameHelp.on(name).orElse(found.help());
    } else if (found.kind() != Declaration.Kind.BUILT_IN) {
      return found.help();
    }
    return Stream.of(LifeFunction.values())
        .filter(notation -> Notation.declaration(notation).help().equals(found.signature()))
        .map(Notation::longHelp)
        .findFirst()
        .or(() -> NameHelp.on(name))
        .orElse(found.help());
  }

  /** Help on a warning, a command or a name of the library; for any other word, an error. */
  private static String notAName(String word, SessionState state) {
    Optional<String> warning = WarningIndex.help(word);
    if (warning.isPresent()) {
      return warning.get().stripTrailing();
    } else if (ReplCommandName.isKnown(":" + word)) {
      return ReplCommandName.named(":" + word).help();
    }
    return NameHelp.on(word).orElseThrow(() -> undefined(word, state));
  }

  /** The checker's advice, which knows the user's names and the textbooks' spellings. */
  private static ReplException undefined(String word, SessionState state) {
    String advice =
        word.matches(EntrySplitter.DOTTED_NAME)
            ? state.attempt(List.of(word)).errors().stream()
                .map(Diagnostic::help)
                .findFirst()
                .orElse("press Tab to list the names")
            : Spelling.suggest(word, WarningKind.ids(), "give one name, as in `:help A`");
    String inLibrary =
        Spelling.nearest(word, NameHelp.topics())
            .filter(near -> !advice.contains("`"))
            .map(near -> "did you mean `" + near + "`?")
            .orElse(advice);
    return new ReplException("`" + word + "` is not defined; " + inLibrary);
  }

  /** What has been defined and set, as the entries that would do so again. */
  static String definitions(SessionState state) {
    CheckRequest request = state.request();
    String entries =
        Stream.concat(
                request.definitions().stream().map(decl -> decl.span().text()),
                request.settings().entrySet().stream()
                    .map(setting -> ":set " + setting.getKey() + " = " + setting.getValue().text()))
            .collect(Collectors.joining("\n"));
    return entries.isEmpty()
        ? "You have defined and set nothing. Tab lists the names in scope, and `:set` the inputs."
        : entries;
  }

  /** The statements in force, and where the first is written. */
  private static String source(Formula formula) {
    StatementLocator locator = new StatementLocator();
    Span place = formula.span();
    String text =
        Stream.concat(
                formula.definition().clauses().stream().map(Formula.Clause::span), Stream.of(place))
            .map(locator::statementAt)
            .filter(Objects::nonNull)
            .distinct()
            .map(
                decl ->
                    (" ".repeat(decl.span().column() - 1) + decl.span().text())
                        .stripIndent()
                        .indent(2))
            .collect(Collectors.joining());
    return place.source().name().equals("repl")
        ? text.stripTrailing()
        : text + "in " + place.source().name() + ":" + place.line();
  }
}
