package vitae.check;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Notation;
import vitae.model.StateFunction;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Span;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** The functions of a Markov model. */
final class StateCallBinder {
  /** Those {@code needed} may go by position, as may {@code t}; the other options go by name. */
  private record Signature(
      Type type, Notation.Term term, List<String> needed, List<String> options) {
    Signature(Type type, Notation.Term term, String needed, String options) {
      this(
          type,
          term,
          List.of(needed.split(" ")),
          options.isEmpty() ? List.of() : List.of(options.split(" ")));
    }
  }

  private static final String TWO_STATES = "start state life";
  private static final Map<String, StateFunction> FUNCTIONS =
      new TreeMap<>(Map.of("adue", StateFunction.ANNUITY_DUE));

  static {
    Arrays.stream(StateFunction.values())
        .forEach(function -> FUNCTIONS.put(function.symbol(), function));
  }

  private StateCallBinder() {}

  static NameResolver.Target member(BindingContext context, Node model, Name member) {
    return FUNCTIONS.containsKey(member.text())
        ? new NameResolver.OfStates(model, member.text())
        : NameResolver.absent(context, "`" + model.span().text() + "`", member, FUNCTIONS.keySet());
  }

  static Set<String> names() {
    return FUNCTIONS.keySet();
  }

  private static StateFunction function(NameResolver.OfStates target) {
    return Objects.requireNonNull(FUNCTIONS.get(target.function()));
  }

  private static Signature signature(NameResolver.OfStates target) {
    return switch (function(target)) {
      case PROBABILITY -> new Signature(Type.PROBABILITY, Notation.Term.NONE, TWO_STATES, "t");
      case STAYING -> new Signature(Type.PROBABILITY, Notation.Term.NONE, "start life", "t");
      case FORCE -> new Signature(Type.NUMBER, Notation.Term.NONE, TWO_STATES, "");
      case EXPECTATION -> new Signature(Type.YEARS, Notation.Term.OPTIONAL, TWO_STATES, "defer");
      case PURE_ENDOWMENT ->
          new Signature(Type.NUMBER, Notation.Term.REQUIRED, TWO_STATES, "interest");
      case ANNUITY_DUE, ANNUITY_IMMEDIATE ->
          new Signature(Type.NUMBER, Notation.Term.OPTIONAL, TWO_STATES, "m defer interest");
      case CONTINUOUS_ANNUITY ->
          new Signature(Type.NUMBER, Notation.Term.OPTIONAL, TWO_STATES, "defer interest");
      case INSURANCE ->
          new Signature(Type.NUMBER, Notation.Term.OPTIONAL, TWO_STATES, "from m defer interest");
      case CONTINUOUS_INSURANCE ->
          new Signature(Type.NUMBER, Notation.Term.OPTIONAL, TWO_STATES, "from defer interest");
      case RESERVE ->
          new Signature(
              Type.MONEY,
              Notation.Term.REQUIRED,
              "start life",
              "income premium lump maturity m interest");
    };
  }

  static String usage(NameResolver.OfStates target) {
    Signature signature = signature(target);
    return "write %s.%s(%s)%s"
        .formatted(
            target.model().span().text(),
            target.function(),
            String.join(", ", signature.needed())
                .replace("life", signature.term() == Notation.Term.NONE ? "x" : "x:n"),
            signature.options().isEmpty()
                ? ""
                : "; it also takes " + String.join(", ", signature.options()));
  }

