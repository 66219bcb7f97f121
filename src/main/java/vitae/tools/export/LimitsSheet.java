package vitae.tools.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import vitae.source.Span;

/**
 * Lists the hard-coded values, and the conditions on the inputs that the layout assumes. Each has a
 * state, which turns to {@link #STALE} when it no longer holds.
 */
final class LimitsSheet {
  static final String STALE = "STALE";

  /** One line of the list, which may stand for the same place in many rows. */
  record Limit(String what, String why, Span place) {}

  private record Condition(Limit limit, CellFormula holds) {}

  private final WorkbookModel workbook;
  private final SheetModel.Column what;
  private final SheetModel.Column value;
  private final SheetModel.Column state;
  private final SheetModel.Column inputs;
  private final SheetModel.Column why;
  private final SheetModel.Column place;
  private final IdentityHashMap<CellFormula, List<Condition>> conditions = new IdentityHashMap<>();
  private final IdentityHashMap<CellFormula, Set<String>> inputNames = new IdentityHashMap<>();

  LimitsSheet(WorkbookModel workbook) {
    this.workbook = workbook;
    this.what = workbook.marked.label("what");
    this.value = workbook.marked.column("value", "");
    this.state = workbook.marked.label("state");
    this.inputs = workbook.marked.label("depends on");
    this.why = workbook.marked.label("why it is not a formula");
    this.place = workbook.marked.label("place");
  }

  /** A cell that shows Vitae's value while {@code holds}, and else an error. */
  Cell mark(Limit limit, CellFormula content, CellFormula holds) {
    Cell cell = value.put(line(limit, holds, List.of(holds)), holds.guard(content));
    cell.look = Cell.Look.MARKED;
    return cell;
  }

  /** Records that the expression is valid only while {@code holds}, without adding a guard. */
  <T extends CellFormula> T note(T expr, Limit limit, CellFormula holds) {
    // One that fails already belongs to a case that the exported inputs do not take.
    if (!holds.isFixed() && !holds.isFalse()) {
      conditions.computeIfAbsent(expr, t -> new ArrayList<>()).add(new Condition(limit, holds));
    }
    return expr;
  }

  CellFormula guard(CellFormula expr, Limit limit, CellFormula holds) {
    return note(holds.guard(expr), limit, holds);
  }

  /** An #N/A in place of an untranslatable expression, which is unused while {@code holds}. */
  CellFormula gap(Limit limit, CellFormula holds) {
    return note(
        new CellFormula(CellFormulas.MISSING.template(), Double.NaN, List.of()), limit, holds);
  }

  /** Lists the limits of all that the roots need, and gives the number of stale lines. */
  CellFormula countStale(List<CellFormula> roots) {
    Set<CellFormula> needed = Collections.newSetFromMap(new IdentityHashMap<>());
    Map<Limit, Set<CellFormula>> limits = new LinkedHashMap<>();
    Deque<CellFormula> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      CellFormula next = pending.poll();
      if (needed.add(next)) {
        pending.addAll(next.operands());
        for (Condition condition : conditions.getOrDefault(next, List.of())) {
          limits.computeIfAbsent(condition.limit, l -> new LinkedHashSet<>()).add(condition.holds);
          pending.add(condition.holds);
        }
      }
    }
    List<Cell> states = new ArrayList<>();
    value.cells.values().stream()
        .filter(needed::contains)
        .forEach(cell -> states.add(state.get(cell.row)));
    limits.forEach((limit, all) -> states.add(state.get(line(limit, allHold(limit, all), all))));
    return states.isEmpty() ? CellFormulas.ZERO : new CellRange(states).count(STALE);
  }

  /** A condition that cannot be worked out belongs to a row that is not in use. */
  private CellFormula allHold(Limit limit, Set<CellFormula> all) {
    List<CellFormula> broken =
        all.stream()
            .map(holds -> holds.choose(CellFormulas.ZERO, CellFormulas.ONE))
            .map(flag -> flag.orElse(CellFormulas.ZERO))
            .toList();
    return workbook.block("whether stale: " + limit.what, broken).sum().equalTo(CellFormulas.ZERO);
  }

  private int line(Limit limit, CellFormula holds, Collection<CellFormula> sources) {
    int row = workbook.marked.newRow();
    Set<String> names = new TreeSet<>();
    sources.forEach(source -> names.addAll(inputNames(source)));
    what.put(row, limit.what);
    state.put(
        row,
        holds.isFixed()
            ? CellFormulas.text("current")
            : holds
                .orElse(CellFormulas.FALSE)
                .choose(CellFormulas.text("current"), CellFormulas.text(STALE)));
    inputs.put(row, names.isEmpty() ? "no input" : String.join(", ", names));
    why.put(row, limit.why);
    place.put(row, limit.place.toString());
    return row;
  }

  private Set<String> inputNames(CellFormula expr) {
    Set<String> names = expr.isFixed() ? Set.of() : inputNames.get(expr);
    if (names == null) {
      names = new HashSet<>();
      if (expr instanceof Cell cell && cell.look == Cell.Look.INPUT) {
        names.add(workbook.inputs.columns.get(0).get(cell.row).value().toString());
      }
      for (CellFormula operand : expr.operands()) {
        names.addAll(inputNames(operand));
      }
      inputNames.put(expr, names);
    }
    return names;
  }
}
