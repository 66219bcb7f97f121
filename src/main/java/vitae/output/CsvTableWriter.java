package vitae.output;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import vitae.eval.Values;
import vitae.model.Type;
import vitae.output.Results.Column;
import vitae.source.Numbers;

/** Tables as CSV, separated by empty lines. */
final class CsvTableWriter implements TableWriter {
  /** Lines as they are built. Numbers go straight in, since a book has millions. */
  private static final class Lines {
    char[] text;
    int length;

    Lines(int cells) {
      text = new char[cells * 18];
    }

    void add(Type type, Object cell, boolean first, char after) {
      if (cell instanceof Double x && type instanceof Type.Quantity) {
        makeRoom(Numbers.WIDEST);
        length = Numbers.write(x, text, length);
      } else {
        String words =
            cell instanceof String own
                ? guarded(own)
                : cell instanceof BigDecimal fixed
                    ? fixed.toPlainString()
                    : Values.text(type, cell);
        String field = needsQuotes(words, first) ? '"' + words.replace("\"", "\"\"") + '"' : words;
        makeRoom(field.length());
        field.getChars(0, field.length(), text, length);
        length += field.length();
      }
      text[length++] = after;
    }

    private void makeRoom(int width) {
      if (length + width >= text.length) {
        text = Arrays.copyOf(text, 2 * (length + width) + 1);
      }
    }
  }

  private final Destination out;
  private boolean started;

  CsvTableWriter(Destination out) {
    this.out = out;
  }

  @Override
  public void start(String name, List<Column> header) {
    out.write(started ? "\n" : "");
    prepare(
            header.stream()
                .map(column -> new Column("", Type.Simple.TEXT, List.of(column.name())))
                .toList())
        .run();
    started = true;
  }

  @Override
  public Runnable prepare(List<Column> rows) {
    Column[] columns = rows.toArray(Column[]::new);
    int count = columns[0].cells().size();
    Lines lines = new Lines(count * columns.length);
    for (int row = 0; row < count; row++) {
      addLine(lines, columns, row);
    }
    return () -> out.write(lines.text, lines.length);
  }

  private static void addLine(Lines lines, Column[] columns, int row) {
    for (int k = 0; k < columns.length; k++) {
      char after = k == columns.length - 1 ? '\n' : ',';
      lines.add(columns[k].type(), columns[k].cells().get(row), k == 0, after);
    }
  }

  /** Text that a spreadsheet would take for a formula is led by an apostrophe. */
  private static String guarded(String text) {
    return !text.isEmpty() && "=+-@\t\r".indexOf(text.charAt(0)) >= 0 ? "'" + text : text;
  }

  /** Some readers take a line that starts with {@code #} for a comment. */
  private static boolean needsQuotes(String text, boolean startsLine) {
    for (int k = 0; k < text.length(); k++) {
      char c = text.charAt(k);
      if (c == ',' || c == '"' || c == '\n' || c == '\r' || (c == '#' && k == 0 && startsLine)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void finish() {}
}
