package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import vitae.model.Type;

/** The sheets being built, with the lists of scalars and of intermediate results. */
final class WorkbookModel {
  /** In operators and operands. {@link FormulaSplitter} shortens them further. */
  private static final int LONGEST_FORMULA = 70;

  private static final int LONGEST_LITERAL = 255;
  private static final int MAX_WORKING_ROWS = 300_000;
  private static final int MAX_BASES = 100;

  final List<SheetModel> sheets = new ArrayList<>();
  final SheetModel inputs = sheet("Inputs", SheetModel.Kind.FRONT);
  final SheetModel results = sheet("Results", SheetModel.Kind.FRONT);
  final SheetModel marked = sheet("Marked values", SheetModel.Kind.FRONT);
  final SheetModel checks = sheet("Checks", SheetModel.Kind.WORKING);
  final SheetModel about = sheet("About", SheetModel.Kind.ABOUT);

  private final SheetModel values = sheet("Values", SheetModel.Kind.FRONT);
  private final SheetModel.Column valueNames = values.label("name");
  private final SheetModel.Column valueCells = values.column("value", "");
  private final SheetModel.Column valueSources = values.label("in the product");
  private final SheetModel working = sheet("Working", SheetModel.Kind.WORKING);
  private final SheetModel.Column workingLabels = working.label("part of");
  final SheetModel.Column workingCells = working.column("value", "");
  private final Map<CellFormula, Cell> kept = new HashMap<>();

  SheetModel sheet(String title, SheetModel.Kind kind) {
    SheetModel sheet = new SheetModel(title, kind);
    sheets.add(sheet);
    return sheet;
  }

  /** Limits the number of basis sheets, since a product might need one for every time step. */
  void requireRoomForBasis() {
    if (sheets.stream().filter(sheet -> sheet.kind == SheetModel.Kind.BASIS).count() > MAX_BASES) {
      throw new UntranslatableException("it would need too many sheets");
    }
  }

  /** Allows calls twice as many rows, so that they are still translated once sums are not. */
  void requireRoomForCall() {
    requireRoomForRows(-MAX_WORKING_ROWS);
  }

  void requireRoomForRows(double rows) {
    if (workingCells.size() + rows > MAX_WORKING_ROWS) {
      throw new UntranslatableException("it would need too many cells");
    }
  }

  /**
   * Gives up early on a sum of which, at the rate so far, not a tenth of the terms would fit.
   * Nearly all of them would be hard-coded one by one. Its whole cell is hard-coded instead, since
   * the run has that value already.
   *
   * @param rows the rows of Working that the terms {@code done} have taken
   */
  static void requireRoomForTerms(int rows, int done, int all) {
    if (rows > MAX_WORKING_ROWS / 30 && (double) rows / done * all > 10.0 * MAX_WORKING_ROWS) {
      throw new UntranslatableException("it would need too many cells", true);
    }
  }

  Cell value(String name, String source, CellFormula content) {
    int row = values.newRow();
    valueNames.put(row, name);
    valueSources.put(row, source);
    return valueCells.put(row, content);
  }

  /** A new cell of the working sheet, under the one made last. */
  Cell cell(Caption label, CellFormula content) {
    return put(label, new Cell(workingCells, working.newRow(), content, false));
  }

  private Cell put(Caption label, Cell cell) {
    cell.caption = label;
    return workingCells.put(cell);
  }

  /** Labels the cells that are left on the working sheet, and numbers the labels that repeat. */
  void finishLabels() {
    for (Cell cell : workingCells.cells()) {
      workingLabels.put(cell.row, SheetModel.oneLine(requireNonNull(cell.caption).text()));
    }
    workingLabels.numberRepeats();
    marked.columns.get(0).numberRepeats();
  }

  /** The cells of some sheets, column by column. */
  List<Cell> cells(Predicate<SheetModel> chosen) {
    List<Cell> cells = new ArrayList<>();
    for (SheetModel sheet : sheets) {
      if (chosen.test(sheet)) {
        sheet.columns.forEach(column -> cells.addAll(column.cells()));
      }
    }
    return cells;
  }

  /** A cell that is treated as an unknown, to find how other formulas depend on it. */
  Cell variable(Caption label, CellFormula content) {
    Cell cell = put(label, new Cell(workingCells, working.newRow(), content, true));
    cell.look = Cell.Look.TRIAL;
    return cell;
  }

  /** A range that holds the expressions, reusing their cells if these adjoin on a timeline. */
  CellRange block(Caption label, List<CellFormula> contents, Type type) {
    if (contents.get(0) instanceof Cell top
        && top.column.sheet().kind == SheetModel.Kind.TIMELINE
        && IntStream.range(0, contents.size())
            .allMatch(k -> contents.get(k).equals(top.column.find(top.row + k)))) {
      return new CellRange(contents.stream().map(Cell.class::cast).toList());
    }
    return new CellRange(
        contents.stream().map(content -> cell(label, content).typed(type)).toList());
  }

  /** The expression, moved to a cell if it is too long to be repeated. */
  CellFormula shared(Caption label, CellFormula expr) {
    return expr.size() > 7 ? keep(label, expr) : expr;
  }

  /** The expression, moved to a cell if it is too long to be part of a formula. */
  CellFormula bounded(Caption label, CellFormula expr) {
    return isTooLong(expr) ? keep(label, expr) : expr;
  }

  static boolean isTooLong(CellFormula expr) {
    return expr.size() > LONGEST_FORMULA
        || (expr.isLiteral() && expr.template().length() > LONGEST_LITERAL);
  }

  Cell keep(Caption label, CellFormula expr) {
    Cell cell = kept.get(expr);
    if (cell == null) {
      cell = cell(expr.source == null ? label : label.quoting(expr.source), expr);
      kept.put(expr, cell);
    }
    return cell;
  }
}
