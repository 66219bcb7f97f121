package vitae.eval;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.life.Decrements;
import vitae.life.Warnings;
import vitae.model.Construction;
import vitae.model.Node;
import vitae.model.Type;

/** Hands decrement tables and their functions over to {@code vitae.life}. */
final class DecrementEvaluator {
  private static final double USUAL_RADIX = 100_000;

  private DecrementEvaluator() {}

  static Decrements make(
      Node.Make node, Construction.DecrementTable<Object> made, Warnings warnings) {
    List<Decrements.Cause> causes =
        ((Type.Decrements) node.type())
            .causes().stream()
                .map(
                    name ->
                        new Decrements.Cause(
                            name,
                            ((Closure) requireNonNull(made.causes().get(name)))::at,
                            word(made.timings().get(name), Decrements.Timing.THROUGHOUT)))
                .toList();
    return new Decrements(
        node.name(),
        warnings,
        word(made.given(), Decrements.Given.DEPENDENT),
        word(made.assume(), Decrements.Assumption.UDD),
        causes,
        new Decrements.Population(
            made.firstAge() instanceof Double first ? first : 0,
            made.lastAge() instanceof Double last ? last : Double.POSITIVE_INFINITY,
            made.radix() instanceof Double radix ? radix : USUAL_RADIX,
            made.lives() == null ? null : ((Closure) made.lives())::at));
  }

  private static <E extends Enum<E>> E word(Construction.@Nullable Word<E> word, E otherwise) {
    return word == null ? otherwise : word.value();
  }

  static double value(Construction.DecrementValue<Object> made) {
    Decrements table = (Decrements) made.table();
    int cause = made.cause() instanceof Double position ? position.intValue() : Decrements.ANY;
    ArgumentValues given = new ArgumentValues(made.arguments());
    return switch (made.measure()) {
      case EXITS -> table.exits(cause, given.status());
      case INDEPENDENT_RATE -> table.independent(cause, given.status());
      case LIFE_FUNCTION ->
          table.value(
              made.function(),
              cause,
              given.status(),
              given.term(),
              given.options(),
              given.interest());
    };
  }
}
