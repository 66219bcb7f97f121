package vitae.tools.export;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.SheetNames;

/** Gives the cells that are needed their sheets, addresses and names, and writes their formulas. */
final class WorkbookLayout {
  /** The first row of data, from 0. Above it are the status, the notes and the headings. */
  static final int FIRST_ROW = 3;

  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_ROWS = 1_048_576;
  private static final int ATOM = 5;

  final Cell status;
  final SheetModel inputs;
  private final FormulaSplitter splitter;

  private final Map<SheetModel, List<Cell>> cells = new LinkedHashMap<>();
  private final Map<SheetModel, String> titles = new HashMap<>();
  private final Map<SheetModel, Map<Integer, Integer>> rows = new HashMap<>();
  private final Map<SheetModel.Column, Integer> columns = new HashMap<>();
  private final Map<Cell, String> names = new HashMap<>();

  WorkbookLayout(WorkbookModel workbook, List<CellFormula> roots, Cell status) {
    this.status = status;
    this.inputs = workbook.inputs;
    Set<CellFormula> needed = needed(Stream.concat(roots.stream(), Stream.of(status)).toList());
    this.splitter = new FormulaSplitter(workbook);
    workbook.sheets.stream()
        .flatMap(sheet -> sheet.columns.stream())
        .flatMap(column -> column.cells.values().stream())
        .filter(needed::contains)
        .toList()
        .forEach(splitter::split);
    if (!splitter.cells().isEmpty()) {
      needed.addAll(needed(List.copyOf(splitter.cells())));
    }
    SheetNames given = new SheetNames();
    names.put(status, given.cellName(requireNonNull(status.name)));
    for (SheetModel sheet :
        workbook.sheets.stream().sorted(Comparator.comparing(s -> s.kind)).toList()) {
      List<Cell> held = place(sheet, needed);
      if (!held.isEmpty() || sheet.equals(workbook.inputs) || sheet.equals(workbook.marked)) {
        cells.put(sheet, held);
      }
      for (Cell cell : held) {
        if (cell.name != null && !cell.equals(status)) {
          names.put(cell, given.cellName(cell.name));
        }
      }
    }
    // In the order of making, so that the sheets that the status names keep their titles.
    for (SheetModel sheet : workbook.sheets) {
      if (cells.containsKey(sheet)) {
        titles.put(sheet, given.title(sheet.title));
      }
    }
  }

  /** What the roots refer to, with the labels of its rows and the rest of each whole sheet. */
  private static Set<CellFormula> needed(List<CellFormula> roots) {
    Set<CellFormula> needed = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<SheetModel> whole = new HashSet<>();
    Deque<CellFormula> pending = new ArrayDeque<>(roots);
    while (!pending.isEmpty()) {
      CellFormula next = pending.poll();
      if (!needed.add(next)) {
        continue;
      }
      pending.addAll(next.operands());
      if (next instanceof Cell cell) {
        SheetModel sheet = cell.column.sheet();
        boolean all = sheet.kind.isWhole() && whole.add(sheet);
        for (SheetModel.Column column : sheet.columns) {
          if (all) {
            pending.addAll(column.cells.values());
          } else if (column.describes && column.cells.containsKey(cell.row)) {
            pending.add(column.get(cell.row));
          }
        }
      }
    }
    return needed;
  }

  private List<Cell> place(SheetModel sheet, Set<CellFormula> needed) {
    List<Cell> held = new ArrayList<>();
    int count = 0;
    for (SheetModel.Column column : sheet.columns) {
      int before = held.size();
      column.cells.values().stream().filter(needed::contains).forEach(held::add);
      if (held.size() > before || sheet.kind == SheetModel.Kind.FRONT) {
        columns.put(column, count++);
      }
    }
    if (count > MAX_COLUMNS) {
      throw new DataException(
          "the sheet " + sheet.title + " would have more columns than a spreadsheet holds",
          "export a product with fewer series on one timeline");
    }
    Map<Integer, Integer> rowNumbers = new HashMap<>();
    held.stream()
        .map(cell -> cell.row)
        .distinct()
        .sorted()
        .forEachOrdered(row -> rowNumbers.put(row, FIRST_ROW + rowNumbers.size()));
    if (FIRST_ROW + rowNumbers.size() > MAX_ROWS) {
      throw new DataException(
          "the sheet " + sheet.title + " would have more rows than a spreadsheet holds",
          "export a policy with shorter timelines");
    }
    rows.put(sheet, rowNumbers);
    return held;
  }

  Set<SheetModel> sheets() {
    return cells.keySet();
  }

  List<Cell> cells(SheetModel sheet) {
    return cells.getOrDefault(sheet, List.of());
  }

  String title(SheetModel sheet) {
    return requireNonNull(titles.get(sheet));
  }

  @Nullable String name(Cell cell) {
    return names.get(cell);
  }

  /** From 0, or -1 for a column that is not written. */
  int column(SheetModel.Column column) {
    return columns.getOrDefault(column, -1);
  }

  /** From 0. */
  int row(Cell cell) {
    return requireNonNull(requireNonNull(rows.get(cell.column.sheet())).get(cell.row));
  }

  /** The text of a formula, as written in a cell of the sheet {@code here}. */
  String formula(CellFormula expr, SheetModel here) {
    if (expr instanceof Cell cell) {
      String name = names.get(cell);
      return name != null ? name : prefix(cell, here) + address(cell, "");
    } else if (expr instanceof CellRange range) {
      Cell top = range.cells.get(0);
      Cell bottom = range.cells.get(range.cells.size() - 1);
      return prefix(top, here) + address(top, "$") + ":" + address(bottom, "$");
    } else if (expr.operands().isEmpty()) {
      return expr.template();
    }
    String[] pieces = expr.template().split("%s", -1);
    StringBuilder text = new StringBuilder(pieces[0]);
    for (int k = 0; k < expr.operands().size(); k++) {
      CellFormula part = expr.operands().get(k);
      CellFormula operand = Objects.requireNonNullElse(splitter.cellOf(part), part);
      boolean enclosed =
          (pieces[k].endsWith("(") || pieces[k].endsWith(","))
              && (pieces[k + 1].startsWith(")") || pieces[k + 1].startsWith(","));
      boolean leads = k == 0 && pieces[0].isEmpty() && precedence(expr) > 1 && precedence(expr) < 4;
      boolean bare =
          enclosed
              || precedence(operand) == ATOM
              || (precedence(expr) != ATOM
                  && precedence(expr) != 0
                  && precedence(operand) >= precedence(expr) + (leads ? 0 : 1));
      String inner = formula(operand, here);
      text.append(bare ? inner : "(" + inner + ")").append(pieces[k + 1]);
    }
    return text.toString();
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

  private String prefix(Cell cell, SheetModel here) {
    return cell.column.sheet().equals(here) ? "" : "'" + title(cell.column.sheet()) + "'!";
  }

  private String address(Cell cell, String fixed) {
    return fixed + letters(column(cell.column)) + fixed + (row(cell) + 1);
  }

  static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }
}
