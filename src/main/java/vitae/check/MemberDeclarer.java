package vitae.check;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.Spelling;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Gives each name of a file, product or test its symbol, once inheritance has been resolved. */
final class MemberDeclarer {
  private final CheckerState checker;
  private final Map<String, DeclarationGroup> groups = new LinkedHashMap<>();
  private Decl.@Nullable Using using;
  private @Nullable Scope usingScope;

  MemberDeclarer(CheckerState checker) {
    this.checker = checker;
  }

  static String key(Decl.Named decl) {
    return (decl instanceof Decl.Enumeration ? Scope.ENUM : "") + decl.name();
  }

  /** Adds statements, which may override those added before. */
  void add(List<Decl> statements, Scope scope) {
    Map<String, DeclarationGroup> own = new LinkedHashMap<>();
    for (Decl decl : statements) {
      if (decl instanceof Decl.Named named) {
        join(own.computeIfAbsent(key(named), k -> new DeclarationGroup(scope)), named);
      } else if (decl instanceof Decl.Using next) {
        if (using != null && scope.equals(usingScope)) {
          checker.reportDuplicate(
              "`using`",
              next.span(),
              using.span(),
              "use `on` or a dot for what needs another basis");
        }
        using = next;
        usingScope = scope;
      }
    }
    own.forEach(this::inherit);
    groups.putAll(own);
  }

  private void join(DeclarationGroup group, Decl.Named next) {
    if (next instanceof Decl.Broken) {
      group.statements.add(0, next);
    } else if (group.statements.isEmpty()
        || group.first() instanceof Decl.Broken
        || (isClause(next) && isClause(group.first()))) {
      group.statements.add(next);
    } else {
      checker.diagnostics.add(ClauseBinder.definedTwice(next.head().name(), group.span()));
      checker.skip(next, group.scope);
    }
  }

  private static boolean isClause(Decl.Named decl) {
    return decl instanceof Decl.Formula formula && !formula.params().isEmpty();
  }

  private void inherit(String key, DeclarationGroup group) {
    DeclarationGroup earlier = groups.get(key);
    boolean override = group.statements.stream().anyMatch(s -> s.head().override());
    boolean excused =
        group.first() instanceof Decl.Broken
            || checker.redefinitions.contains(group.first().head());
    group.overridden = earlier;
    if (earlier == null && override && !excused) {
      checker.error(
          group.span(),
          "there is no inherited `" + group.name() + "` to override",
          Spelling.suggest(key, groups.keySet(), "leave out `override`"));
    } else if (earlier != null
        && !override
        && !excused
        && !(earlier.first() instanceof Decl.Required)) {
      checker.diagnostics.add(
          Diagnostic.error(
                  group.span(),
                  "`" + group.name() + "` is already defined by a product that this one extends",
                  "write `override` before it to replace that, or choose another name")
              .withNote(earlier.span(), "defined here"));
    }
  }

  /** Enums come first and timelines next, since the signatures of the rest mention them. */
  void declare() {
    for (int phase = 0; phase < 3; phase++) {
      for (Map.Entry<String, DeclarationGroup> named : groups.entrySet()) {
        DeclarationGroup group = named.getValue();
        Decl.Named decl = group.first();
        if (phase
            == (decl instanceof Decl.Enumeration || decl instanceof Decl.Broken
                ? 0
                : decl instanceof Decl.Timeline ? 1 : 2)) {
          Symbol symbol = decl.accept(new SymbolFactory(group));
          group.symbol = symbol;
          checker.groups.add(group);
          Symbol alias = group.scope.symbols.put(named.getKey(), symbol);
          if (alias != null) {
            checker.diagnostics.add(ClauseBinder.definedTwice(decl.head().name(), alias.span()));
          }
        }
      }
    }
    if (using != null && usingScope != null) {
      Expr basis = using.basis();
      usingScope.symbols.put(
          Scope.USING,
          checker.inference.add(
              usingScope.owner.add(Formula.Origin.USING, basis.span(), "using", ""),
              FormulaSymbol.Signature.value(null),
              usingScope,
              c -> TypeInference.general(NotationBinder.basis(c, basis))));
    }
  }

  /** The definition of each name, as far as statements have been added. */
  Map<String, DeclarationGroup> definitions() {
    return Collections.unmodifiableMap(groups);
  }

  /** Declares a {@link DeclarationGroup#copy} in its own scope. Of an input it is the default. */
  Symbol declareCopy(DeclarationGroup copy) {
    SymbolFactory factory = new SymbolFactory(copy);
    Symbol symbol =
        copy.first() instanceof Decl.Input input
            ? factory.defaultOf(input)
            : copy.first().accept(factory);
    copy.scope.symbols.put(copy.name(), symbol);
    return symbol;
  }

  /** Makes the symbol of a group from its first statement. */
  private final class SymbolFactory implements Decl.NamedVisitor<Symbol> {
    private final DeclarationGroup group;

    SymbolFactory(DeclarationGroup group) {
      this.group = group;
    }

    @Override
    public Symbol visitFormula(Decl.Formula decl) {
      return formula((c, signature) -> ClauseBinder.bind(c, group, signature));
    }

    @Override
    public Symbol visitRequired(Decl.Required decl) {
      FormulaSymbol entry = formula((c, signature) -> List.of());
      ProductSymbol product = checker.products.get(group.scope.owner);
      if (product != null) {
        product.missing.add(entry);
      }
      return entry;
    }

