package vitae.check;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Type;
import vitae.model.Type.Simple;
import vitae.source.Diagnostic;
import vitae.source.Numbers;
import vitae.syntax.Decl;

/** Finds the overlaps and gaps between the rows of a schedule. */
record ScheduleCoverage(
    BindingContext context, Decl.Schedule schedule, List<Formula.Parameter> parameters) {
  /** How many gaps along one key are reported. */
  private static final int MOST_GAPS = 20;

  static boolean isOrdered(Type type) {
    return type instanceof Type.Quantity || type == Simple.DATE;
  }

  void check(List<Node.Row> rows) {
    ScheduleOverlaps.of(rows)
        .forEach(
            (later, earlier) ->
                context.report(
                    Diagnostic.error(
                            rows.get(later).span(),
                            "two rows of " + name() + " overlap",
                            "narrow one of them; `..` includes both its ends, and `..<` leaves out"
                                + " the upper")
                        .withNote(
                            rows.get(earlier).span(), "this row holds some of the same keys")));
    if (!schedule.discrete()) {
      gaps(rows, rows, 0, "");
    }
  }

  private String name() {
    return "`" + schedule.name() + "`";
  }

  /**
   * Looks along key {@code k} among the rows that hold the earlier keys, which {@code at} names.
   */
  private void gaps(List<Node.Row> all, List<Node.Row> rows, int k, String at) {
    if (k == parameters.size() || (schedule.interpolate() && k == parameters.size() - 1)) {
      return;
    }
    context.count(schedule.head().name().span());
    Formula.Parameter parameter = parameters.get(k);
    String lead = at + (at.isEmpty() ? "" : ", ") + parameter.name() + " = ";
    if (parameter.type() == Simple.TEXT) {
      List<Node.Row> anyText =
          rows.stream().filter(row -> row.keys().get(k).text() == null).toList();
      Map<String, List<Node.Row>> byText = new LinkedHashMap<>();
      for (Node.Row row : rows) {
        String text = row.keys().get(k).text();
        if (text != null) {
          byText.computeIfAbsent(text, t -> new ArrayList<>(anyText)).add(row);
        }
      }
      byText.forEach((text, holding) -> gaps(all, holding, k + 1, lead + '"' + text + '"'));
      return;
    }
    Deque<Node.Row> ahead = new ArrayDeque<>(byLow(rows, k));
    List<Node.Row> holding = new ArrayList<>();
    int found = 0;
    for (double point : points(all, rows, k)) {
      while (!ahead.isEmpty() && ahead.element().keys().get(k).low() <= point) {
        holding.add(ahead.remove());
      }
      holding.removeIf(row -> row.keys().get(k).endsBefore(point));
      String here = lead + show(parameter.type(), point);
      if (!holding.isEmpty()) {
        gaps(all, holding, k + 1, here);
      } else if (found++ < MOST_GAPS) {
        gap(rows, k, point, here);
      }
    }
  }

  private static List<Node.Row> byLow(List<Node.Row> rows, int k) {
    return rows.stream()
        .sorted(Comparator.comparingDouble(row -> row.keys().get(k).low()))
        .toList();
  }

  /** The values at which the rows that hold key {@code k} can change. */
  private TreeSet<Double> points(List<Node.Row> all, List<Node.Row> rows, int k) {
    TreeSet<Double> points = new TreeSet<>();
    Type type = parameters.get(k).type();
    if (!isOrdered(type)) {
      DoubleStream.iterate(0, x -> x + 1)
          .limit(type instanceof Type.Choice choice ? choice.values().size() : 2)
          .forEach(points::add);
      return points;
    }
    List<Node.Key> keys = rows.stream().map(row -> row.keys().get(k)).toList();
    // A row for `_` covers every earlier key, so all of them must start where any does.
    if (k > 0 && rows.stream().anyMatch(row -> isAny(row.keys().get(k - 1)))) {
      points.add(all.stream().mapToDouble(row -> row.keys().get(k).low()).min().orElseThrow());
    }
    // Bands of money that are written with `..<` must hold every cent.
    boolean cents = type.is(Type.Unit.MONEY) && keys.stream().anyMatch(Node.Key::excludesHigh);
    int digits =
        keys.stream()
            .flatMapToDouble(key -> DoubleStream.of(key.low(), key.high()))
            .filter(Double::isFinite)
            .mapToInt(x -> BigDecimal.valueOf(x).stripTrailingZeros().scale())
            .reduce(cents ? 2 : 0, Math::max);
    double top = keys.stream().mapToDouble(Node.Key::high).max().orElseThrow();
    for (Node.Key key : keys) {
      points.add(key.low());
      if (key.high() < top) {
        points.add(
            key.excludesHigh()
                ? key.high()
                : BigDecimal.valueOf(key.high())
                    .add(BigDecimal.ONE.movePointLeft(digits))
                    .doubleValue());
      }
    }
    return points;
  }

  private static boolean isAny(Node.Key key) {
    return key.text() == null && Double.isInfinite(key.low()) && Double.isInfinite(key.high());
  }

  private void gap(List<Node.Row> rows, int k, double point, String here) {
    List<Node.Row> sorted = byLow(rows, k);
    Node.Row after =
        sorted.stream().filter(row -> row.keys().get(k).low() > point).findFirst().orElse(null);
    Node.Row before =
        sorted.stream()
            .filter(row -> row.keys().get(k).endsBefore(point))
            .reduce((a, b) -> b)
            .orElse(null);
    boolean between = after != null && before != null && isOrdered(parameters.get(k).type());
    Diagnostic error =
        Diagnostic.error(
            between && after != null ? after.span() : schedule.head().name().span(),
            name() + " has a gap: no row holds " + here);
    context.report(
        between && before != null
            ? error
                .withNote(before.span(), "the row before the gap")
                .withHelp(
                    "add a row, or join bands with `..<`, as in `0..<100` and `100..`; or before"
                        + " the `{`, write `discrete` if only these keys exist, or `interpolate`")
            : error.withHelp(
                "add a row for it, or write `discrete` before the `{` if it has no value"));
  }

  private static String show(Type type, double value) {
    if (Double.isInfinite(value)) {
      return "the lowest";
    }
    if (type instanceof Type.Choice choice) {
      return choice.values().get((int) value);
    }
    if (type == Simple.BOOLEAN) {
      return String.valueOf(value != 0);
    }
    return type == Simple.DATE
        ? LocalDate.ofEpochDay((long) value).toString()
        : Numbers.exact(value);
  }
}
