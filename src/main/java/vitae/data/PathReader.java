package vitae.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Packs the rows of a file of paths as they are read, and then gives a table for each column. */
public final class PathReader {
  private final SheetReader sheet;
  private final int nameColumn;
  private final List<String> names;
  private final List<Table.Key> keys;
  private final NumberColumn times;
  private final List<Integer> columns;
  private final NumberColumn[] values;
  private final Map<String, PathRows> scenarios = new LinkedHashMap<>();

  /** The values of the row that is being read. */
  private final double[] numbers;

  /** The scenario that was met last, which is usually that of the next row. */
  private String latestName = "";

  private @Nullable PathRows latest;

  /** The first bad cell, which is reported after any fault in the header. */
  private @Nullable DataException fault;

  /** {@code scenario} and {@code time} head the keys, and {@code names} the paths. */
  public PathReader(SheetReader sheet, String scenario, String time, List<String> names) {
    this.sheet = sheet;
    this.nameColumn = sheet.firstColumn();
    this.names = names;
    this.keys =
        List.of(new Table.Key(scenario, Table.Kind.TEXT, List.of()), Table.Key.number(time));
    this.times = sheet.numbers(sheet.column(time));
    this.columns = names.stream().map(sheet::column).toList();
    this.values = columns.stream().map(sheet::numbers).toArray(NumberColumn[]::new);
    this.numbers = new double[values.length];
  }

  /**
   * Reads every row. {@code newScenario} is shown the first row of each, which it may refuse but
   * not keep.
   */
  public void read(Consumer<Row> newScenario) {
    sheet.forEachBorrowed(
        row -> {
          PathRows rows = scenarioOf(row, newScenario);
          if (fault == null) {
            add(rows, row);
          }
        });
  }

  private PathRows scenarioOf(Row row, Consumer<Row> newScenario) {
    if (latest != null
        && row.cells() instanceof TextCells cells
        && cells.holds(nameColumn, latestName)) {
      return latest;
    }
    String name = row.cell(nameColumn);
    PathRows rows = scenarios.get(name);
    if (rows == null) {
      newScenario.accept(row);
      rows = PathRows.empty(values.length, latest == null ? 0 : latest.size());
      scenarios.put(name, rows);
      latestName = name;
      latest = rows;
    }
    return rows;
  }

  private void add(PathRows rows, Row row) {
    try {
      double time = times.value(row);
      for (int k = 0; k < values.length; k++) {
        // Nearly every cell is plain, and then no text is made of it.
        numbers[k] = row.cells() instanceof TextCells cells ? values[k].plain(cells) : Double.NaN;
        if (Double.isNaN(numbers[k]) && !CellKinds.isMissing(row.cell(columns.get(k)))) {
          numbers[k] = values[k].value(row);
        }
      }
      rows.add(time + 0.0, row.line(), numbers);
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
    scenarios.replaceAll((scenario, rows) -> rows.times().rises() ? rows : rows.sorted());
    PathTable table = new PathTable(sheet.name(), keys, scenarios, names.indexOf(name), false);
    table.refuseRepeats();
    return table;
  }
}
