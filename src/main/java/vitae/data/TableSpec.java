package vitae.data;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/**
 * How to read a file as a table.
 *
 * @param column the column of values, if there are several
 * @param across the key that the other headers end in
 * @param part which table of an SOA file, from 1, or 0 if it holds just one
 */
public record TableSpec(
    List<Table.Key> keys,
    @Nullable String column,
    @Nullable String across,
    int part,
    boolean extend,
    boolean interpolate) {
  private static final Pattern LAST_NUMBER =
      Pattern.compile("(?:\\p{L}(?:.*[\\p{L}_ =])?)?(-?\\d+(?:\\.\\d+)?)");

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
    if (soa ? column != null || across != null : part > 0) {
      throw new DataException(
          "`column` and `across` are for plain CSV files, and `part` for the SOA's",
          "leave it out");
    }
    if (soa) {
      fill(table, SoaFile.read(source), options);
    } else {
      if (column != null && across != null) {
        options.warn(
            WarningKind.IGNORED_OPTION, "`column` has no effect beside `across`", "leave it out");
      }
      List<String> wanted =
          Stream.concat(keys.stream().map(Table.Key::name), Stream.ofNullable(column))
              .filter(name -> !name.equals(across))
              .toList();
      try (SheetReader sheet = new SheetReader(source, options, wanted)) {
        fill(table, sheet);
      }
    }
    return table.finish();
  }

  private void fill(Table table, SoaFile file, ReadOptions options) {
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

  private void fill(Table table, SheetReader sheet) {
    List<Integer> keyColumns =
        keys.stream()
            .map(key -> key.name().equals(across) ? -1 : sheet.column(key.name()))
            .toList();
    int acrossKey = keyColumns.indexOf(-1);
    List<Function<Row, Object>> readers =
        IntStream.range(0, keys.size())
            .mapToObj(k -> keyReader(sheet, keyColumns.get(k), keys.get(k)))
            .toList();
    // Beside a grid, a column with no number in it is a note.
    List<Integer> valueColumns =
        across != null
            ? sheet.otherColumns(keyColumns).stream()
                .filter(
                    k ->
                        table.holds().kind() != Table.Kind.NUMBER
                            || sheet.header().get(k).matches(".*\\d")
                            || sheet.holdsNumbers(k)
                            || sheet.sample().stream().allMatch(row -> row.cell(k).isEmpty()))
                .toList()
            : List.of(valueColumn(sheet, keyColumns, table.holds()));
    List<ToDoubleFunction<Row>> values =
        valueColumns.stream().map(k -> valueReader(table, sheet, k)).toList();
    List<Object> headerKeys =
        across == null
            ? List.of()
            : valueColumns.stream()
                .map(k -> headerKey(sheet, keys.get(acrossKey), sheet.header().get(k)))
                .toList();
    sheet.forEach(
        row -> {
          List<Object> at = new ArrayList<>();
          readers.forEach(reader -> at.add(reader.apply(row)));
          for (int k = 0; k < values.size(); k++) {
            if (across != null) {
              at.set(acrossKey, headerKeys.get(k));
            }
            table.put(
                at,
                row.cell(valueColumns.get(k)).isEmpty()
                    ? Double.NaN
                    : values.get(k).applyAsDouble(row),
                row.line());
          }
        });
  }

  /** Values that are not numbers are in the only other column, or the one named as the table is. */
  private int valueColumn(SheetReader sheet, List<Integer> keyColumns, Table.Key holds) {
    if (column != null) {
      return sheet.column(column);
    }
    List<Integer> others = sheet.otherColumns(keyColumns);
    if (holds.kind() == Table.Kind.NUMBER || others.size() < 2) {
      return sheet.otherColumn(keyColumns);
    } else if (sheet.has(holds.name())) {
      return sheet.column(holds.name());
    }
    throw new DataException(
        sheet.name() + " has " + others.size() + " columns besides its keys",
        "name the one with the values, as in `column \""
            + sheet.header().get(others.get(0))
            + "\"`");
  }

  private static ToDoubleFunction<Row> valueReader(Table table, SheetReader sheet, int column) {
    return switch (table.holds().kind()) {
      case NUMBER -> sheet.numbers(column)::perUnit;
      case TEXT -> row -> table.encode(row.cell(column));
      case DATE, BOOLEAN, ENUM -> sheet.reader(column, table.holds());
    };
  }

  private static Function<Row, Object> keyReader(SheetReader sheet, int column, Table.Key key) {
    if (column < 0 || key.kind() == Table.Kind.TEXT) {
      return row -> column < 0 ? "" : row.cell(column);
    }
    return sheet.reader(column, key)::applyAsDouble;
  }

  static boolean endsInNumber(String header) {
    return LAST_NUMBER.matcher(header).matches();
  }

  private static Object headerKey(SheetReader sheet, Table.Key key, String header) {
    Matcher number = LAST_NUMBER.matcher(header);
    if (key.kind() == Table.Kind.TEXT) {
      return header;
    }
    if (key.kind() == Table.Kind.NUMBER && number.matches()) {
      return Double.valueOf(number.group(1));
    }
    int position = SheetReader.position(key.values(), header);
    position =
        position >= 0
            ? position
            : SheetReader.position(
                key.values(),
                header.substring(
                    Math.max(
                            header.lastIndexOf('='),
                            Math.max(header.lastIndexOf(' '), header.lastIndexOf('_')))
                        + 1));
    if (position < 0) {
      throw new DataException(
          sheet.name()
              + ": the header `"
              + header
              + "` does not end in a value of `"
              + key.name()
              + "`",
          "remove that column, or declare it as a key");
    }
    return (double) position;
  }
}
