package vitae.output;

import java.util.ArrayList;
import java.util.List;

/**
 * The heading of one table of a rate book.
 *
 * @param keys how many of the columns, from the first, tell the rows apart
 * @param oneOutput whether all the other columns hold the same output, and so share their decimals
 */
record RateTable(String name, List<RateColumn> columns, int keys, boolean oneOutput) {
  static List<Object> column(List<List<Object>> rows, int position) {
    List<Object> cells = new ArrayList<>(rows.size());
    for (List<Object> row : rows) {
      cells.add(row.get(position));
    }
    return cells;
  }

  /** Some rows for reading, column by column. */
  List<List<String>> texts(List<List<Object>> rows) {
    List<List<String>> texts = new ArrayList<>();
    int separate = oneOutput ? keys : columns.size();
    for (int k = 0; k < separate; k++) {
      texts.add(columns.get(k).texts(column(rows, k)));
    }
    if (separate < columns.size()) {
      List<Object> cells = new ArrayList<>();
      for (int k = separate; k < columns.size(); k++) {
        cells.addAll(column(rows, k));
      }
      List<String> shared = columns.get(separate).texts(cells);
      for (int k = 0; k < columns.size() - separate; k++) {
        texts.add(shared.subList(k * rows.size(), (k + 1) * rows.size()));
      }
    }
    return texts;
  }
}
