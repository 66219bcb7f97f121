package vitae.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;
import vitae.model.Book;
import vitae.model.BuiltIns;
import vitae.model.Construction;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.StandardLibrary;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** Finds what a name, or a name after a dot, refers to. */
final class NameResolver {
  /** Something that can be called, used as a value, or followed by a dot. */
  sealed interface Target {}

  /** A value. */
  record Value(Node node) implements Target {}

  /** A declaration, of another policy if one is given. */
  record Declared(Symbol symbol, @Nullable Node policy) implements Target {}

  /** An actuarial function, on the basis in force unless one is given. */
  record Actuarial(LifeFunction function, @Nullable Node basis) implements Target {}

  /** A cause of a decrement table, a function of it, or both. What is not named is empty. */
  record Decrement(Node table, String cause, String function) implements Target {}

  /** A function of a Markov model. */
  record OfStates(Node model, String function) implements Target {}

  /** Any other built-in function, {@code this} or {@code super}. */
  record BuiltIn(String name) implements Target {}

  static final Target SUPER = new BuiltIn("super");

  private static final int MOST_OFFERED = 500;

  private NameResolver() {}

  static Target resolve(BindingContext context, Expr expr, @Nullable Type hint) {
    if (expr instanceof Expr.Ref ref) {
      Target target = name(context, ref, hint);
      context.record(ref.span(), target, ref.span(), null);
      return target;
    }
    if (expr instanceof Expr.Member member) {
      Target receiver = receiver(context, member.target());
      Target target = member(context, receiver, member);
      context.record(member.member().span(), target, member.span(), receiver);
      return target;
    }
    return new Value(ExpressionBinder.bind(context, expr, hint));
  }

  private static Target name(BindingContext context, Expr.Ref ref, @Nullable Type hint) {
    String name = ref.name();
    Span span = ref.span();
    Node local = context.locals().get(name);
    if (local != null) {
      return new Value(
          local instanceof Node.Local slot
              ? new Node.Local(span, slot.type(), name, slot.slot())
              : local instanceof Node.Call call
                  ? new Node.Call(span, call.type(), null, call.formula(), call.arguments())
                  : local);
    }
    if (hint instanceof Type.Choice choice && EnumNames.isValue(context, ref, choice)) {
      return choice(context, choice, new Name(span, name));
    }
    Symbol symbol = context.scope.find(name);
    Symbol rival = context.scope.conflict(name);
    if (symbol != null && rival != null) {
      return new Value(
          context.report(
              Diagnostic.error(
                      span,
                      "two imported files declare `" + name + "`",
                      "import one of them with `as`, and write its alias before the name")
                  .withNote(symbol.span(), "one is here")
                  .withNote(rival.span(), "the other is here")));
    }
    if (symbol != null) {
      return new Declared(SuperMembers.seenFrom(context, name, symbol), null);
    }
    FormulaSymbol step = context.step(name);
    if (step != null && !BuiltIns.hidesStep(name)) {
      return new Value(context.call(span, step, context.parameter(0)));
    }
    LifeFunction notation = BuiltIns.notation(name);
    if (notation != null) {
      return new Actuarial(notation, null);
    }
    if (name.equals("exact")) {
      Target own = hint == Simple.FRACTIONAL ? null : enumValue(context, name, span);
      return own != null
          ? own
          : new Value(new Node.Make(span, Simple.FRACTIONAL, name, new Construction.ExactRule<>()));
    }
    if (BuiltIns.help().containsKey(name)) {
      return new BuiltIn(name);
    }
    Target value = enumValue(context, name, span);
    if (value != null) {
      return value;
    }
    Node ofPolicy = BookMessages.missingPolicy(context, span);
    if (ofPolicy != null) {
      return new Value(ofPolicy);
    }
    List<String> known = new ArrayList<>(context.locals().keySet());
    known.addAll(context.checker.sizeLimit.candidates(context.scope));
    known.addAll(BuiltIns.help().keySet());
    if (hint instanceof Type.Choice choice) {
      return choice(context, choice, new Name(span, name));
    }
    if (context.scope.find(Scope.ENUM + name) instanceof Symbol.Enumeration named) {
      return new Value(
          context.error(
              span,
              "`" + name + "` is an enum, and no input or formula has that name",
              "declare `input %s: %s`, or write one of its values: %s"
                  .formatted(name, name, String.join(", ", named.type().values()))));
    }
    return new Value(
        context.error(
            span,
            "`" + name + "` is not defined",
            name.equals("balance")
                ? "`balance` has a meaning only in the steps of an account"
                : StandardLibrary.importOf(name)
                    .orElseGet(
                        () ->
                            TextbookSpellings.suggest(
                                name, known, "define it, or import the file that does"))));
  }

