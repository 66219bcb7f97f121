package vitae.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Uses of a policy whose product is known only when it runs. Each product has its own copy of what
 * it inherits, so a use is checked once for every product that the policy can be of.
 */
final class PolicyDispatch {
  private PolicyDispatch() {}

  /** The type of a value that is either policy; an error unless they have a parent in common. */
  static Type common(BindingContext context, Node at, Type.Policy one, Type.Policy other) {
    List<Product> ancestors = context.checker.symbolOf(other.product()).lineage;
    List<Product> shared = new ArrayList<>(context.checker.symbolOf(one.product()).lineage);
    shared.retainAll(ancestors);
    if (shared.isEmpty()) {
      context.error(
          at.span(),
          "`%s` and `%s` extend no product in common, so their policies cannot stand for each other"
              .formatted(one.product().name(), other.product().name()),
          "make both extend one product that declares what they share, or choose between their"
              + " values and not between the policies");
      return Type.Simple.ERROR;
    }
    Set<Product> variants = new LinkedHashSet<>(one.variants());
    variants.addAll(other.variants());
    return new Type.Policy(shared.get(shared.size() - 1), Collections.unmodifiableSet(variants));
  }

  /** Binds {@code use} for each product that a policy can be of, given that product and policy. */
  static Node each(
      BindingContext context, Span span, Node policy, BiFunction<ProductSymbol, Node, Node> use) {
    Type.Policy type = (Type.Policy) policy.type();
    if (type.variants().equals(Set.of(type.product()))) {
      return use.apply(context.checker.symbolOf(type.product()), policy);
    }
    int slot = context.newLocal(policy.span(), "policy", type).slot();
    List<Node.Case> cases = new ArrayList<>();
    for (Product product : type.variants()) {
      Node known = new Node.Local(policy.span(), new Type.Policy(product), "policy", slot);
      cases.add(new Node.Case(product, use.apply(context.checker.symbolOf(product), known)));
    }
    Type result =
        ArithmeticTypes.common(
            context,
            cases.stream().map(Node.Case::body).toList(),
            "the values of `" + span.text() + "` in the products that it may be of");
    return new Node.Dispatch(span, result, policy, slot, cases);
  }

  /** A call of a formula, with arguments that suit it; another policy answers with its override. */
  static Node call(
      BindingContext context,
      Span span,
      FormulaSymbol entry,
      @Nullable Node policy,
      List<Node> arguments) {
    if (policy == null) {
      return new Node.Call(span, context.typeOf(entry), null, entry.formula, arguments);
    }
    return each(
        context,
        span,
        policy,
        (product, known) -> {
          FormulaSymbol own = member(context, span, product, entry);
          return own == null
              ? BindingContext.unknown(span, Type.Simple.ERROR)
              : new Node.Call(
                  span,
                  context.typeOf(own),
                  known,
                  own.formula,
                  own.equals(entry) ? arguments : passed(context, arguments, own));
        });
  }

  /** What a product has in place of a formula that it inherits; null once a fault is reported. */
  static @Nullable FormulaSymbol member(
      BindingContext context, Span span, ProductSymbol product, FormulaSymbol inherited) {
    if (inherited.formula.owner().equals(product.product)) {
      return inherited;
    }
    String name = inherited.formula.name();
    Symbol found = product.members.get(name);
    if (found instanceof FormulaSymbol own
        && own.signature.parameters().size() == inherited.signature.parameters().size()) {
      return own;
    }
    if (!product.hasErrors) {
      context.report(
          Diagnostic.error(
                  span,
                  "this policy may be of `%s`, whose overrides leave it no `%s`"
                      .formatted(product.product.name(), inherited.heading()),
                  "use only what every product that it may be of has")
              .withNote(product.span(), "declared here"));
    }
    return null;
  }

  private static List<Node> passed(
      BindingContext context, List<Node> arguments, FormulaSymbol callee) {
    return IntStream.range(0, arguments.size())
        .mapToObj(
            k -> {
              Formula.Parameter parameter = callee.signature.parameters().get(k);
              String what = "`" + parameter.name() + "` of `" + callee.formula.name() + "`";
              return Coercion.pass(
                  context, arguments.get(k), parameter.type(), what, callee.span());
            })
        .toList();
  }
}
