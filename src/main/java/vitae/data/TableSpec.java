package vitae.data;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file as a table.
 *
 * @param column the CSV column of values, if there are several
 * @param across the key that the other CSV headers end in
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
      Pattern.compile("(?:\\p{L}(?:.*[\\p{L}_ ])?)?(-?\\d+(?:\\.\\d+)?)");

  public Table read(Path path) {
    Table table = new Table(String.valueOf(path.getFileName()), keys, extend, interpolate);
    boolean soa = SoaFile.isOne(path);
    if (soa ? column != null || across != null : part > 0) {
      throw new DataException(
          "`column` and `across` are for plain CSV files, and `part` for the SOA's",
          "leave it out");
    }
    if (soa) {
      fill(table, SoaFile.read(path));
    } else {
      fill(table, Sheet.read(path));
    }
    return table;
  }

  private void fill(Table table, SoaFile file) {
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
    chosen.cells().forEach(cell -> table.put(List.copyOf(cell.keys()), cell.value(), cell.line()));
  }

  private void fill(Table table, Sheet sheet) {
    List<Integer> keyColumns =
        keys.stream()
            .map(key -> key.name().equals(across) ? -1 : sheet.column(key.name()))
            .toList();
    List<Integer> valueColumns =
        across != null
            ? sheet.otherColumns(keyColumns)
            : List.of(column == null ? sheet.otherColumn(keyColumns) : sheet.column(column));
    for (Sheet.Row row : sheet.rows()) {
      for (int valueColumn : valueColumns) {
        List<Object> at = new ArrayList<>();
        for (int k = 0; k < keys.size(); k++) {
          at.add(
              keyColumns.get(k) < 0
                  ? headerKey(sheet, keys.get(k), sheet.header().get(valueColumn))
                  : key(sheet, row, keyColumns.get(k), keys.get(k)));
        }
        var value = sheet.number(row, valueColumn);
        table.put(at, value == null ? null : value.doubleValue(), row.line());
      }
    }
  }

  private static Object headerKey(Sheet sheet, Table.Key key, String header) {
    Matcher number = LAST_NUMBER.matcher(header);
    if (key.kind() == Table.Kind.TEXT) {
      return header;
    }
    if (key.kind() == Table.Kind.NUMBER && number.matches()) {
      return Double.valueOf(number.group(1));
    }
    int position = position(key.values(), header);
    position = position >= 0 ? position : position(key.values(), header.replaceAll(".*[ _]", ""));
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

  private static Object key(Sheet sheet, Sheet.Row row, int column, Table.Key key) {
    String text = row.cells().get(column);
    return switch (key.kind()) {
      case TEXT -> text;
      case NUMBER -> Double.valueOf(sheet.key(row, column));
      case DATE -> {
        try {
          yield Double.valueOf((double) LocalDate.parse(text).toEpochDay());
        } catch (DateTimeParseException e) {
          throw sheet.fault(row, column, "a date", "write it as 2026-01-31");
        }
      }
      case BOOLEAN, ENUM -> {
        List<String> values =
            key.kind() == Table.Kind.ENUM ? key.values() : List.of("false", "true");
        int position = position(values, text);
        if (position < 0) {
          throw sheet.fault(
              row,
              column,
              "a value of `" + key.name() + "`",
              "write one of " + String.join(", ", values));
        }
        yield Double.valueOf(position);
      }
    };
  }

  private static int position(List<String> values, String text) {
    return values.contains(text)
        ? values.indexOf(text)
        : values.stream().map(Sheet::fold).toList().indexOf(Sheet.fold(text));
  }
}
