package vitae.tools.export;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;

/**
 * Keeps every formula within Excel's limits on length, nesting and quoted text, by moving parts of
 * it to cells of the working sheet.
 */
final class FormulaSplitter {
  private static final int MAX_CHARACTERS = 8192;
  private static final int MAX_LEVELS = 64;
  private static final int LONGEST_QUOTED_TEXT = 255;

  /** Upper bounds on the length and the nesting of a formula. */
  private record Size(int characters, int levels) {}

  /** A quoted title of 31 characters, and a range with the longest addresses. */
  private static final Size REFERENCE = new Size(60, 0);

  private final WorkbookModel workbook;
  private final IdentityHashMap<CellFormula, Size> sizes = new IdentityHashMap<>();
  private final IdentityHashMap<CellFormula, Cell> moved = new IdentityHashMap<>();

  FormulaSplitter(WorkbookModel workbook) {
    this.workbook = workbook;
  }

  /** Splits the formula of a cell, if it is too large. */
  void split(Cell cell) {
    if (!cell.content().isLiteral()) {
      size(cell.content(), cell);
    }
  }

  /** The cells that splitting has made. */
  List<Cell> cells() {
    return List.copyOf(moved.values());
  }

  /** The cell that stands for this part of a formula, if it has been moved. */
  @Nullable Cell cellOf(CellFormula part) {
    return moved.get(part);
  }

  private Size size(CellFormula expr, Cell owner) {
    if (expr instanceof Cell || expr instanceof CellRange || moved.containsKey(expr)) {
      return REFERENCE;
    } else if (expr.isLiteral() && expr.template().length() > LONGEST_QUOTED_TEXT) {
      move(expr, owner);
      return REFERENCE;
    } else if (expr.operands().isEmpty()) {
      return new Size(expr.template().length(), 1);
    }
    Size size = sizes.get(expr);
    if (size == null) {
      size = fit(expr, owner);
      sizes.put(expr, size);
    }
    return size;
  }

  /** Moves the deepest or longest operand until the rest fits. */
  private Size fit(CellFormula expr, Cell owner) {
    int ownLevels = (int) expr.template().chars().filter(c -> c == '(').count();
    while (true) {
      int characters = expr.template().length();
      int levels = 0;
      for (CellFormula operand : expr.operands()) {
        // Each `%s` of the template has left room for a pair of brackets.
        characters += size(operand, owner).characters();
        levels = Math.max(levels, size(operand, owner).levels());
      }
      boolean tooDeep = ownLevels + levels > MAX_LEVELS;
      if (!tooDeep && characters <= MAX_CHARACTERS) {
        return new Size(characters, ownLevels + levels);
      }
      move(
          expr.operands().stream()
              .filter(operand -> !size(operand, owner).equals(REFERENCE))
              .max(
                  Comparator.comparing(
                      operand -> size(operand, owner),
                      Comparator.comparingInt(tooDeep ? Size::levels : Size::characters)))
              .orElseThrow(
                  () ->
                      new DataException(
                          "a formula for " + label(owner) + " is too long for a spreadsheet",
                          "give it fewer keys or arguments")),
          owner);
    }
  }

  private void move(CellFormula part, Cell owner) {
    moved.put(part, workbook.cell(label(owner), part));
  }

  private static String label(Cell owner) {
    return owner.name != null
        ? owner.name
        : owner.column.sheet().title + ": " + owner.column.heading;
  }
}
