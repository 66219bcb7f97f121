package vitae.data;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.source.OutOfMemoryMessages;

/** The rows of a text file whose cells are separated by one character, as in CSV. */
final class DelimitedRows implements TextLayout {
  private static final int LONGEST_CELL = 1 << 20;
  private static final int MOST_COLUMNS = 16_384;

  /** A sentinel after the last line. If it is not parsed as a row, a quote was left open. */
  private static final String END = "\uFFFF";

  /** Stops the parser at a row with more than {@link #MOST_COLUMNS} cells. */
  private static final class TooManyColumns extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final class Collector extends AbstractBaseCsvCallbackHandler<Row> {
    private final long linesBefore;
    private char[] held = new char[256];
    private int[] offsets = new int[16 * TextCells.STRIDE];
    private int used;

    Collector(long linesBefore) {
      this.linesBefore = linesBefore;
    }

    @Override
    protected void handleField(int index, char[] text, int offset, int length, boolean quoted) {
      if (index >= MOST_COLUMNS) {
        throw new TooManyColumns();
      }
      int at = TextCells.STRIDE * index;
      if (used + length > held.length || at == offsets.length) {
        held = Arrays.copyOf(held, Math.max(held.length, 2 * (used + length)));
        offsets = Arrays.copyOf(offsets, Math.max(offsets.length, 2 * at));
      }
      System.arraycopy(text, offset, held, used, length);
      TextCells.mark(held, used, used + length, offsets, at);
      used += length;
    }

    @Override
    protected void handleBegin(long line) {
      used = 0;
    }

    @Override
    protected Row buildRecord() {
      int count = getRecordType() == RecordType.DATA ? getFieldCount() : 0;
      return new Row(
          linesBefore + getStartingLineNumber(),
          new TextCells(
              Arrays.copyOf(held, used),
              Arrays.copyOf(offsets, TextCells.STRIDE * count),
              0,
              count),
          Row.ALL_TEXT);
    }
  }

  /** Some text that was read ahead, then the rest, and then the {@link #END}. */
  private static final class SentinelReader extends PushbackReader {
    private boolean ended;

    /** The characters given since the parser last finished a row. */
    long sinceRow;

    SentinelReader(char[] ahead, Reader rest) throws IOException {
      super(rest, ahead.length + 2);
      unread(ahead);
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      if (count < 0 && !ended) {
        ended = true;
        unread(("\n" + END).toCharArray());
        return super.read(into, offset, length);
      }
      sinceRow += Math.max(0, count);
      return count;
    }
  }

  private final DataSource source;
  private final char separator;
  private final Reader whole;
  private final UnquotedLineSplitter plain;

  /** The full CSV parser, which takes over where the fast splitter stops; null until then. */
  private @Nullable Iterator<Row> parsed;

  private @Nullable SentinelReader rest;
  private long line;
  private boolean ended;

  DelimitedRows(DataSource source, Reader text, char separator) {
    this.source = source;
    this.separator = separator;
    whole = text;
    plain = new UnquotedLineSplitter(text, separator);
  }

  private static Iterator<Row> parse(
      Reader text, char separator, boolean lenient, long linesBefore) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .allowExtraCharsAfterClosingQuote(lenient)
        .maxBufferSize(LONGEST_CELL)
        .build(new Collector(linesBefore), new QuotePaddingFilter(text, separator))
        .iterator();
  }

  /** The first rows of a text as this separator would split it; none if it cannot. */
  static List<Row> trial(String sample, char separator) {
    List<Row> rows = new ArrayList<>();
    try {
      Iterator<Row> trial = parse(new StringReader(sample), separator, true, 0);
      while (rows.size() < RowReader.SAMPLE && trial.hasNext()) {
        rows.add(trial.next());
      }
    } catch (CsvParseException tooWide) {
      return List.of();
    }
    rows.removeIf(row -> row.extent() == 0 || isRule(row, separator));
    return rows;
  }

  /** Whether a row is the line that a database or Markdown draws under a header between bars. */
  private static boolean isRule(Row row, char separator) {
    return separator == '|' && row.cells().stream().allMatch(TextLines::isRuleOrBlank);
  }

  @Override
  public @Nullable Row next() throws IOException {
    Row row = read();
    while (row != null && isRule(row, separator)) {
      row = read();
    }
    return row;
  }

  @Override
  public @Nullable Row borrow() throws IOException {
    // Between bars, a line may be a rule and no row.
    Row row = parsed == null && separator != '|' ? plain.borrow() : null;
    line = row == null ? line : row.line();
    return row;
  }

  private @Nullable Row read() throws IOException {
    while (parsed == null) {
      Row row = plain.next();
      if (row == null) {
        rest = new SentinelReader(plain.rest(), whole);
        parsed = parse(rest, separator, false, plain.lines());
      } else if (row.extent() > 0) {
        line = row.line();
        return row;
      }
    }
    return next(parsed, requireNonNull(rest));
  }

  private @Nullable Row next(Iterator<Row> rows, SentinelReader input) {
    try {
      while (rows.hasNext()) {
        Row row = rows.next();
        input.sinceRow = 0;
        line = row.line();
        if (row.cells().size() == 1 && row.cell(0).equals(END)) {
          ended = true;
        } else if (row.extent() > 0) {
          if (!rows.hasNext()) {
            break;
          }
          return row;
        }
      }
    } catch (CsvParseException e) {
      throw refusal(e, input.sinceRow);
    } catch (UncheckedIOException e) {
      throw source.unreadable();
    }
    if (!ended) {
      throw new DataException(
          source.name() + ", row " + line + " opens a quote that is never closed",
          "close it, or remove it");
    }
    return null;
  }

  /** The parser wraps whatever stopped it; {@code read} is how far it had read into the row. */
  private DataException refusal(CsvParseException failure, long read) {
    String where = source.name() + " cannot be read as CSV after row " + line;
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof DataException known) {
        return known;
      } else if (cause instanceof OutOfMemoryError) {
        return new DataException(
            OutOfMemoryMessages.ranOut()
                + " while "
                + source.name()
                + " was read, after row "
                + line,
            "leave out columns of long text, or " + OutOfMemoryMessages.remedy());
      } else if (cause instanceof TooManyColumns) {
        return new DataException(
            where + ": the next has more than 16,384 cells",
            "leave out the columns that are not needed");
      }
    }
    return read > LONGEST_CELL / 2
        ? new DataException(
            where + ": the next has a cell of more than a million characters",
            "shorten it; if no cell should be so long, look for a quote that is never closed")
        : new DataException(where, "look for a stray quote");
  }

  @Override
  public char separator() {
    return separator;
  }
}
