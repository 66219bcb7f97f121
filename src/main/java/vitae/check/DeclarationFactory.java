package vitae.check;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.BuiltIns;
import vitae.model.Declaration;
import vitae.model.Declaration.Kind;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.Type;
import vitae.source.Span;
import vitae.syntax.Decl;
import vitae.syntax.Expr;
import vitae.syntax.Name;
import vitae.syntax.Param;

/** Turns what the checker resolves names to into the {@link Declaration}s that it publishes. */
record DeclarationFactory(CheckerState checker) {
  /** Null for a name that could not be resolved. */
  @Nullable Declaration of(
      String name, NameResolver.Target target, @Nullable BindingContext context) {
    if (target instanceof NameResolver.Declared declared) {
      return of(declared.symbol());
    } else if (target instanceof NameResolver.Actuarial actuarial) {
      return builtIn(name, Notation.declaration(actuarial.function()).help());
    } else if (target instanceof NameResolver.OfStates function) {
      return builtIn(name, StateCallBinder.usage(function));
    } else if (target instanceof NameResolver.Decrement path) {
      return path.function().isEmpty()
          ? value(name, ((Type.Decrements) path.table().type()).causes(), null)
          : builtIn(name, Notation.helpOnDecrements(name));
    }
    return target instanceof NameResolver.Value value
        ? of(name, value.node(), context)
        : builtIn(name);
  }

  private @Nullable Declaration of(String name, Node node, @Nullable BindingContext context) {
    if (node instanceof Node.Local local && context != null) {
      return local.slot() < context.entry.signature.parameters().size()
          ? parameter(context.entry, name, local.type())
          : local(name, context.locals().getOrDefault(name, local).span(), local.type());
    } else if (node instanceof Node.Call call) {
      return call.formula().origin() == Formula.Origin.BALANCE
          ? builtIn(name, name + ": " + call.type() + "\nthe balance just before this step")
          : Optional.ofNullable(context).map(c -> c.step(name)).map(this::of).orElse(null);
    } else if (node.type() instanceof Type.Choice choice) {
      return value(name, choice.values(), choice);
    }
    return TypeResolver.isUnknown(node.type()) ? null : builtIn(name);
  }

  Declaration of(Symbol symbol) {
    Span span = symbol.span();
    String name = span.text();
    if (symbol instanceof FormulaSymbol entry) {
      Formula formula = entry.formula;
      Type type = known(entry.type);
      return new Declaration(
          kind(entry),
          formula.name(),
          formula.origin() == Formula.Origin.BALANCE ? null : span,
          type,
          typed(entry.heading(), type == null ? null : known(formula.statedType())),
          formula.doc(),
          formula);
    } else if (symbol instanceof ProductSymbol product) {
      String inputs =
          inputs(product).stream().map(Declaration::signature).collect(Collectors.joining(", "));
      return new Declaration(
          Kind.PRODUCT,
          name,
          span,
          new Type.Policy(product.product),
          "product " + name + "(" + inputs + ")",
          product.product.doc(),
          null);
    } else if (symbol instanceof BookSymbol book) {
      Decl.Book decl = book.declaration;
      String signature = decl.span().text().replaceAll("\\s+", " ");
      return new Declaration(Kind.BOOK, name, span, null, signature, decl.head().doc(), null);
    } else if (symbol instanceof Symbol.TimelineName steps) {
      Type type = known(steps.timeline().type());
      return new Declaration(
          Kind.TIMELINE, name, span, type, typed("timeline " + name, type), steps.doc(), null);
    } else if (symbol instanceof Symbol.Enumeration enumeration) {
      String values = String.join(", ", enumeration.type().values());
      return new Declaration(
          Kind.ENUM,
          name,
          span,
          enumeration.type(),
          "enum " + name + " { " + values + " }",
          enumeration.doc(),
          null);
    } else if (symbol instanceof Symbol.Module && name.isEmpty()) {
      return new Declaration(
          Kind.FILE, span.source().name(), span, null, span.source().name(), "", null);
    }
    return new Declaration(
        symbol instanceof Symbol.Module ? Kind.ALIAS : Kind.FORMULA,
        name,
        span,
        null,
        name,
        "",
        null);
  }

  private static Kind kind(FormulaSymbol entry) {
    if (entry.group == null) {
      return entry.formula.origin() == Formula.Origin.ACCOUNT ? Kind.FORMULA : Kind.STEP;
    }
    Decl.Named first = entry.group.first();
    return first instanceof Decl.Input
        ? Kind.INPUT
        : first instanceof Decl.Required ? Kind.REQUIRED : Kind.FORMULA;
  }

