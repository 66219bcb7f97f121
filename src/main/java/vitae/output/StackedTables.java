package vitae.output;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import vitae.model.Type;
import vitae.output.Results.Column;

/** Makes one table of several, for a format that holds no more. */
final class StackedTables {
  /** Columns of different tables are one if they agree in all of this. */
  private record Heading(String name, Type type, int repeat) {}

  private StackedTables() {}

  /**
   * The rows of each table in turn, empty in the columns that it lacks. Unless there is just one
   * table, a first column "table" names the one that each row is from.
   */
  static List<Column> of(List<String> names, List<List<Column>> tables) {
    int[] starts = new int[tables.size() + 1];
    Map<Heading, Map<Integer, List<Object>>> columns = new LinkedHashMap<>();
    for (int k = 0; k < tables.size(); k++) {
      List<String> seen = new ArrayList<>();
      for (Column column : tables.get(k)) {
        Heading heading =
            new Heading(column.name(), column.type(), Collections.frequency(seen, column.name()));
        seen.add(column.name());
        columns.computeIfAbsent(heading, unused -> new HashMap<>()).put(k, column.cells());
      }
      starts[k + 1] = starts[k] + tables.get(k).get(0).cells().size();
    }
    int rows = starts[tables.size()];
    List<Column> stacked = new ArrayList<>();
    if (tables.size() != 1) {
      List<Object> labels = new LazyCells(rows, row -> names.get(LazyCells.part(starts, row)));
      stacked.add(new Column("table", Type.Simple.TEXT, labels));
    }
    columns.forEach(
        (heading, parts) -> {
          List<Object> cells =
              new LazyCells(
                  rows,
                  row -> {
                    int table = LazyCells.part(starts, row);
                    List<Object> own = parts.get(table);
                    return own == null ? "" : own.get(row - starts[table]);
                  });
          stacked.add(new Column(heading.name(), holding(heading.type(), cells), cells));
        });
    return stacked;
  }

  /** A statistic of whole numbers, such as their mean, need not be whole. */
  private static Type holding(Type type, List<Object> cells) {
    return type.is(Type.Unit.INTEGER)
            && cells.stream().anyMatch(cell -> cell instanceof Double x && x != Math.rint(x))
        ? Type.NUMBER
        : type;
  }
}
