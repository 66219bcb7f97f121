package vitae.output;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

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

  /** A key repeats a few values, so each is formatted once. */
  private static List<String> keyTexts(RateColumn key, List<Object> cells) {
    List<Object> distinct = new ArrayList<>(new HashSet<>(cells));
    List<String> texts = key.showingAllDigitsOf(distinct).texts(distinct);
    Map<Object, String> byValue = new HashMap<>();
    for (int k = 0; k < distinct.size(); k++) {
      byValue.put(distinct.get(k), texts.get(k));
    }
    return cells.stream().map(cell -> requireNonNull(byValue.get(cell))).toList();
  }

  /** Some rows for reading, column by column. */
  List<List<String>> texts(List<List<Object>> rows) {
    List<List<String>> texts = new ArrayList<>();
    int separate = oneOutput ? keys : columns.size();
    for (int k = 0; k < separate; k++) {
      List<Object> cells = column(rows, k);
      texts.add(k < keys ? keyTexts(columns.get(k), cells) : columns.get(k).texts(cells));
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
