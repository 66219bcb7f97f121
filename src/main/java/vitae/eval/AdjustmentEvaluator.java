package vitae.eval;

import vitae.eval.LifeFunctionEvaluator.Parts;
import vitae.life.Adjustments;
import vitae.life.Mortality;
import vitae.life.Warnings;
import vitae.model.Node;

/** Hands the adjustments to a mortality over to {@code vitae.life}. */
final class AdjustmentEvaluator {
  private AdjustmentEvaluator() {}

  static Mortality apply(Node.Make node, Parts parts, Warnings warnings) {
    Adjustments adjust = new Adjustments(node.name(), warnings);
    Mortality base = parts.get("mortality", Mortality.class);
    return switch (node.form()) {
      case RATED -> adjust.rated(base, parts.number("extra"));
      case SCALED -> adjust.scaled(base, parts.number("multiple"));
      case FLAT_EXTRA ->
          parts.has("years")
              ? adjust.flatExtra(base, parts.number("extra"), parts.number("years"))
              : adjust.flatExtra(base, parts.number("extra"));
      case SETBACK -> adjust.setback(base, parts.number("years"));
      case IMPROVED ->
          adjust.improved(
              base,
              parts.get("scale", Closure.class)::at,
              parts.number("base_year"),
              parts.number(parts.has("born") ? "born" : "year"),
              parts.has("born"));
      case BLEND -> adjust.blend(base, parts.get("other", Mortality.class), parts.number("weight"));
      default -> throw new IllegalArgumentException(node.form() + " is no adjustment");
    };
  }
}
