package vitae.repl;

import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.life.LifeFunction;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Notation;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.StatementLocator;

/** The answers to {@code :help}. */
final class Help {
  private Help() {}

  static String on(String name, SessionState state) {
    if (name.isEmpty()) {
      return "Type an expression to see its value, or a definition to add or replace a name.\n"
          + Stream.of(ReplCommandName.values())
              .map(ReplCommandName::help)
              .collect(Collectors.joining("\n"));
    } else if (name.startsWith(":")) {
      return ReplCommandName.named(name).help();
    }
    Map<String, Declaration> names = state.check().semantics().names();
    Declaration found =
        names.containsKey(name) ? names.get(name) : state.declaration(name).orElse(null);
    if (found == null) {
      throw new ReplException(
          "`"
              + name
              + "` is not defined; "
              + Spelling.suggest(name, names.keySet(), "press Tab to list the names"));
    }
    if (found.formula() != null) {
      return found.help() + "\n" + source(found.formula());
    }
    return Stream.of(LifeFunction.values())
        .filter(
            notation ->
                found.kind() == Declaration.Kind.BUILT_IN
                    && Notation.declaration(notation).help().equals(found.signature()))
        .map(Notation::longHelp)
        .findFirst()
        .orElse(found.help());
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
