package vitae.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.ScheduleKeys;
import vitae.source.Diagnostic;

/** Finds the calls of discrete schedules whose keys are written out and have no row. */
final class DiscreteCalls {
  private DiscreteCalls() {}

  static List<Diagnostic> errors(List<Formula> formulas) {
    Map<Formula, Node.Schedule> discrete = new HashMap<>();
    for (Formula formula : formulas) {
      for (Formula.Clause clause : formula.definition().clauses()) {
        if (clause.body() instanceof Node.Schedule schedule
            && schedule.discrete()
            && schedule.rows().stream()
                .allMatch(row -> row.keys().size() == schedule.keys().size())) {
          discrete.put(formula, schedule);
        }
      }
    }
    List<Diagnostic> errors = new ArrayList<>();
    if (!discrete.isEmpty()) {
      formulas.stream()
          .flatMap(formula -> formula.definition().nodes())
          .forEach(
              node -> {
                Node.Schedule schedule =
                    node instanceof Node.Call call ? discrete.get(call.formula()) : null;
                if (schedule != null && lacks(schedule, ((Node.Call) node).arguments())) {
                  errors.add(
                      Diagnostic.error(
                          node.span(),
                          "`" + schedule.span().text() + "` has no row for this key",
                          ScheduleKeys.offer(schedule)));
                }
              });
    }
    return errors;
  }

  private static boolean lacks(Node.Schedule schedule, List<Node> arguments) {
    List<Object> keys =
        arguments.stream().map(SetBinder::literal).filter(Objects::nonNull).toList();
    return keys.size() == schedule.keys().size()
        && schedule.rows().stream().noneMatch(row -> ScheduleKeys.holds(row, keys, keys.size()));
  }
}
