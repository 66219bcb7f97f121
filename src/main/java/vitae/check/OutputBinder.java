package vitae.check;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;

/** The {@code output} list of a product. It is read once all types are known. */
record OutputBinder(Scope scope, List<Decl.OutputItem> items) {
  void declare(CheckerState checker) {
    Map<String, Span> seen = new HashMap<>();
    scope.owner.timelines().forEach(timeline -> seen.put(timeline.name(), timeline.span()));
    for (Decl.OutputItem item : items) {
      Span span = item.value().span();
      String name = item.alias() == null ? span.text() : item.alias().text();
      FormulaSymbol entry = expression(checker, scope, item.value());
      checker.inference.bindAll();
      // A total may have the name of its series, since the two are shown in different tables.
      Span earlier =
          seen.containsKey(name)
              ? seen.get(name)
              : seen.putIfAbsent(name + (entry.signature.timeline() == null ? " " : "()"), span);
      if (!entry.type.isScalar() && !TypeResolver.isUnknown(entry.type)) {
        checker.error(
            span,
            "`" + span.text() + "` is " + entry.type.description() + ", which cannot be shown",
            "output a scalar or a series; a series is a formula whose one parameter is named"
                + " after a timeline");
      } else if (earlier != null && !TypeResolver.isUnknown(entry.type)) {
        checker.reportDuplicate(
            "the output `" + name + "`", span, earlier, "leave one out, or rename it with `as`");
      }
      scope.owner.outputs().add(new Product.Output(name, entry.formula));
    }
  }

  /** Outputs every scalar and series, and each account's steps before its closing balance. */
  static void outputAll(CheckerState checker, Scope scope) {
    scope.symbols.forEach(
        (name, symbol) -> {
          if (symbol instanceof FormulaSymbol entry
              && entry.type.isScalar()
              && !entry.formula.isInput()
              && name.indexOf('.') == name.lastIndexOf('.')
              && (entry.signature.parameters().isEmpty() || entry.signature.timeline() != null)) {
            scope.owner.outputs().add(new Product.Output(name, shown(checker, entry).formula));
          }
        });
  }

  /** A formula for an expression; one that names a series of this scope gives that series. */
  static FormulaSymbol expression(CheckerState checker, Scope scope, Expr expr) {
    FormulaSymbol named = named(scope, expr);
    if (named != null && named.signature.timeline() != null) {
      BindingContext.detached(checker, scope).skip(expr);
      return shown(checker, named);
    }
    if (named == null
        && expr instanceof Expr.Member
        && NameResolver.resolve(BindingContext.detached(checker, scope), expr, null)
            instanceof NameResolver.Declared target
        && target.symbol() instanceof FormulaSymbol series
        && series.signature.timeline() != null) {
      return target.policy() == null
          ? shown(checker, series)
          : checker.policySeries.show(scope, expr, series, target.policy());
    }
    return checker.inference.unnamed(
        scope, expr.span(), expr.span().text(), null, c -> c.bind(expr));
  }

  private static @Nullable FormulaSymbol named(Scope scope, Expr expr) {
    Symbol found = null;
    if (expr instanceof Expr.Ref ref) {
      found = scope.find(ref.name());
    } else if (expr instanceof Expr.Member member) {
      FormulaSymbol owner = named(scope, member.target());
      found =
          owner == null
              ? null
              : scope.symbols.get(owner.formula.name() + "." + member.member().text());
    }
    return found instanceof FormulaSymbol entry ? entry : null;
  }

  /** Wraps a part of an account that is made only of literals, so that it is shown as money. */
  private static FormulaSymbol shown(CheckerState checker, FormulaSymbol entry) {
    Timeline timeline = entry.signature.timeline();
    if (!entry.inAccount || timeline == null || !entry.type.equals(Type.LITERAL)) {
      return entry;
    }
    Formula formula =
        entry.scope.owner.add(
            entry.formula.origin(), entry.span(), entry.formula.name(), entry.formula.doc());
    return checker.inference.add(
        formula,
        FormulaSymbol.Signature.series(timeline, Type.MONEY),
        entry.scope,
        c ->
            TypeInference.general(
                new Node.Declared(
                    entry.span(),
                    Type.MONEY,
                    c.call(entry.span(), entry, c.parameter(0)),
                    formula.name())));
  }
}