  /** What a call of the target may name. */
  List<Declaration> parameters(NameResolver.Target callee, Scope scope) {
    Symbol symbol =
        callee instanceof NameResolver.Declared declared
            ? declared.symbol()
            : callee.equals(new NameResolver.BuiltIn("this"))
                ? checker.products.get(scope.owner)
                : null;
    if (symbol instanceof FormulaSymbol entry) {
      return entry.signature.parameters().stream()
          .map(p -> parameter(entry, p.name(), p.type()))
          .filter(Objects::nonNull)
          .toList();
    }
    return symbol instanceof ProductSymbol product ? inputs(product) : List.of();
  }

  private List<Declaration> inputs(ProductSymbol product) {
    return product.product.inputs().stream()
        .map(input -> of(requireNonNull(product.members.get(input.formula().name()))))
        .toList();
  }

  /**
   * The first parameter of that name in the formula's clauses, or else in those it overrides. In an
   * account or an {@code until}, where none is written, the name is the timeline's.
   */
  @Nullable Declaration parameter(FormulaSymbol entry, String name, Type type) {
    Span written = parameterSpan(entry.group, name);
    if (written != null) {
      return local(name, written, type);
    }
    return entry.scope.find(name) instanceof Symbol.TimelineName timeline ? of(timeline) : null;
  }

  static @Nullable Span parameterSpan(@Nullable DeclarationGroup group, String name) {
    for (DeclarationGroup level = group; level != null; level = level.overridden) {
      for (Decl.Named clause : level.statements) {
        for (Param param : clause.params()) {
          if (param.name() != null && param.name().text().equals(name)) {
            return param.name().span();
          }
        }
      }
    }
    return null;
  }

  /** {@code place} starts with the name, and may run on to its type. */
  private static Declaration local(String name, Span place, Type type) {
    return new Declaration(
        Kind.LOCAL,
        name,
        new Span(place.source(), place.start(), place.start() + name.length()),
        known(type),
        typed(name, known(type)),
        "",
        null);
  }

  /** One of the values of an enum, the states of a model or the causes of a decrement table. */
  Declaration value(String name, List<String> values, Type.@Nullable Choice type) {
    Span span =
        checker.valueNames.getOrDefault(values, List.of()).stream()
            .filter(written -> written.text().equals(name))
            .map(Name::span)
            .findFirst()
            .orElse(null);
    return new Declaration(Kind.VALUE, name, span, type, typed(name, type), "", null);
  }

  /** Every name that may be written in a scope, with the locals of a context if there is one. */
  Map<String, Declaration> inScope(Scope scope, @Nullable BindingContext context) {
    Map<String, Declaration> names = new TreeMap<>();
    List<Symbol> symbols = scope.keys().stream().map(scope::find).filter(Objects::nonNull).toList();
    // From the weakest claim on a name to the strongest.
    for (Symbol symbol : symbols) {
      if (symbol instanceof Symbol.Enumeration enumeration) {
        Type.Choice type = enumeration.type();
        names.put(type.name(), of(symbol));
        type.values().forEach(name -> names.putIfAbsent(name, value(name, type.values(), type)));
      }
    }
    BuiltIns.help().keySet().forEach(name -> names.put(name, builtIn(name)));
    if (context != null && context.entry.inAccount) {
      for (Formula formula : scope.owner.formulas()) {
        String name = formula.span().text();
        FormulaSymbol step = context.step(name);
        if (step != null && !BuiltIns.hidesStep(name)) {
          names.put(name, of(step));
        }
      }
    }
    symbols.stream()
        .filter(symbol -> !(symbol instanceof Symbol.Enumeration))
        .map(this::of)
        .forEach(declaration -> names.put(declaration.name(), declaration));
    if (context != null) {
      context
          .locals()
          .forEach((name, node) -> names.compute(name, (k, hidden) -> of(name, node, context)));
    }
    return names;
  }

  /** All that may follow a receiver and its dot, each resolved as if it were written there. */
  Map<String, Declaration> members(
      NameResolver.Target receiver, BindingContext context, Span place) {
    Map<String, Declaration> members = new LinkedHashMap<>();
    BindingContext detached = BindingContext.detached(checker, context.scope);
    for (String name : NameResolver.memberNames(context, receiver)) {
      Expr.Member access = new Expr.Member(place, new Expr.Ref(place, ""), new Name(place, name));
      members.computeIfAbsent(
          name, k -> of(name, NameResolver.member(detached, receiver, access), context));
    }
    return members;
  }

  private static Declaration builtIn(String name) {
    return builtIn(name, BuiltIns.help().getOrDefault(name, name));
  }

  private static Declaration builtIn(String name, String help) {
    String signature = help.lines().findFirst().orElse(name);
    return new Declaration(
        Kind.BUILT_IN,
        name,
        null,
        null,
        signature,
        help.substring(signature.length()).strip(),
        null);
  }

  private static @Nullable Type known(Type type) {
    return TypeResolver.isUnknown(type) ? null : type;
  }

  private static String typed(String heading, @Nullable Type type) {
    return type == null ? heading : heading + ": " + type;
  }
}
