package vitae.source;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;

/** The text of one file, command-line expression or REPL entry. Compared by identity. */
public final class Source {
  private final String name;
  private final Path folder;
  private final String text;
  private final int[] lineStarts;
  private final int firstLine;

  /** {@code name} is shown in diagnostics; paths in the text are relative to {@code folder}. */
  public Source(String name, Path folder, String text) {
    this(name, folder, text, 1);
  }

  /** A part of a longer text, which begins on the given line of it. */
  public Source(String name, Path folder, String text, int firstLine) {
    this.firstLine = firstLine;
    this.name = name;
    this.folder = folder;
    String normal =
        Normalizer.normalize(text, Normalizer.Form.NFC).replace("\r\n", "\n").replace('\r', '\n');
    this.text = normal.startsWith("\uFEFF") ? normal.substring(1) : normal;
    this.lineStarts = lineStarts(this.text);
  }

  private static int[] lineStarts(String text) {
    int lines = 1;
    for (int at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      lines++;
    }
    int[] starts = new int[lines];
    for (int line = 1; line < lines; line++) {
      starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
    }
    return starts;
  }

  public String name() {
    return name;
  }

  /** Whether it is a module of the standard library. */
  public boolean isStandard() {
    return name.startsWith("std.") && !name.endsWith(".vitae");
  }

  public Path folder() {
    return folder;
  }

  /** The text with composed accents, plain line ends and no byte-order mark. */
  public String text() {
    return text;
  }

  /** The line, from 1, that holds a character offset. */
  public int lineOf(int offset) {
    int found = Arrays.binarySearch(lineStarts, offset);
    return firstLine + (found >= 0 ? found : -found - 2);
  }

  int startOf(int line) {
    return lineStarts[line - firstLine];
  }

  int endOf(int line) {
    return line + 1 - firstLine < lineStarts.length ? startOf(line + 1) - 1 : text.length();
  }
}
