package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.data.Table;
import vitae.model.Type;

/**
 * Values by key, on a sheet with a row for each combination of the keys. With several keys, the
 * values of each are listed at the side, and a row is found from their positions there.
 */
final class KeyedSheet {
  private static final int MAX_ROWS = 500_000;

  final CellRange values;

  private final WorkbookModel workbook;
  private final String name;
  private final List<Table.Key> keys;
  private final List<CellRange> axes = new ArrayList<>();
  private final boolean extend;
  private final boolean interpolate;
  private final boolean full;
  private final DoubleFunction<CellFormula> encoding;

  /** A sheet of numbers. An empty cell is NaN. */
  KeyedSheet(
      WorkbookModel workbook,
      String name,
      List<Table.Key> keys,
      Map<List<Object>, Double> cells,
      boolean extend,
      boolean interpolate) {
    this(workbook, name, keys, cells, extend, interpolate, null);
  }

  /** With a {@code table}, the cells are its values as it holds them, which may be of any kind. */
  KeyedSheet(
      WorkbookModel workbook,
      String name,
      List<Table.Key> keys,
      Map<List<Object>, Double> cells,
      boolean extend,
      boolean interpolate,
      @Nullable Table table) {
    Type type =
        table == null
            ? Type.NUMBER
            : table.holds().kind() == Table.Kind.BOOLEAN
                ? Type.Simple.BOOLEAN
                : typeOf(table.holds());
    this.encoding = value -> CellEncoding.encode(type, table == null ? value : table.decode(value));
    this.workbook = workbook;
    this.name = name;
    this.keys = keys;
    this.extend = extend;
    this.interpolate = interpolate;
    List<List<Object>> distinct =
        IntStream.range(0, keys.size())
            .mapToObj(
                k -> cells.keySet().stream().map(at -> at.get(k)).distinct().sorted().toList())
            .toList();
    double rows = distinct.stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
    if (rows == 0 || rows > MAX_ROWS) {
      throw new UntranslatableException("the table `" + name + "` does not fit a sheet");
    }
    this.full = rows == cells.size();
    SheetModel sheet = workbook.sheet(name, SheetModel.Kind.TABLE);
    List<SheetModel.Column> columns =
        keys.stream().map(key -> sheet.column(key.name(), "")).toList();
    SheetModel.Column column = sheet.column(name, "");
    for (int row = 0; row < rows; row++) {
      Object[] at = new Object[keys.size()];
      int rest = row;
      for (int k = at.length - 1; k >= 0; k--) {
        at[k] = distinct.get(k).get(rest % distinct.get(k).size());
        rest /= distinct.get(k).size();
        put(columns.get(k), keys.get(k), at[k]);
      }
      double value = cells.getOrDefault(List.of(at), Double.NaN);
      column
          .put(row, Double.isNaN(value) ? CellFormulas.MISSING : encoding.apply(value))
          .typed(type);
    }
    this.values = column.range();
    for (int k = 0; k < keys.size(); k++) {
      Table.Key key = keys.get(k);
      SheetModel.Column axis =
          keys.size() == 1 ? columns.get(0) : sheet.column("each " + key.name(), "");
      if (keys.size() > 1) {
        distinct.get(k).forEach(value -> put(axis, key, value));
      }
      axes.add(axis.range());
    }
  }

  /** A boolean key is 0 or 1, and text needs no type. */
  private static Type typeOf(Table.Key key) {
    return switch (key.kind()) {
      case DATE -> Type.Simple.DATE;
      case ENUM -> new Type.Choice(key.name(), key.values());
      case NUMBER, BOOLEAN, TEXT -> Type.NUMBER;
    };
  }

  private static void put(SheetModel.Column column, Table.Key key, Object value) {
    Type type = typeOf(key);
    column.add(CellEncoding.encode(type, value)).typed(type);
  }

