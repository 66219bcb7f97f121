package vitae.check;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.syntax.Expr;

/** Binds {@code base with { ... }}, where the base is a policy or a basis. */
final class WithBinder {

  private WithBinder() {}

  static Node bind(BindingContext context, Expr base, Expr.BasisBlock block) {
    NameResolver.Target target = NameResolver.resolve(context, base, Simple.BASIS);
    if (target.equals(new NameResolver.BuiltIn("this"))) {
      ProductSymbol product = CallBinder.thisProduct(context, base.span());
      return product == null
          ? BindingContext.unknown(block.span(), Simple.ERROR)
          : policy(context, product, null, asCall(context, product, base, block));
    }
    Node original = NameResolver.value(context, target, base.span());
    if (original.type() instanceof Type.Policy type) {
      ProductSymbol parent = context.checker.symbolOf(type.product());
      Expr.Call call = asCall(context, parent, base, block);
      // Only the inputs of the common parent may be named.
      if (!type.variants().contains(parent.product)
          && CallBinder.match(context, parent, List.of(), call) == null) {
        return BindingContext.unknown(block.span(), Simple.ERROR);
      }
      return PolicyDispatch.each(
          context, block.span(), original, (product, one) -> policy(context, product, one, call));
    }
    boolean ofBasis =
        block.fields().stream()
            .allMatch(f -> AssumptionBinder.BASIS_FIELDS.contains(f.name().text()));
    if (original.type() == Simple.BASIS || (ofBasis && original.type() != Simple.PENDING)) {
      return AssumptionBinder.basis(
          context, block, context.pass(original, Simple.BASIS, "what stands before `with`"));
    }
    if (TypeResolver.isUnknown(original.type())) {
      block.fields().stream()
          .filter(f -> f.params().isEmpty())
          .forEach(f -> context.skip(f.value()));
      return BindingContext.unknown(block.span(), original.type());
    }
    return context.error(
        base.span(),
        "`with` changes a policy or a basis, but this is " + original.type().description(),
        "put it straight after the policy, as in `(policy with { load = 115% }).reserve`");
  }

  /** The changes as the named arguments of a call, which are checked and indexed alike. */
  private static Expr.Call asCall(
      BindingContext context, ProductSymbol product, Expr base, Expr.BasisBlock block) {
    for (Expr.Field field : block.fields()) {
      if (!field.params().isEmpty() || field.upper() != null) {
        context.error(
            field.span(),
            "`with` gives an input of a policy one value",
            "write `name = value`; to replace a formula, extend the product and override it");
      }
    }
    Expr.Call call =
        new Expr.Call(
            block.span(),
            base,
            block.fields().stream()
                .filter(field -> field.params().isEmpty())
                .map(field -> new Expr.Argument(field.name(), field.value()))
                .toList());
    NameResolver.Target callee = new NameResolver.Declared(product, null);
    context.resolutions().calls.add(new Resolutions.ResolvedCall(call, callee, context.scope));
    return call;
  }

  private static Node policy(
      BindingContext context, ProductSymbol product, @Nullable Node original, Expr.Call changes) {
    Map<Formula, Node> inputs = CallBinder.inputs(context, product, List.of(), changes);
    return new Node.NewPolicy(
        changes.span(),
        new Type.Policy(product.product),
        product.product,
        original == null,
        original,
        true,
        inputs);
  }
}
