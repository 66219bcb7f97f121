package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/**
 * How to read a file as a table.
 *
 * @param across the key that the other headers end in
 * @param part which table of an SOA file, from 1, or 0 if it holds just one
 */
public record TableSpec(
    List<Table.Key> keys,
    @Nullable String across,
    int part,
    boolean extend,
    boolean interpolate,
    ColumnChoice columns) {
  /**
   * With the keys found by their names, and the values under {@code column} if there are several.
   */
  public TableSpec(
      List<Table.Key> keys,
      @Nullable String column,
      @Nullable String across,
      int part,
      boolean extend,
      boolean interpolate) {
    this(
        keys,
        across,
        part,
        extend,
        interpolate,
        new ColumnChoice(column == null ? null : ColumnChoice.Column.headed(column), Map.of()));
  }

  /** Reads a table of numbers. */
  public Table read(DataSource source, ReadOptions options) {
    return read(source, options, Table.Key.number("value"));
  }

  /** Reads a table whose values are of the kind of {@code holds}, which has the table's name. */
  public Table read(DataSource source, ReadOptions options, Table.Key holds) {
    Table table = new Table(source.name(), keys, holds, extend, interpolate);
    boolean soa = SoaFile.isSoaFile(source);
    if (holds.kind() != Table.Kind.NUMBER && (soa || interpolate || options.zeros() > 0)) {
      throw new DataException(
          (soa ? "an SOA file" : interpolate ? "`interpolate`" : "`per`")
              + " needs a table of numbers",
          soa ? "declare the table as a rate or a number" : "leave it out");
    }
    if (soa
        ? !columns.equals(ColumnChoice.NONE) || across != null || options.range() != null
        : part > 0) {
      throw new DataException(
          "`column`, `key`, `range` and `across` are for plain CSV files, and `part` for the SOA's",
          "leave it out");
    }
    if (soa) {
      fill(table, SoaFile.read(source), options);
    } else {
      if (columns.values() != null && across != null) {
        options.warn(
            WarningKind.IGNORED_OPTION, "`column` has no effect beside `across`", "leave it out");
      }
      List<Table.Key> down = keys.stream().filter(key -> !key.name().equals(across)).toList();
      List<String> names = down.stream().map(Table.Key::name).toList();
      boolean numberKey = down.stream().anyMatch(Table.Key::isOrdered);
      try (SheetReader sheet = TableRows.open(source, options, names, columns, numberKey)) {
        fill(table, sheet, down);
      }
    }
    return table.finish();
  }

  void fill(Table table, SoaFile file, ReadOptions options) {
    SoaFile.Part chosen = file.part(part);
    List<String> axes = chosen.axisNames();
    if (keys.size() == 2
        && axes.size() == 2
        && (keys.get(1).name().equalsIgnoreCase(axes.get(0))
            || keys.get(0).name().equalsIgnoreCase(axes.get(1)))) {
      throw new DataException(
          "the keys of " + file.name() + " are in the other order",
          "declare them as the file has them: " + String.join(", ", axes));
    }
    if (chosen.axes() != keys.size()
        || keys.stream().anyMatch(key -> key.kind() != Table.Kind.NUMBER)) {
      throw new DataException(
          "this table of " + file.name() + " has " + (chosen.axes() == 1 ? "one key" : "two keys"),
          "declare a number for each, in the order of the file's axes");
    }
    for (SoaFile.Cell cell : chosen.cells()) {
      table.put(
          cell.keys(),
          Objects.requireNonNullElse(options.perUnit(cell.value()), Double.NaN),
          cell.line());
    }
  }

  /** {@code down} are the keys that have a column. */
  private void fill(Table table, SheetReader sheet, List<Table.Key> down) {
    TableColumns found = new TableColumns(sheet, columns);
    int chosen = across == null ? found.chosenValues() : -1;
    List<Integer> keyColumns = found.keys(down.stream().map(Table.Key::name).toList(), chosen);
    List<Function<Row, Object>> readers =
        IntStream.range(0, down.size())
            .mapToObj(k -> keyReader(sheet, keyColumns.get(k), down.get(k)))
            .toList();
    List<Integer> valueColumns =
        across != null
            ? gridColumns(sheet, found, keyColumns, table.holds())
            : List.of(chosen >= 0 ? chosen : valueColumn(sheet, found, keyColumns, table.holds()));
    if (table.holds().kind() == Table.Kind.NUMBER) {
      valueColumns.stream().limit(1).forEach(k -> warnOfUnit(sheet, found, k));
    }
    List<ToDoubleFunction<Row>> values =
        valueColumns.stream().map(k -> valueReader(table, sheet, k)).toList();
    int acrossKey =
        across == null ? -1 : keys.stream().map(Table.Key::name).toList().indexOf(across);
    List<Object> headerKeys =
        acrossKey < 0
            ? List.of()
            : AcrossHeaders.keys(
                sheet.name(),
                keys.get(acrossKey),
                valueColumns.stream().map(found::lowest).toList());
    int numberKey =
        IntStream.range(0, down.size())
            .filter(k -> down.get(k).isOrdered())
            .map(keyColumns::get)
            .findFirst()
            .orElse(-1);
    new TableRows(sheet, keyColumns, numberKey, valueColumns)
        .forEach(
            row -> {
              List<Object> at = new ArrayList<>();
              readers.forEach(reader -> at.add(reader.apply(row)));
              if (acrossKey >= 0) {
                at.add(acrossKey, "");
              }
              for (int k = 0; k < values.size(); k++) {
                if (acrossKey >= 0) {
                  at.set(acrossKey, headerKeys.get(k));
                }
                boolean missing = isMissing(row.cell(valueColumns.get(k)), table.holds());
                table.put(at, missing ? Double.NaN : values.get(k).applyAsDouble(row), row.line());
              }
            });
  }

  /** A row of units under the header may give a scale that the declaration lacks. */
  private static void warnOfUnit(SheetReader sheet, TableColumns found, int column) {
    String unit = found.lowest(column);
    int zeros = found.texts(column).size() > 1 ? new RateHeader(List.of(unit)).zeros() : 0;
    if (zeros > 0
        && sheet.options().zeros() == 0
        && sheet.sample().stream().noneMatch(row -> row.cell(column).matches(".*[%‰]"))) {
      sheet.warn(
          WarningKind.MISSING_PERCENT,
          sheet.name() + " has `" + unit + "` over its values, which are read as they stand",
          "to divide them, add `per 1" + "0".repeat(zeros) + "`");
    }
  }

  private static boolean isMissing(String cell, Table.Key holds) {
    return holds.kind() == Table.Kind.NUMBER
        ? CellKinds.isMissing(cell)
        : cell.isEmpty() || cell.equals("#N/A");
  }

  /** Beside a grid, a column with no number in it is a note. */
  private static List<Integer> gridColumns(
      SheetReader sheet, TableColumns found, List<Integer> keyColumns, Table.Key holds) {
    return sheet.otherColumns(keyColumns).stream()
        .filter(
            k ->
                holds.kind() != Table.Kind.NUMBER
                    || found.lowest(k).matches(".*\\d\\+?")
                    || sheet.holdsNumbers(k)
                    || sheet.sample().stream().allMatch(row -> row.cell(k).isEmpty()))
        .toList();
  }

  /** Values that are not numbers are in the only other column, or the one named as the table is. */
  private static int valueColumn(
      SheetReader sheet, TableColumns found, List<Integer> keyColumns, Table.Key holds) {
    List<Integer> others = sheet.otherColumns(keyColumns);
    if (holds.kind() == Table.Kind.NUMBER || others.size() < 2) {
      return found.onlyValues(keyColumns);
    }
    int named = SheetReader.position(others.stream().map(found::lowest).toList(), holds.name());
    if (named < 0) {
      throw found.severalValues(others, others);
    }
    return others.get(named);
  }

  private static ToDoubleFunction<Row> valueReader(Table table, SheetReader sheet, int column) {
    return switch (table.holds().kind()) {
      case NUMBER -> sheet.numbers(column)::perUnit;
      case TEXT -> row -> table.encode(row.cell(column));
      case DATE, BOOLEAN, ENUM -> sheet.reader(column, table.holds());
    };
  }

  private static Function<Row, Object> keyReader(SheetReader sheet, int column, Table.Key key) {
    return switch (key.kind()) {
      case NUMBER -> TableRows.numberKeys(sheet, column);
      case TEXT -> row -> row.cell(column);
      case DATE, BOOLEAN, ENUM -> sheet.reader(column, key)::applyAsDouble;
    };
  }
}