    private FormulaSymbol defaultOf(Decl.Input decl) {
      Expr fallback = decl.fallback();
      String what = "`" + decl.name() + "`";
      return formula(
          (c, signature) ->
              fallback == null
                  ? List.of()
                  : TypeInference.general(c.define(fallback, signature.type(), what)));
    }

    @Override
    public Symbol visitInput(Decl.Input decl) {
      FormulaSymbol entry = defaultOf(decl);
      ProductSymbol product = checker.products.get(group.scope.owner);
      if (product != null) {
        input(product, entry, decl);
      }
      return entry;
    }

    @Override
    public Symbol visitEnumeration(Decl.Enumeration decl) {
      return enumeration(group, decl);
    }

    @Override
    public Symbol visitSchedule(Decl.Schedule decl) {
      return formula(
          (c, signature) -> TypeInference.general(ScheduleBinder.bind(c, decl, signature)));
    }

    @Override
    public Symbol visitTable(Decl.Table decl) {
      return formula(
          (c, signature) -> TypeInference.general(checker.data.lookup(c, decl, signature)));
    }

    @Override
    public Symbol visitTimeline(Decl.Timeline decl) {
      return timeline(group, decl);
    }

    @Override
    public Symbol visitAccount(Decl.Account decl) {
      return AccountBinder.declare(checker, group, decl);
    }

    @Override
    public Symbol visitProduct(Decl.Product decl) {
      // One inside a product or test is reported as out of place, and never declared.
      return group.scope.owner.isFiles()
          ? new ProductSymbol(decl, group.scope)
          : new Symbol.Broken(group.span());
    }

    @Override
    public Symbol visitBook(Decl.Book decl) {
      return new BookSymbol(decl);
    }

    @Override
    public Symbol visitBroken(Decl.Broken decl) {
      return new Symbol.Broken(group.span());
    }

    private FormulaSymbol formula(
        BiFunction<BindingContext, FormulaSymbol.Signature, List<Formula.Clause>> binder) {
      FormulaSymbol.Signature signature = SignatureResolver.of(checker, group);
      Formula formula =
          group.scope.owner.add(
              Formula.Origin.DECLARATION, group.span(), group.name(), group.doc());
      FormulaSymbol entry =
          checker.inference.add(formula, signature, group.scope, c -> binder.apply(c, signature));
      entry.group = group;
      return entry;
    }
  }

  private void input(ProductSymbol product, FormulaSymbol entry, Decl.Input input) {
    Expr.Range range = input.domain() instanceof Expr.Range ends ? ends : null;
    entry.formula.declareInput(
        range == null ? null : limit(entry, range.low(), "lowest"),
        range == null ? null : limit(entry, range.high(), "highest"),
        SetBinder.ofInput(checker, entry, input.domain()));
    if (input.fallback() == null) {
      product.needed.add(entry.formula.name());
    }
  }

  private Formula limit(FormulaSymbol input, Expr bound, String which) {
    String name = "the " + which + " " + input.formula.name();
    return checker.inference.unnamed(
            input.scope,
            bound.span(),
            name,
            null,
            c -> {
              Type type = c.typeOf(input);
              if (!(type instanceof Type.Quantity)
                  && type != Simple.DATE
                  && !TypeResolver.isUnknown(type)) {
                return c.error(
                    bound.span(),
                    "only a number or a date can have a range",
                    "leave out `in`, or use `require`");
              }
              return c.define(bound, type, name);
            })
        .formula;
  }

  private Symbol enumeration(DeclarationGroup group, Decl.Enumeration decl) {
    Map<String, Span> values = new LinkedHashMap<>();
    for (Name value : decl.values()) {
      Span earlier = values.putIfAbsent(value.text(), value.span());
      if (earlier != null) {
        checker.reportDuplicate("`" + value.text() + "`", value.span(), earlier, "leave one out");
      }
      checker.enumsWith.computeIfAbsent(value.text(), v -> new LinkedHashSet<>()).add(key(decl));
    }
    Type.Choice type = new Type.Choice(group.name(), List.copyOf(values.keySet()));
    checker.valueNames.put(type.values(), decl.values());
    return new Symbol.Enumeration(group.span(), type, group.doc());
  }

  private Symbol timeline(DeclarationGroup group, Decl.Timeline decl) {
    Scope scope = group.scope;
    String name = group.name();
    Type type = checker.resolve(scope, decl.unit(), Type.NUMBER);
    if (!TypeResolver.isUnknown(type) && !(type instanceof Type.Quantity q && q.power() == 0)) {
      checker.error(
          group.span(),
          "a timeline cannot count " + type.description(),
          "use `years`, `months` or `age`");
    }
    Expr until = decl.until();
    Span span = group.span();
    Formula stop = until == null ? null : scope.owner.add(until.span(), "the end of " + name, "");
    Timeline timeline =
        new Timeline(
            span,
            name,
            type,
            scope.owner.timelines().size(),
            step(scope, decl.range().low(), "the first " + name, type),
            step(scope, decl.range().high(), "the last " + name, type),
            stop);
    scope.owner.timelines().add(timeline);
    if (stop != null && until != null) {
      checker.inference.add(
          stop,
          FormulaSymbol.Signature.series(timeline, Simple.BOOLEAN),
          scope,
          c ->
              TypeInference.general(
                  c.withParameters().bind(until, Simple.BOOLEAN, "what follows `until`")));
    }
    return new Symbol.TimelineName(span, timeline, group.doc());
  }

  private Formula step(Scope scope, Expr bound, String name, Type type) {
    return checker.inference.unnamed(
            scope, bound.span(), name, type, c -> c.bind(bound, type, name))
        .formula;
  }
}
