package vitae.data;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Tells the cells that hold data from those that hold headings and notes. */
final class CellKinds {
  private static final Set<String> MISSING =
      Set.of("#n/a", "#nv", "n/a", "n.a.", "na", "nan", ".", "..", "...", "…", "-", "–", "—");

  private CellKinds() {}

  /** A number, a band or a date. */
  static boolean isFigure(String cell) {
    return FormattedNumber.of(cell) != null || KeyBand.of(cell) != null || DateColumn.isDate(cell);
  }

  static boolean hasFigure(Row row) {
    return row.cells().stream().anyMatch(CellKinds::isFigure);
  }

  /** Whether a cell among numbers is empty, or says that there is no number. */
  static boolean isMissing(String cell) {
    return cell.isEmpty()
        || (cell.length() <= 4 && MISSING.contains(cell.toLowerCase(Locale.ROOT)));
  }

  /** Text that starts with a letter and has no digit, so that it is no mistyped number. */
  static boolean isWord(String cell) {
    return !cell.isEmpty()
        && Character.isLetter(cell.charAt(0))
        && cell.chars().noneMatch(Character::isDigit);
  }

  /** The first column in which any of the rows has a cell. */
  static int firstFilled(List<Row> rows) {
    int first = Integer.MAX_VALUE;
    for (Row row : rows) {
      int column = 0;
      while (column < row.cells().size() && row.isEmpty(column)) {
        column++;
      }
      first = Math.min(first, column);
    }
    return rows.isEmpty() ? 0 : first;
  }
}
