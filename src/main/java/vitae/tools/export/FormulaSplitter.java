package vitae.tools.export;

import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.model.Node;

/**
 * Keeps every formula short enough to read, by giving parts of it cells of their own. That also
 * keeps it within Excel's limits on nesting and on quoted text.
 */
final class FormulaSplitter {
  /** A formula is longer only if one function has more references than fit. */
  static final int MAX_CHARACTERS = 200;

  private static final int EXCEL_CHARACTERS = 8192;

  /** Longer than any reference to a cell that is made here, so that each move shortens. */
  private static final int SHORTEST_PART = 24;

  private static final String IN_PART = " (in part)";

  private final WorkbookModel workbook;
  private final PartColumns columns;
  private final FormulaText text;

  FormulaSplitter(WorkbookModel workbook, PartColumns columns, FormulaText text) {
    this.workbook = workbook;
    this.columns = columns;
    this.text = text;
  }

  /** Shortens the formula that is written in a cell, if it is too long. */
  void split(Cell cell) {
    SheetModel sheet = cell.column.sheet();
    while (!cell.written.isLiteral()) {
      int length = text.mostCharacters(cell.written, sheet);
      if (length <= MAX_CHARACTERS) {
        return;
      }
      Search search = new Search(sheet, length * 4 / 5);
      cell.written.operands().forEach(search::visit);
      CellFormula part = search.best;
      if (part == null) {
        if (length > EXCEL_CHARACTERS) {
          throw new DataException(
              "a formula for " + caption(cell).text() + " is too long for a spreadsheet",
              "give it fewer keys or arguments");
        }
        return;
      }
      Cell moved = move(part, cell);
      split(moved);
      cell.written = replace(cell.written, part, moved);
    }
  }

  /**
   * Finds the part to move: the longest within the room, and for choice a whole expression of the
   * product, which its own text can caption. Failing those, it is the shortest that is too long.
   */
  private final class Search {
    private final SheetModel sheet;
    private final int room;
    private @Nullable CellFormula best;
    private int bestScore = Integer.MIN_VALUE;

    Search(SheetModel sheet, int room) {
      this.sheet = sheet;
      this.room = room;
    }

    /** Gives the length of the part. */
    int visit(CellFormula part) {
      if (part.isReference()) {
        return text.mostCharacters(part, sheet);
      }
      int length = part.template().length();
      for (int k = 0; k < part.arity(); k++) {
        length += visit(part.operand(k));
      }
      boolean whole = part.source != null;
      boolean fits = length <= (whole ? room : Math.min(room, MAX_CHARACTERS));
      int score = !fits ? -length : whole ? 3 * length : length;
      if (length >= SHORTEST_PART && score > bestScore) {
        best = part;
        bestScore = score;
      }
      return length;
    }
  }

  private Cell move(CellFormula part, Cell user) {
    Node source = part.source;
    Caption whole = caption(user);
    Caption caption =
        source != null
            ? whole.quoting(source)
            : whole.general().endsWith(IN_PART) ? whole : whole.and(() -> IN_PART);
    if (!user.column.sheet().kind.hasSteps()) {
      return workbook.cell(caption, part);
    }
    Cell cell = columns.free(user, caption).put(user.row, part);
    cell.caption = caption;
    return cell;
  }

  private static Caption caption(Cell cell) {
    String name = cell.name;
    SheetModel sheet = cell.column.sheet();
    if (cell.caption != null) {
      return cell.caption;
    } else if (name != null) {
      return () -> name;
    } else if (sheet.kind.hasSteps()) {
      String heading = cell.column.heading;
      return () -> heading;
    }
    Cell label = sheet.columns.get(0).find(cell.row);
    String row = label != null && label.value() instanceof String words ? ": " + words : "";
    return () -> sheet.title + row;
  }

  private static CellFormula replace(CellFormula expr, CellFormula part, Cell cell) {
    if (expr.equals(part)) {
      return cell;
    } else if (expr.size() <= part.size()) {
      return expr;
    }
    CellFormula[] operands = new CellFormula[expr.arity()];
    for (int k = 0; k < operands.length; k++) {
      operands[k] = replace(expr.operand(k), part, cell);
    }
    CellFormula changed = new CellFormula(expr.template(), expr, operands);
    changed.source = expr.source;
    return changed;
  }
}
