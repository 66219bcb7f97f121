package vitae.tools.diff;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.source.Numbers;

/** The cells that a version has read into each table and mortality. */
final class TableCells {
  /**
   * A table's file, and its values by their keys in words. Two tables whose {@code contents} are
   * equal have the same values, which is quicker to tell.
   */
  record Snapshot(String file, Supplier<Object> contents, Supplier<Map<String, String>> values) {
    static Snapshot of(Table table) {
      return new Snapshot(
          table.name(),
          () -> List.of(table.keys(), table.holds(), table.texts(), table.cells()),
          () -> TableCells.values(table));
    }

    static Snapshot of(MortalityRates rates) {
      return new Snapshot(
          rates.name(), () -> TableCells.values(rates), () -> TableCells.values(rates));
    }
  }

  private TableCells() {}

  private static Map<String, String> values(Table table) {
    Map<String, String> values = new LinkedHashMap<>();
    for (Table.Cell cell : table.cells()) {
      values.put(table.show(cell.written()), table.showValue(cell.value()));
    }
    return values;
  }

  private static Map<String, String> values(MortalityRates rates) {
    Map<String, String> values = new LinkedHashMap<>();
    BiConsumer<String, Double> put =
        (life, q) -> {
          if (!q.isNaN()) {
            values.put(life, Numbers.exact(q));
          }
        };
    for (int age = 0; age <= rates.lastAge(); age++) {
      for (int duration = 0; duration < rates.selectPeriod(); duration++) {
        put.accept("[" + age + "]+" + duration, rates.select(age, duration));
      }
      put.accept("age = " + age, rates.ultimate(age));
    }
    return values;
  }

  static List<String> differences(String table, Snapshot old, Snapshot now) {
    if (old.contents().get().equals(now.contents().get())) {
      return List.of();
    }
    Map<String, String> before = old.values().get();
    Map<String, String> after = now.values().get();
    List<String> differences = new ArrayList<>();
    for (String key :
        Stream.concat(before.keySet().stream(), after.keySet().stream()).distinct().toList()) {
      String was = before.getOrDefault(key, "none");
      String is = after.getOrDefault(key, "none");
      if (!was.equals(is)) {
        differences.add(table + "(" + key + "): " + was + " -> " + is);
      }
    }
    return differences;
  }
}
