package vitae.repl;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Program;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.StatementLocator;
import vitae.syntax.TextSplitter;

/** Finds the bases behind a value, and changes a field of one by declaring the basis again. */
final class BasisEditor {
  private BasisEditor() {}

  /**
   * The bases from which these formulas take a field. One that inherits the field from another of
   * them is left out, since a change to that other reaches it.
   */
  static List<Formula> basesOf(List<Formula> formulas, String field) {
    List<Formula> used =
        FormulaUses.until(formulas, BasisEditor::isDeclared).stream()
            .filter(BasisEditor::isDeclared)
            .toList();
    return used.stream().filter(basis -> !follows(basis, used, field)).toList();
  }

  /** A basis other than a {@code using} line that merely names another. */
  private static boolean isDeclared(Formula formula) {
    return formula.type() == Type.Simple.BASIS
        && !(isUsing(formula)
            && body(formula) instanceof Node.Call call
            && call.policy() == null
            && call.arguments().isEmpty());
  }

  private static boolean isUsing(Formula formula) {
    return formula.origin() == Formula.Origin.USING;
  }

  private static @Nullable Node body(Formula formula) {
    List<Formula.Clause> clauses = formula.definition().clauses();
    return clauses.size() == 1 ? clauses.get(0).body() : null;
  }

  private static boolean follows(Formula basis, List<Formula> others, String field) {
    Node source = body(basis);
    while (source instanceof Node.Make make
        && make.construction() instanceof Construction.Basis<Node> block
        && !block.labels().contains(field)) {
      source = block.base();
    }
    return source instanceof Node.Call call
        && !call.formula().equals(basis)
        && others.contains(call.formula());
  }

  /** As in "the basis `pricing`". */
  static String describe(Formula basis) {
    return isUsing(basis) ? "the basis in use" : "the basis `" + basis.name() + "`";
  }

  /** What {@code :set} and {@code :sweep} call a field of this basis. */
  static String path(Formula basis, String field) {
    return isUsing(basis) ? field : basis.name() + "." + field;
  }

  /**
   * The one basis whose field a name such as {@code interest} or {@code pricing.interest} means.
   *
   * @param users the formulas that the change is meant to reach
   */
  static Optional<Formula> resolve(String name, BasisField assumption, List<Formula> users) {
    int dot = name.lastIndexOf('.');
    if (dot >= 0) {
      return FormulaUses.of(users).stream()
          .filter(f -> f.type() == Type.Simple.BASIS && f.name().equals(name.substring(0, dot)))
          .findFirst();
    }
    List<Formula> bases = basesOf(users, assumption.field());
    if (bases.size() > 1) {
      throw new ReplException(
          "more than one basis has `%s`; say which, as in %s"
              .formatted(
                  assumption.field(),
                  bases.stream()
                      .flatMap(
                          basis -> FormulaUses.until(List.of(basis), b -> !isUsing(b)).stream())
                      .filter(basis -> basis.type() == Type.Simple.BASIS && !isUsing(basis))
                      .map(basis -> "`" + path(basis, name) + "`")
                      .distinct()
                      .collect(Collectors.joining(" or "))));
    }
    return bases.stream().findFirst();
  }

  /** The session state in which a field of the basis has this value. */
  static SessionState change(SessionState state, Formula basis, String field, String value) {
    String assignment = field + " = " + value;
    Program program = state.check();
    if (!state.isImported(basis)) {
      if (!basis.owner().isFiles() && !basis.owner().name().equals(program.scope().name())) {
        throw new ReplException(
            "%s belongs to the product `%s`; work in that product, or make its %s an input"
                .formatted(describe(basis), basis.owner().name(), field));
      }
      return state.define(redeclaration(basis, assignment));
    }
    // A declaration here hides an imported one from the product, but not from the file's `using`.
    SessionState next = state;
    for (Formula using : usingLines(program)) {
      if (using.dependencies().stream().anyMatch(use -> FormulaUses.same(use.target(), basis))) {
        next = next.define(redeclaration(using, assignment));
      }
    }
    if (stillUses(next, basis, field)) {
      next = next.define(redeclaration(basis, assignment));
    }
    if (next.equals(state) || stillUses(next, basis, field)) {
      throw new ReplException(
          "%s belongs to %s, which cannot be changed from here; `:load` that file, or make its %s an input"
              .formatted(describe(basis), basis.span().source().name(), field));
    }
    return next;
  }

  private static List<Formula> usingLines(Program program) {
    return Stream.concat(program.scope().formulas().stream(), program.files().formulas().stream())
        .filter(formula -> formula.type() == Type.Simple.BASIS && isUsing(formula))
        .limit(1)
        .toList();
  }

  private static boolean stillUses(SessionState state, Formula basis, String field) {
    Program program = state.check();
    List<Formula> own =
        program.scope().formulas().stream().filter(f -> !state.isImported(f)).toList();
    return basesOf(own, field).stream().anyMatch(used -> FormulaUses.same(used, basis));
  }

  /** The statement that declares a basis, with one field given another value. */
  private static String redeclaration(Formula basis, String assignment) {
    Decl statement = new StatementLocator().statementAt(basis.span());
    Expr body =
        statement instanceof Decl.Using using
            ? using.basis()
            : statement instanceof Decl.Formula formula
                ? formula.body()
                : statement instanceof Decl.Input input ? input.fallback() : null;
    if (statement == null || body == null || basis.definition().clauses().size() != 1) {
      throw new ReplException(
          describe(basis) + " has no single declaration to change; declare it again");
    }
    Span whole = statement.span();
    String text = whole.source().text();
    if (!(body instanceof Expr.BasisBlock block) || block.fields().isEmpty()) {
      List<String> sides =
          statement instanceof Decl.Using
              ? List.of("using", whole.text().substring("using".length()).strip())
              : TextSplitter.split(whole.text(), "=", 2);
      return "%s%s (%s) with { %s }"
          .formatted(
              sides.get(0), statement instanceof Decl.Using ? "" : " =", sides.get(1), assignment);
    }
    for (Expr.Field field : block.fields()) {
      if (assignment.startsWith(field.name().text() + " ")) {
        return text.substring(whole.start(), field.span().start())
            + assignment
            + text.substring(field.span().end(), whole.end());
      }
    }
    int end = block.fields().get(block.fields().size() - 1).span().end();
    return text.substring(whole.start(), end)
        + "; "
        + assignment
        + text.substring(end, whole.end());
  }
}
