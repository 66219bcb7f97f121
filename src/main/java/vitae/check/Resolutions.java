package vitae.check;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.Span;
import vitae.syntax.Expr;

/**
 * The names that were resolved in one binding of a formula, or outside any formula. Recording is
 * cheap; {@link ReferenceIndex} builds the index only if a tool asks for it.
 */
final class Resolutions {
  /**
   * A name and what it was resolved to.
   *
   * @param context null for a name that stands outside any expression
   * @param expression as in {@link vitae.model.Reference}
   * @param receiver what stands before its dot
   */
  record ResolvedName(
      Span span,
      NameResolver.Target target,
      Scope scope,
      @Nullable BindingContext context,
      @Nullable Span expression,
      NameResolver.@Nullable Target receiver) {}

  /** A call, whose named arguments refer to the parameters of its callee. */
  record ResolvedCall(Expr.Call call, NameResolver.Target callee, Scope scope) {}

  /** Of two for the same place, the later one holds. */
  final List<ResolvedName> names = new ArrayList<>();

  final List<ResolvedCall> calls = new ArrayList<>();

  /**
   * Checks of what was skipped, mostly after an error. They run only for the names that they
   * resolve, once the program's diagnostics are final.
   */
  final List<Runnable> deferred = new ArrayList<>();

  /** Records a name in a declaration, a type or an import. */
  void add(Span span, Symbol symbol, Scope scope) {
    names.add(
        new ResolvedName(span, new NameResolver.Declared(symbol, null), scope, null, null, null));
  }
}
