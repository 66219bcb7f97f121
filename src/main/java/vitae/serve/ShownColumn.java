package vitae.serve;

import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.model.Type;
import vitae.output.Results;
import vitae.output.TextTable;

/**
 * A scalar or a series as the page shows it.
 *
 * @param texts each cell as {@code vitae run} prints it
 * @param numbers each cell at full precision, or null if it is empty; null if they are not numbers
 */
record ShownColumn(
    String name,
    String type,
    String doc,
    List<String> texts,
    @Nullable List<@Nullable Double> numbers) {

  static ShownColumn of(Results.Column column, String doc) {
    return new ShownColumn(
        column.name(),
        column.type().toString(),
        doc,
        TextTable.cells(column),
        column.type() instanceof Type.Quantity
            ? column.cells().stream().map(cell -> cell instanceof Double x ? x : null).toList()
            : null);
  }
}
