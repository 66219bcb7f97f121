package vitae.tools.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Lexeme;

/**
 * What the checker made of the names in some formulas, so that a user's own {@code A} or {@code
 * floor} is not typeset as the built-in one.
 */
final class Meanings {
  private final Map<Span, Node> nodes = new LinkedHashMap<>();
  private final String basis;

  Meanings(List<Formula> formulas) {
    for (Formula formula : formulas) {
      formula.definition().nodes().forEach(this::gather);
    }
    List<Node> bases = nodes.values().stream().flatMap(node -> basisOf(node).stream()).toList();
    // A mortality that answers by itself is always named beside its symbol.
    List<Span> named =
        bases.stream().filter(node -> node.type() == Type.Simple.BASIS).map(Node::span).toList();
    boolean one =
        named.stream().map(Span::text).distinct().count() == 1 && Lexeme.isPath(named.get(0));
    this.basis =
        bases.stream()
            .flatMap(node -> using(node).stream())
            .findFirst()
            .orElse(one ? named.get(0).text() : "");
  }

  private void gather(Node node) {
    if (node instanceof Node.Actuarial
        || node instanceof Node.Operation
        || (node instanceof Node.Make make
            && (make.construction() instanceof Construction.ModelValue
                || make.construction() instanceof Construction.AtLeast))) {
      nodes.putIfAbsent(node.span(), node);
    }
  }

  private static Optional<Node> basisOf(Node node) {
    return Optional.ofNullable(
        node instanceof Node.Actuarial use
            ? use.basis()
            : node instanceof Node.Make make
                    && make.construction() instanceof Construction.ModelValue<Node> value
                ? value.arguments().get(Argument.BASIS)
                : null);
  }

  /** What follows {@code using}, if that is where the basis comes from. */
  private static Optional<String> using(Node basis) {
    return basis instanceof Node.Call call && call.formula().origin() == Formula.Origin.USING
        ? Optional.of(call.formula().span().text())
        : Optional.empty();
  }

  /** The built-in function that an expression uses directly, if any. */
  @Nullable Node of(Expr expr) {
    return nodes.get(expr.span());
  }

  /** The basis of each symbol that is not marked with another; empty if there is none. */
  String basis() {
    return basis;
  }

  Set<LifeFunction> notation() {
    return nodes.values().stream()
        .filter(Node.Actuarial.class::isInstance)
        .map(node -> ((Node.Actuarial) node).function())
        .collect(Collectors.toSet());
  }
}