  /** The value of that name, if exactly one enum in scope has it. */
  static @Nullable Target enumValue(BindingContext context, String name, Span span) {
    List<Type.Choice> owners = new ArrayList<>();
    List<Type.Choice> standard = new ArrayList<>();
    for (String key : context.checker.enumsWith.getOrDefault(name, Set.of())) {
      if (context.scope.find(key) instanceof Symbol.Enumeration e
          && e.type().values().contains(name)
          && !owners.contains(e.type())) {
        owners.add(e.type());
        standard.addAll(ModuleLoader.isStandard(e) ? List.of(e.type()) : List.of());
      }
    }
    if (owners.size() > standard.size()) {
      owners.removeAll(standard);
    }
    if (owners.size() > 1) {
      return new Value(
          context.error(
              span,
              "several enums have a value `" + name + "`",
              "say which, as in `" + owners.get(0) + "." + name + "`"));
    }
    return owners.isEmpty() ? null : choice(context, owners.get(0), new Name(span, name));
  }

  static Target choice(BindingContext context, Type.Choice type, Name value) {
    int position = type.values().indexOf(value.text());
    if (position < 0) {
      return absent(context, "`" + type + "`", value, type.values());
    }
    Target target = new Value(new Node.Constant(value.span(), type, position));
    context.record(value.span(), target, value.span(), null);
    return target;
  }

  /** What stands before a dot: something that has names within it, or else a value. */
  private static Target receiver(BindingContext context, Expr expr) {
    if (expr instanceof Expr.Ref ref
        && context.scope.find(Scope.ENUM + ref.name()) instanceof Symbol.Enumeration named) {
      Target target = new Declared(named, null);
      context.record(ref.span(), target, ref.span(), null);
      return target;
    }
    Target target = resolve(context, expr, null);
    boolean holdsNames =
        target instanceof Declared declared
            ? declared.symbol() instanceof Symbol.Module
                || declared.symbol() instanceof Symbol.Enumeration
                || declared.symbol() instanceof BookSymbol
                || (declared.symbol() instanceof FormulaSymbol entry && entry.inAccount)
            : target instanceof Decrement decrement && decrement.function().isEmpty();
    return holdsNames || target.equals(SUPER)
        ? target
        : new Value(value(context, target, expr.span()));
  }

  /** The names that may follow a receiver and its dot. */
  static List<String> memberNames(BindingContext context, Target receiver) {
    Symbol symbol = receiver instanceof Declared declared ? declared.symbol() : null;
    Type type = receiver instanceof Value value ? value.node().type() : null;
    Collection<String> keys = List.of();
    if (symbol instanceof Symbol.Module module) {
      keys = module.scope().exports().keySet().stream().map(Scope::nameOf).toList();
    } else if (symbol instanceof Symbol.Enumeration enumeration) {
      keys = enumeration.type().values();
    } else if (symbol instanceof FormulaSymbol account) {
      String prefix = account.formula.name() + ".";
      keys =
          account.scope.symbols.keySet().stream()
              .filter(key -> key.startsWith(prefix))
              .map(key -> key.substring(prefix.length()))
              .toList();
    } else if (receiver.equals(SUPER)) {
      keys = SuperMembers.names(context);
    } else if (receiver instanceof Decrement) {
      keys = Notation.OF_CAUSE;
    } else if (type instanceof Type.Policy policy) {
      keys = context.checker.symbolOf(policy.product()).members.keySet();
    } else if (type instanceof Type.Decrements table) {
      keys = Stream.concat(table.causes().stream(), Notation.OF_DECREMENT_TABLE.stream()).toList();
    } else if (type instanceof Type.States) {
      keys = StateCallBinder.names();
    } else if (type == Simple.BASIS || type == Simple.MORTALITY) {
      keys = BuiltIns.notationNames();
    }
    return keys.stream().filter(key -> !key.contains(" ") && !key.contains(".")).toList();
  }

  static Target member(BindingContext context, Target target, Expr.Member e) {
    String name = e.member().text();
    String owner = "`" + e.target().span().text() + "`";
    if (target instanceof Declared declared) {
      if (declared.symbol() instanceof Symbol.Module module) {
        Scope other = module.scope();
        Symbol plain = other.exported(name);
        Symbol found = plain != null ? plain : other.exported(Scope.ENUM + name);
        return found == null
            ? absent(context, owner, e.member(), other.exports().keySet())
            : new Declared(found, null);
      }
      if (declared.symbol() instanceof Symbol.Enumeration enumeration) {
        return choice(context, enumeration.type(), e.member());
      }
      if (declared.symbol() instanceof BookSymbol) {
        return new Value(BookMessages.bookAsValue(context, e.target().span(), name));
      }
      if (declared.symbol() instanceof FormulaSymbol account) {
        Symbol found = account.scope.symbols.get(account.formula.name() + "." + name);
        return found == null
            ? absent(context, owner, e.member(), memberNames(context, target))
            : new Declared(found, declared.policy());
      }
    }
    if (target.equals(SUPER)) {
      return SuperMembers.resolve(context, e.target().span(), e.member());
    }
    if (target instanceof Decrement decrement) {
      return DecrementCallBinder.ofCause(context, decrement, e.member());
    }
    Node value = value(context, target, e.target().span());
    Type type = value.type();
    if (TypeResolver.isUnknown(type)) {
      return new Value(BindingContext.unknown(e.span(), type));
    }
    if (type instanceof Type.Policy policy) {
      ProductSymbol product = context.checker.symbolOf(policy.product());
      Map<String, Symbol> members = product.members;
      Symbol found =
          members.getOrDefault(name, product.hasErrors ? new Symbol.Broken(e.span()) : null);
      Book book = context.checker.bookOfType.get(type);
      if (found == null && book != null) {
        List<String> known = memberNames(context, new Value(value));
        return new Value(BookColumns.bind(context, book, value, e, known));
      }
      return found == null
          ? absent(
              context,
              "the product `" + policy.product().name() + "`",
              e.member(),
              members.keySet())
          : new Declared(
              Recursions.isThis(e.target()) ? SuperMembers.seenFrom(context, name, found) : found,
              value);
    }
    if (type instanceof Type.Decrements table) {
      return DecrementCallBinder.ofTable(context, value, table.causes(), e.member());
    }
    if (type instanceof Type.States) {
      return StateCallBinder.member(context, value, e.member());
    }
    if (type == Simple.BASIS || type == Simple.MORTALITY) {
      LifeFunction notation = BuiltIns.notation(name);
      return notation == null
          ? absent(context, owner, e.member(), BuiltIns.notationNames())
          : new Actuarial(notation, value);
    }
    return new Value(
        context.error(
            e.member().span(),
            owner + " is " + type.description() + ", which has no `" + name + "`",
            "a dot follows a policy, an account, a basis, a mortality, an enum or an import"));
  }

