package vitae.check;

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
import vitae.life.LifeFunction;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.BuiltIn;
import vitae.model.BuiltIn.Passing;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.StateFunction;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Span;
import vitae.source.WarningKind;
import vitae.syntax.Expr;
import vitae.syntax.Name;

/** The functions of a Markov model. */
final class StateCallBinder {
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

  static String usage(NameResolver.OfStates target) {
    StateFunction function = function(target);
    List<String> options = function.declaration().names(Passing.OPTIONAL, Passing.BY_NAME);
    return "write %s.%s(%s)%s"
        .formatted(
            target.model().span().text(),
            target.function(),
            String.join(", ", function.declaration().names(Passing.REQUIRED))
                .replace("life", function.term() == LifeFunction.Term.NONE ? "x" : "x:n"),
            options.isEmpty() ? "" : "; it also takes " + String.join(", ", options));
  }

  static Node call(BindingContext context, NameResolver.OfStates target, Expr.Call call) {
    BuiltIn function = function(target).declaration();
    Type.States model = (Type.States) target.model().type();
    Map<String, Node> states = new HashMap<>();
    Map<String, List<Node>> payments = new HashMap<>();
    Arguments<Node> given =
        NotationBinder.arguments(
            context,
            call,
            function,
            usage(target),
            (name, value) -> {
              if (name.equals("life")) {
                return life(context, target, context.bind(value));
              } else if (List.of("start", "state", "from").contains(name)) {
                states.put(name, state(context, target.model(), value));
              } else {
                payments.put(name, StatePaymentBinder.bind(context, model, name, value));
              }
              return null;
            });
    if (given == null) {
      return BindingContext.unknown(call.span(), Simple.ERROR);
    }
    Map<Argument, Node> arguments = new EnumMap<>(given.given());
    if (function.names().contains("interest") && given.get(Argument.INTEREST) == null) {
      arguments.put(Argument.BASIS, DecrementCallBinder.basis(context, call.span()));
    }
    if (function.names().contains("from")) {
      requireMove(
          context, model, call.span(), written(states.get("from")), written(states.get("state")));
    }
    if (function(target) == StateFunction.RESERVE
        && given.get(Argument.WAITING) != null
        && !payments.containsKey("income")) {
      context.error(
          call.span(),
          "`waiting` holds back only a reserve's `income`, and this one has none",
          "give `income`, or leave `waiting` out");
    }
    warnOfLongWaiting(context, given.get(Argument.WAITING));
    Node t = arguments.remove(Argument.T);
    return new Node.Make(
        call.span(),
        Objects.requireNonNull(function.result()),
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

  /** Deferred periods are quoted in weeks or months, and seldom exceed two years. */
  private static void warnOfLongWaiting(BindingContext context, @Nullable Node waiting) {
    if (waiting instanceof Node.Constant years && years.value() >= 4) {
      String count = years.span().text();
      context.report(
          Diagnostic.warning(
              WarningKind.WRONG_TIME_UNIT,
              years.span(),
              "this is a waiting period of " + count + " years",
              "for weeks write `%s / 52`, and for months `%1$s / 12`".formatted(count)));
    }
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
    if (TypeResolver.isUnknown(state.type())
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
    LifeFunction.Term term = function(target).term();
    String name = "`" + target.function() + "`";
    if (life.type() == Simple.LIFE_WITH_TERM) {
      return term == LifeFunction.Term.NONE
          ? context.error(life.span(), name + " takes a life without a term", usage(target))
          : life;
    }
    return term == LifeFunction.Term.REQUIRED && !TypeResolver.isUnknown(life.type())
        ? context.error(life.span(), name + " needs a term", usage(target))
        : context.pass(life, Simple.LIFE, "the life of " + name);
  }
}
