package vitae.data;

import java.lang.Character.UnicodeBlock;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.List;

/** A row of a file. */
public final class Row {
  static final BitSet ALL_TEXT = new BitSet(0);
  private static final char FIRST_ACCENT = 0x300;

  private final List<String> cells;
  private final BitSet exact;
  private final BitSet uncalculated;
  private long line;

  /** A row with no formula that lacks a value. */
  public Row(long line, List<String> cells, BitSet exact) {
    this(line, cells, exact, ALL_TEXT);
  }

  public Row(long line, List<String> cells, BitSet exact, BitSet uncalculated) {
    this.line = line;
    this.cells = cells;
    this.exact = exact;
    this.uncalculated = uncalculated;
  }

  /** Its number, from 1. */
  public long line() {
    return line;
  }

  /** Gives a row that is lent the number of the line that has overwritten it. */
  void renumber(long number) {
    line = number;
  }

  /** Without the spaces round them. */
  public List<String> cells() {
    return cells;
  }

  /** The cells that a workbook holds as numbers, which are therefore written with a point. */
  public BitSet exact() {
    return exact;
  }

  /** The cells that hold a formula with no saved value, and give its text. */
  public BitSet uncalculated() {
    return uncalculated;
  }

  /** Empty past the end of the row. */
  public String cell(int column) {
    return composed(saved(column));
  }

  /** Joins each letter to its accents, as in a product file, so that what looks equal is equal. */
  private static String composed(String text) {
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      if (c >= FIRST_ACCENT
          && (Character.getType(c) == Character.NON_SPACING_MARK
              || UnicodeBlock.HANGUL_JAMO.equals(UnicodeBlock.of(c)))) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
      }
    }
    return text;
  }

  public boolean isEmpty(int column) {
    return length(column) == 0;
  }

  /** The length of a cell as it was saved, without making a string of it. */
  public int length(int column) {
    return cells instanceof TextCells text && column < text.size()
        ? text.length(column)
        : saved(column).length();
  }

  private String saved(int column) {
    return column < cells.size() ? cells.get(column) : "";
  }

  /** A character of a cell as it was saved. */
  char charAt(int column, int index) {
    return cells instanceof TextCells text
        ? text.charAt(column, index)
        : saved(column).charAt(index);
  }

  boolean endsInDigit(int column) {
    int last = length(column) - 1;
    return last >= 0 && Character.isDigit(charAt(column, last));
  }

  /** Copies the {@link #length} characters of a cell as it was saved. */
  public void copy(int column, char[] into, int at) {
    if (isEmpty(column)) {
      return;
    }
    if (cells instanceof TextCells text) {
      text.copy(column, into, at);
    } else {
      cells.get(column).getChars(0, length(column), into, at);
    }
  }

  /** The number of cells up to the last that is not empty. */
  int extent() {
    int extent = cells.size();
    while (extent > 0 && isEmpty(extent - 1)) {
      extent--;
    }
    return extent;
  }

  long filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** Without spaces of any kind at its ends. */
  static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == '\uFEFF'));
  }
}
