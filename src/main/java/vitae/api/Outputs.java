package vitae.api;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.model.Product.Output;
import vitae.model.Program;
import vitae.model.Type;
import vitae.output.OutputSelection;
import vitae.source.Spelling;

/** The outputs that a product works out, and where each is found among a policy's results. */
final class Outputs {
  /** {@code position} counts among the scalars, or among the series. */
  record Slot(Field field, Type type, int position) {}

  final List<Field> fields;
  final ValuationTask task;

  private final Map<String, Slot> singles = new LinkedHashMap<>();
  private final Map<String, Slot> series = new LinkedHashMap<>();

  Outputs(Program program, List<Formula> given, Predicate<String> wanted) {
    List<Field> all = new ArrayList<>();
    OutputSelection selection = new OutputSelection(new ArrayList<>(), new ArrayList<>());
    for (Output output : program.scope().outputs()) {
      Field field = Field.of(output.name(), output.formula(), false);
      if (wanted.test(field.name()) && !(field.isSeries() && field.kind() == Field.Kind.TEXT)) {
        List<Output> list = field.isSeries() ? selection.series() : selection.singles();
        slots(field.isSeries())
            .put(field.name(), new Slot(field, output.formula().type(), list.size()));
        list.add(output);
        all.add(field);
      }
    }
    fields = List.copyOf(all);
    task = selection.task(program, given);
  }

  Map<String, Slot> slots(boolean ofSeries) {
    return ofSeries ? series : singles;
  }

  Slot slot(String name, boolean ofSeries) {
    Slot slot = slots(ofSeries).get(name);
    if (slot != null) {
      return slot;
    }
    if (slots(!ofSeries).containsKey(name)) {
      throw new IllegalArgumentException(
          "`"
              + name
              + (ofSeries
                  ? "` is a scalar, not a series"
                  : "` is a series; read it with `series`"));
    }
    throw unknown(name);
  }

  void require(String name) {
    if (!singles.containsKey(name) && !series.containsKey(name)) {
      throw unknown(name);
    }
  }

  private IllegalArgumentException unknown(String name) {
    List<String> names = fields.stream().map(Field::name).toList();
    return new IllegalArgumentException(
        "there is no output `"
            + name
            + "`; "
            + Spelling.suggest(name, names, "the outputs are " + String.join(", ", names)));
  }
}
