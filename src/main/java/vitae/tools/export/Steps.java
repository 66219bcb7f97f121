package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import vitae.check.model.Formula;
import vitae.check.model.Timeline;

/**
 * The sheet of a timeline: a row for each step and a column for each series. When the inputs
 * shorten the timeline its last rows fall out of use; when they lengthen it, it is stale.
 */
final class Steps {
  /** A timeline that ends on a condition gets at least this many rows, if its bounds allow. */
  private static final int SPARE_ROWS = 1500;

  final Sheet sheet;
  final Term first;
  final List<Cell> times = new ArrayList<>();

  private final Translator translator;
  private final Instance instance;
  private final Timeline timeline;
  private final Term high;
  private final Sheet.Column inUse;
  private final Limits.Limit length;
  private final Map<Formula, Sheet.Column> columns = new HashMap<>();
  private final Map<Formula, Range> wholeColumns = new HashMap<>();
  private final @Nullable Range axis;
  private final boolean varies;
  private @Nullable Term last;

  Steps(Translator translator, Instance instance, Timeline timeline) {
    this.translator = translator;
    this.instance = instance;
    this.timeline = timeline;
    this.first = end(timeline.low());
    this.high = end(timeline.high());
    this.varies = timeline.until() != null || Double.isNaN(Affine.difference(high, first));
    double rows = high.number() - first.number() + 1;
    if (timeline.until() != null && rows > SPARE_ROWS) {
      rows = Math.max(SPARE_ROWS, instance.isExported() ? translator.marks.length(timeline) : 0);
    }
    if (!instance.isExported()) {
      translator.book.requireRoomForRows(rows);
    }
    String title = timeline.name() + instance.suffix();
    this.sheet =
        translator.book.sheet(
            title, instance.isExported() ? Sheet.Kind.TIMELINE : Sheet.Kind.VARIANT);
    Sheet.Column time = sheet.label(timeline.name());
    for (int k = 0; k < rows; k++) {
      times.add(time.put(k, k == 0 ? first : Terms.add(times.get(k - 1), 1)));
    }
    this.axis = times.isEmpty() ? null : new Range(times);
    this.inUse = sheet.label("in timeline");
    sheet.inUse = inUse;
    this.length =
        new Limits.Limit(
            "the length of the timeline " + title,
            "its sheet has " + times.size() + " rows: it may grow shorter, but not longer",
            timeline.span());
  }

  private Term end(Formula bound) {
    Term end = (Term) translator.calls.call(instance, bound, List.of());
    Term whole = Terms.exactlyWhole(end);
    return whole.equals(end) ? end : Terms.choose(Terms.isWhole(end), whole, end);
  }

  /** Whether the bounds are whole numbers, as Vitae requires. */
  Term isSound() {
    return Terms.and(Terms.isWhole(first), Terms.isWhole(high));
  }

  /** Whether row k is a step of the timeline; k may be one past the last row. */
  Term inUse(int k) {
    if (!varies) {
      return Terms.truth(k < times.size());
    }
    for (int row = inUse.cells.size(); row <= k; row++) {
      Term inBounds =
          Affine.atMost(row < times.size() ? times.get(row) : Terms.add(first, row), high);
      Formula until = timeline.until();
      Term holds = inBounds;
      if (until != null && row > 0 && !inBounds.is(0)) {
        Term goesOn = Terms.not(cell(until, row - 1));
        holds = Terms.choose(Terms.and(inUse.get(row - 1), inBounds), goesOn, Terms.FALSE);
      }
      if (row == times.size()) {
        return holds;
      }
      inUse.cells.putIfAbsent(row, new Cell(inUse, row, holds, false));
    }
    return inUse.get(k);
  }

  /** The term, while every step has a row. */
  Term whileItFits(Term term) {
    return translator.limits.guard(term, length, Terms.not(inUse(times.size())));
  }

