package vitae.source;

import java.io.PrintWriter;
import java.util.HexFormat;
import java.util.function.IntPredicate;

/**
 * Makes text safe to show. A character that a terminal would obey, or that reorders the text around
 * it, is written as a backslash, {@code u} and four hexadecimal digits.
 */
public final class Printable {
  /** Passes all that is written through {@link #text}. */
  private static final class Filter extends PrintWriter {
    Filter(PrintWriter target) {
      super(target, true);
    }

    @Override
    public void write(int character) {
      write(String.valueOf((char) character));
    }

    @Override
    public void write(char[] characters, int offset, int length) {
      write(new String(characters, offset, length));
    }

    @Override
    public void write(String piece, int offset, int length) {
      String shown = text(piece.substring(offset, offset + length));
      super.write(shown, 0, shown.length());
    }
  }

  private Printable() {}

  /** A writer through which no control character passes, but for line breaks and tabs. */
  public static PrintWriter writer(PrintWriter target) {
    return new Filter(target);
  }

  /** Keeps line breaks and tabs. */
  public static String text(String text) {
    return escaped(
        text,
        at -> text.charAt(at) == '\n' || text.charAt(at) == '\t' || text.startsWith("\r\n", at));
  }

  /** For a cell or a title, in which a line break or a tab becomes a space. */
  public static String line(String text) {
    return escaped(text.replace('\n', ' ').replace('\r', ' ').replace('\t', ' '), at -> false);
  }

  private static String escaped(String text, IntPredicate keptAt) {
    StringBuilder shown = new StringBuilder(0);
    int copied = 0;
    for (int at = 0; at < text.length(); at++) {
      char c = text.charAt(at);
      if (isControl(c) && !keptAt.test(at)) {
        shown.append(text, copied, at).append("\\u").append(HexFormat.of().toHexDigits(c));
        copied = at + 1;
      }
    }
    return copied == 0 ? text : shown.append(text, copied, text.length()).toString();
  }

  /**
   * C0, DEL and C1; the line and paragraph separators; the bidirectional overrides and isolates.
   */
  private static boolean isControl(char c) {
    return c < 0x7F
        ? c < ' '
        : c <= 0x9F || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  }
}
