package vitae.data;

import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Splits lines into cells without copying, reading whole numbers as it goes, which is faster than a
 * full CSV parser. It stops for good at the first line that needs one: a very long or unended line,
 * or one with a quote that does more than enclose a cell.
 */
final class UnquotedLineSplitter {
  /** The most characters that are read ahead. */
  static final int BLOCK = 1 << 14;

  /** The most characters of a whole number that is sure to fit an int. */
  private static final int LONGEST_WHOLE = 9;

  private final Reader source;
  private final char separator;

  /** A block and a line break after it. It is used again unless a row has kept it. */
  private char[] text = new char[BLOCK + 1];

  private int length;
  private int position;
  private int[] offsets = new int[TextCells.STRIDE * BLOCK / 4];
  private int used;
  private long lines;

  /** Where the line after the one that was last split begins. */
  private int nextLine;

  private final TextCells lentCells = TextCells.movable();
  private final Row lent = new Row(0, lentCells, Row.ALL_TEXT);

  UnquotedLineSplitter(Reader source, char separator) {
    this.source = source;
    this.separator = separator;
    text[0] = '\n';
  }

  /** How many lines have been returned. */
  long lines() {
    return lines;
  }

  /** The characters that have been read ahead, and not returned in a row. */
  char[] rest() {
    return Arrays.copyOfRange(text, position, length);
  }

  /** Null once it has stopped. */
  @Nullable Row next() throws IOException {
    int count = split();
    count = count > 0 ? count : refillAndSplit();
    if (count == 0) {
      return null;
    }
    Row row = new Row(++lines, new TextCells(text, offsets, used, count), Row.ALL_TEXT);
    position = nextLine;
    used += TextCells.STRIDE * count;
    return row;
  }

  /**
   * The next line, as a row that the following call overwrites. Null, with the line left to {@link
   * #next}, if it cannot be split or its first two cells are not both filled.
   */
  @Nullable Row borrow() throws IOException {
    int count = split();
    count = count > 0 ? count : refillAndSplit();
    lentCells.moveTo(text, offsets, used, count);
    if (count < 2 || lentCells.length(0) == 0 || lentCells.length(1) == 0) {
      return null;
    }
    position = nextLine;
    lent.renumber(++lines);
    return lent;
  }

  private int refillAndSplit() throws IOException {
    // A separator that could be part of a number is left to the parser.
    if (separator == '-' || Character.isDigit(separator)) {
      return 0;
    }
    char[] block = used == 0 ? text : new char[BLOCK + 1];
    length -= position;
    System.arraycopy(text, position, block, 0, length);
    for (int read = 0; read >= 0 && length < BLOCK; length += Math.max(read, 0)) {
      read = source.read(block, length, BLOCK - length);
    }
    block[length] = '\n';
    text = block;
    position = 0;
    offsets = used == 0 ? offsets : new int[offsets.length];
    used = 0;
    return split();
  }

  /** Marks the cells of the line at {@link #position} and counts them; 0 if it cannot. */
  private int split() {
    char[] line = text;
    int mark = used;
    int at = position;
    char c;
    do {
      boolean quoted = line[at] == '"';
      int from = quoted ? at + 1 : at;
      char closing = quoted ? '"' : separator;
      int digits = line[from] == '-' ? from + 1 : from;
      int value = 0;
      for (at = digits, c = line[at]; (char) (c - '0') <= 9; c = line[++at]) {
        value = 10 * value + (c - '0');
      }
      int afterDigits = at;
      while (c != closing && (c > '"' || !isSpecial(c))) {
        c = line[++at];
      }
      if (mark == offsets.length || quoted != (c == '"')) {
        return 0;
      }
      if (at == afterDigits && at > digits && at - from <= LONGEST_WHOLE) {
        TextCells.markWhole(from, at, digits > from ? -value : value, offsets, mark);
      } else {
        TextCells.mark(line, from, at, offsets, mark);
      }
      mark += TextCells.STRIDE;
      at += quoted ? 1 : 0;
      c = line[at++];
    } while (c == separator);
    nextLine = c == '\r' && line[at] == '\n' ? at + 1 : at;
    return nextLine > length || (c != '\n' && c != '\r') ? 0 : (mark - used) / TextCells.STRIDE;
  }

  private static boolean isSpecial(char c) {
    return c == '\n' || c == '\r' || c == '"';
  }
}
