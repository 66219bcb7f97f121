package vitae.tools.export;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.model.Product;
import vitae.model.Timeline;
import vitae.model.Type;

/**
 * The sheet of a timeline: a row for each step and a column for each series. When the inputs
 * shorten the timeline its last rows fall out of use; when they lengthen it, it is stale.
 */
final class TimelineSheet {
  /** A timeline that ends on a condition gets at least this many rows, if its bounds allow. */
  private static final int SPARE_ROWS = 1500;

  final SheetModel sheet;
  final CellFormula first;
  final List<Cell> times = new ArrayList<>();

  private final NodeTranslator translator;
  private final PolicyInstance instance;
  private final Timeline timeline;
  private final CellFormula high;
  private final SheetModel.Column inUse;
  private final LimitsSheet.Limit length;
  private final Map<Formula, SheetModel.Column> columns = new HashMap<>();
  private final Map<Formula, CellRange> wholeColumns = new HashMap<>();
  private final @Nullable CellRange axis;
  private final boolean varies;
  private final Set<Formula> outputs;
  private @Nullable CellFormula last;

  TimelineSheet(NodeTranslator translator, PolicyInstance instance, Timeline timeline) {
    this.translator = translator;
    this.instance = instance;
    this.timeline = timeline;
    this.outputs =
        instance.product.outputs().stream()
            .map(Product.Output::formula)
            .collect(Collectors.toSet());
    this.first = end(timeline.low());
    this.high = end(timeline.high());
    this.varies = timeline.until() != null || Double.isNaN(Affine.difference(high, first));
    double rows = high.number() - first.number() + 1;
    if (timeline.until() != null && rows > SPARE_ROWS) {
      rows = Math.max(SPARE_ROWS, instance.isExported() ? translator.frozen.length(timeline) : 0);
    }
    if (!instance.isExported()) {
      translator.workbook.requireRoomForRows(rows);
    }
    String title = timeline.name() + instance.suffix();
    this.sheet =
        translator.workbook.sheet(
            title, instance.isExported() ? SheetModel.Kind.TIMELINE : SheetModel.Kind.VARIANT);
    SheetModel.Column time = sheet.label(timeline.name());
    for (int k = 0; k < rows; k++) {
      times.add(time.put(k, k == 0 ? first : times.get(k - 1).plus(1)));
    }
    this.axis = times.isEmpty() ? null : new CellRange(times);
    this.inUse = sheet.label("in timeline");
    sheet.inUse = inUse;
    if (!instance.isExported()) {
      // In the order of the product, and not of use. Those that stay empty are dropped.
      instance.product.formulas().stream()
          .filter(formula -> timeline.equals(formula.definition().timeline()))
          .forEach(formula -> column(formula, formula.name()));
    }
    this.length =
        new LimitsSheet.Limit(
            "the length of the timeline " + title,
            "its sheet has " + times.size() + " rows: it may grow shorter, but not longer",
            timeline.span());
  }

  private CellFormula end(Formula bound) {
    CellFormula end = translator.calls.scalar(instance, bound);
    CellFormula whole = CellFormulas.exactlyWhole(end);
    return whole.equals(end) ? end : end.whole().choose(whole, end);
  }

  /** The first cell of a timeline's own column that a formula refers to directly, if any. */
  static @Nullable Cell timeIn(CellFormula expr) {
    if (expr.isReference()) {
      return expr instanceof Cell cell
              && cell.column.describes
              && cell.column.equals(cell.column.sheet().columns.get(0))
              && cell.column.sheet().kind.hasSteps()
          ? cell
          : null;
    }
    for (int k = 0; k < expr.arity(); k++) {
      Cell time = timeIn(expr.operand(k));
      if (time != null) {
        return time;
      }
    }
    return null;
  }

  /** Whether the bounds are whole numbers, as Vitae requires. */
  CellFormula isSound() {
    return first.whole().and(high.whole());
  }

  /** Whether row k is a step of the timeline; k may be one past the last row. */
  CellFormula inUse(int k) {
    if (!varies) {
      return CellFormulas.truth(k < times.size());
    }
    for (int row = inUse.size(); row <= k; row++) {
      CellFormula inBounds =
          Affine.atMost(row < times.size() ? times.get(row) : first.plus(row), high);
      Formula until = timeline.until();
      CellFormula holds = inBounds;
      if (until != null && row > 0 && !inBounds.is(0)) {
        CellFormula goesOn = cell(until, row - 1).not();
        holds = inUse.get(row - 1).and(inBounds).choose(goesOn, CellFormulas.FALSE);
      }
      if (row == times.size()) {
        return holds;
      }
      if (inUse.find(row) == null) {
        inUse.put(row, holds).typed(Type.Simple.BOOLEAN);
      }
    }
    return inUse.get(k);
  }

  /** The expression, guarded by the condition that every step of the timeline has a row. */
  CellFormula whileItFits(CellFormula expr) {
    return translator.limits.guard(expr, length, inUse(times.size()).not());
  }

  CellFormula last() {
    if (timeline.until() == null || times.isEmpty()) {
      return high;
    }
    if (last == null) {
      CellFormula fits = whileItFits(CellFormulas.ONE);
      CellRange flags = inUse.range();
      CellFormula count = new CellFormula("SUMPRODUCT(%s*1)", flags.numbers().sum(), flags);
      last =
          translator.workbook.cell(
              () -> "the last step of " + sheet.title, first.plus(count.times(fits)).plus(-1));
    }
    return last;
  }

