package vitae.tools.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import vitae.data.KeyBand;
import vitae.data.Table;

/** A sheet for each table that has been read. */
final class TableSheets {
  private final WorkbookModel workbook;
  private final TranslationCache<Table, KeyedSheet> grids = new TranslationCache<>();

  /** By a table and the position of its key, that key's bands. */
  private final Map<List<Object>, List<KeyBand>> bands = new HashMap<>();

  TableSheets(WorkbookModel workbook) {
    this.workbook = workbook;
  }

  KeyedSheet grid(String name, Table table) {
    return grids.get(table, () -> sheet(name, table));
  }

  /** The keys to look up, held within the first and last rows where those are open bands. */
  List<CellFormula> withinBands(String name, Table table, List<CellFormula> keys) {
    List<CellFormula> held = new ArrayList<>(keys);
    for (int k = 0; k < keys.size(); k++) {
      int position = k;
      if (table.isBanded(k)) {
        for (KeyBand band :
            bands.computeIfAbsent(List.of(table, k), known -> openBands(name, table, position))) {
          CellFormula end = CellFormulas.number(band.key());
          held.set(
              k,
              Double.isInfinite(band.high())
                  ? CellFormulas.min(held.get(k), end)
                  : CellFormulas.max(held.get(k), end));
        }
      }
    }
    return held;
  }

  /** The bands of a key, if each is open, and holds for all values of the other keys. */
  private static List<KeyBand> openBands(String name, Table table, int k) {
    List<KeyBand> bands =
        table.cells().stream()
            .flatMap(c -> Stream.ofNullable(c.bands().get(k)))
            .distinct()
            .toList();
    for (KeyBand band : bands) {
      boolean shared =
          table.cells().stream()
              .filter(cell -> band.contains((Double) cell.keys().get(k)))
              .allMatch(cell -> band.equals(cell.bands().get(k)));
      if (!band.isOpen() || !shared || (band.key() != band.low() && band.key() != band.high())) {
        throw new UntranslatableException(
            "`" + name + "` has a key in bands, such as " + band.text());
      }
    }
    return bands;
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
