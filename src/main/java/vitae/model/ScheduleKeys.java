package vitae.model;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import vitae.source.Decimals;

/** Matches values against the keys of a schedule, and lists those keys for messages. */
public final class ScheduleKeys {
  private static final int MOST_LISTED = 30;

  private ScheduleKeys() {}

  /** Whether a row holds the first {@code count} keys, each a Double or a String. */
  public static boolean holds(Node.Row row, List<Object> keys, int count) {
    for (int k = 0; k < count; k++) {
      Node.Key key = row.keys().get(k);
      if (keys.get(k) instanceof Double x
          ? Decimals.isBelow(x, key.low())
              || (key.excludesHigh()
                  ? Decimals.isAtMost(key.high(), x)
                  : Decimals.isBelow(key.high(), x))
          : key.text() != null && !key.text().equals(keys.get(k))) {
        return false;
      }
    }
    return true;
  }

  /** The help for a key that a discrete schedule lacks. */
  public static String offer(Node.Schedule schedule) {
    List<Node.Row> rows = schedule.rows();
    String listed =
        rows.stream()
            .sorted(Comparator.comparingInt(row -> row.span().start()))
            .limit(MOST_LISTED)
            .map(ScheduleKeys::written)
            .map(keys -> schedule.keys().size() > 1 ? "(" + keys + ")" : keys)
            .collect(Collectors.joining(", "));
    return "its keys are "
        + listed
        + (rows.size() > MOST_LISTED ? " and " + (rows.size() - MOST_LISTED) + " more" : "")
        + "; give one of them, or add a row";
  }

  /** The text of a row up to its first colon outside quotes. */
  private static String written(Node.Row row) {
    return row.span()
        .text()
        .replaceFirst("(?s)^((?:\"(?:\\\\.|[^\"\\\\])*+\"|[^:\"])*+):.*", "$1")
        .strip();
  }
}
