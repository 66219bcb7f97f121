package vitae.data;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A row that may be a file's header, in which case those above it are titles. Of two candidates,
 * the greater is the likelier.
 *
 * @param index its position among the rows
 * @param matches how many of the wanted names it holds
 * @param width how many cells it fills
 * @param fit the share of the later rows that have a cell for each of its own, and none beyond
 */
record HeaderCandidate(int index, long matches, long width, double fit)
    implements Comparable<HeaderCandidate> {
  static final HeaderCandidate NONE = new HeaderCandidate(0, 0, 0, 0);

  private static final int MOST_TITLES = 50;
  private static final Comparator<HeaderCandidate> ORDER =
      Comparator.comparingLong(HeaderCandidate::matches)
          .thenComparing(candidate -> candidate.width > 1)
          .thenComparingDouble(HeaderCandidate::fit)
          .thenComparingLong(HeaderCandidate::width)
          // Split at its decimal commas, a semicolon file fits as well, but from its second row.
          .thenComparingInt(candidate -> -candidate.index);

  static HeaderCandidate of(List<Row> rows, List<String> wanted) {
    Set<String> names = wanted.stream().map(SheetReader::fold).collect(Collectors.toSet());
    HeaderCandidate best = NONE;
    for (int k = 0; k < Math.min(MOST_TITLES, rows.size()); k++) {
      long matches =
          rows.get(k).cells().stream()
              .map(SheetReader::fold)
              .distinct()
              .filter(names::contains)
              .count();
      if (matches > 0 && matches >= best.matches && !isData(rows, k, best, names)) {
        HeaderCandidate candidate = at(rows, k, matches);
        boolean titleBefore = best.width < candidate.width && best.fit < candidate.fit;
        best = matches > best.matches || titleBefore ? candidate : best;
      }
    }
    return best.matches > 0 || rows.isEmpty() ? best : at(rows, byShape(rows), 0);
  }

  /**
   * Whether a row holds wanted names only by chance, as a policy with sex {@code M} and smoker
   * {@code N} does of the inputs {@code m} and {@code n}.
   */
  private static boolean isData(
      List<Row> rows, int index, HeaderCandidate above, Set<String> names) {
    Row row = rows.get(index);
    Row header = rows.get(above.index);
    return index > 0
        && header.extent() >= row.extent()
        && IntStream.range(0, row.extent())
            .filter(k -> k == 0 || names.contains(SheetReader.fold(header.cell(k))))
            .anyMatch(k -> isFigure(row.cell(k)));
  }

  /** Whether a row is two or more figures, and nothing else. */
  static boolean isFigures(Row row) {
    return row.filled() > 1
        && row.cells().stream().allMatch(cell -> cell.isEmpty() || isFigure(cell));
  }

  private static HeaderCandidate at(List<Row> rows, int index, long matches) {
    Row header = rows.get(index);
    int extent = header.extent();
    double fit =
        rows.stream()
            .skip(index + 1L)
            .mapToInt(row -> row.extent() <= extent && row.cells().size() >= extent ? 1 : 0)
            .average()
            .orElse(0);
    return new HeaderCandidate(index, matches, header.filled(), fit);
  }

  /** The first row that starts with a word, is as wide as the figures, and stands above some. */
  private static int byShape(List<Row> rows) {
    int width = rows.get(rows.size() / 2).extent();
    int fallback = -1;
    for (int k = 0; k < Math.min(MOST_TITLES, rows.size() - 1); k++) {
      Row row = rows.get(k);
      if (row.extent() >= width && !isFigure(row.cell(0))) {
        if (row.cells().stream().noneMatch(HeaderCandidate::isFigure)
            && rows.get(k + 1).cells().stream().anyMatch(HeaderCandidate::isFigure)) {
          return k;
        }
        fallback = fallback < 0 ? k : fallback;
      } else if (fallback >= 0 && isFigure(row.cell(0))) {
        break;
      }
    }
    return Math.max(0, fallback);
  }

  private static boolean isFigure(String cell) {
    return FormattedNumber.of(cell) != null;
  }

  @Override
  public int compareTo(HeaderCandidate other) {
    return ORDER.compare(this, other);
  }
}
