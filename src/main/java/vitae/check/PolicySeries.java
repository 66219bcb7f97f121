package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Expr;

/**
 * Shows the series of other policies, as in {@code output rider.premium}. Each is shown over that
 * policy's own steps, on a timeline named after both, such as {@code rider.t}, so no step is made
 * up and none is left out.
 */
final class PolicySeries {
  private record End(Timeline timeline, boolean last) {}

  private final CheckerState checker;
  private final Map<End, FormulaSymbol> ends = new HashMap<>();

  PolicySeries(CheckerState checker) {
    this.checker = checker;
  }

  /** A series of {@code scope} for an expression that names {@code series} of {@code policy}. */
  FormulaSymbol show(Scope scope, Expr expr, FormulaSymbol series, Node policy) {
    Timeline theirs = requireNonNull(series.signature.timeline());
    String name = policy.span().text().replaceAll("\\s+", " ") + "." + theirs.name();
    Timeline timeline =
        scope.owner.timelines().stream()
            .filter(known -> known.name().equals(name))
            .findFirst()
            .orElseGet(() -> timeline(scope, expr, name, theirs.type()));
    Span span = expr.span();
    return checker.inference.add(
        scope.owner.add(span, span.text(), series.formula.doc()),
        FormulaSymbol.Signature.series(timeline, null),
        scope,
        c -> {
          NameResolver.Declared target = resolve(c, expr);
          return TypeInference.general(
              PolicyDispatch.call(
                  c,
                  span,
                  (FormulaSymbol) target.symbol(),
                  target.policy(),
                  List.of(c.parameter(0))));
        });
  }

  private static NameResolver.Declared resolve(BindingContext context, Expr expr) {
    return (NameResolver.Declared) NameResolver.resolve(context, expr, null);
  }

  private Timeline timeline(Scope scope, Expr expr, String name, Type type) {
    Span span = expr.span();
    Formula first =
        checker.inference.unnamed(scope, span, "the first " + name, type, c -> end(c, expr, false))
            .formula;
    Formula last =
        checker.inference.unnamed(scope, span, "the last " + name, type, c -> end(c, expr, true))
            .formula;
    List<Timeline> timelines = scope.owner.timelines();
    Timeline timeline = new Timeline(span, name, type, timelines.size(), first, last, null);
    timelines.add(timeline);
    return timeline;
  }

  /** The first or last step of the series that an expression names, in its own policy. */
  private Node end(BindingContext context, Expr expr, boolean last) {
    NameResolver.Declared target = resolve(context, expr);
    Span span = expr.span();
    return PolicyDispatch.each(
        context,
        span,
        requireNonNull(target.policy()),
        (product, policy) -> {
          FormulaSymbol series =
              PolicyDispatch.member(context, span, product, (FormulaSymbol) target.symbol());
          if (series == null) {
            return BindingContext.unknown(span, Type.Simple.ERROR);
          }
          Timeline timeline = series.signature.timeline();
          if (timeline == null) {
            return context.error(
                span,
                "this is not a series in `" + product.product.name() + "`, so it cannot be shown",
                "name its parameter after the timeline there too");
          }
          FormulaSymbol step =
              ends.computeIfAbsent(new End(timeline, last), end -> step(product, end));
          return new Node.Call(span, timeline.type(), policy, step.formula, List.of());
        });
  }

  private FormulaSymbol step(ProductSymbol product, End end) {
    Timeline timeline = end.timeline();
    return checker.inference.unnamed(
        product.scope(),
        (end.last() ? timeline.high() : timeline.low()).span(),
        (end.last() ? "last " : "first ") + timeline.name(),
        timeline.type(),
        c -> new Node.Bound(timeline.span(), timeline.type(), timeline, end.last()));
  }
}
