package vitae.tools.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import vitae.check.model.Type;
import vitae.data.Table;

/**
 * Values by key, on a sheet with a row for each combination of the keys. With several keys, the
 * values of each are listed at the side, and a row is found from their positions there.
 */
final class Grid {
  private static final int MOST_ROWS = 500_000;

  final Range values;

  private final Book book;
  private final String name;
  private final List<Table.Key> keys;
  private final List<Range> axes = new ArrayList<>();
  private final boolean extend;
  private final boolean interpolate;
  private final boolean full;

  /** An empty cell is NaN. */
  Grid(
      Book book,
      String name,
      List<Table.Key> keys,
      Map<List<Object>, Double> cells,
      boolean extend,
      boolean interpolate) {
    this.book = book;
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
    if (rows == 0 || rows > MOST_ROWS) {
      throw new Untranslatable("the table `" + name + "` does not fit a sheet");
    }
    this.full = rows == cells.size();
    Sheet sheet = book.sheet(name, Sheet.Kind.TABLE);
    List<Sheet.Column> columns = keys.stream().map(key -> sheet.column(key.name(), "")).toList();
    Sheet.Column column = sheet.column(name, "");
    for (int row = 0; row < rows; row++) {
      Object[] at = new Object[keys.size()];
      int rest = row;
      for (int k = at.length - 1; k >= 0; k--) {
        at[k] = distinct.get(k).get(rest % distinct.get(k).size());
        rest /= distinct.get(k).size();
        put(columns.get(k), keys.get(k), at[k]);
      }
      double value = cells.getOrDefault(List.of(at), Double.NaN);
      column.put(row, Double.isNaN(value) ? Terms.MISSING : Terms.number(value));
    }
    this.values = column.range();
    for (int k = 0; k < keys.size(); k++) {
      Table.Key key = keys.get(k);
      Sheet.Column axis =
          keys.size() == 1 ? columns.get(0) : sheet.column("each " + key.name(), "");
      if (keys.size() > 1) {
        distinct.get(k).forEach(value -> put(axis, key, value));
      }
      axes.add(axis.range());
    }
  }

  private static void put(Sheet.Column column, Table.Key key, Object value) {
    Type type =
        switch (key.kind()) {
          case DATE -> Type.Simple.DATE;
          case ENUM -> new Type.Choice(key.name(), key.values());
          default -> Type.NUMBER;
        };
    column.put(column.cells.size(), Encoding.encode(type, value)).typed(type);
  }

  Term lookup(List<Term> at) {
    if (!full && (extend || interpolate)) {
      throw new Untranslatable("`" + name + "` extends or interpolates keys that form no grid");
    }
    return lookup(at, 0, Terms.ONE);
  }

  /** With a value for keys that have no row. */
  Term lookup(List<Term> at, double otherwise) {
    if (keys.size() > 1 || keys.get(0).kind() != Table.Kind.NUMBER) {
      throw new Untranslatable("`" + name + "` has `otherwise`, and other keys than one number");
    }
    Range axis = axes.get(0);
    Term key = DecimalKeys.among(axis, at.get(0));
    double rows = axis.cells.stream().anyMatch(cell -> cell.value().equals(key.value())) ? 1 : 0;
    Term listed = Terms.less(Terms.ZERO, Terms.strict("SUMPRODUCT(--(%s=%s))", rows, axis, key));
    return Terms.choose(listed, lookup(at), Terms.number(otherwise));
  }

  /** {@code block} is the position, from 1, of the combination of the keys before the k-th. */
  private Term lookup(List<Term> at, int k, Term block) {
    if (k == keys.size()) {
      return values.at(block);
    }
    Range axis = axes.get(k);
    Term key = at.get(k);
    Term before =
        k == 0 ? Terms.ZERO : Terms.multiply(Terms.add(block, -1), Terms.number(axis.cells.size()));
    UnaryOperator<Term> from = position -> lookup(at, k + 1, shared(Terms.add(before, position)));
    Table.Kind kind = keys.get(k).kind();
    if (kind == Table.Kind.BOOLEAN) {
      return from.apply(axis.find(Terms.choose(key, Terms.ONE, Terms.ZERO)));
    } else if (kind == Table.Kind.TEXT || kind == Table.Kind.ENUM) {
      return from.apply(findText(axis, key));
    }
    Term end = axis.cells.get(axis.cells.size() - 1);
    Term decimal = kind == Table.Kind.NUMBER ? DecimalKeys.among(axis, key) : key;
    Term held = extend ? Terms.min(decimal, end) : decimal;
    if (!interpolate) {
      return from.apply(axis.find(held));
    }
    Term below = book.keep(() -> name + ": row", axis.floor(held));
    Term above = Terms.add(below, 1);
    Term low = shared(from.apply(below));
    Term line =
        Terms.interpolate(held, axis.at(below), axis.at(above), low, shared(from.apply(above)));
    return shared(
        Terms.choose(
            Terms.equal(axis.at(below), held), low, Terms.provided(Terms.less(held, end), line)));
  }

  /** MATCH would ignore case, and read {@code *} and {@code ?} as wildcards. */
  private Term findText(Range axis, Term key) {
    double position = 1 + axis.cells.stream().map(Cell::value).toList().indexOf(key.value());
    Term found =
        book.keep(
            () -> name + ": row",
            Terms.strict(
                "SUMPRODUCT(EXACT(%s,%s)*(ROW(%s)-ROW(%s)+1))",
                position, axis, key, axis, axis.cells.get(0)));
    return Terms.provided(Terms.less(Terms.ZERO, found), found);
  }

  private Term shared(Term term) {
    return term.size() > 16 ? book.keep(() -> name + ": look-up", term) : term;
  }
}
