package vitae.tools.export;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import vitae.model.Type;
import vitae.source.Span;

/**
 * Lists the hard-coded values, and the conditions on the inputs that the layout assumes. Each has a
 * state, which turns to {@link #STALE} when it no longer holds.
 */
final class LimitsSheet {
  static final String STALE = "STALE";

  /** What a line of the list says. Limits that differ only in their place share a line. */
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

  /** What {@link #countStale} has reached, but for cells, which are marked instead. */
  private final Set<CellFormula> reached = Collections.newSetFromMap(new IdentityHashMap<>());

  private final IdentityHashMap<CellRange, BigInteger> inputRowsOfRanges = new IdentityHashMap<>();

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
    Cell cell = value.put(line(limit, 1, holds, List.of(holds)), holds.guard(content));
    cell.look = Cell.Look.MARKED;
    return cell;
  }

  /** Records that the expression is valid only while {@code holds}, without adding a guard. */
  <T extends CellFormula> T note(T expr, Limit limit, CellFormula holds) {
    // One that fails already belongs to a case that the exported inputs do not take.
    if (!holds.isFixed() && !holds.isFalse()) {
      expr.noted = true;
      conditions.computeIfAbsent(expr, t -> new ArrayList<>()).add(new Condition(limit, holds));
    }
    return expr;
  }

  CellFormula guard(CellFormula expr, Limit limit, CellFormula holds) {
    return note(holds.guard(expr), limit, holds);
  }

  /** An #N/A in place of an untranslatable expression, which is unused while {@code holds}. */
  CellFormula gap(Limit limit, CellFormula holds) {
    return note(new CellFormula(CellFormulas.MISSING.template(), Double.NaN), limit, holds);
  }

  /** Lists the limits of all that the roots need, and gives the number of stale lines. */
  CellFormula countStale(List<CellFormula> roots) {
    Map<List<String>, Set<Condition>> limits = new LinkedHashMap<>();
    ArrayDeque<CellFormula> pending = new ArrayDeque<>();
    roots.forEach(root -> reach(root, pending));
    for (CellFormula next = pending.poll(); next != null; next = pending.poll()) {
      for (int k = 0; k < next.arity(); k++) {
        reachNotable(next.operand(k), pending);
      }
      if (next.noted) {
        for (Condition condition : conditions.getOrDefault(next, List.of())) {
          limits
              .computeIfAbsent(
                  List.of(condition.limit.what, condition.limit.why), l -> new LinkedHashSet<>())
              .add(condition);
          reach(condition.holds, pending);
        }
      }
    }
    List<Cell> states = new ArrayList<>();
    value.cells().stream()
        .filter(cell -> cell.reached)
        .forEach(cell -> states.add(state.get(cell.row)));
    for (Set<Condition> alike : limits.values()) {
      Limit limit = alike.iterator().next().limit;
      List<CellFormula> all = alike.stream().map(Condition::holds).distinct().toList();
      long places = alike.stream().map(condition -> condition.limit.place).distinct().count();
      states.add(state.get(line(limit, places, allHold(limit, all), all)));
    }
    return states.isEmpty() ? CellFormulas.ZERO : new CellRange(states).count(STALE);
  }

  /** Queues the references and noted parts of a formula, which alone can lead to a condition. */
  private void reachNotable(CellFormula expr, ArrayDeque<CellFormula> pending) {
    if (expr.isReference() || expr.noted) {
      reach(expr, pending);
      return;
    }
    for (int k = 0; k < expr.arity(); k++) {
      reachNotable(expr.operand(k), pending);
    }
  }

  private void reach(CellFormula expr, ArrayDeque<CellFormula> pending) {
    if (expr instanceof Cell cell ? !cell.reached : reached.add(expr)) {
      if (expr instanceof Cell cell) {
        cell.reached = true;
      }
      pending.add(expr);
    }
  }

  /**
   * The conditions of a time step are counted in its row, and the others on the working sheet. One
   * that cannot be worked out belongs to a row that is not in use.
   */
  private CellFormula allHold(Limit limit, List<CellFormula> all) {
    Caption caption = () -> "the number of breaches of: " + limit.what;
    Map<SheetModel.Column, Map<Integer, CellFormula>> byTimeline = new LinkedHashMap<>();
    List<CellFormula> counts = new ArrayList<>();
    for (CellFormula holds : all) {
      CellFormula broken =
          holds.choose(CellFormulas.ZERO, CellFormulas.ONE).orElse(CellFormulas.ZERO);
      Cell time = all.size() > 1 ? TimelineSheet.timeIn(holds) : null;
      if (time == null) {
        counts.add(broken);
      } else {
        byTimeline
            .computeIfAbsent(time.column, times -> new HashMap<>())
            .merge(time.row, broken, (a, b) -> workbook.bounded(caption, a.plus(b)));
      }
    }
    byTimeline.forEach(
        (times, rows) -> {
          SheetModel.Column column = times.sheet().column("stale", caption.text());
          column.partOf = times;
          rows.forEach(column::put);
          counts.add(column.range().sum());
        });
    return workbook.block(caption, counts, Type.NUMBER).sum().equalTo(CellFormulas.ZERO);
  }

  private int line(Limit limit, long places, CellFormula holds, Collection<CellFormula> sources) {
    int row = workbook.marked.newRow();
    Set<String> names = new TreeSet<>();
    BigInteger used = sources.stream().map(this::inputRows).reduce(BigInteger.ZERO, BigInteger::or);
    for (Cell name : workbook.inputs.columns.get(0).cells()) {
      if (used.testBit(name.row)) {
        names.add(name.value().toString());
      }
    }
    what.put(row, SheetModel.oneLine(limit.what));
    state.put(
        row,
        holds.isFixed()
            ? CellFormulas.text("current")
            : holds
                .orElse(CellFormulas.FALSE)
                .choose(CellFormulas.text("current"), CellFormulas.text(STALE)));
    inputs.put(row, names.isEmpty() ? "no input" : String.join(", ", names));
    why.put(row, limit.why);
    place.put(row, limit.place + (places == 1 ? "" : " and " + (places - 1) + " more"));
    return row;
  }

  /** The inputs that an expression rests on, as a bit for each row of their sheet. */
  private BigInteger inputRows(CellFormula expr) {
    if (expr.isFixed()) {
      return BigInteger.ZERO;
    } else if (expr instanceof Cell cell) {
      if (cell.inputRows == null) {
        BigInteger rows = inputRows(cell.content());
        cell.inputRows = cell.look == Cell.Look.INPUT ? rows.setBit(cell.row) : rows;
      }
      return cell.inputRows;
    }
    BigInteger rows = expr instanceof CellRange ? inputRowsOfRanges.get(expr) : null;
    if (rows == null) {
      rows = BigInteger.ZERO;
      for (int k = 0; k < expr.arity(); k++) {
        BigInteger more = inputRows(expr.operand(k));
        rows =
            rows.signum() == 0
                ? more
                : more.signum() == 0 || more.equals(rows) ? rows : rows.or(more);
      }
      if (expr instanceof CellRange range) {
        inputRowsOfRanges.put(range, rows);
      }
    }
    return rows;
  }
}
