package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import vitae.model.Node;
import vitae.model.Operator;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Expr;

/** Calls of the date and probability functions, each of which has one signature. */
final class Primitives {
  private record Signature(Type result, List<String> names, List<Type> types) {}

  private static final Map<Operator, Signature> SIGNATURES =
      Map.of(
          Operator.NORMAL_CDF, new Signature(Type.PROBABILITY, List.of("z"), List.of(Type.NUMBER)),
          Operator.NORMAL_PDF, new Signature(Type.NUMBER, List.of("z"), List.of(Type.NUMBER)),
          Operator.NORMAL_QUANTILE,
              new Signature(Type.NUMBER, List.of("p"), List.of(Type.PROBABILITY)),
          Operator.YEAR_OF, new Signature(Type.INTEGER, List.of("date"), List.of(Simple.DATE)),
          Operator.MONTH_OF, new Signature(Type.INTEGER, List.of("date"), List.of(Simple.DATE)),
          Operator.DAY_OF, new Signature(Type.INTEGER, List.of("date"), List.of(Simple.DATE)),
          Operator.ADD_DAYS,
              new Signature(
                  Simple.DATE, List.of("date", "days"), List.of(Simple.DATE, Type.NUMBER)),
          Operator.ADD_MONTHS,
              new Signature(
                  Simple.DATE, List.of("date", "months"), List.of(Simple.DATE, Type.MONTHS)),
          Operator.DAYS_BETWEEN,
              new Signature(Type.INTEGER, List.of("from", "to"), List.of(Simple.DATE, Simple.DATE)),
          Operator.MONTHS_BETWEEN,
              new Signature(Type.MONTHS, List.of("from", "to"), List.of(Simple.DATE, Simple.DATE)));

  private Primitives() {}

  static boolean has(Operator operator) {
    return SIGNATURES.containsKey(operator) || operator == Operator.SEEDED_UNIFORM;
  }

  static Node call(BindingContext context, Operator operator, Expr.Call call) {
    Signature signature = SIGNATURES.get(operator);
    if (signature == null) {
      List<String> keys =
          IntStream.range(0, Math.max(2, call.arguments().size()))
              .mapToObj(k -> k == 0 ? "seed" : "key " + k)
              .toList();
      signature =
          new Signature(Type.PROBABILITY, keys, Collections.nCopies(keys.size(), Type.NUMBER));
    }
    List<String> names = signature.names();
    Map<String, Expr> given =
        ArgumentMatcher.match(context, call, names, names.size(), names, operator.help());
    if (given == null) {
      return BindingContext.unknown(call.span(), signature.result());
    }
    List<Node> operands = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      String what = "`" + names.get(k) + "` of `" + operator.symbol() + "`";
      Node operand =
          context.bind(requireNonNull(given.get(names.get(k))), signature.types().get(k), what);
      if (names.get(k).equals("days") && operand.type() instanceof Type.Quantity q && q.isTime()) {
        context.error(
            operand.span(),
            what + " must be a number of days, but this is " + q.description(),
            "use `add_months`");
      }
      boolean count = k == 1 && signature.result() == Simple.DATE;
      operands.add(
          count ? new Node.Declared(operand.span(), Type.INTEGER, operand, what) : operand);
    }
    return new Node.Operation(call.span(), signature.result(), operator, operands);
  }
}
