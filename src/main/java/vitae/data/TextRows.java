package vitae.data;

import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a text file. Its start shows the layout: Prophet's, or cells separated by commas,
 * semicolons, tabs, bars or spaces.
 */
final class TextRows extends RowReader {
  private static final int SAMPLE_CHARACTERS = 1 << 17;
  private static final Pattern STATED = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t]*[\r\n]");

  private final DataSource source;
  private final TextReader text;
  private final long size;
  private final TextLayout layout;

  /** {@code wanted} are names that the header may hold, which help to tell the separator. */
  TextRows(DataSource source, List<String> wanted) {
    this.source = source;
    try {
      text = new TextReader(source);
      size = source.size();
      char prophet = ProphetRows.separatorOf(text.preview());
      layout = prophet != 0 ? new ProphetRows(source.name(), text, prophet) : plainLayout(wanted);
    } catch (IOException e) {
      throw source.unreadable();
    }
  }

  private TextLayout plainLayout(List<String> wanted) throws IOException {
    CharBuffer start = CharBuffer.allocate(SAMPLE_CHARACTERS);
    for (int read = 0; read >= 0 && start.hasRemaining(); ) {
      read = text.read(start);
    }
    String sample = start.flip().toString();
    if (sample.indexOf(0) >= 0) {
      throw new DataException(source.name() + " is not text", "save it as CSV or xlsx");
    }
    Matcher stated = STATED.matcher(sample);
    return stated.lookingAt()
        ? new DelimitedRows(
            source, rejoined(sample.substring(stated.end() - 1)), stated.group(1).charAt(0))
        : likeliest(sample, wanted);
  }

  /** What was read ahead, and then the rest of the file. */
  private Reader rejoined(String ahead) throws IOException {
    PushbackReader whole = new PushbackReader(text, ahead.length() + 1);
    whole.unread(ahead.toCharArray());
    return whole;
  }

  private TextLayout likeliest(String sample, List<String> wanted) throws IOException {
    char best = ',';
    if (";\t| ".chars().allMatch(other -> sample.indexOf(other) < 0)) {
      return new DelimitedRows(source, rejoined(sample), best);
    }
    HeaderCandidate leader = HeaderCandidate.NONE;
    long headerLine = 0;
    for (char separator : new char[] {',', ';', '\t', '|'}) {
      if (separator != ',' && sample.indexOf(separator) < 0) {
        continue;
      }
      List<Row> rows = DelimitedRows.trial(sample, separator);
      HeaderCandidate candidate = HeaderCandidate.of(rows, wanted);
      if (!rows.isEmpty()
          && candidate.compareTo(leader) > 0
          && (separator != '|' || candidate.matches() > leader.matches() || !splitsWell(leader))) {
        best = separator;
        leader = candidate;
        headerLine = rows.get(candidate.index()).line();
      }
    }
    // Spaces also stand inside cells, so they separate cells only where nothing else does.
    SpacedColumns spaced =
        leader.matches() > 0 && leader.width() > 1 ? null : SpacedColumns.find(sample, wanted);
    if (spaced != null
        && !(splitsWell(leader) && spaced.headerLine() == headerLine)
        && (spaced.matches(wanted) > leader.matches()
            || (leader.matches() == 0
                && spaced.isEvident()
                && (!splitsWell(leader) || spaced.headerLine() < headerLine)))) {
      return new SpacedRows(new TextLines(source.name(), rejoined(sample)), spaced);
    }
    return new DelimitedRows(source, rejoined(sample), best);
  }

  private static boolean splitsWell(HeaderCandidate header) {
    return header.width() > 1 && header.fit() >= 0.5;
  }

  @Override
  @Nullable Row read() {
    try {
      return layout.next();
    } catch (IOException e) {
      throw source.unreadable();
    }
  }

  @Override
  @Nullable Row borrow() {
    try {
      return area == null ? layout.borrow() : null;
    } catch (IOException e) {
      throw source.unreadable();
    }
  }

  @Override
  char separator() {
    return layout.separator();
  }

  @Override
  boolean endsMidLine() {
    return text.isMidLine()
        && (area == null || area.bottom() == Long.MAX_VALUE)
        && !(layout instanceof ProphetRows prophet && prophet.hasTrailer());
  }

  @Override
  boolean isProphet() {
    return layout instanceof ProphetRows;
  }

  @Override
  int keyColumns() {
    return area == null && layout instanceof ProphetRows prophet ? prophet.keyColumns() : 0;
  }

  @Override
  double progress() {
    return size == 0 ? 0 : (double) text.position() / (double) size;
  }

  @Override
  public void close() {
    try {
      text.close();
    } catch (IOException e) {
      throw source.unreadable();
    }
  }
}
