package vitae.data;

import java.util.List;

/**
 * The header of a file, which may take several rows.
 *
 * @param start the position of its first row among the rows of the file, from 0
 * @param end the position of the first row below it
 * @param names a name for each column, with the number of the header's last row
 * @param levels the rows of the header from the top down, with the heading of a group of columns
 *     repeated over each of them; empty if the file has no header
 */
record SheetHeader(int start, int end, Row names, List<List<String>> levels) {
  /** The texts over a column from the top down, with that of a merged cell given once. */
  static List<String> texts(List<List<String>> levels, int column) {
    return levels.stream()
        .map(level -> column < level.size() ? level.get(column) : "")
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }

  /** The row likeliest to be the header; in a range that holds no wanted name, the first. */
  static SheetHeader ofOneRow(List<Row> top, List<String> wanted, ReadOptions options) {
    HeaderCandidate best = HeaderCandidate.of(top, wanted);
    int index = options.range() != null && best.matches() == 0 ? 0 : best.index();
    return new SheetHeader(index, index + 1, top.get(index), List.of(top.get(index).cells()));
  }
}
