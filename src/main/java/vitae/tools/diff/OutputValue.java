package vitae.tools.diff;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Results.Column;

/** The value of a scalar output, or of a series at one step. */
public record OutputValue(String output, Type type, Object value) {
  /** Every figure of some results, by names such as {@code premium} and {@code reserve(3)}. */
  public static Map<String, OutputValue> of(List<Column> singles, List<List<Column>> tables) {
    Map<String, OutputValue> figures = new LinkedHashMap<>();
    for (Column column : singles) {
      figures.put(
          column.name(), new OutputValue(column.name(), column.type(), column.cells().get(0)));
    }
    List<String> names = tables.stream().flatMap(List::stream).map(Column::name).toList();
    for (List<Column> table : tables) {
      List<String> steps = table.get(0).texts();
      for (Column series : table.subList(1, table.size())) {
        // In a mixed book, series of one name may be over different timelines.
        String step = Collections.frequency(names, series.name()) > 1 ? table.get(0).name() : "";
        for (int k = 0; k < steps.size(); k++) {
          figures.put(
              series.name() + "(" + (step.isEmpty() ? "" : step + " = ") + steps.get(k) + ")",
              new OutputValue(
                  (series.name() + " " + step).strip() + "()",
                  series.type(),
                  series.cells().get(k)));
        }
      }
    }
    return figures;
  }

  /** How far it has moved from an earlier figure; an empty text unless both are numbers. */
  static Object movement(@Nullable OutputValue from, @Nullable OutputValue to) {
    return from != null
            && to != null
            && from.type instanceof Type.Quantity
            && to.type instanceof Type.Quantity
            && from.value instanceof Double before
            && to.value instanceof Double after
        ? Double.valueOf(after - before)
        : "";
  }
}
