package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIns;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Calls of formulas, function values and products. */
final class CallBinder {
  private CallBinder() {}

  static Node bind(BindingContext context, Expr.Call call) {
    NameResolver.Target target = NameResolver.resolve(context, call.callee(), null);
    context.resolutions().calls.add(new Resolutions.ResolvedCall(call, target, context.scope));
    if (target instanceof NameResolver.Actuarial actuarial) {
      return NotationBinder.call(context, actuarial, call);
    }
    if (target instanceof NameResolver.Decrement decrement) {
      return DecrementCallBinder.call(context, decrement, call);
    }
    if (target instanceof NameResolver.OfStates function) {
      return StateCallBinder.call(context, function, call);
    }
    if (target instanceof NameResolver.BuiltIn builtIn && !target.equals(NameResolver.SUPER)) {
      if (!builtIn.name().equals("this")) {
        return FunctionCallBinder.call(context, builtIn.name(), call);
      }
      ProductSymbol product = thisProduct(context, call.callee().span());
      return product == null
          ? BindingContext.unknown(call.span(), Simple.ERROR)
          : policy(context, product, true, call);
    }
    if (target instanceof NameResolver.Declared declared) {
      if (declared.symbol() instanceof ProductSymbol product) {
        return policy(context, product, false, call);
      }
      if (declared.symbol() instanceof FormulaSymbol entry
          && !entry.signature.parameters().isEmpty()) {
        return formula(context, entry, declared.policy(), call);
      }
    }
    return apply(context, NameResolver.value(context, target, call.callee().span()), call);
  }

  /** The product that {@code this} is a policy of; null once a fault is reported. */
  static @Nullable ProductSymbol thisProduct(BindingContext context, Span span) {
    ProductSymbol product = context.checker.products.get(context.scope.owner);
    if (product == null) {
      context.error(
          span, "`this` has a meaning only inside a product", "call the product by its name");
    }
    return product;
  }

  private static Node formula(
      BindingContext context, FormulaSymbol entry, @Nullable Node policy, Expr.Call call) {
    List<Formula.Parameter> parameters = entry.signature.parameters();
    List<String> names = parameters.stream().map(Formula.Parameter::name).toList();
    Map<String, Expr> given =
        ArgumentMatcher.match(
            context,
            call,
            names,
            names.size(),
            names,
            "it is declared as `" + entry.heading() + "`");
    if (given == null) {
      return BindingContext.unknown(call.span(), Simple.ERROR);
    }
    List<Node> arguments = new ArrayList<>();
    for (Formula.Parameter parameter : parameters) {
      arguments.add(
          argument(
              context,
              requireNonNull(given.get(parameter.name())),
              parameter.type(),
              "`" + parameter.name() + "` of `" + entry.formula.name() + "`",
              entry));
    }
    return PolicyDispatch.call(context, call.span(), entry, policy, arguments);
  }

  private static Node argument(
      BindingContext context, Expr value, Type type, String what, FormulaSymbol declaration) {
    return Coercion.pass(
        context, ExpressionBinder.bind(context, value, type), type, what, declaration.span());
  }

  private static Node apply(BindingContext context, Node function, Expr.Call call) {
    String name = function.span().text();
    if (!(function.type() instanceof Type.Function type)) {
      if (TypeResolver.isUnknown(function.type())) {
        call.arguments().stream()
            .map(Expr.Argument::value)
            .forEach(
                value -> {
                  // These have a meaning only if the callee is known.
                  if (value instanceof Expr.Ref
                      || (value instanceof Expr.Unary term && term.operator().equals(":"))) {
                    context.skip(value);
                  } else {
                    context.bind(value);
                  }
                });
        return BindingContext.unknown(call.span(), function.type());
      }
      context.skipArguments(call);
      return context.error(
          call.span(),
          "`" + name + "` is " + function.type().description() + ", and takes no arguments",
          BuiltIns.notation(name) != null
              ? "this name hides the built-in `%s`; rename it, or reach the built-in through a basis, as in `pricing.%s(x)`"
                  .formatted(name, name)
              : "leave out the brackets, or write `*` to multiply");
    }
    List<String> names =
        IntStream.rangeClosed(1, type.parameters().size()).mapToObj(k -> "argument " + k).toList();
    Map<String, Expr> given =
        ArgumentMatcher.match(context, call, names, names.size(), names, "its type is " + type);
    if (given == null) {
      return BindingContext.unknown(call.span(), Simple.ERROR);
    }
    List<Node> arguments =
        IntStream.range(0, names.size())
            .mapToObj(
                k ->
                    context.bind(
                        requireNonNull(given.get(names.get(k))),
                        type.parameters().get(k),
                        names.get(k) + " of `" + name + "`"))
            .toList();
    return new Node.Apply(call.span(), type.result(), function, arguments);
  }

