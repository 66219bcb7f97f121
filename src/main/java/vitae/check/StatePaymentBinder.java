package vitae.check;

import java.util.ArrayList;
import java.util.List;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Expr;

/** The payments of a reserve on a Markov model: formulas of a state, given as an enum. */
final class StatePaymentBinder {
  private StatePaymentBinder() {}

  /** The amount of the argument {@code name} in each state, or for {@code lump} on each move. */
  static List<Node> bind(BindingContext context, Type.States model, String name, Expr value) {
    Node formula = context.bind(value);
    if (TypeResolver.isUnknown(formula.type())) {
      return List.of(formula);
    }
    List<List<String>> cases =
        name.equals("lump")
            ? model.moves().stream().map(move -> List.of(move.from(), move.to())).toList()
            : model.names().stream().map(List::of).toList();
    int states = cases.get(0).size();
    int most = name.equals("maturity") ? states : states + 1;
    if (!(formula.type() instanceof Type.Function type)
        || type.parameters().size() < states
        || type.parameters().size() > most
        || !type.parameters().stream()
            .limit(states)
            .allMatch(p -> p instanceof Type.Choice c && c.values().containsAll(model.names()))) {
      return List.of(
          context.error(
              value.span(),
              "`%s` must be a formula of %s, but this is %s"
                  .formatted(
                      name, states == 1 ? "a state" : "two states", formula.type().description()),
              "declare `enum status { %s }`, and pass by name a formula or schedule of (%s)%s"
                  .formatted(
                      String.join(", ", model.names()),
                      states == 1 ? "s: status" : "from: status, to: status",
                      most > states ? ", with a last parameter for the age if it varies" : "")));
    }
    List<Node> amounts = new ArrayList<>();
    int faults = context.diagnostics().size();
    for (int k = 0; k < cases.size() && faults == context.diagnostics().size(); k++) {
      amounts.add(amount(context, name, formula, cases.get(k), most > states));
    }
    return amounts;
  }

  private static Node amount(
      BindingContext context, String name, Node formula, List<String> states, boolean byAge) {
    Span span = formula.span();
    Type.Function type = (Type.Function) formula.type();
    List<Node> arguments = new ArrayList<>();
    for (String state : states) {
      Type.Choice choice = (Type.Choice) type.parameters().get(arguments.size());
      arguments.add(new Node.Constant(span, choice, choice.values().indexOf(state)));
    }
    Node.Local age = context.newLocal(span, "x", Type.AGE);
    if (type.parameters().size() > states.size()) {
      arguments.add(
          Coercion.passToFormula(context, age, type.parameters().get(states.size()), null));
    }
    Node amount =
        context.pass(
            new Node.Apply(span, type.result(), formula, arguments), Type.MONEY, "`" + name + "`");
    return byAge
        ? new Node.Lambda(
            span, new Type.Function(List.of(Type.AGE), Type.MONEY), List.of(age.slot()), amount)
        : amount;
  }
}