  CellFormula lookup(List<CellFormula> at) {
    if (!full && (extend || interpolate)) {
      throw new UntranslatableException(
          "`" + name + "` extends or interpolates keys that form no grid");
    }
    return lookup(at, 0, CellFormulas.ONE);
  }

  /** With a value for keys that have no row. */
  CellFormula lookup(List<CellFormula> at, double otherwise) {
    if (!full) {
      throw new UntranslatableException(
          "`" + name + "` has `otherwise`, and keys that form no grid");
    }
    CellFormula listed =
        IntStream.range(0, keys.size())
            .mapToObj(k -> isListed(k, at.get(k)))
            .reduce(CellFormula::and)
            .orElseThrow();
    return listed.choose(lookup(at), encoding.apply(otherwise));
  }

  /** Whether some row has this value of the k-th key. */
  private CellFormula isListed(int k, CellFormula value) {
    CellRange axis = axes.get(k);
    Table.Kind kind = keys.get(k).kind();
    CellFormula key =
        switch (kind) {
          case NUMBER -> DecimalKeys.among(axis, value);
          case BOOLEAN -> value.indicator();
          case DATE, TEXT, ENUM -> value;
        };
    boolean text = kind == Table.Kind.TEXT || kind == Table.Kind.ENUM;
    double rows = axis.cells.stream().anyMatch(cell -> cell.value().equals(key.value())) ? 1 : 0;
    return CellFormulas.strict(
            text ? "SUMPRODUCT(--EXACT(%s,%s))" : "SUMPRODUCT(--(%s=%s))", rows, axis, key)
        .positive();
  }

  /** {@code block} is the position, from 1, of the combination of the keys before the k-th. */
  private CellFormula lookup(List<CellFormula> at, int k, CellFormula block) {
    if (k == keys.size()) {
      return values.at(block);
    }
    CellRange axis = axes.get(k);
    CellFormula key = at.get(k);
    CellFormula before =
        k == 0 ? CellFormulas.ZERO : block.plus(-1).times(CellFormulas.number(axis.cells.size()));
    UnaryOperator<CellFormula> from = position -> lookup(at, k + 1, shared(before.plus(position)));
    Table.Kind kind = keys.get(k).kind();
    if (kind == Table.Kind.BOOLEAN) {
      return from.apply(axis.find(key.indicator()));
    } else if (kind == Table.Kind.TEXT || kind == Table.Kind.ENUM) {
      return from.apply(findText(axis, key));
    }
    CellFormula end = axis.cells.get(axis.cells.size() - 1);
    CellFormula decimal = kind == Table.Kind.NUMBER ? DecimalKeys.among(axis, key) : key;
    CellFormula held = extend ? CellFormulas.min(decimal, end) : decimal;
    if (!interpolate) {
      return from.apply(axis.find(held));
    }
    CellFormula below = workbook.keep(() -> name + ": row", axis.findAtMost(held));
    CellFormula above = below.plus(1);
    CellFormula low = shared(from.apply(below));
    CellFormula line =
        CellFormulas.interpolate(
            held, axis.at(below), axis.at(above), low, shared(from.apply(above)));
    return shared(axis.at(below).equalTo(held).choose(low, held.lessThan(end).guard(line)));
  }

  /** MATCH would ignore case, and read {@code *} and {@code ?} as wildcards. */
  private CellFormula findText(CellRange axis, CellFormula key) {
    double position = 1 + axis.cells.stream().map(Cell::value).toList().indexOf(key.value());
    CellFormula found =
        workbook.keep(
            () -> name + ": row",
            CellFormulas.strict(
                "SUMPRODUCT(EXACT(%s,%s)*(ROW(%s)-ROW(%s)+1))",
                position, axis, key, axis, axis.cells.get(0)));
    return found.positive().guard(found);
  }

  private CellFormula shared(CellFormula expr) {
    return expr.size() > 16 ? workbook.keep(() -> name + ": look-up", expr) : expr;
  }
}
