package vitae.data;

import java.io.IOException;
import java.io.Reader;

/**
 * Drops the spaces round a quoted cell, as in {@code 5, "Gold" ,6}, which a strict CSV parser would
 * take for text or refuse. All other text passes unchanged.
 */
final class QuotePaddingFilter extends Reader {
  /** How far ahead the end of a padded cell is looked for. */
  private static final int LOOKAHEAD = 1 << 12;

  private static final int END = -1;

  private enum Place {
    CELL_START,
    UNQUOTED,
    QUOTED,
    AFTER_QUOTE
  }

  private final Reader source;
  private final char separator;
  private final char[] buffer = new char[4 * LOOKAHEAD];
  private int position;
  private int length;
  private boolean ended;
  private Place place = Place.CELL_START;

  QuotePaddingFilter(Reader source, char separator) {
    this.source = source;
    this.separator = separator;
  }

  @Override
  public int read(char[] into, int offset, int most) throws IOException {
    int count = 0;
    while (count < most) {
      if (!ended && length - position < LOOKAHEAD) {
        refill();
      }
      if (position == length) {
        return count == 0 ? -1 : count;
      }
      char c = buffer[position];
      if (isPadding(c) && surroundsQuotes()) {
        position = afterPadding(position);
      } else {
        into[offset + count++] = c;
        position++;
        place = after(c);
      }
    }
    return count;
  }

  private void refill() throws IOException {
    length -= position;
    System.arraycopy(buffer, position, buffer, 0, length);
    position = 0;
    while (!ended && length < buffer.length) {
      int read = source.read(buffer, length, buffer.length - length);
      ended = read < 0;
      length += Math.max(read, 0);
    }
  }

  private Place after(char c) {
    if (place == Place.QUOTED) {
      return c == '"' ? Place.AFTER_QUOTE : Place.QUOTED;
    }
    if (endsCell(c)) {
      return Place.CELL_START;
    }
    return c == '"' && place != Place.UNQUOTED ? Place.QUOTED : Place.UNQUOTED;
  }

  /** Whether the padding at the position stands between a quoted cell and a separator. */
  private boolean surroundsQuotes() {
    return switch (place) {
      case CELL_START -> isQuotedCell(afterPadding(position));
      case AFTER_QUOTE -> endsCell(at(afterPadding(position)));
      case QUOTED, UNQUOTED -> false;
    };
  }

  private boolean isQuotedCell(int start) {
    int k = start;
    while (at(k) == '"') {
      do {
        k++;
      } while (at(k) != '"' && at(k) != END && at(k) != '\n' && at(k) != '\r');
      if (at(k++) != '"') {
        return false;
      }
    }
    return k > start && endsCell(at(afterPadding(k)));
  }

  private int at(int index) {
    return index < length ? buffer[index] : END;
  }

  private int afterPadding(int start) {
    int k = start;
    while (isPadding(at(k))) {
      k++;
    }
    return k;
  }

  private boolean isPadding(int c) {
    return (c == ' ' || c == '\t' || c == '\u00A0') && c != separator;
  }

  private boolean endsCell(int c) {
    return c == separator || c == '\n' || c == '\r' || c == END;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
