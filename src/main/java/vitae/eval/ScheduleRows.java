package vitae.eval;

import java.util.List;
import java.util.Objects;
import vitae.data.NearKeys;
import vitae.model.Node;
import vitae.model.ScheduleKeys;

/** Finds the row of a schedule. */
final class ScheduleRows {
  private ScheduleRows() {}

  static Object value(Interpreter interpreter, Node.Schedule schedule, Frame frame) {
    List<Node.Row> rows = used(interpreter, schedule, frame);
    if (interpreter.recorder != null) {
      interpreter.recorder.rows(rows, interpreter.values(schedule.keys(), frame));
    }
    if (rows.size() == 1) {
      return interpreter.value(rows.get(0).value(), frame);
    }
    int last = schedule.keys().size() - 1;
    double x = interpreter.number(schedule.keys().get(last), frame);
    double previous = rows.get(0).keys().get(last).high();
    double from = interpreter.number(rows.get(0).value(), frame);
    double rise = (interpreter.number(rows.get(1).value(), frame) - from) * (x - previous);
    return Interpreter.finite(
        schedule, from + rise / (rows.get(1).keys().get(last).low() - previous), frame);
  }

  /** The row that holds the keys, or the two that they lie between. */
  static List<Node.Row> used(Interpreter interpreter, Node.Schedule schedule, Frame frame) {
    List<Object> keys = interpreter.values(schedule.keys(), frame);
    int last = keys.size() - 1;
    Node.Row below = null;
    for (Node.Row row : schedule.rows()) {
      if (!ScheduleKeys.holds(row, keys, last)) {
        continue;
      }
      if (ScheduleKeys.holds(row, keys, last + 1)) {
        return List.of(row);
      }
      if (schedule.interpolate() && keys.get(last) instanceof Double x) {
        if (row.keys().get(last).low() < x) {
          below = row;
        } else if (below != null) {
          return List.of(below, row);
        }
      }
    }
    throw frame.fail(
        schedule.span(), "no row of this schedule holds the key", remedy(schedule, keys));
  }

  private static String remedy(Node.Schedule schedule, List<Object> keys) {
    for (int k = 0; k < keys.size(); k++) {
      int position = k;
      if (keys.get(k) instanceof String text) {
        List<String> texts =
            schedule.rows().stream()
                .map(row -> row.keys().get(position).text())
                .filter(Objects::nonNull)
                .toList();
        String meant = new NearKeys(texts).nearMiss(text);
        if (meant != null) {
          return "text must match exactly; did you mean \"" + meant + "\"?";
        }
      }
    }
    if (schedule.discrete()) {
      return ScheduleKeys.offer(schedule);
    }
    int last = keys.size() - 1;
    if (keys.get(last) instanceof Double x
        && x != Math.rint(x)
        && schedule.rows().stream().anyMatch(row -> row.keys().get(last).endsBefore(x))
        && schedule.rows().stream().anyMatch(row -> row.keys().get(last).low() > x)) {
      return "it lies between two rows: round it, or join the bands with `..<`, as in `0..<100` and"
          + " `100..`";
    }
    return "add a row, or leave an end open, as in `5..: 0`";
  }
}
