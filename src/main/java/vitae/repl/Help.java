package vitae.repl;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Notation;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.StatementLocator;

/** The answers to {@code :help}. */
final class Help {
  private static final Map<String, String> OPTIONS =
      Map.of(
          "m", "m = 12: so many payments, or claim dates, a year",
          "defer", "defer = 5: the term starts after so many years",
          "moment", "moment = 2: the mean of that power of the present value",
          "method",
              "method = woolhouse: an approximation, in place of the basis's own fractional-age"
                  + " rule");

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
    return Stream.of(Notation.values())
        .filter(
            notation ->
                found.kind() == Declaration.Kind.BUILT_IN
                    && notation.help().equals(found.signature()))
        .map(Help::notation)
        .findFirst()
        .orElse(found.help());
  }

  private static String notation(Notation notation) {
    List<String> lines = new ArrayList<>(List.of(notation.help(), "  " + notation.formula()));
    if (notation.term() == Notation.Term.OPTIONAL) {
      lines.add("Without `:n` it runs for life.");
    }
    if (notation.formula().contains("omega")) {
      lines.add("Here omega is the last age.");
    }
    notation.parameters().stream()
        .filter(OPTIONS::containsKey)
        .forEach(name -> lines.add("  " + OPTIONS.get(name)));
    return String.join("\n", lines);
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
