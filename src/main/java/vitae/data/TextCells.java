package vitae.data;

import java.util.AbstractList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The cells of a line of text, of which only those that are asked for become strings. */
final class TextCells extends AbstractList<String> {
  /** How many elements of {@code offsets} describe a cell. */
  static final int STRIDE = 3;

  private static final int UNKNOWN = Integer.MIN_VALUE;

  private static final int RECENT = 256;
  private static final int LONGEST_RECENT = 24;

  /**
   * Short cells by their hash, such as a sex or a class, which later lines are likely to repeat.
   */
  private @Nullable String @Nullable [] recent;

  private char[] text;

  /** From {@code first} on: where each cell begins, where it ends, and its value if whole. */
  private int[] offsets;

  private int first;
  private int size;

  TextCells(char[] text, int[] offsets, int first, int size) {
    moveTo(text, offsets, first, size);
  }

  /** Cells that will be moved from line to line. */
  static TextCells movable() {
    TextCells cells = new TextCells(new char[0], new int[0], 0, 0);
    cells.recent = new String[RECENT];
    return cells;
  }

  /** Makes these the cells of another line. */
  void moveTo(char[] text, int[] offsets, int first, int size) {
    this.text = text;
    this.offsets = offsets;
    this.first = first;
    this.size = size;
  }

  /** Records the bounds of a cell, less the spaces round it, from {@code offsets[at]} on. */
  static void mark(char[] text, int start, int end, int[] offsets, int at) {
    int from = start;
    int to = end;
    while (from < to && Row.isSpace(text[from])) {
      from++;
    }
    while (from < to && Row.isSpace(text[to - 1])) {
      to--;
    }
    markWhole(from, to, UNKNOWN, offsets, at);
  }

  /** Records the bounds and the value of a cell that holds only a whole number. */
  static void markWhole(int start, int end, int value, int[] offsets, int at) {
    offsets[at] = start;
    offsets[at + 1] = end;
    offsets[at + 2] = value;
  }

  private int start(int column) {
    return offsets[first + STRIDE * column];
  }

  private int end(int column) {
    return offsets[first + STRIDE * column + 1];
  }

  char charAt(int column, int index) {
    return text[start(column) + index];
  }

  /** Whether a cell is exactly this text. */
  boolean holds(int column, String other) {
    int start = start(column);
    boolean same = end(column) - start == other.length();
    for (int k = 0; same && k < other.length(); k++) {
      same = text[start + k] == other.charAt(k);
    }
    return same;
  }

  int length(int column) {
    return end(column) - start(column);
  }

  @Override
  public String get(int column) {
    int start = start(Objects.checkIndex(column, size));
    int length = length(column);
    if (recent == null || length > LONGEST_RECENT) {
      return new String(text, start, length);
    }
    int hash = 0;
    for (int k = 0; k < length; k++) {
      hash = 31 * hash + text[start + k];
    }
    int slot = hash & (RECENT - 1);
    String cell = recent[slot];
    if (cell == null || !holds(column, cell)) {
      cell = new String(text, start, length);
      recent[slot] = cell;
    }
    return cell;
  }

  @Override
  public int size() {
    return size;
  }

  void copy(int column, char[] into, int at) {
    System.arraycopy(text, start(column), into, at, length(column));
  }

  /** The value of a cell, as {@link PlainDecimal#parse} gives it. */
  double number(int column, char mark) {
    int at = first + STRIDE * column;
    int whole = offsets[at + 2];
    return whole == UNKNOWN ? PlainDecimal.parse(text, offsets[at], offsets[at + 1], mark) : whole;
  }
}
