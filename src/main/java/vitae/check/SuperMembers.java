package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Name;

/**
 * Resolves {@code super.name} in one product. An overridden formula is declared again, in that
 * product, when it is first asked for, so it sees the product's inputs and other overrides.
 *
 * <p>A formula that rolls forward must not see its own override, which would compound. Its name is
 * therefore <em>pinned</em> to the overridden definition, both in its copy and in copies of the
 * formulas through which it comes back to itself.
 */
final class SuperMembers {
  private record Copy(DeclarationGroup original, Map<String, DeclarationGroup> pins) {}

  private final CheckerState checker;

  /** For the scope of each level of inheritance, the definitions that it inherits. */
  private final Map<Scope, Map<String, DeclarationGroup>> inherited = new HashMap<>();

  private final Map<String, DeclarationGroup> latest;
  private final Recursions recursions;
  private final Map<Copy, Symbol> copies = new HashMap<>();
  private final Set<String> copyNames = new HashSet<>();

  /** What each copy was made from, by the scope that it has to itself. */
  private final Map<Scope, Copy> origins = new HashMap<>();

  /** {@code latest} is a live view of the product's definitions, which each level adds to. */
  SuperMembers(CheckerState checker, Map<String, DeclarationGroup> latest) {
    this.checker = checker;
    this.latest = latest;
    this.recursions = new Recursions(latest, inherited);
  }

  /** Called before the statements of a product that extends another are added. */
  void enter(Scope level) {
    inherited.put(level, Map.copyOf(latest));
  }

  private static @Nullable SuperMembers of(BindingContext context) {
    ProductSymbol product = context.checker.products.get(context.scope.owner);
    return product == null ? null : product.supers;
  }

  /** The level of inheritance in which the statements of a scope are written. */
  private Scope level(Scope scope) {
    Copy copy = origins.get(scope);
    if (copy != null) {
      return copy.original().scope;
    }
    ProductSymbol product = checker.symbolOf(scope.owner);
    // What is typed at a prompt stands in a scope of its own, beside the product's statements.
    return product.levels.contains(scope) ? scope : product.levels.get(product.levels.size() - 1);
  }

  /** The names that may follow {@code super.}; empty where nothing is extended. */
  static Set<String> names(BindingContext context) {
    SuperMembers supers = of(context);
    return supers == null
        ? Set.of()
        : new TreeSet<>(
            supers.inherited.getOrDefault(supers.level(context.scope), Map.of()).keySet());
  }

  static NameResolver.Target resolve(BindingContext context, Span keyword, Name name) {
    SuperMembers supers = of(context);
    Map<String, DeclarationGroup> parent =
        supers == null ? null : supers.inherited.get(supers.level(context.scope));
    if (supers == null || parent == null) {
      ProductSymbol product = context.checker.products.get(context.scope.owner);
      return new NameResolver.Value(
          product != null && product.hasErrors
              ? BindingContext.unknown(keyword, Type.Simple.ERROR)
              : context.error(
                  keyword,
                  "`super` has a meaning only inside a product that extends another",
                  "leave out `super.`, or write `extends` after the product's name"));
    }
    DeclarationGroup group = parent.get(name.text());
    if (group == null) {
      return NameResolver.absent(
          context, "the product that this one extends", name, names(context));
    }
    return supers.resolve(context, group, name);
  }

  private NameResolver.Target resolve(BindingContext context, DeclarationGroup group, Name name) {
    DeclarationGroup last = requireNonNull(latest.get(name.text()));
    Decl.Named first = group.first();
    boolean overriddenHere = false;
    for (DeclarationGroup at = last; at != null; at = at.overridden) {
      overriddenHere |= at.scope.equals(level(context.scope));
    }
    if (first instanceof Decl.Timeline || (first instanceof Decl.Input && !overriddenHere)) {
      return new NameResolver.Declared(requireNonNull(last.symbol), null);
    }
    if (first instanceof Decl.Required
        || (first instanceof Decl.Input input && input.fallback() == null)) {
      return new NameResolver.Value(
          context.report(
              Diagnostic.error(
                      name.span(),
                      "the product that this one extends gives `"
                          + name.text()
                          + "` no formula or default",
                      "give it one there, or write the value here without `super`")
                  .withNote(group.span(), "declared here")));
    }
    Map<String, DeclarationGroup> pins = new HashMap<>(pins(context));
    if (!group.equals(last) && Recursions.isComputed(group) && recursions.rollsForward(group)) {
      pins.put(name.text(), group);
    }
    return new NameResolver.Declared(symbol(group, pins), null);
  }

  private Map<String, DeclarationGroup> pins(BindingContext context) {
    Copy copy = origins.get(context.entry.scope);
    return copy == null ? Map.of() : copy.pins();
  }

  /** What a member of the product stands for in the formula being bound, which may be a copy. */
  static Symbol seenFrom(BindingContext context, String name, Symbol symbol) {
    SuperMembers supers = of(context);
    if (supers == null || supers.pins(context).isEmpty()) {
      return symbol;
    }
    DeclarationGroup group = supers.latest.get(name);
    if (group == null || !symbol.equals(group.symbol)) {
      return symbol;
    }
    Map<String, DeclarationGroup> pins = supers.pins(context);
    DeclarationGroup meant = pins.getOrDefault(name, group);
    return meant.equals(group) && !Recursions.isComputed(group)
        ? symbol
        : supers.symbol(meant, pins);
  }

  private Symbol symbol(DeclarationGroup group, Map<String, DeclarationGroup> pins) {
    Map<String, DeclarationGroup> relevant = new HashMap<>(pins);
    relevant.keySet().retainAll(recursions.namesReachedFrom(group));
    if (group.symbol != null && relevant.isEmpty()) {
      return group.symbol;
    }
    return copies.computeIfAbsent(new Copy(group, relevant), this::declare);
  }

  private Symbol declare(Copy copy) {
    DeclarationGroup original = copy.original();
    String name = "super." + original.name();
    while (!copyNames.add(name)) {
      name = "super." + name;
    }
    Scope scope = Scope.of(original.scope.owner, original.scope);
    scope.inherited = true;
    origins.put(scope, copy);
    return new MemberDeclarer(checker).declareCopy(original.copy(scope, name));
  }
}
