package vitae.check;

import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.life.LifeFunction;
import vitae.life.Method;
import vitae.model.Argument;
import vitae.model.Arguments;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;
import vitae.source.Span;

/** Refuses the options of an actuarial function that have a meaning alone, but none together. */
final class OptionConflicts {
  private OptionConflicts() {}

  static void check(
      BindingContext context, Span span, LifeFunction function, Arguments<Node> arguments) {
    Node life = arguments.get(Argument.LIFE);
    boolean noLife =
        life instanceof Node.Make make
            && make.construction() instanceof Construction.Term<Node> term
            && term.life() == null;
    boolean before = arguments.get(Argument.BEFORE) != null;
    boolean after = arguments.get(Argument.AFTER) != null;
    boolean certain = arguments.get(Argument.CERTAIN) != null;
    if (before && after) {
      context.error(
          span,
          "`before` and `after` cannot both be given",
          "for a death after y's and before z's, take the value with `before = y & z` from that"
              + " with `before = z`");
    } else if (certain && after) {
      context.error(
          span,
          "`certain` cannot go with `after`, since a reversionary annuity has no fixed start",
          "to start the reversion when the first life's guarantee ends, write `defer` instead");
    } else if (certain && noLife) {
      context.error(
          span,
          "an annuity certain is guaranteed throughout, so it takes no `certain`",
          "leave it out, or write the age before the colon");
    } else if ((before || after) && isEndowment(function, life)) {
      context.error(
          span,
          "an endowment also pays on survival, where there is no order of deaths",
          "write `%s` for the death benefit, and add `E` for any survival benefit"
              .formatted(function.symbol().replace("A", "A1")));
    } else if (arguments.method() != null && arguments.method() != Method.EXACT) {
      checkMethod(context, span, function, arguments, noLife);
    }
  }

  private static boolean isEndowment(LifeFunction function, @Nullable Node life) {
    return !function.isAnnuity()
        && function.term() == LifeFunction.Term.OPTIONAL
        && life != null
        && life.type() == Type.Simple.LIFE_WITH_TERM;
  }

  private static void checkMethod(
      BindingContext context,
      Span span,
      LifeFunction function,
      Arguments<Node> arguments,
      boolean noLife) {
    Stream<String> options =
        Stream.of(
                Argument.CERTAIN, Argument.GROWTH, Argument.BEFORE, Argument.AFTER, Argument.MOMENT)
            .filter(option -> arguments.get(option) != null)
            .filter(option -> option != Argument.MOMENT || function.isAnnuity())
            .map(option -> "`" + option.word() + "`");
    (noLife ? Optional.of("an annuity certain") : options.findFirst())
        .ifPresent(
            what ->
                context.error(
                    span,
                    "an approximate `method` has no formula for " + what,
                    "leave the method out, and the value is exact"));
  }
}