  private static Node policy(
      BindingContext context, ProductSymbol symbol, boolean likeThis, Expr.Call call) {
    if (!likeThis && !symbol.missing.isEmpty()) {
      context.report(incomplete(symbol, call.callee().span()));
    }
    Map<Formula, Node> inputs = inputs(context, symbol, likeThis ? List.of() : symbol.needed, call);
    return new Node.NewPolicy(
        call.span(),
        new Type.Policy(symbol.product),
        symbol.product,
        likeThis,
        null,
        false,
        inputs);
  }

  /** The arguments of a call by the names of a product's inputs; null once a fault is reported. */
  static @Nullable Map<String, Expr> match(
      BindingContext context, ProductSymbol symbol, List<String> needed, Expr.Call call) {
    List<String> names =
        symbol.product.inputs().stream().map(input -> input.formula().name()).toList();

    boolean faulty = symbol.hasErrors || setsFormula(context, symbol, names, call);
    if (faulty) {
      context.skipArguments(call);
    }
    return faulty
        ? null
        : ArgumentMatcher.match(
            context,
            call,
            names,
            names.size(),
            needed,
            names.isEmpty() ? "it has no inputs" : "its inputs are " + String.join(", ", names));
  }

  /** The values that a call gives to the inputs of a product. */
  static Map<Formula, Node> inputs(
      BindingContext context, ProductSymbol symbol, List<String> needed, Expr.Call call) {
    Map<Formula, Node> inputs = new LinkedHashMap<>();
    Map<String, Expr> given = match(context, symbol, needed, call);
    if (given != null) {
      given.forEach(
          (name, value) -> {
            FormulaSymbol input = (FormulaSymbol) requireNonNull(symbol.members.get(name));
            inputs.put(
                input.formula,
                argument(context, value, context.typeOf(input), "the input `" + name + "`", input));
          });
    }
    return inputs;
  }

  /** Reports an argument for a formula, as when an input is overridden without the word `input`. */
  private static boolean setsFormula(
      BindingContext context, ProductSymbol symbol, List<String> inputs, Expr.Call call) {
    for (Expr.Argument argument : call.arguments()) {
      Name name = argument.name();
      if (name != null
          && !inputs.contains(name.text())
          && symbol.members.get(name.text()) instanceof FormulaSymbol formula
          && formula.signature.parameters().isEmpty()) {
        context.report(
            Diagnostic.error(
                    name.span(),
                    "`%s` is not an input of `%s`, so it cannot be given"
                        .formatted(name.text(), symbol.product.name()),
                    "make it one: write `input` before its name there, after any `override`")
                .withNote(formula.span(), "defined here"));
        return true;
      }
    }
    return false;
  }

  /** The error of using a product that leaves something {@code required} undefined. */
  static Diagnostic incomplete(ProductSymbol symbol, Span span) {
    List<String> names = symbol.missing.stream().map(entry -> entry.formula.name()).toList();
    Diagnostic error =
        Diagnostic.error(
            span,
            "`" + symbol.product.name() + "` does not define `" + String.join("`, `", names) + "`");
    for (FormulaSymbol entry : symbol.missing) {
      error = error.withNote(entry.span(), "required here");
    }
    return error.withHelp("define what is required, there or in a product that extends it");
  }
}
