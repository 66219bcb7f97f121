package vitae.source;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The text of one file, command-line expression or REPL entry. Compared by identity. */
public final class Source {
  private final String name;
  private final Path folder;
  private final String text;
  private final int[] lineStarts;

  /** {@code name} is shown in diagnostics; paths in the text are relative to {@code folder}. */
  public Source(String name, Path folder, String text) {
    this.name = name;
    this.folder = folder;
    this.text =
        Normalizer.normalize(text, Normalizer.Form.NFC)
            .replace("\r\n", "\n")
            .replace('\r', '\n')
            .replaceFirst("^\uFEFF", "");
    String normal = this.text;
    this.lineStarts =
        IntStream.rangeClosed(0, normal.length())
            .filter(i -> i == 0 || normal.charAt(i - 1) == '\n')
            .toArray();
  }

  public String name() {
    return name;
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
    return found >= 0 ? found + 1 : -found - 1;
  }

  int startOf(int line) {
    return lineStarts[line - 1];
  }

  String line(int line) {
    return text.substring(
        startOf(line), line < lineStarts.length ? startOf(line + 1) - 1 : text.length());
  }
}
