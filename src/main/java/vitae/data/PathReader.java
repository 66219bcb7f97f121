package vitae.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Packs the rows of a file of paths as they are read, and then gives a table for each column. */
public final class PathReader {
  private final SheetReader sheet;
  private final List<String> names;
  private final List<Table.Key> keys;
  private final NumberColumn times;
  private final List<Integer> columns;
  private final List<NumberColumn> values;
  private final Map<String, PathRows> scenarios = new LinkedHashMap<>();

  /** The scenario of the row before, which is usually that of the next. */
  private String latest = "";

  private @Nullable PathRows latestRows;

  /** The first bad cell, which is reported after any fault in the header. */
  private @Nullable DataException fault;

  /** {@code scenario} and {@code time} head the keys, and {@code names} the paths. */
  public PathReader(SheetReader sheet, String scenario, String time, List<String> names) {
    this.sheet = sheet;
    this.names = names;
    this.keys =
        List.of(new Table.Key(scenario, Table.Kind.TEXT, List.of()), Table.Key.number(time));
    this.times = sheet.numbers(sheet.column(time));
    this.columns = names.stream().map(sheet::column).toList();
    this.values = columns.stream().map(sheet::numbers).toList();
  }

  /** The scenario of the latest row; empty before the first. */
  public String latest() {
    return latest;
  }

  public void add(String scenario, Row row) {
    if (fault != null) {
      return;
    }
    if (latestRows == null || !scenario.equals(latest)) {
      latest = scenario;
      latestRows = scenarios.computeIfAbsent(scenario, name -> PathRows.empty(names.size()));
    }
    PathRows rows = latestRows;
    try {
      rows.times().add(times.value(row) + 0.0);
      rows.lines().add((double) row.line());
      for (int k = 0; k < values.size(); k++) {
        int column = columns.get(k);
        boolean missing = !row.endsInDigit(column) && CellKinds.isMissing(row.cell(column));
        rows.columns().get(k).add(missing ? Double.NaN : values.get(k).perUnit(row));
      }
    } catch (DataException e) {
      fault = e;
    }
  }

  /**
   * The table of one path, once every row has been added.
   *
   * @throws DataException if a cell is bad, or a scenario gives a time twice
   */
  public PathTable table(String name) {
    if (fault != null) {
      throw fault;
    }
    scenarios.replaceAll((scenario, rows) -> rows.rises() ? rows : rows.sorted());
    PathTable table = new PathTable(sheet.name(), keys, scenarios, names.indexOf(name), false);
    table.refuseRepeats();
    return table;
  }
}
