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

  /** A block and a line break after it. Rows keep it, so each block has a new array. */
  private char[] text = {'\n'};

  private int length;
  private int position;
  private int[] offsets = new int[0];
  private int used;
  private long lines;

  UnquotedLineSplitter(Reader source, char separator) {
    this.source = source;
    this.separator = separator;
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
    Row row = split();
    return row != null ? row : refilled();
  }

  private @Nullable Row refilled() throws IOException {
    char[] block = new char[BLOCK + 1];
    length -= position;
    System.arraycopy(text, position, block, 0, length);
    for (int read = 0; read >= 0 && length < BLOCK; length += Math.max(read, 0)) {
      read = source.read(block, length, BLOCK - length);
    }
    block[length] = '\n';
    text = block;
    position = 0;
    offsets = new int[TextCells.STRIDE * BLOCK / 4];
    used = 0;
    // A separator that could be part of a number is left to the parser.
    return separator == '-' || Character.isDigit(separator) ? null : split();
  }

  private @Nullable Row split() {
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
        return null;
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
    int end = c == '\r' && line[at] == '\n' ? at + 1 : at;
    if (end > length || (c != '\n' && c != '\r')) {
      return null;
    }
    Row row =
        new Row(
            ++lines,
            new TextCells(line, offsets, used, (mark - used) / TextCells.STRIDE),
            Row.ALL_TEXT);
    position = end;
    used = mark;
    return row;
  }

  private static boolean isSpecial(char c) {
    return c == '\n' || c == '\r' || c == '"';
  }
}
