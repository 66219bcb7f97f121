package vitae.check;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Node;
import vitae.model.Type;
import vitae.syntax.Expr;

/** Binds {@code series(t) otherwise value}. */
final class OtherwiseBinder {
  private OtherwiseBinder() {}

  static Node bind(BindingContext context, Expr.Binary e, @Nullable Type hint) {
    Node left = ExpressionBinder.bind(context, e.left(), hint);
    Node fallback = ExpressionBinder.bind(context, e.right(), hint == null ? left.type() : hint);
    if (left.type() == Type.Simple.ERROR) {
      return left;
    }
    if (left.type() == Type.Simple.PENDING && left instanceof Node.Constant) {
      return fallback;
    }
    if (!(e.left() instanceof Expr.Call) || !isSeries(context, left)) {
      return context.error(
          e.left().span(),
          "`otherwise` follows a series at a step, and this is not one",
          e.left() instanceof Expr.Binary || e.left() instanceof Expr.Unary
              ? "put brackets round the series and its fallback, as in `a + (rider.premium(t)"
                  + " otherwise 0)`"
              : "a series is a formula whose one parameter is named after a timeline; for"
                  + " anything else use `if`, or give a table `otherwise` after its file");
    }
    if (takesInWhatFollows(e.right())) {
      return context.error(
          e.right().span(),
          "all of this would be the value outside the timeline",
          "put brackets round the series and its fallback, as in `(rider.premium(t) otherwise 0)"
              + " + fee`");
    }
    Type type =
        ArithmeticTypes.common(context, List.of(left, fallback), "the two sides of `otherwise`");
    if (left instanceof Node.Dispatch choice) {
      List<Node.Case> cases =
          choice.cases().stream()
              .map(
                  one ->
                      new Node.Case(
                          one.product(),
                          new Node.Otherwise(e.span(), type, (Node.Call) one.body(), fallback)))
              .toList();
      return new Node.Dispatch(e.span(), type, choice.policy(), choice.slot(), cases);
    }
    return new Node.Otherwise(e.span(), type, (Node.Call) left, fallback);
  }

  private static boolean isSeries(BindingContext context, Node node) {
    return node instanceof Node.Dispatch choice
        ? choice.cases().stream().allMatch(one -> isSeries(context, one.body()))
        : node instanceof Node.Call call && context.checker.inference.isSeries(call.formula());
  }

  /** Whether a fallback begins {@code 0 + ...} or {@code 1 * ...}, where only 0 or 1 was meant. */
  private static boolean takesInWhatFollows(Expr fallback) {
    if (!(fallback instanceof Expr.Binary binary)) {
      return false;
    }
    if (binary.left() instanceof Expr.Numeral first) {
      return first.value().signum() == 0
          || (first.value().doubleValue() == 1 && binary.operator().equals("*"));
    }
    return takesInWhatFollows(binary.left());
  }
}
