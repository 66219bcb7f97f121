package vitae.repl;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Diagnostic;

/** Says what to type next, for the errors of an entry that would go away with a basis in use. */
final class MissingBasisHelp {
  private MissingBasisHelp() {}

  /** The errors of checking an entry in a state; {@code attempt} checks it in any state. */
  static List<Diagnostic> errors(SessionState state, Function<SessionState, Program> attempt) {
    List<Diagnostic> errors = attempt.apply(state).errors();
    if (errors.isEmpty()) {
      return errors;
    }
    Program session = state.attempt(List.of());
    List<String> bases = own(session, Type.Simple.BASIS);
    List<String> mortalities = own(session, Type.Simple.MORTALITY);
    String name = session.semantics().names().containsKey("pricing") ? "my_basis" : "pricing";
    String lines =
        bases.isEmpty()
            ? "basis %s { mortality = %s; interest = 5%% }\nusing %1$s"
                .formatted(name, mortalities.stream().findFirst().orElse("standard_ultimate"))
            : "using " + bases.get(0);
    String help =
        bases.isEmpty()
            ? "type these two lines, with the mortality and interest that you want, and try"
                + " again:\n"
                + lines.indent(4).stripTrailing()
            : "type `using " + String.join("` or `using ", bases) + "`, and try again";
    List<Diagnostic> remaining = attempt.apply(state.define(lines)).errors();
    return errors.stream()
        .map(
            error ->
                remaining.stream().anyMatch(other -> isAtSamePlace(error, other))
                    ? error
                    : error.withHelp(help))
        .toList();
  }

  /** Each check reads an entry afresh, so its spans are never equal. */
  private static boolean isAtSamePlace(Diagnostic one, Diagnostic other) {
    return one.span().start() == other.span().start()
        && one.span().source().text().equals(other.span().source().text());
  }

  /** The names that the user has given to values of a type. */
  private static List<String> own(Program session, Type type) {
    return session.semantics().names().values().stream()
        .map(Declaration::formula)
        .flatMap(formula -> Optional.ofNullable(formula).stream())
        .filter(formula -> formula.type() == type && formula.origin() != Formula.Origin.USING)
        .filter(formula -> formula.definition().parameters().isEmpty())
        .filter(formula -> !formula.span().source().isStandard())
        .map(Formula::name)
        .sorted()
        .toList();
  }
}
