package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.check.Resolutions.ResolvedCall;
import vitae.check.Resolutions.ResolvedName;
import vitae.check.dependencies.Reachable;
import vitae.model.Declaration;
import vitae.model.Formula;
import vitae.model.Reference;
import vitae.model.SemanticModel;
import vitae.source.Source;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.Param;

/** The semantic model, indexed from the checker's {@link Resolutions} when it is first asked. */
final class ReferenceIndex implements SemanticModel {
  private final CheckerState checker;
  private final DeclarationFactory declarations;
  private final Scope file;
  private final Scope chosen;
  private final Map<Span, Reference> references = new HashMap<>();
  private final Map<Span, ResolvedName> resolved = new HashMap<>();

  /** The call in which each argument stands that has no name, or an unknown one. */
  private final Map<Span, ResolvedCall> arguments = new HashMap<>();

  /** For each place, the others that a rename must change too, such as its overrides. */
  private final Map<Span, List<Span>> links = new HashMap<>();

  private @Nullable Map<String, Declaration> names;
  private boolean indexed;

  /**
   * {@code file} is the scope of the main file, and {@code chosen} that of the product asked for.
   */
  ReferenceIndex(CheckerState checker, Scope file, Scope chosen) {
    this.checker = checker;
    this.declarations = new DeclarationFactory(checker);
    this.file = file;
    this.chosen = chosen;
  }

  @Override
  public synchronized List<Reference> references() {
    index();
    return references.values().stream()
        .sorted(
            Comparator.<Reference, String>comparing(r -> r.span().source().name())
                .thenComparingInt(r -> r.span().start()))
        .toList();
  }

  @Override
  public synchronized Optional<Reference> referenceAt(Source source, int offset) {
    index();
    return references.values().stream()
        .filter(r -> holds(r.span(), source, offset))
        .min(Comparator.comparingInt(r -> r.span().end() - r.span().start()));
  }

  @Override
  public synchronized Set<Span> occurrences(Span name) {
    index();
    return Reachable.closure(List.of(name), place -> links.getOrDefault(place, List.of()).stream());
  }

  @Override
  public synchronized Map<String, Declaration> names() {
    if (names == null) {
      runDeferredChecks();
      names = Collections.unmodifiableMap(declarations.inScope(chosen, null));
    }
    return names;
  }

  @Override
  public synchronized Map<String, Declaration> namesAt(Source source, int offset) {
    BindingContext context = resolvedAt(source, offset).map(ResolvedName::context).orElse(null);
    Scope block =
        checker.blocks.entrySet().stream()
            .filter(entry -> holds(entry.getKey(), source, offset))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(file);
    return declarations.inScope(context == null ? block : context.scope, context);
  }

  @Override
  public synchronized Optional<Map<String, Declaration>> membersAt(Source source, int offset) {
    return resolvedAt(source, offset)
        .map(
            name ->
                name.receiver() == null || name.context() == null
                    ? null
                    : declarations.members(name.receiver(), name.context(), name.span()));
  }

  @Override
  public synchronized List<Declaration> parametersAt(Source source, int offset) {
    return referenceAt(source, offset)
        .map(name -> arguments.get(name.span()))
        .map(call -> declarations.parameters(call.callee(), call.scope()))
        .orElse(List.of());
  }

  private Optional<ResolvedName> resolvedAt(Source source, int offset) {
    return referenceAt(source, offset).map(name -> resolved.get(name.span()));
  }

  private static boolean holds(Span span, Source source, int offset) {
    return span.source().equals(source) && span.start() <= offset && offset <= span.end();
  }

  private void index() {
    if (indexed) {
      return;
    }
    indexed = true;
    runDeferredChecks();
    List<ResolvedName> all = new ArrayList<>();
    List<ResolvedCall> calls = new ArrayList<>();
    for (Resolutions resolutions : resolutions()) {
      Map<Span, ResolvedName> latest = new LinkedHashMap<>();
      resolutions.names.forEach(name -> latest.put(name.span(), name));
      all.addAll(latest.values());
      calls.addAll(resolutions.calls);
    }
    // A product checks its own copy of what it inherits. The reference comes from the original, and
    // each copy links the place to the override that it sees there.
    for (boolean inherited : new boolean[] {false, true}) {
      checker.groups.stream().filter(g -> g.scope.inherited == inherited).forEach(this::add);
      all.stream().filter(name -> name.scope().inherited == inherited).forEach(this::add);
      calls.stream().filter(call -> call.scope().inherited == inherited).forEach(this::add);
    }
    checker.valueNames.forEach(
        (values, written) ->
            written.forEach(
                name -> add(name.span(), declarations.value(name.text(), values, null), null)));
  }

