package vitae.data;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a text whose cells are separated by spaces. Where the cells line up under the
 * header they are told by position, so that one may be empty or hold several words. Otherwise each
 * word is a cell.
 */
final class SpacedColumns {
  private static final int MOST_TITLES = 50;
  private static final int MOST_NOTES = 5;

  /** The characters of a line from {@code start} up to {@code end}. */
  private record Extent(int start, int end) {
    boolean overlaps(Extent other) {
      return start < other.end && other.start < end;
    }

    String of(String line) {
      boolean quoted = end - start > 1 && line.charAt(start) == '"' && line.charAt(end - 1) == '"';
      return quoted
          ? Row.trim(line.substring(start + 1, end - 1).replace("\"\"", "\""))
          : line.substring(start, end);
    }
  }

  private final long headerLine;
  private final List<String> header;

  /** Empty if the cells do not line up. */
  private final List<Extent> columns;

  /** How many of the first rows have a cell for each column, with a figure among them. */
  private final long fitting;

  private final boolean evident;

  private SpacedColumns(long headerLine, String names, List<String> body) {
    this.headerLine = headerLine;
    columns = linedUp(names, body);
    header = Objects.requireNonNullElseGet(byPosition(names, columns), () -> byWord(names));
    List<List<String>> rows =
        body.stream().map(this::split).filter(cells -> cells.size() == header.size()).toList();
    fitting = rows.stream().filter(cells -> figures(cells) > 0).count();
    evident =
        2 * fitting > body.size()
            && ((isPadded(names) && !columns.isEmpty())
                || rows.stream().allMatch(cells -> figures(cells) > 1));
  }

  /** The columns in which the header and the rows line up, but for any closing notes; or none. */
  private static List<Extent> linedUp(String names, List<String> body) {
    for (int notes = 0; notes <= MOST_NOTES && 2 * notes <= body.size(); notes++) {
      List<Extent> aligned = aligned(names, body.subList(0, body.size() - notes));
      List<String> placed = byPosition(names, aligned);
      if (placed != null
          && placed.stream().noneMatch(SpacedColumns::isPadded)
          && (isPadded(names) || (notes == 0 && aligned.size() == words(names).size()))) {
        return aligned;
      }
    }
    return List.of();
  }

  private static boolean isPadded(String text) {
    return text.strip().contains("  ");
  }

  /** The likeliest columns of a text that starts so; null if spaces separate none. */
  static @Nullable SpacedColumns find(String sample, List<String> wanted) {
    List<String> lines = sample.lines().limit(RowReader.SAMPLE).toList();
    SpacedColumns best = null;
    for (int k = 0; k < Math.min(MOST_TITLES, lines.size()); k++) {
      List<String> names = byWord(lines.get(k));
      if (names.size() < 2
          || TextLines.isRuleOrBlank(lines.get(k))
          || FormattedNumber.of(names.get(0)) != null
          || names.stream().anyMatch(name -> name.endsWith(",") || name.endsWith(";"))) {
        continue;
      }
      List<String> body =
          lines.stream()
              .skip(k + 1L)
              .dropWhile(TextLines::isRuleOrBlank)
              .takeWhile(line -> !TextLines.isRuleOrBlank(line))
              .toList();
      boolean aboveFigures = !body.isEmpty() && figures(byWord(body.get(0))) > 0;
      if (!aboveFigures && matches(names, wanted) < 2) {
        continue;
      }
      SpacedColumns candidate = new SpacedColumns(k + 1L, lines.get(k), body);
      if (candidate.header.size() > 1 && (best == null || candidate.beats(best, wanted))) {
        best = candidate;
      }
      if (aboveFigures && candidate.fitting == body.size()) {
        break;
      }
    }
    return best;
  }

  private boolean beats(SpacedColumns above, List<String> wanted) {
    int byNames = Long.compare(matches(wanted), above.matches(wanted));
    return byNames > 0 || (fitting > above.fitting && (byNames == 0 || above.fitting == 0));
  }

  /** The header's line in the file, from 1. */
  long headerLine() {
    return headerLine;
  }

