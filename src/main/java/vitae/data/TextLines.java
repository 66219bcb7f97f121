package vitae.data;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** The lines of a text, with any line end, refusing one that is too long to hold. */
final class TextLines {
  private static final int LONGEST = 1 << 20;

  private final String name;
  private final Reader source;
  private final char[] buffer = new char[1 << 14];
  private final StringBuilder line = new StringBuilder();
  private int position;
  private int length;
  private boolean afterReturn;
  private long number;

  TextLines(String name, Reader source) {
    this.name = name;
    this.source = source;
  }

  /** Whether a text is blank, or a line drawn under a header, such as {@code ----+----}. */
  static boolean isRuleOrBlank(String text) {
    return text.chars().allMatch(c -> Row.isSpace((char) c))
        || ((text.contains("--") || text.contains("=="))
            && text.chars().allMatch(c -> "-=+: ".indexOf(c) >= 0));
  }

  /** The number of the latest line, from 1. */
  long number() {
    return number;
  }

  /** Null after the last. */
  @Nullable String next() throws IOException {
    line.setLength(0);
    while (position < length || refill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      while (position < length && buffer[position] != '\n' && buffer[position] != '\r') {
        position++;
      }
      if (line.append(buffer, start, position - start).length() > LONGEST) {
        throw new DataException(
            name + ", row " + (number + 1) + " has more than a million characters",
            "leave out the columns that are not needed");
      }
      if (position < length) {
        afterReturn = buffer[position++] == '\r';
        number++;
        return line.toString();
      }
    }
    number += line.isEmpty() ? 0 : 1;
    return line.isEmpty() ? null : line.toString();
  }

  private boolean refill() throws IOException {
    position = 0;
    length = Math.max(0, source.read(buffer));
    return length > 0;
  }
}
