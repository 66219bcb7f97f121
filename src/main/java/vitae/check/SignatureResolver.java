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

  static FormulaSymbol.Signature of(CheckerState workspace, DeclarationGroup group) {
    Decl.Named first = group.first();
    int arity = params(first).size();
    FormulaSymbol.Signature inherited =
        group.overridden == null ? null : of(workspace, group.overridden);
    if (inherited != null && group.overridden != null && inherited.parameters().size() != arity) {
      if (!(group.overridden.first() instanceof Decl.Broken)) {
        workspace.diagnostics.add(
            Diagnostic.error(
                    group.span(),
                    "`" + group.name() + "` must have the same parameters as the one it replaces")
                .withNote(group.overridden.span(), "declared here")
                .withHelp(
                    arity == 0
                        ? "write them even if they are not used"
                        : "write the same number of them"));
      }
      inherited = null;
    }
    List<Decl.Named> clauses =
        group.statements.stream().filter(s -> params(s).size() == arity).toList();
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
        Param param = params(clause).get(k);
        Name given = param.name();
        name = given == null ? name : given.text();
        written = param.type() == null ? written : param.type();
      }
      Type type =
          TypeResolver.resolve(
              workspace, group.scope, written, before.type(), workspace.diagnostics::add);
      boolean formula = first instanceof Decl.Formula || first instanceof Decl.Required;
      if (arity == 1
          && group.scope.find(name) instanceof Symbol.Steps steps
          && (written == null || type.equals(steps.timeline().type()))) {
        timeline = formula ? steps.timeline() : null;
        type = steps.timeline().type();
      }
      for (Formula.Parameter other : parameters) {
        if (other.name().equals(name)) {
          workspace.error(
              params(first).get(k).span(),
              "two parameters are called `" + name + "`",
              "rename one");
        }
      }
      parameters.add(new Formula.Parameter(name, type));
    }
    return new FormulaSymbol.Signature(
        List.copyOf(parameters), result(workspace, group, inherited), timeline);
  }

  private static @Nullable Type result(
      CheckerState workspace, DeclarationGroup group, FormulaSymbol.@Nullable Signature inherited) {
    Decl.Named first = group.first();
    for (Decl.Named clause : group.statements) {
      if (type(clause) != null) {
        return TypeResolver.resolve(
            workspace, group.scope, type(clause), Type.NUMBER, workspace.diagnostics::add);
      }
    }
    if (inherited != null && inherited.type() != null) {
      return inherited.type();
    }
    boolean bodiless =
        first instanceof Decl.Required
            || first instanceof Decl.Table
            || (first instanceof Decl.Input input && input.fallback() == null);
    return bodiless ? Type.NUMBER : null;
  }

  static List<Param> params(Decl.Named decl) {
    if (decl instanceof Decl.Formula d) {
      return d.params();
    } else if (decl instanceof Decl.Required d) {
      return d.params();
    } else if (decl instanceof Decl.Schedule d) {
      return d.params();
    } else if (decl instanceof Decl.Table d) {
      return d.params();
    }
    return decl instanceof Decl.Account d
        ? List.of(new Param(d.timeline().span(), d.timeline(), null, null))
        : List.of();
  }

  private static @Nullable TypeName type(Decl.Named decl) {
    if (decl instanceof Decl.Formula d) {
      return d.type();
    } else if (decl instanceof Decl.Required d) {
      return d.type();
    } else if (decl instanceof Decl.Schedule d) {
      return d.type();
    } else if (decl instanceof Decl.Table d) {
      return d.type();
    }
    return decl instanceof Decl.Input d ? d.type() : null;
  }
}
