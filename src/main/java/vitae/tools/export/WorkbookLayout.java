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
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.data.SheetNames;
import vitae.tools.export.SheetModel.Column;

/** Drops the cells that nothing needs, and gives the rest their sheets, addresses and names. */
final class WorkbookLayout {
  /** The first row of data, from 0. Above it are the status, the notes and the headings. */
  static final int FIRST_ROW = 3;

  private static final int MAX_COLUMNS = 16_384;
  private static final int MAX_ROWS = 1_048_576;

  /** Leaves room for the heading in the name of a column. */
  private static final int LONGEST_STEM = 28;

  final Cell status;
  final FormulaText formulas = new FormulaText(this);
  private final List<SheetModel> sheets = new ArrayList<>();
  private final Map<SheetModel, String> titles = new HashMap<>();

  private final Map<Cell, String> names = new HashMap<>();
  private final Map<Column, String> columnNames = new HashMap<>();

  WorkbookLayout(WorkbookModel workbook, List<CellFormula> roots, Cell status) {
    this.status = status;
    Set<Column> lookedUp = keepNeeded(workbook, roots, status);
    SheetNames given = new SheetNames();
    // In the order of making, so that the sheets that the status names keep their titles.
    for (SheetModel sheet : workbook.sheets) {
      if (sheet.equals(workbook.inputs)
          || sheet.equals(workbook.marked)
          || sheet.columns.stream().anyMatch(column -> !column.isEmpty())) {
        titles.put(sheet, given.title(sheet.title));
        sheets.add(sheet);
      }
    }
    sheets.sort(Comparator.comparing(sheet -> sheet.kind));
    giveNames(given, lookedUp);
    List<Cell> cells = workbook.cells(sheet -> true);
    PartColumns parts = new PartColumns();
    parts.gather(workbook);
    cells.forEach(new FormulaSplitter(workbook, parts, formulas)::split);
    parts.arrange();
    workbook.finishLabels();
    sheets.forEach(this::place);
  }

  /**
   * Keeps what the roots refer to, with the labels of its rows and the rest of each whole sheet.
   * Gives the columns of tables and bases that are referred to as a whole.
   */
  private static Set<Column> keepNeeded(
      WorkbookModel workbook, List<CellFormula> roots, Cell status) {
    Set<Column> lookedUp = new HashSet<>();
    Set<CellRange> ranges = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Cell> pending = new ArrayDeque<>();
    Consumer<Cell> need =
        cell -> {
          if (!cell.needed) {
            cell.needed = true;
            pending.add(cell);
          }
        };
    Consumer<CellFormula> follow =
        reference -> {
          if (reference instanceof Cell cell) {
            need.accept(cell);
          } else if (reference instanceof CellRange range && ranges.add(range)) {
            range.cells.forEach(need);
            if (isWholeColumn(range)) {
              lookedUp.add(range.cells.get(0).column);
            }
          }
        };
    need.accept(status);
    roots.forEach(root -> root.forEachReference(follow));
    Map<SheetModel, List<Column>> labels = new HashMap<>();
    for (Cell cell = pending.poll(); cell != null; cell = pending.poll()) {
      cell.content().forEachReference(follow);
      SheetModel sheet = cell.column.sheet();
      if (sheet.kind.isWhole() && !labels.containsKey(sheet)) {
        sheet.columns.forEach(column -> column.cells().forEach(need));
      }
      for (Column column : labels.computeIfAbsent(sheet, SheetModel::labels)) {
        Cell label = column.find(cell.row);
        if (label != null) {
          need.accept(label);
        }
      }
    }
    for (SheetModel sheet : workbook.sheets) {
      sheet.columns.forEach(column -> column.dropUnneeded());
    }
    return lookedUp;
  }

  private static boolean isWholeColumn(CellRange range) {
    Column column = range.cells.get(0).column;
    return column.sheet().kind.isWhole()
        && column.partOf == null
        && range.cells.size() == column.size();
  }

  /** The product's own names come first, so that no column takes one of them. */
  private void giveNames(SheetNames given, Set<Column> lookedUp) {
    names.put(status, given.cellName(requireNonNull(status.name)));
    List<Column> all = sheets.stream().flatMap(sheet -> sheet.columns.stream()).toList();
    for (Column column : all) {
      for (Cell cell : column.cells()) {
        if (cell.name != null && !cell.equals(status)) {
          names.put(cell, given.cellName(cell.name));
        }
      }
    }
    for (Column column : all) {
      if (lookedUp.contains(column)) {
        String title = title(column.sheet());
        String stem = title.replaceFirst(" columns\\b", "");
        String name =
            column.heading.equals(title)
                ? title
                : stem.substring(0, Math.min(stem.length(), LONGEST_STEM)) + " " + column.heading;
        columnNames.put(column, given.cellName(name.replaceAll("[^\\p{L}\\p{Nd}_]+(?=.)", "_")));
      }
    }
  }

  private void place(SheetModel sheet) {
    sheet.columns.removeIf(column -> column.isEmpty() && sheet.kind != SheetModel.Kind.FRONT);
    if (sheet.columns.size() > MAX_COLUMNS) {
      throw new DataException(
          "the sheet " + sheet.title + " would have more columns than a spreadsheet holds",
          "export a product with fewer series on one timeline");
    }
    for (int k = 0; k < sheet.columns.size(); k++) {
      sheet.columns.get(k).position = k;
      sheet.columns.get(k).letters = FormulaText.letters(k);
    }
    int end = sheet.columns.stream().mapToInt(Column::end).reduce(0, Math::max);
    int[] numbers = new int[end];
    sheet.columns.forEach(column -> column.cells().forEach(cell -> numbers[cell.row] = 1));
    int next = FIRST_ROW;
    for (int row = 0; row < end; row++) {
      numbers[row] = numbers[row] == 0 ? -1 : next++;
    }
    if (next > MAX_ROWS) {
      throw new DataException(
          "the sheet " + sheet.title + " would have more rows than a spreadsheet holds",
          "export a policy with shorter timelines");
    }
    sheet.writtenRows = numbers;
  }

  /** The sheets that are written, in the order of their tabs. */
  List<SheetModel> sheets() {
    return sheets;
  }

  String title(SheetModel sheet) {
    return requireNonNull(titles.get(sheet));
  }

  /** The defined name of a cell or a range, if it has one. */
  @Nullable String name(CellFormula reference) {
    if (reference instanceof CellRange range) {
      return isWholeColumn(range) ? name(range.cells.get(0).column) : null;
    }
    return reference instanceof Cell cell && cell.name != null ? names.get(cell) : null;
  }

  @Nullable String name(Column column) {
    return columnNames.get(column);
  }

  /** From 0. */
  int row(Cell cell) {
    return cell.column.sheet().writtenRows[cell.row];
  }

  /** The last row that a sheet uses, from 0; its first row of data if it has none. */
  int lastRow(SheetModel sheet) {
    int[] numbers = sheet.writtenRows;
    return numbers.length == 0 ? FIRST_ROW : numbers[numbers.length - 1];
  }
}
