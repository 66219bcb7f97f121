package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.syntax.Decl;
import vitae.syntax.Name;
import vitae.syntax.Param;
import vitae.syntax.TypeName;

/** Works out a formula's parameters and declared type from its clauses and what they override. */
final class SignatureResolver {
  private SignatureResolver() {}

  static FormulaSymbol.Signature of(CheckerState checker, DeclarationGroup group) {
    Decl.Named first = group.first();
    int arity = first.params().size();
    FormulaSymbol.Signature inherited =
        group.overridden == null ? null : of(checker, group.overridden);
    if (inherited != null && group.overridden != null && inherited.parameters().size() != arity) {
      if (!(group.overridden.first() instanceof Decl.Broken)) {
        checker.diagnostics.add(
            Diagnostic.error(
                    group.span(),
                    "`" + group.name() + "` must have the same parameters as the one it replaces",
                    arity == 0
                        ? "write them even if they are not used"
                        : "write the same number of them")
                .withNote(group.overridden.span(), "declared here"));
      }
      inherited = null;
    }
    List<Decl.Named> clauses =
        group.statements.stream().filter(s -> s.params().size() == arity).toList();
    List<Formula.Parameter> parameters = new ArrayList<>();
    Timeline timeline = null;
    for (int k = 0; k < arity; k++) {
      Formula.Parameter before =
          inherited == null
              ? new Formula.Parameter("argument " + (k + 1), Type.NUMBER)
              : inherited.parameters().get(k);
      String name = before.name();
      TypeName written = null;
      for (Decl.Named clause : clauses) {
        Param param = clause.params().get(k);
        Name given = param.name();
        name = given == null ? name : given.text();
        written = param.type() == null ? written : param.type();
      }
      Type type = checker.resolve(group.scope, written, before.type());
      boolean formula = first instanceof Decl.Formula || first instanceof Decl.Required;
      if (arity == 1
          && group.scope.find(name) instanceof Symbol.TimelineName steps
          && (written == null || type.equals(steps.timeline().type()))) {
        timeline = formula ? steps.timeline() : null;
        type = steps.timeline().type();
      }
      for (Formula.Parameter other : parameters) {
        if (other.name().equals(name)) {
          checker.error(
              first.params().get(k).span(),
              "two parameters are called `" + name + "`",
              "rename one");
        }
      }
      parameters.add(new Formula.Parameter(name, type));
    }
    return new FormulaSymbol.Signature(
        List.copyOf(parameters), result(checker, group, inherited), timeline);
  }

  private static @Nullable Type result(
      CheckerState checker, DeclarationGroup group, FormulaSymbol.@Nullable Signature inherited) {
    Decl.Named first = group.first();
    for (Decl.Named clause : group.statements) {
      if (clause.type() != null) {
        return checker.resolve(group.scope, WrittenScale.typeOfValue(clause), Type.NUMBER);
      }
    }
    if (inherited != null && inherited.type() != null) {
      return inherited.type();
    }
    if (first instanceof Decl.Input input && input.domain() != null) {
      Type evident = SetBinder.evidentType(checker, group.scope, input.domain());
      if (evident != null) {
        return evident;
      }
    }
    boolean bodiless =
        first instanceof Decl.Required
            || first instanceof Decl.Table
            || (first instanceof Decl.Input input && input.fallback() == null);
    return bodiless ? Type.NUMBER : null;
  }
}
