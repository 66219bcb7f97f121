package vitae.book;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import vitae.compile.ir.ValuationTask;
import vitae.model.Formula;
import vitae.model.Program;

/**
 * The formulas of one product that give the results of a run. In a mixed book a product may lack a
 * result, and then has null in its place.
 *
 * @param groups for each name that the policies are grouped by, its formula; null for a column
 */
public record ResultFormulas(
    List<@Nullable Formula> scalars,
    List<@Nullable Series> series,
    List<@Nullable Formula> groups) {
  /** A series, by its own steps or else by {@code calendar} period. */
  public record Series(Formula formula, @Nullable CalendarSeries calendar) {}

  /** The outputs of a task, as they are. */
  static ResultFormulas of(ValuationTask task) {
    return new ResultFormulas(
        new ArrayList<@Nullable Formula>(task.scalars()),
        task.series().stream().<@Nullable Series>map(own -> new Series(own, null)).toList(),
        List.of());
  }

  /** All that must be worked out. Its first scalars are the results, in order. */
  public ValuationTask task(Program program, List<Formula> given) {
    List<Formula> singles = new ArrayList<>(scalars.stream().filter(Objects::nonNull).toList());
    List<Formula> stepped = new ArrayList<>();
    List<Formula> others = new ArrayList<>(groups.stream().filter(Objects::nonNull).toList());
    for (Series one : series) {
      if (one != null) {
        others.add(one.formula());
        if (one.calendar() != null) {
          others.add(one.calendar().date());
        }
      }
    }
    for (Formula formula : others) {
      List<Formula> list = formula.definition().timeline() == null ? singles : stepped;
      if (!list.contains(formula)) {
        list.add(formula);
      }
    }
    return new ValuationTask(program, given, singles, stepped);
  }
}
