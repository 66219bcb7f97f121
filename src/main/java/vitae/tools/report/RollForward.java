package vitae.tools.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results;
import vitae.output.Results.Column;
import vitae.syntax.Decl;

/**
 * An account from each opening balance, through its steps, to the closing balance. Every row of
 * every table adds across: if the steps need several tables, a subtotal is carried to the next.
 */
final class RollForward {
  /**
   * The rows of the timeline from {@code from} to {@code to}, both included, as one printed row.
   */
  private record Period(int from, int to) {}

  private final Column times;
  private final List<Decl.Step> steps;
  private final Column opening;
  private final List<Column> amounts = new ArrayList<>();
  private final Column closing;

  private RollForward(Formula balance, Decl.Account account, Policy policy, Column times) {
    this.times = times;
    this.steps = account.steps();
    Map<String, Formula> parts = new HashMap<>();
    balance.owner().formulas().forEach(formula -> parts.putIfAbsent(formula.name(), formula));
    this.opening = column("opening", balance, policy, times, -1);
    for (Decl.Step step : steps) {
      String name = step.head().name().text();
      Formula amount = Objects.requireNonNull(parts.get(balance.name() + "." + name));
      amounts.add(column((step.credit() ? "+\u00A0" : "−\u00A0") + name, amount, policy, times, 0));
    }
    this.closing = column("closing", balance, policy, times, 0);
  }

  static String of(Formula balance, Decl.Account account, Policy policy) {
    Timeline timeline = Objects.requireNonNull(balance.definition().timeline());
    Column times = Results.steps(policy, timeline);
    Periods periods = Periods.of(balance.owner(), timeline, policy);
    if (times.cells().isEmpty()) {
      return ResultTables.series(List.of(times), periods);
    }
    RollForward roll = new RollForward(balance, account, policy, times);
    String printed = roll.tables(periods);
    return periods.length() == 1
        ? Html.remark("The last row is for the whole timeline.") + printed
        : Html.remark(
                "Each row adds up the steps shown in its first column, and the last is for the"
                    + " whole timeline.")
            + printed
            + ResultTables.inFull(
                times, () -> roll.tables(new Periods(periods.first(), periods.last(), 1, 0)));
  }

  private static Column column(
      String name, Formula series, Policy policy, Column times, int shift) {
    return new Column(
        name,
        series.type().equals(Type.LITERAL) ? Type.MONEY : series.type(),
        times.cells().stream().map(t -> policy.value(series, (Double) t + shift)).toList());
  }

  private String tables(Periods periods) {
    List<Period> rows = new ArrayList<>();
    int count = times.cells().size();
    int start = 0;
    for (int row = 0; row < count; row++) {
      if (periods.endsAt(row)) {
        rows.add(new Period(start, row));
        start = row + 1;
      }
    }
    rows.add(new Period(0, count - 1));
    List<String> texts = times.texts();
    Column labels =
        summary(
            new Column(times.name(), Type.Simple.TEXT, List.of()),
            rows,
            row ->
                texts.get(row.from)
                    + (row.from < row.to ? "\u00A0to\u00A0" + texts.get(row.to) : ""));
    Column balance = summary(opening, rows, row -> opening.cells().get(row.from));
    Column end = summary(closing, rows, row -> closing.cells().get(row.to));
    List<Column> sums = amounts.stream().map(c -> summary(c, rows, row -> sum(c, row))).toList();
    int balances = Math.max(ResultTables.width(balance), ResultTables.width(end));
    StringBuilder out = new StringBuilder();
    int done = 0;
    for (List<Column> part : ResultTables.split(sums, ResultTables.width(labels) + 2 * balances)) {
      List<Column> columns = new ArrayList<>(List.of(labels, balance));
      columns.addAll(part);
      Column subtotal = after(balance, part, steps.subList(done, done + part.size()));
      done += part.size();
      columns.add(done == steps.size() ? end : subtotal);
      out.append(ResultTables.table(columns, " totalled"));
      balance = new Column("brought forward", subtotal.type(), subtotal.cells());
    }
    return out.toString();
  }

  private static Column summary(Column column, List<Period> rows, Function<Period, Object> cell) {
    return new Column(column.name(), column.type(), rows.stream().map(cell).toList());
  }

  private static double sum(Column amounts, Period row) {
    return amounts.cells().subList(row.from, row.to + 1).stream()
        .mapToDouble(x -> (Double) x)
        .sum();
  }

  /** A balance with some credits added and charges taken off. */
  private static Column after(Column balance, List<Column> amounts, List<Decl.Step> steps) {
    List<Object> cells = new ArrayList<>();
    for (int row = 0; row < balance.cells().size(); row++) {
      double total = (Double) balance.cells().get(row);
      for (int k = 0; k < steps.size(); k++) {
        total += (steps.get(k).credit() ? 1 : -1) * (Double) amounts.get(k).cells().get(row);
      }
      cells.add(total);
    }
    return new Column("carried forward", balance.type(), cells);
  }
}