  /** Whether a time lies between the first step and the last. */
  CellFormula spans(CellFormula time) {
    double row = Affine.difference(time, first);
    if (timeline.until() != null && row == Math.rint(row) && row < times.size()) {
      // The last step may depend on the series that asks, but a row's use rests on earlier rows
      // only.
      return row < 0 ? CellFormulas.FALSE : inUse((int) row);
    }
    return Affine.atMost(first, time).and(Affine.atMost(time, last()));
  }

  /** A series at a time. */
  TranslatedValue at(Formula formula, CellFormula time) {
    if (formula.type().isScalar()
        && time instanceof Cell step
        && step.column.equals(sheet.columns.get(0))) {
      return cell(formula, step.row);
    }
    CallTranslator calls = translator.calls;
    CellFormula position =
        axis == null
            ? CellFormulas.MISSING
            : Double.isNaN(Affine.difference(time, first))
                ? axis.find(DecimalKeys.among(axis, time))
                : axis.step(time);
    boolean inRows = position.number() >= 1 && position.number() <= times.size();
    TranslationFrame frame = TranslationFrame.of(instance, formula, List.of(time));
    if (!formula.type().isScalar()) {
      Supplier<TranslatedValue> general =
          () ->
              translator.choose(
                  Affine.atMost(first, time).and(Affine.atMost(time, high)),
                  formula.span(),
                  calls.general(frame),
                  () -> CellFormulas.MISSING);
      return calls.inline(frame, general);
    } else if (position.isFixed() && inRows) {
      return cell(formula, (int) position.number() - 1);
    }
    Supplier<TranslatedValue> row =
        () -> position.isFixed() ? stepWithoutRow() : chosen(formula, position, inRows);
    return calls.inline(frame, row);
  }

  /** Looks up a row that depends on the inputs, among those that make no circular reference. */
  private CellFormula chosen(Formula formula, CellFormula position, boolean inRows) {
    CellRange whole = wholeColumns.get(formula);
    if (whole != null) {
      return whileNoted(whole.at(position));
    }
    int now = inRows ? (int) position.number() - 1 : 0;
    Deque<Cell> cells = new ArrayDeque<>(List.of(cell(formula, now)));
    extend(formula, now, -1, cells::addFirst);
    extend(formula, now, 1, cells::addLast);
    CellRange range = new CellRange(List.copyOf(cells));
    if (cells.size() == times.size()) {
      wholeColumns.put(formula, range);
      return whileNoted(range.at(position));
    }
    CellFormula within =
        translator.workbook.shared(formula::name, position.plus(-cells.getFirst().row));
    return translator.limits.guard(
        range.at(within),
        new LimitsSheet.Limit(
            "which step of " + formula.name() + " is used",
            "some of its steps would refer to themselves",
            formula.span()),
        CellFormulas.ONE.atMost(within).and(within.atMost(CellFormulas.number(cells.size()))));
  }

  /** The #N/A for a step that has no row. If another policy's timeline grows to it, it is stale. */
  private CellFormula stepWithoutRow() {
    return timeline.until() != null || instance.isExported()
        ? CellFormulas.MISSING
        : translator.limits.gap(length, inUse(times.size()).not());
  }

  private CellFormula whileNoted(CellFormula expr) {
    return timeline.until() != null || instance.isExported()
        ? expr
        : translator.limits.note(expr, length, inUse(times.size()).not());
  }

  private void extend(Formula formula, int from, int direction, Consumer<Cell> add) {
    for (int k = from + direction; k >= 0 && k < times.size(); k += direction) {
      try {
        int row = k;
        add.accept(translator.calls.speculatively(() -> cell(formula, row)));
      } catch (CircularReferenceException end) {
        return;
      }
    }
  }

  /** How many steps of a series, whose cells have all been made, are errors. */
  CellFormula errors(Formula formula) {
    CellRange cells = column(formula, formula.name()).range();
    return varies
        ? new CellFormula(
            "SUMPRODUCT(ISERROR(%s)*%s)", 0.0, null, new CellFormula[] {cells, inUse.range()}, true)
        : new CellFormula("SUMPRODUCT(ISERROR(%s)*1)", 0.0, null, new CellFormula[] {cells}, true);
  }

  /** The column of a series, under this heading if it has none yet. */
  SheetModel.Column column(Formula formula, String heading) {
    SheetModel.Column column = columns.get(formula);
    if (column == null) {
      column = sheet.column(heading, CallTranslator.source(formula));
      columns.put(formula, column);
    }
    return column;
  }

  /** The balance before a step is that after the step above, whose column serves for both. */
  private Formula held(Formula series) {
    return series.origin() == Formula.Origin.BALANCE
            && series.definition().clauses().get(0).body() instanceof Node.Call previous
            && previous.arguments().get(0) instanceof Node.Local
            && !outputs.contains(series)
        ? previous.formula()
        : series;
  }

  Cell cell(Formula series, int row) {
    Formula formula = held(series);
    SheetModel.Column column = column(formula, formula.name());
    Cell known = column.find(row);
    if (known != null) {
      return known;
    }
    CellFormula inTimeline = inUse(row);
    if (column.inProgress.get(row)) {
      throw new CircularReferenceException();
    }
    column.inProgress.set(row);
    try {
      TranslationFrame frame = TranslationFrame.of(instance, formula, List.of(times.get(row)));
      return column
          .put(row, (CellFormula) translator.calls.content(frame, inTimeline))
          .typed(formula.type());
    } finally {
      column.inProgress.clear(row);
    }
  }
}