  static Target absent(BindingContext context, String owner, Name name, Collection<String> keys) {
    List<String> known =
        keys.stream()
            .filter(key -> !key.contains(" ") && !key.contains("."))
            .limit(MOST_OFFERED)
            .toList();
    return new Value(
        context.error(
            name.span(),
            owner + " has no `" + name.text() + "`",
            TextbookSpellings.suggest(
                name.text(),
                known,
                known.isEmpty()
                    ? "leave out the dot and the name"
                    : "it has " + String.join(", ", known))));
  }

  /** The target, used without arguments. */
  static Node value(BindingContext context, Target target, Span span) {
    String name = "`" + span.text() + "`";
    if (target instanceof Value value) {
      return value.node();
    }
    if (target instanceof Actuarial actuarial) {
      // Only i, v and delta win over an enum's value.
      if (!(actuarial.function().isInterest() && BuiltIns.hidesStep(span.text()))
          && actuarial.basis() == null
          && enumValue(context, span.text(), span) instanceof Value value) {
        return value.node();
      }
      return NotationBinder.bare(context, actuarial, span);
    }
    if (target instanceof Decrement decrement) {
      return DecrementCallBinder.bare(context, decrement, span);
    }
    if (target instanceof OfStates function) {
      return context.error(span, name + " needs its arguments", StateCallBinder.usage(function));
    }
    if (target instanceof BuiltIn builtIn) {
      if (enumValue(context, builtIn.name(), span) instanceof Value value) {
        return value.node();
      }
      if (target.equals(SUPER)) {
        return context.error(
            span, "`super` needs the name of a formula", "write it as in `super.reserve(t)`");
      }
      Node ofPolicy = BookMessages.missingPolicy(context, span);
      if (ofPolicy != null) {
        return ofPolicy;
      }
      return context.error(
          span,
          name + " is a built-in function, and needs its arguments",
          BuiltIns.help().getOrDefault(builtIn.name(), ""));
    }
    Declared declared = (Declared) target;
    Symbol symbol = declared.symbol();
    if (symbol instanceof FormulaSymbol entry) {
      return formula(context, entry, declared.policy(), span);
    }
    if (symbol instanceof Symbol.Broken) {
      return BindingContext.unknown(span, Simple.ERROR);
    }
    if (symbol instanceof Symbol.TimelineName steps) {
      String t = steps.timeline().name();
      return context.error(
          span,
          name + " is a timeline, and has no value here",
          "make this a series, as in `name(" + t + ") = ...`, or write `sum(... for " + t + ")`");
    }
    if (symbol instanceof BookSymbol) {
      return BookMessages.bookAsValue(context, span, "value");
    }
    if (symbol instanceof ProductSymbol) {
      return context.error(
          span,
          name + " is a product, not a policy",
          "give it its inputs in brackets, as in `" + span.text() + "()`");
    }
    return context.error(span, name + " is not a value", "follow it with a dot and a name");
  }

  private static Node formula(
      BindingContext context, FormulaSymbol entry, @Nullable Node policy, Span span) {
    List<Node> arguments = new ArrayList<>();
    List<Integer> slots = new ArrayList<>();
    for (Formula.Parameter parameter : entry.signature.parameters()) {
      Node.Local local = context.newLocal(span, parameter.name(), parameter.type());
      arguments.add(local);
      slots.add(local.slot());
    }
    Node call = PolicyDispatch.call(context, span, entry, policy, arguments);
    return arguments.isEmpty()
        ? call
        : new Node.Lambda(
            span,
            new Type.Function(arguments.stream().map(Node::type).toList(), call.type()),
            slots,
            call);
  }
}
