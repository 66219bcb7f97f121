package vitae.tools.export;

import java.util.HashMap;
import java.util.Map;

/** Writes formulas as a spreadsheet reads them, with the addresses and names of a layout. */
final class FormulaText {
  private static final int ATOM = 5;

  /** The characters of an address such as {@code AB100000}. */
  private static final int ADDRESS = 8;

  private final WorkbookLayout layout;
  private final Map<SheetModel.Column, String> letters = new HashMap<>();

  FormulaText(WorkbookLayout layout) {
    this.layout = layout;
  }

  /** The text of a formula, as written in a cell of the sheet {@code here}. */
  String of(CellFormula expr, SheetModel here) {
    StringBuilder text = new StringBuilder(64);
    append(expr, here, text);
    return text.toString();
  }

  /** A bound on the length of that text. It needs no addresses, and so is the same in each row. */
  int mostCharacters(CellFormula expr, SheetModel here) {
    if (expr.isReference()) {
      String name = layout.name(expr);
      SheetModel sheet = first(expr).column.sheet();
      return name != null
          ? name.length()
          : (sheet.equals(here) ? 0 : layout.title(sheet).length() + 3)
              + (expr instanceof Cell ? ADDRESS : 2 * (ADDRESS + 2) + 1);
    }
    // Each `%s` of the template leaves room for a pair of brackets.
    int length = expr.template().length();
    for (CellFormula operand : expr.operands()) {
      length += mostCharacters(operand, here);
    }
    return length;
  }

  private void append(CellFormula expr, SheetModel here, StringBuilder text) {
    if (expr.isReference()) {
      appendReference(expr, here, text);
      return;
    }
    String template = expr.template();
    int from = 0;
    for (CellFormula operand : expr.operands()) {
      int at = template.indexOf("%s", from);
      text.append(template, from, at);
      from = at + 2;
      boolean enclosed =
          at > 0
              && from < template.length()
              && "(,".indexOf(template.charAt(at - 1)) >= 0
              && "),".indexOf(template.charAt(from)) >= 0;
      boolean bare = enclosed || needsNoBrackets(operand, precedence(expr), at == 0);
      text.append(bare ? "" : "(");
      append(operand, here, text);
      text.append(bare ? "" : ")");
    }
    text.append(template, from, template.length());
  }

  private static boolean needsNoBrackets(CellFormula operand, int outer, boolean first) {
    boolean leads = first && outer > 1 && outer < 4;
    int inner = precedence(operand);
    return inner == ATOM || (outer != ATOM && outer != 0 && inner >= outer + (leads ? 0 : 1));
  }

  /** A leading minus has the lowest precedence, since -2^2 is 4 in a spreadsheet. */
  private static int precedence(CellFormula expr) {
    return switch (expr.template()) {
      case "%s=%s", "%s<%s", "%s<=%s", "%s>%s", "%s>=%s" -> 1;
      case CellFormulas.ADD, CellFormulas.SUBTRACT -> 2;
      case CellFormulas.MULTIPLY, CellFormulas.DIVIDE -> 3;
      case CellFormulas.POWER -> 4;
      default -> expr.template().startsWith("-") ? 0 : ATOM;
    };
  }

  private void appendReference(CellFormula reference, SheetModel here, StringBuilder text) {
    String name = layout.name(reference);
    if (name != null) {
      text.append(name);
      return;
    }
    Cell first = first(reference);
    if (!first.column.sheet().equals(here)) {
      text.append('\'').append(layout.title(first.column.sheet())).append("'!");
    }
    if (reference instanceof CellRange range) {
      appendAddress(first, "$", text);
      appendAddress(range.cells.get(range.cells.size() - 1), "$", text.append(':'));
    } else {
      appendAddress(first, "", text);
    }
  }

  private static Cell first(CellFormula reference) {
    return reference instanceof Cell cell ? cell : ((CellRange) reference).cells.get(0);
  }

  private void appendAddress(Cell cell, String fixed, StringBuilder text) {
    text.append(fixed).append(letters.computeIfAbsent(cell.column, c -> letters(layout.column(c))));
    text.append(fixed).append(layout.row(cell) + 1);
  }

  /** The letters of a column, which is counted from 0. */
  static String letters(int column) {
    String last = String.valueOf((char) ('A' + column % 26));
    return column < 26 ? last : letters(column / 26 - 1) + last;
  }
}