  private List<Resolutions> resolutions() {
    return Stream.concat(
            checker.inference.entries.stream().map(entry -> entry.resolutions),
            Stream.of(checker.resolutions))
        .toList();
  }

  /** Runs the deferred checks. Each may defer more, or declare formulas that must be bound. */
  private void runDeferredChecks() {
    List<Runnable> waiting = new ArrayList<>();
    try {
      do {
        waiting.forEach(Runnable::run);
        waiting.clear();
        checker.inference.bindAll();
        for (Resolutions resolutions : resolutions()) {
          waiting.addAll(resolutions.deferred);
          resolutions.deferred.clear();
        }
      } while (!waiting.isEmpty());
    } catch (SizeLimit.ExceededException tooLarge) {
      // The names that have been resolved so far are still right.
    }
  }

  /** The name and parameters of each clause of a declaration. */
  private void add(DeclarationGroup group) {
    Symbol symbol = requireNonNull(group.symbol);
    for (Decl.Named clause : group.statements) {
      add(clause.head().name().span(), declarations.of(symbol), null);
      if (symbol instanceof FormulaSymbol entry && !entry.inAccount) {
        addParameters(entry, clause, group.overridden);
      }
    }
    if (group.overridden != null) {
      link(group.span(), group.overridden.span());
    }
  }

  private void addParameters(
      FormulaSymbol entry, Decl.Named clause, @Nullable DeclarationGroup overridden) {
    List<Param> params = clause.params();
    List<Formula.Parameter> checked = entry.signature.parameters();
    for (int k = 0; k < Math.min(params.size(), checked.size()); k++) {
      Name name = params.get(k).name();
      if (name != null) {
        add(name.span(), declarations.parameter(entry, name.text(), checked.get(k).type()), null);
        link(name.span(), DeclarationFactory.parameterSpan(overridden, name.text()));
        // A table's parameter names a column of its file, and so cannot follow the timeline.
        if (params.size() == 1
            && !(clause instanceof Decl.Table)
            && entry.scope.find(name.text()) instanceof Symbol.TimelineName timeline) {
          link(name.span(), timeline.span());
        }
      }
    }
  }

  private void add(ResolvedName name) {
    resolved.putIfAbsent(name.span(), name);
    // A product with errors answers for any member, with a symbol that has no declaration.
    boolean unknown =
        name.target() instanceof NameResolver.Declared declared
            && declared.symbol() instanceof Symbol.Broken broken
            && broken.span().equals(name.expression());
    add(
        name.span(),
        unknown ? null : declarations.of(name.span().text(), name.target(), name.context()),
        name.expression());
  }

  private void add(ResolvedCall call) {
    for (Expr.Argument argument : call.call().arguments()) {
      Name name = argument.name();
      if (name == null) {
        arguments.putIfAbsent(argument.value().span(), call);
      } else {
        Declaration named =
            declarations.parameters(call.callee(), call.scope()).stream()
                .filter(parameter -> parameter.name().equals(name.text()))
                .findFirst()
                .orElse(null);
        add(name.span(), named, null);
        if (named == null) {
          arguments.putIfAbsent(name.span(), call);
        }
      }
    }
  }

  private void add(Span span, @Nullable Declaration declaration, @Nullable Span expression) {
    references.putIfAbsent(span, new Reference(span, declaration, expression));
    if (declaration != null && declaration.kind() != Declaration.Kind.FILE) {
      link(span, declaration.span());
    }
  }

  private void link(Span one, @Nullable Span other) {
    if (other != null) {
      links.computeIfAbsent(one, k -> new ArrayList<>()).add(other);
      links.computeIfAbsent(other, k -> new ArrayList<>()).add(one);
    }
  }
}
