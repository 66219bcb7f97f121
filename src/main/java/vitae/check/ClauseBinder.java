package vitae.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.Param;

/** Binds the clauses of a formula: the boundary clauses in order, then the general one. */
final class ClauseBinder {
  private ClauseBinder() {}

  /**
   * An override of boundary clauses alone keeps the rest. One of the general clause alone keeps the
   * boundary clauses only if it calls itself, and so still needs somewhere to start. A series that
   * uses the one it overrides, through {@code super}, has a value wherever that one has.
   */
  static List<Formula.Clause> bind(
      BindingContext context, DeclarationGroup group, FormulaSymbol.Signature signature) {
    List<Formula.Clause> boundaries = new ArrayList<>();
    List<Formula.Clause> general = new ArrayList<>();
    Map<String, Span> seen = new HashMap<>();
    int zeros = WrittenScale.of(context, group.statements);
    for (Decl.Named statement : group.statements) {
      Decl.Formula decl = (Decl.Formula) statement;
      Name name = decl.head().name();
      if (decl.params().size() != signature.parameters().size()) {
        context.report(
            Diagnostic.error(
                    name.span(),
                    "the clauses of `" + name.text() + "` differ in their number of parameters",
                    "give them the same parameters, or different names")
                .withNote(group.span(), "the other clause"));
        context.checker.skip(decl, group.scope);
        continue;
      }
      if (decl.rule() && decl.params().size() != 3) {
        context.error(
            name.span(),
            "a fractional-age rule has three parameters",
            "write `fractional " + name.text() + "(s, q, i) = ...`");
      }
      Span earlier = seen.putIfAbsent(pattern(decl), name.span());
      if (earlier != null) {
        context.report(definedTwice(name, earlier));
      }
      Formula.Clause clause = clause(context.in(group.scope), decl, signature, zeros);
      (clause.points().isEmpty() ? general : boundaries).add(clause);
    }
    DeclarationGroup parent = group.overridden;
    if (parent != null
        && parent.first() instanceof Decl.Formula inherited
        && inherited.params().size() == signature.parameters().size()) {
      if (general.isEmpty()) {
        boundaries.addAll(bind(context, parent, signature));
      } else if (boundaries.isEmpty() && calls(general.get(0).body(), context.entry.formula)) {
        bind(context, parent, signature).stream()
            .filter(c -> !c.points().isEmpty())
            .forEach(boundaries::add);
      }
    }
    if (parent != null
        && signature.timeline() != null
        && general.size() == 1
        && extendsOverridden(general.get(0).body(), group, context.entry.formula)) {
      Formula.Clause own = general.get(0);
      for (List<Formula.Point> points : inheritedPoints(context, parent, signature)) {
        boundaries.add(new Formula.Clause(own.span(), points, own.body()));
      }
    }
    boundaries.addAll(general);
    return List.copyOf(boundaries);
  }

  /** Whether a clause builds on the series that it overrides, and does not recur by itself. */
  private static boolean extendsOverridden(Node body, DeclarationGroup group, Formula formula) {
    String overridden = "super." + group.first().name();
    return !calls(body, formula)
        && body.descendants()
            .anyMatch(
                node ->
                    node instanceof Node.Call call && call.formula().name().endsWith(overridden));
  }

  /** Where the boundary clauses of an overridden series apply; for an account, its opening. */
  private static List<List<Formula.Point>> inheritedPoints(
      BindingContext context, DeclarationGroup parent, FormulaSymbol.Signature signature) {
    if (parent.first() instanceof Decl.Account && signature.timeline() != null) {
      return List.of(List.of(AccountBinder.opening(parent.span(), signature.timeline())));
    }
    return parent.first() instanceof Decl.Formula inherited && inherited.params().size() == 1
        ? bind(context, parent, signature).stream()
            .map(Formula.Clause::points)
            .filter(points -> !points.isEmpty())
            .toList()
        : List.of();
  }

  /** The same for two clauses that are written to apply to the same arguments. */
  static String pattern(Decl.Formula decl) {
    return decl.params().stream()
        .map(p -> p.point() == null ? "_" : p.point().span().text().replace(" ", ""))
        .toList()
        .toString();
  }

  static Diagnostic definedTwice(Name name, Span first) {
    return Diagnostic.error(
            name.span(),
            "`" + name.text() + "` is defined twice",
            "rename or remove one; a boundary clause is written `" + name.text() + "(t = n) = ...`")
        .withNote(first, "first defined here");
  }

  private static boolean calls(Node node, Formula formula) {
    return node.descendants()
        .anyMatch(
            inner ->
                inner instanceof Node.Call call
                    && call.policy() == null
                    && call.formula().name().equals(formula.name()));
  }

  private static Formula.Clause clause(
      BindingContext context, Decl.Formula decl, FormulaSymbol.Signature signature, int zeros) {
    List<Formula.Point> points = new ArrayList<>();
    BindingContext inner = context;
    for (int slot = 0; slot < decl.params().size(); slot++) {
      Param param = decl.params().get(slot);
      Node.Local parameter = context.parameter(slot);
      inner =
          param.name() == null
              ? inner.with(parameter.name(), parameter)
              : inner.declare(param.name(), parameter);
      Expr point = param.point();
      if (point != null) {
        if (!parameter.type().isScalar() && !TypeResolver.isUnknown(parameter.type())) {
          context.error(
              param.span(),
              "a clause cannot pick out " + parameter.type().description(),
              "pick out a number, date, boolean, text or enum value");
        }
        if (parameter.type().equals(EnumNames.clash(context, point))) {
          String name = point.span().text();
          context.report(
              Diagnostic.warning(
                  WarningKind.NAME_CLASH,
                  point.span(),
                  "`%s` picks out the value of `%s` here, and not the input or formula with the same name"
                      .formatted(name, parameter.type()),
                  "for the value, write `%s.%s`; for the other, rename it"
                      .formatted(parameter.type(), name)));
        }
        points.add(
            new Formula.Point(
                slot,
                EnumNames.key(context, point, parameter.type(), "`" + parameter.name() + "`")));
      }
    }
    return new Formula.Clause(
        decl.span(),
        points,
        WrittenScale.define(inner, decl.body(), signature.type(), "`" + decl.name() + "`", zeros));
  }
}
