package vitae.tools.export;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import vitae.data.KeyBand;
import vitae.data.Table;
import vitae.source.Decimals;

/** A sheet for each table that has been read, and one for each of its keys that is in bands. */
final class TableSheets {
  /** For each listed key, the least and the greatest number that stand for it. */
  private record BandColumns(CellRange lows, CellRange highs, CellRange keys) {}

  private final WorkbookModel workbook;
  private final TranslationCache<Table, KeyedSheet> grids = new TranslationCache<>();

  /** By a table and the position of its key. */
  private final TranslationCache<List<Object>, List<KeyBand>> bands = new TranslationCache<>();

  private final TranslationCache<List<Object>, BandColumns> bandSheets = new TranslationCache<>();

  TableSheets(WorkbookModel workbook) {
    this.workbook = workbook;
  }

  KeyedSheet grid(String name, Table table) {
    return grids.get(table, () -> sheet(name, table));
  }

  /** The keys to look up; for one that lies in a band, the key under which the band is listed. */
  List<CellFormula> withinBands(String name, Table table, List<CellFormula> keys) {
    List<CellFormula> held = new ArrayList<>(keys);
    for (int k = 0; k < keys.size(); k++) {
      if (table.isBanded(k)) {
        held.set(k, listedKey(name, table, k, keys.get(k)));
      }
    }
    return held;
  }

  private CellFormula listedKey(String name, Table table, int k, CellFormula key) {
    List<KeyBand> all = bands.get(List.of(table, k), () -> bands(name, table, k));
    CellFormula held = key;
    for (KeyBand band : all) {
      held = band.isOpen() ? withinOpenBand(name, band, held) : held;
    }
    if (all.stream().allMatch(band -> band.isOpen() || band.low() == band.high())) {
      return held;
    }
    String title = name + " " + table.keys().get(k).name() + " bands";
    BandColumns columns = bandSheets.get(List.of(table, k), () -> bandSheet(title, all));
    CellFormula x = workbook.shared(() -> title, DecimalKeys.among(columns.lows, held));
    CellFormula row = columns.lows.findAtMost(x);
    CellFormula high = columns.highs.at(row);
    CellFormula inBand =
        (leaveOutEnds(all) ? x.lessThan(high) : x.atMost(high)).orElse(CellFormulas.FALSE);
    return workbook.keep(() -> title, inBand.choose(columns.keys.at(row), x));
  }

  /** The band's listed key for a number in it, and else the number. */
  private CellFormula withinOpenBand(String name, KeyBand band, CellFormula key) {
    CellFormula listed = CellFormulas.number(band.key());
    boolean above = Double.isInfinite(band.high());
    double end = above ? band.low() : band.high();
    if (end == band.key()) {
      return above ? CellFormulas.min(key, listed) : CellFormulas.max(key, listed);
    }
    CellFormula x = workbook.shared(() -> name, key);
    return (above ? asWritten(end).lessThan(x) : x.lessThan(asWritten(end))).choose(listed, x);
  }

  /** A band that leaves out its end holds the nearest number to it instead. */
  private static CellFormula asWritten(double end) {
    return CellFormulas.number(Decimals.of(end).doubleValue());
  }

  /** Whether the bands are like 20-25 and 25-30, so that none holds its upper end. */
  private static boolean leaveOutEnds(List<KeyBand> bands) {
    return bands.stream()
        .anyMatch(
            band ->
                !band.isOpen()
                    && band.low() < band.high()
                    && asWritten(band.high()).number() != band.high());
  }

  /**
   * The bands of a key in order, a single number being a band too. Each must hold for all values of
   * the other keys.
   */
  private static List<KeyBand> bands(String name, Table table, int k) {
    NavigableMap<Double, KeyBand> byKey = new TreeMap<>();
    for (Table.Cell cell : table.cells()) {
      double key = (Double) cell.keys().get(k);
      KeyBand band = cell.bands().getOrDefault(k, new KeyBand("", key, key, key));
      KeyBand other = byKey.putIfAbsent(key, band);
      if (other != null && (other.low() != band.low() || other.high() != band.high())) {
        throw unshared(name, table, k);
      }
    }
    List<KeyBand> bands = List.copyOf(byKey.values());
    for (int j = 1; j < bands.size(); j++) {
      if (bands.get(j).low() <= bands.get(j - 1).high()) {
        throw unshared(name, table, k);
      }
    }
    return bands;
  }

  private static UntranslatableException unshared(String name, Table table, int k) {
    return new UntranslatableException(
        "the bands of `%s` in `%s` differ with its other keys"
            .formatted(table.keys().get(k).name(), name));
  }

  private BandColumns bandSheet(String title, List<KeyBand> bands) {
    SheetModel sheet = workbook.sheet(title, SheetModel.Kind.TABLE);
    SheetModel.Column lows = sheet.column("from", "");
    SheetModel.Column highs = sheet.column("to", leaveOutEnds(bands) ? "Left out of its band" : "");
    SheetModel.Column keys = sheet.column("listed as", "");
    for (KeyBand band : bands) {
      // A key in an open band has been moved to the band's end already.
      lows.add(CellFormulas.number(band.isOpen() ? band.key() : band.low()));
      highs.add(asWritten(band.isOpen() ? band.key() : band.high()));
      keys.add(CellFormulas.number(band.key()));
    }
    return new BandColumns(lows.range(), highs.range(), keys.range());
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