  Term last() {
    if (timeline.until() == null || times.isEmpty()) {
      return high;
    }
    if (last == null) {
      Term fits = whileItFits(Terms.ONE);
      Range flags = inUse.range();
      Term count = new Term("SUMPRODUCT(%s*1)", flags.numbers().sum(), List.of(flags));
      last =
          translator.book.cell(
              "the last step of " + sheet.title,
              Terms.add(Terms.add(first, Terms.multiply(count, fits)), -1));
    }
    return last;
  }

  /** A series at the time in the frame. */
  Value at(Frame frame) {
    Formula formula = frame.formula();
    Term time = (Term) requireNonNull(frame.slots().get(0));
    Calls calls = translator.calls;
    Term position =
        axis == null
            ? Terms.MISSING
            : Double.isNaN(Affine.difference(time, first))
                ? axis.find(DecimalKeys.among(axis, time))
                : axis.step(time);
    boolean inRows = position.number() >= 1 && position.number() <= times.size();
    if (!Encoding.fitsCell(formula.type())) {
      Supplier<Value> general =
          () ->
              translator.choose(
                  Terms.and(Affine.atMost(first, time), Affine.atMost(time, high)),
                  formula.span(),
                  () -> calls.general(frame),
                  () -> Terms.MISSING);
      return calls.inline(frame, () -> calls.boundary(frame, 0, general));
    } else if (position.isFixed() && inRows) {
      return cell(formula, (int) position.number() - 1);
    }
    return calls.inline(
        frame,
        () ->
            calls.boundary(
                frame,
                0,
                () -> position.isFixed() ? Terms.MISSING : chosen(formula, position, inRows)));
  }

  /** The row that the inputs choose, among as many as can be referred to without a circle. */
  private Term chosen(Formula formula, Term position, boolean inRows) {
    Range whole = wholeColumns.get(formula);
    if (whole != null) {
      return whileNoted(whole.at(position));
    }
    int now = inRows ? (int) position.number() - 1 : 0;
    Deque<Cell> cells = new ArrayDeque<>(List.of(cell(formula, now)));
    extend(formula, now, -1, cells::addFirst);
    extend(formula, now, 1, cells::addLast);
    Range range = new Range(List.copyOf(cells));
    if (cells.size() == times.size()) {
      wholeColumns.put(formula, range);
      return whileNoted(range.at(position));
    }
    Term within = translator.book.shared(formula::name, Terms.add(position, -cells.getFirst().row));
    return translator.limits.guard(
        range.at(within),
        new Limits.Limit(
            "which step of " + formula.name() + " is used",
            "some of its steps would refer to themselves",
            formula.span()),
        Terms.and(
            Terms.atMost(Terms.ONE, within), Terms.atMost(within, Terms.number(cells.size()))));
  }

  private Term whileNoted(Term term) {
    return timeline.until() != null || instance.isExported()
        ? term
        : translator.limits.note(term, length, Terms.not(inUse(times.size())));
  }

  private void extend(Formula formula, int from, int direction, Consumer<Cell> add) {
    for (int k = from + direction; k >= 0 && k < times.size(); k += direction) {
      try {
        int row = k;
        add.accept(translator.calls.speculatively(() -> cell(formula, row)));
      } catch (Circular end) {
        return;
      }
    }
  }

  /** How many steps of a series, whose cells have all been made, are errors. */
  Term errors(Formula formula) {
    Range cells = column(formula, formula.name()).range();
    return varies
        ? new Term("SUMPRODUCT(ISERROR(%s)*%s)", 0.0, List.of(cells, inUse.range()), false)
        : new Term("SUMPRODUCT(ISERROR(%s)*1)", 0.0, List.of(cells), false);
  }

  /** The column of a series, under this heading if it has none yet. */
  Sheet.Column column(Formula formula, String heading) {
    return columns.computeIfAbsent(formula, f -> sheet.column(heading, Calls.source(f)));
  }

  Cell cell(Formula formula, int row) {
    Sheet.Column column = column(formula, formula.name());
    Cell known = column.cells.get(row);
    return known != null
        ? known
        : translator.calls.step(
            Frame.of(instance, formula, List.of(times.get(row))),
            row,
            inUse(row),
            content -> column.put(row, content).typed(formula.type()));
  }
}
