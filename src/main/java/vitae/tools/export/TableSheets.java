package vitae.tools.export;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import vitae.data.Table;

/** A sheet for each table that has been read. */
final class TableSheets {
  private final WorkbookModel book;
  private final TranslationCache<Table, KeyedSheet> grids = new TranslationCache<>();

  TableSheets(WorkbookModel book) {
    this.book = book;
  }

  KeyedSheet grid(String name, Table table) {
    return grids.get(
        table,
        () ->
            new KeyedSheet(
                book,
                name,
                table.keys(),
                values(table),
                table.isExtended(),
                table.isInterpolated()));
  }

  private static Map<List<Object>, Double> values(Table table) {
    Map<List<Object>, Double> values = new HashMap<>();
    for (Table.Cell cell : table.cells()) {
      values.put(cell.keys(), Objects.requireNonNullElse(cell.value(), Double.NaN));
    }
    return values;
  }
}