  static Node call(BindingContext context, NameResolver.OfStates target, Expr.Call call) {
    Signature signature = signature(target);
    List<String> names = new ArrayList<>(signature.needed());
    names.addAll(signature.options());
    int positional = signature.needed().size() + (names.contains("t") ? 1 : 0);
    Map<String, Expr> given =
        ArgumentMatcher.match(context, call, names, positional, signature.needed(), usage(target));
    if (given == null) {
      return BindingContext.unknown(call.span(), Simple.ERROR);
    }
    Type.States model = (Type.States) target.model().type();
    Map<String, Node> states = new HashMap<>();
    Map<String, List<Node>> payments = new HashMap<>();
    Map<Argument, Node> arguments = new EnumMap<>(Argument.class);
    given.forEach(
        (name, value) -> {
          switch (name) {
            case "start", "state", "from" ->
                states.put(name, state(context, target.model(), value));
            case "life" -> arguments.put(Argument.LIFE, life(context, target, context.bind(value)));
            case "income", "premium", "lump", "maturity" ->
                payments.put(name, StatePaymentBinder.bind(context, model, name, value));
            default ->
                arguments.put(Argument.named(name), NotationBinder.option(context, name, value));
          }
        });
    if (names.contains("interest") && !given.containsKey("interest")) {
      arguments.put(Argument.BASIS, DecrementCallBinder.basis(context, call.span()));
    }
    if (names.contains("from")) {
      requireMove(
          context, model, call.span(), written(states.get("from")), written(states.get("state")));
    }
    Node t = arguments.remove(Argument.T);
    return new Node.Make(
        call.span(),
        signature.type(),
        target.function(),
        new Construction.StateValue<>(
            function(target),
            states.get("from"),
            new Arguments<>(arguments, null),
            payments.getOrDefault("income", List.of()),
            payments.getOrDefault("lump", List.of()),
            payments.getOrDefault("maturity", List.of()),
            target.model(),
            payments.getOrDefault("premium", List.of()),
            Objects.requireNonNull(states.get("start")),
            states.get("state"),
            t));
  }

  /** A state by its name, or a value of any enum whose values all name states. */
  private static Node state(BindingContext context, Node model, Expr value) {
    List<String> states = ((Type.States) model.type()).names();
    Type.Choice clash = EnumNames.clash(context, value);
    Node state =
        ExpressionBinder.bind(
            context,
            value,
            clash != null && states.containsAll(clash.values())
                ? clash
                : new Type.Choice(model.span().text(), states));
    if (TypeResolver.isOpen(state.type())
        || (state.type() instanceof Type.Choice choice && states.containsAll(choice.values()))) {
      return state;
    }
    return context.error(
        value.span(),
        "a state of `%s` is needed here, but this is %s"
            .formatted(model.span().text(), state.type().description()),
        "write one of "
            + String.join(", ", states)
            + ", or a value of an enum that has only such names");
  }

  private static @Nullable String written(@Nullable Node state) {
    return state instanceof Node.Constant constant && constant.type() instanceof Type.Choice choice
        ? choice.values().get((int) constant.value())
        : null;
  }

  /** A payment on a transition that the model lacks would be a silent zero. */
  private static void requireMove(
      BindingContext context,
      Type.States model,
      Span span,
      @Nullable String from,
      @Nullable String to) {
    if (to != null
        && model.moves().stream()
            .noneMatch(
                move -> move.to().equals(to) && (from == null || move.from().equals(from)))) {
      context.error(
          span,
          "no transition leads "
              + (from == null ? "" : "from `" + from + "` ")
              + "into `"
              + to
              + "`",
          "the model has "
              + model.moves().stream().map(Object::toString).collect(Collectors.joining(", ")));
    }
  }

  private static Node life(BindingContext context, NameResolver.OfStates target, Node life) {
    Notation.Term term = signature(target).term();
    String name = "`" + target.function() + "`";
    if (life.type() == Simple.LIFE_WITH_TERM) {
      return term == Notation.Term.NONE
          ? context.error(life.span(), name + " takes a life without a term", usage(target))
          : life;
    }
    return term == Notation.Term.REQUIRED && !TypeResolver.isOpen(life.type())
        ? context.error(life.span(), name + " needs a term", usage(target))
        : Coercion.pass(context, life, Simple.LIFE, "the life of " + name, null);
  }
}
