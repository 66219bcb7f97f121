package vitae.tools.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import vitae.eval.Values;
import vitae.model.Formula;

/** One call of a formula. In a {@code trial} of {@code solve}, policies are not validated. */
record TranslationFrame(
    PolicyInstance instance, Formula formula, Map<Integer, TranslatedValue> slots, boolean trial)
    implements Caption {
  static TranslationFrame of(
      PolicyInstance instance, Formula formula, List<? extends TranslatedValue> arguments) {
    if (arguments.size() == 1) {
      return new TranslationFrame(instance, formula, Map.of(0, arguments.get(0)), false);
    }
    Map<Integer, TranslatedValue> slots = new HashMap<>();
    arguments.forEach(argument -> slots.put(slots.size(), argument));
    return new TranslationFrame(instance, formula, slots, false);
  }

  TranslationFrame with(int slot, TranslatedValue value) {
    Map<Integer, TranslatedValue> more = new HashMap<>(slots);
    more.put(slot, value);
    return new TranslationFrame(instance, formula, more, trial);
  }

  TranslationFrame asTrial() {
    return new TranslationFrame(instance, formula, slots, true);
  }

  /** As in {@code reserve(3)}. */
  @Override
  public String text() {
    List<String> arguments = new ArrayList<>();
    for (Formula.Parameter parameter : formula.definition().parameters()) {
      arguments.add(
          slots.get(arguments.size()) instanceof CellFormula expr && !expr.isError()
              ? Values.text(parameter.type(), CellEncoding.decode(parameter.type(), expr))
              : parameter.name());
    }
    return formula.name()
        + (arguments.isEmpty() ? "" : "(" + String.join(", ", arguments) + ")")
        + instance.suffix();
  }

  @Override
  public String general() {
    return formula.name();
  }
}
