package vitae.tools.export;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import vitae.data.Table;

/** A sheet for each table that has been read. */
final class TableSheets {
  private final WorkbookModel workbook;
  private final TranslationCache<Table, KeyedSheet> grids = new TranslationCache<>();

  TableSheets(WorkbookModel workbook) {
    this.workbook = workbook;
  }

  KeyedSheet grid(String name, Table table) {
    return grids.get(table, () -> sheet(name, table));
  }

  private KeyedSheet sheet(String name, Table table) {
    Map<List<Object>, Double> values = new HashMap<>();
    for (Table.Cell cell : table.cells()) {
      values.put(cell.keys(), Objects.requireNonNullElse(cell.value(), Double.NaN));
    }
    return new KeyedSheet(
        workbook, name, table.keys(), values, table.isExtended(), table.isInterpolated(), table);
  }
}
