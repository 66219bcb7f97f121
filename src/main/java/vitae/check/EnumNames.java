package vitae.check;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.WarningKind;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/**
 * Decides between an enum's value and an input or formula of the same name. The input or formula
 * wins if it is of that enum, since either would then fit; otherwise the expected type decides.
 */
final class EnumNames {
  private EnumNames() {}

  /** The enum of the input or formula that an expression names, if it has a value of that name. */
  static Type.@Nullable Choice clash(BindingContext context, Expr expr) {
    return expr instanceof Expr.Ref ref
            && context.checker.enumsWith.containsKey(ref.name())
            && declaredType(context, ref) instanceof Type.Choice choice
            && choice.values().contains(ref.name())
        ? choice
        : null;
  }

  /** Whether a name, where a value of {@code expected} is wanted, is that enum's own value. */
  static boolean isValue(BindingContext context, Expr.Ref ref, Type.Choice expected) {
    if (!expected.values().contains(ref.name())) {
      return false;
    }
    if (!expected.equals(declaredType(context, ref))) {
      return true;
    }
    FormulaSymbol entry = (FormulaSymbol) requireNonNull(context.scope.find(ref.name()));
    String kind = entry.formula.isInput() ? "input" : "formula";
    context.report(
        Diagnostic.warning(
                WarningKind.NAME_CLASH,
                ref.span(),
                "`%s` is the %s here, and not the value of `%s` with the same name"
                    .formatted(ref.name(), kind, expected),
                "for the value, write `%s.%s`; for the %s, keep `%s`, or rename it to end this warning"
                    .formatted(expected, ref.name(), kind, ref.name()))
            .withFix(
                "Write " + expected + "." + ref.name(), ref.span(), expected + "." + ref.name())
            .withNote(entry.span(), "the " + kind + " is declared here"));
    return false;
  }

  /** Whether the left side of a comparison needs the type of the right side to be understood. */
  static boolean needsExpectedType(BindingContext context, Expr expr) {
    return expr instanceof Expr.Ref ref
        && !context.locals().containsKey(ref.name())
        && (context.scope.find(ref.name()) == null
            || (context.checker.enumsWith.containsKey(ref.name())
                && !(declaredType(context, ref) instanceof Type.Choice)));
  }

  /** Binds the key of a schedule's row or of a boundary clause, where the enum's value wins. */
  static Node key(BindingContext context, Expr expr, Type type, String what) {
    return expr instanceof Expr.Ref ref
            && type instanceof Type.Choice choice
            && choice.values().contains(ref.name())
            && !context.locals().containsKey(ref.name())
        ? NameResolver.value(
            context,
            NameResolver.choice(context, choice, new Name(ref.span(), ref.name())),
            ref.span())
        : context.bind(expr, type, what);
  }

  /** The type of the scalar of that name. Within its own definition, the name cannot mean it. */
  private static @Nullable Type declaredType(BindingContext context, Expr.Ref ref) {
    return !context.locals().containsKey(ref.name())
            && context.scope.find(ref.name()) instanceof FormulaSymbol entry
            && entry.signature.parameters().isEmpty()
            && !entry.equals(context.entry)
        ? context.typeOf(entry)
        : null;
  }
}
