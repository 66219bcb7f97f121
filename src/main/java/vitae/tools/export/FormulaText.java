package vitae.tools.export;

import java.util.HashMap;
import java.util.Map;
import org.dhatim.fastexcel.XmlEscapeHelper;

/** Writes formulas as a spreadsheet reads them, with the addresses and names of a layout. */
final class FormulaText {
  private static final int ATOM = 5;

  /** The characters of an address such as {@code AB100000}. */
  private static final int ADDRESS = 8;

  private final WorkbookLayout layout;

  private final Map<String, Template> templates = new HashMap<>();
  private final Map<SheetModel, String> prefixes = new HashMap<>();

  /** The text before each operand of an operator or a function, and after the last. */
  private static final class Template {
    final String[] pieces;
    final int precedence;

    /** By operand, whether it is a whole argument of a function. */
    final boolean[] isArgument;

    Template(CellFormula expr) {
      this.pieces = XmlEscapeHelper.escape(expr.template()).split("%s", -1);
      this.precedence = precedence(expr);
      this.isArgument = new boolean[expr.arity()];
      for (int k = 0; k < isArgument.length; k++) {
        isArgument[k] =
            (pieces[k].endsWith("(") || pieces[k].endsWith(","))
                && (pieces[k + 1].startsWith(")") || pieces[k + 1].startsWith(","));
      }
    }
  }

  FormulaText(WorkbookLayout layout) {
    this.layout = layout;
  }

  /** The text of a formula, as written in a cell of the sheet {@code here}, escaped for XML. */
  String of(CellFormula expr, SheetModel here) {
    StringBuilder text = new StringBuilder(16 + 8 * expr.size());
    append(expr, here, text);
    return text.toString();
  }

  /**
   * A bound on its length before escaping. It needs no addresses, and so is the same in each row.
   */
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
    for (int k = 0; k < expr.arity(); k++) {
      length += mostCharacters(expr.operand(k), here);
    }
    return length;
  }

  private void append(CellFormula expr, SheetModel here, StringBuilder text) {
    if (expr.isReference()) {
      appendReference(expr, here, text);
      return;
    }
    if (expr.arity() == 0) {
      text.append(expr.text() == null ? expr.template() : XmlEscapeHelper.escape(expr.template()));
      return;
    }
    Template template = template(expr);
    for (int k = 0; k < expr.arity(); k++) {
      CellFormula operand = expr.operand(k);
      text.append(template.pieces[k]);
      if (template.isArgument[k]
          || needsNoBrackets(
              operand, template.precedence, k == 0 && template.pieces[0].isEmpty())) {
        append(operand, here, text);
      } else {
        append(operand, here, text.append('('));
        text.append(')');
      }
    }
    text.append(template.pieces[expr.arity()]);
  }

  private Template template(CellFormula expr) {
    Template template = templates.get(expr.template());
    if (template == null) {
      template = new Template(expr);
      templates.put(expr.template(), template);
    }
    return template;
  }

  private boolean needsNoBrackets(CellFormula operand, int outer, boolean first) {
    boolean leads = first && outer > 1 && outer < 4;
    int inner =
        operand.isReference()
            ? ATOM
            : operand.arity() == 0 ? precedence(operand) : template(operand).precedence;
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
      text.append(prefix(first.column.sheet()));
    }
    if (reference instanceof CellRange range) {
      appendAbsolute(first, text);
      appendAbsolute(range.cells.get(range.cells.size() - 1), text.append(':'));
    } else {
      text.append(first.column.letters).append(layout.row(first) + 1);
    }
  }

  private String prefix(SheetModel sheet) {
    String prefix = prefixes.get(sheet);
    if (prefix == null) {
      prefix = XmlEscapeHelper.escape("'" + layout.title(sheet) + "'!");
      prefixes.put(sheet, prefix);
    }
    return prefix;
  }

  private static Cell first(CellFormula reference) {
    return reference instanceof Cell cell ? cell : ((CellRange) reference).cells.get(0);
  }

  private void appendAbsolute(Cell cell, StringBuilder text) {
    text.append('$').append(cell.column.letters).append('$').append(layout.row(cell) + 1);
  }

  /** The letters of a column, which is counted from 0. */
  static String letters(int column) {
    String last = String.valueOf((char) ('A' + column % 26));
    return column < 26 ? last : letters(column / 26 - 1) + last;
  }
}
