package vitae.tools.report;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import vitae.eval.Policy;
import vitae.model.Formula;
import vitae.model.Timeline;
import vitae.model.Type;
import vitae.output.Results;
import vitae.output.Results.Column;
import vitae.syntax.Decl;

/** An account from each opening balance, through its steps, to the closing balance. */
final class RollForward {
  private RollForward() {}

  static String of(Formula balance, Decl.Account account, Policy policy) {
    Timeline timeline = Objects.requireNonNull(balance.definition().timeline());
    Column steps = Results.steps(policy, timeline);
    if (steps.cells().isEmpty()) {
      return ResultTables.series(List.of(steps));
    }
    Map<String, Formula> parts = new HashMap<>();
    balance.owner().formulas().forEach(formula -> parts.putIfAbsent(formula.name(), formula));
    List<Column> columns = new ArrayList<>(List.of(steps));
    columns.add(column("opening", balance, policy, steps, -1));
    for (Decl.Step step : account.steps()) {
      String name = step.head().name().text();
      Formula amount = Objects.requireNonNull(parts.get(balance.name() + "." + name));
      columns.add(column((step.credit() ? "+\u00A0" : "−\u00A0") + name, amount, policy, steps, 0));
    }
    columns.add(column("closing", balance, policy, steps, 0));
    String whole =
        Html.remark("Over the whole timeline:")
            + ResultTables.table(periods(columns, row -> row + 1 == steps.cells().size()));
    int stride = ResultTables.stride(steps);
    return stride == 1
        ? ResultTables.table(columns) + whole
        : Html.remark("Each row adds up the steps shown in its first column.")
            + ResultTables.table(periods(columns, row -> ResultTables.endsPeriod(steps, row)))
            + ResultTables.inFull(columns)
            + whole;
  }

  private static Column column(
      String name, Formula series, Policy policy, Column steps, int shift) {
    return new Column(
        name,
        series.type().equals(Type.LITERAL) ? Type.MONEY : series.type(),
        steps.cells().stream().map(t -> policy.value(series, (Double) t + shift)).toList());
  }

  /** One row for each period: its first opening, its amounts added up, and its last closing. */
  private static List<Column> periods(List<Column> columns, IntPredicate ends) {
    List<Column> summary = new ArrayList<>();
    for (Column column : columns) {
      Type type = summary.isEmpty() ? Type.Simple.TEXT : column.type();
      summary.add(new Column(column.name(), type, new ArrayList<>()));
    }
    List<String> steps = columns.get(0).texts();
    int last = columns.size() - 1;
    int start = 0;
    for (int row = 0; row < steps.size(); row++) {
      if (ends.test(row)) {
        summary
            .get(0)
            .cells()
            .add(steps.get(start) + (start < row ? "\u00A0to\u00A0" + steps.get(row) : ""));
        summary.get(1).cells().add(columns.get(1).cells().get(start));
        for (int k = 2; k < last; k++) {
          List<Object> amounts = columns.get(k).cells().subList(start, row + 1);
          summary.get(k).cells().add(amounts.stream().mapToDouble(x -> (Double) x).sum());
        }
        summary.get(last).cells().add(columns.get(last).cells().get(row));
        start = row + 1;
      }
    }
    return summary;
  }
}
