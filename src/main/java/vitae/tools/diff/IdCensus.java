package vitae.tools.diff;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** Counts the rows of a file whose id is blank, or is that of an earlier row. */
final class IdCensus {
  private final Set<String> seen = new HashSet<>();
  private long blank;
  private long repeats;
  private String firstRepeat = "";

  void add(String id) {
    if (id.isEmpty()) {
      blank++;
    } else if (!seen.add(id) && repeats++ == 0) {
      firstRepeat = id;
    }
  }

  /** What a reviewer should know, if anything; {@code side} is "old" or "new". */
  List<String> doubts(String side) {
    String absent =
        seen.isEmpty() ? "the " + side + " file has no ids" : rows(blank, side) + " no id";
    String repeated = rows(repeats, side) + " the id of an earlier row, such as " + firstRepeat;
    return Stream.of(blank == 0 ? "" : absent, repeats == 0 ? "" : repeated)
        .filter(doubt -> !doubt.isEmpty())
        .toList();
  }

  private static String rows(long count, String side) {
    return String.format(
        Locale.ROOT,
        count == 1 ? "%,d row of the %s file has" : "%,d rows of the %s file have",
        count,
        side);
  }
}
