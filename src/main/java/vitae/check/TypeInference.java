package vitae.check;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Type;
import vitae.source.Diagnostic;
import vitae.source.Span;

/**
 * Binds every formula and infers its type. A formula met again while it is being bound has the type
 * {@code PENDING}; each formula that read a type which then changes is bound again, up to a fixed
 * point.
 */
final class TypeInference {
  private static final int MOST_CHANGES = 12;

  final List<FormulaSymbol> entries = new ArrayList<>();
  private final Set<FormulaSymbol> stale = new LinkedHashSet<>();
  private final Set<Formula> series = new HashSet<>();
  private final Set<FormulaSymbol> setAside = new LinkedHashSet<>();
  private final CheckerState checker;

  /** How many of the entries are known to have a type. */
  private int settled;

  TypeInference(CheckerState checker) {
    this.checker = checker;
  }

  FormulaSymbol add(
      Formula formula,
      FormulaSymbol.Signature signature,
      Scope scope,
      Function<BindingContext, List<Formula.Clause>> binder) {
    checker.sizeLimit.spend(SizeLimit.FORMULA, formula.span());
    FormulaSymbol entry = new FormulaSymbol(formula, signature, scope, binder);
    entries.add(entry);
    if (signature.timeline() != null) {
      series.add(formula);
    }
    stale.add(entry);
    return entry;
  }

  /** Adds a formula of one expression that has no name in any scope. */
  FormulaSymbol unnamed(
      Scope scope,
      Span span,
      String name,
      @Nullable Type type,
      Function<BindingContext, Node> body) {
    return add(
        scope.owner.add(span, name, ""),
        FormulaSymbol.Signature.value(type),
        scope,
        c -> general(body.apply(c)));
  }

  static List<Formula.Clause> general(Node body) {
    return List.of(new Formula.Clause(body.span(), List.of(), body));
  }

  /**
   * Leaves the formulas of some products out of the entries, until one of them is used or {@link
   * #takeBack} is called. It must come before the first {@link #bindAll}.
   */
  void setAside(Set<Product> products) {
    for (FormulaSymbol entry : entries) {
      if (products.contains(entry.formula.owner())) {
        setAside.add(entry);
        stale.remove(entry);
      }
    }
    entries.removeAll(setAside);
  }

  void takeBack() {
    entries.addAll(setAside);
    stale.addAll(setAside);
    setAside.clear();
  }

  Type typeOf(FormulaSymbol entry, FormulaSymbol reader) {
    if (setAside.contains(entry)) {
      takeBack();
    }
    if (entry.signature.type() == null) {
      if (entry.bindings == 0) {
        bind(entry);
      }
      entry.readers.add(reader);
    }
    return entry.type;
  }

  /** Whether a formula is a series, which is known before it has been bound. */
  boolean isSeries(Formula formula) {
    return series.contains(formula);
  }

  /** Binds all that has been added. */
  void bindAll() {
    drain();
    while (settled < entries.size()) {
      FormulaSymbol entry = entries.get(settled++);
      if (entry.type == Type.Simple.PENDING) {
        change(entry, Type.NUMBER);
        stale.add(entry);
        drain();
      }
    }
  }

  private void drain() {
    while (!stale.isEmpty()) {
      bind(stale.iterator().next());
    }
  }

  private void bind(FormulaSymbol entry) {
    stale.remove(entry);
    entry.bindings++;
    BindingContext context = new BindingContext(checker, entry);
    List<Formula.Clause> clauses = entry.binder.apply(context);
    if (entry.signature.type() == null) {
      Type inferred = infer(context, clauses, entry.inAccount);
      if (entry.changes >= MOST_CHANGES) {
        context.error(
            entry.span(),
            "the type of `" + entry.formula.name() + "` changes with every step of its recursion",
            "look for money multiplied by money, or declare the type, as in `"
                + entry.heading()
                + ": money = ...`");
        inferred = Type.Simple.ERROR;
      }
      if (inferred != Type.Simple.PENDING && !inferred.equals(entry.type)) {
        change(entry, inferred);
      }
    }
    entry.diagnostics = context.diagnostics();
    entry.resolutions = context.resolutions();
    FormulaSymbol.Signature signature = entry.signature;
    entry.formula.define(
        new Formula.Definition(
            signature.parameters(), entry.type, clauses, context.slots(), signature.timeline()));
  }

  private void change(FormulaSymbol entry, Type type) {
    entry.type = type;
    entry.changes++;
    stale.addAll(entry.readers);
    entry.readers.clear();
  }

  private static Type infer(
      BindingContext context, List<Formula.Clause> clauses, boolean inAccount) {
    List<Node> bodies = clauses.stream().map(Formula.Clause::body).toList();
    Type type = ArithmeticTypes.common(context, bodies, "the clauses of a formula").withoutPeriod();
    if (type instanceof Type.Quantity q
        && q.flexible()
        && !inAccount
        && !bodies.stream().allMatch(ArithmeticTypes::isLiteral)) {
      return new Type.Quantity(q.unit(), q.power(), false);
    }
    return type;
  }

  List<Diagnostic> diagnostics() {
    return entries.stream().flatMap(entry -> entry.diagnostics.stream()).toList();
  }
}
