package vitae.eval;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import vitae.eval.LifeFunctionEvaluator.Parts;
import vitae.life.Decrements;
import vitae.life.LifeFunction;
import vitae.life.Warnings;
import vitae.model.Node;
import vitae.model.Type;

/** Hands decrement tables and their functions over to {@code vitae.life}. */
final class DecrementEvaluator {
  private static final double USUAL_RADIX = 100_000;

  private DecrementEvaluator() {}

  static Decrements make(Node.Make node, Parts parts, Warnings warnings) {
    List<Decrements.Cause> causes =
        ((Type.Decrements) node.type())
            .causes().stream()
                .map(
                    name ->
                        new Decrements.Cause(
                            name,
                            parts.get("cause " + name, Closure.class)::at,
                            word(parts, "timing " + name, Decrements.Timing.THROUGHOUT)))
                .toList();
    return new Decrements(
        node.name(),
        warnings,
        word(parts, "given", Decrements.Given.DEPENDENT),
        word(parts, "assume", Decrements.Assumption.UDD),
        causes,
        new Decrements.Population(
            parts.number("first_age", 0),
            parts.number("last_age", Double.POSITIVE_INFINITY),
            parts.number("radix", USUAL_RADIX),
            parts.has("lives") ? parts.get("lives", Closure.class)::at : null));
  }

  private static <E extends Enum<E>> E word(Parts parts, String name, E otherwise) {
    return parts.has(name)
        ? Enum.valueOf(
            otherwise.getDeclaringClass(), parts.get(name, String.class).toUpperCase(Locale.ROOT))
        : otherwise;
  }

  static double value(String function, Parts parts) {
    Decrements table = parts.get("table", Decrements.class);
    int cause = (int) parts.number("cause", Decrements.ANY);
    return switch (function) {
      case "d" -> table.exits(cause, parts.status());
      case "independent" -> table.independent(cause, parts.status());
      default ->
          table.value(
              Arrays.stream(LifeFunction.values())
                  .filter(f -> f.symbol().equals(function))
                  .findFirst()
                  .orElseThrow(),
              cause,
              parts.status(),
              parts.term(),
              parts.options(),
              parts.interest());
    };
  }
}