  /** Whether the rows look like a table, whatever the header's names. */
  boolean isEvident() {
    return evident;
  }

  /** How many of the wanted names the header holds. */
  long matches(List<String> wanted) {
    return matches(header, wanted);
  }

  private static long matches(List<String> names, List<String> wanted) {
    List<String> folded = wanted.stream().map(SheetReader::fold).toList();
    return names.stream().map(SheetReader::fold).distinct().filter(folded::contains).count();
  }

  private static long figures(List<String> cells) {
    return cells.stream().filter(cell -> FormattedNumber.of(cell) != null).count();
  }

  /** The cells of a line. One that fits no columns and is mostly words is a note, of one cell. */
  List<String> split(String line) {
    List<String> placed = byPosition(line, columns);
    if (placed != null) {
      return placed;
    }
    List<String> words = byWord(line);
    return words.size() != header.size() && 2 * figures(words) < words.size()
        ? List.of(Row.trim(line))
        : words;
  }

  private static List<String> byWord(String line) {
    return words(line).stream().map(word -> word.of(line)).toList();
  }

  /** Null if a word lies under two columns or none, or two figures lie under one. */
  private static @Nullable List<String> byPosition(String line, List<Extent> columns) {
    // How wide a tab is drawn is not known.
    if (columns.isEmpty() || line.indexOf('\t') >= 0) {
      return null;
    }
    List<String> cells = new ArrayList<>(Collections.nCopies(columns.size(), ""));
    int column = 0;
    Extent cell = null;
    for (Extent word : words(line)) {
      int next = column;
      while (next < columns.size() && columns.get(next).end <= word.start) {
        next++;
      }
      boolean under = next < columns.size() && columns.get(next).overlaps(word);
      if (cell != null && (!under || next == column)) {
        if (word.start - cell.end > 1 || figures(List.of(cell.of(line), word.of(line))) == 2) {
          return null;
        }
        cell = new Extent(cell.start, word.end);
      } else if (under) {
        column = next;
        cell = word;
      } else {
        return null;
      }
      if (column + 1 < columns.size() && columns.get(column + 1).overlaps(cell)) {
        return null;
      }
      cells.set(column, cell.of(line));
    }
    return cells;
  }

  /** The stretches that the header and the rows fill, between gaps that run through them all. */
  private static List<Extent> aligned(String names, List<String> body) {
    BitSet named = new BitSet();
    words(names).forEach(word -> named.set(word.start, word.end));
    BitSet filled = new BitSet();
    body.forEach(line -> words(line).forEach(word -> filled.set(word.start, word.end)));
    BitSet used = (BitSet) named.clone();
    used.or(filled);
    List<Extent> columns = new ArrayList<>();
    for (int start = used.nextSetBit(0); start >= 0; ) {
      Extent run = new Extent(start, used.nextClearBit(start));
      Extent before = columns.isEmpty() ? null : columns.get(columns.size() - 1);
      // One space may also stand between the words of a name, or of a cell.
      if (before != null
          && run.start - before.end == 1
          && !(has(named, run) && has(filled, run) && has(named, before) && has(filled, before))) {
        columns.set(columns.size() - 1, new Extent(before.start, run.end));
      } else {
        columns.add(run);
      }
      start = used.nextSetBit(run.end);
    }
    return columns.stream().allMatch(column -> has(named, column)) ? columns : List.of();
  }

  private static boolean has(BitSet positions, Extent extent) {
    return !positions.get(extent.start, extent.end).isEmpty();
  }

  /** A text in quotes is one word. */
  private static List<Extent> words(String line) {
    List<Extent> words = new ArrayList<>();
    for (int at = 0; at < line.length(); at++) {
      int start = at;
      if (line.charAt(at) == '"') {
        at = Math.max(at, line.indexOf('"', at + 1));
      }
      while (at < line.length() && !Row.isSpace(line.charAt(at))) {
        at++;
      }
      if (at > start) {
        words.add(new Extent(start, at));
      }
    }
    return words;
  }
}
