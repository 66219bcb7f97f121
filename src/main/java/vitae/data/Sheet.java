package vitae.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.source.Spelling;

/** A comma-separated UTF-8 file whose first row names its columns. */
public record Sheet(String name, List<String> header, List<Row> rows) {
  /** A row with its line in the file. */
  public record Row(long line, List<String> cells) {}

  public static Sheet read(Path path) {
    String name = String.valueOf(path.getFileName());
    List<Row> rows;
    try (CsvReader<CsvRecord> reader =
        CsvReader.builder()
            .allowExtraFields(true)
            .allowMissingFields(true)
            .ofCsvRecord(Files.readString(path).replaceFirst("^\uFEFF", ""))) {
      rows =
          reader.stream()
              .map(
                  r ->
                      new Row(
                          r.getStartingLineNumber(),
                          r.getFields().stream().map(String::strip).toList()))
              .filter(r -> !String.join("", r.cells()).isEmpty())
              .toList();
    } catch (IOException | UncheckedIOException | CsvParseException e) {
      throw new DataException(
          name + " cannot be read as CSV", "save it as comma-separated text in UTF-8");
    }
    if (rows.size() < 2) {
      throw new DataException(
          name + " has no rows of figures", "give it a header row, and a row for each key");
    }
    List<String> header = rows.get(0).cells();
    for (Row row : rows) {
      if (row.cells().size() != header.size()) {
        throw new DataException(
            "%s, row %s has %s cells, but the header has %s"
                .formatted(name, row.line(), row.cells().size(), header.size()),
            "start with the header, part cells with commas, and write decimals with a point");
      }
    }
    for (int k = header.size() - 1; header.get(k).isEmpty(); k--) {
      for (Row row : rows) {
        if (!row.cells().get(k).isEmpty()) {
          throw strayCell(name, row.line());
        }
      }
    }
    return new Sheet(name, header, rows.subList(1, rows.size()));
  }

  static DataException strayCell(String name, long line) {
    return new DataException(
        name + ", row " + line + " has a cell under no header",
        "name that column, or write decimals with a point");
  }

  /** Names agree whatever their case, spaces and underscores. */
  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[\\s_]", "");
  }

  /** The position of the one column with this name. */
  public int column(String wanted) {
    List<String> folded = header.stream().map(Sheet::fold).toList();
    int found = folded.indexOf(fold(wanted));
    if (found < 0) {
      throw new DataException(
          name + " has no column `" + wanted + "`",
          Spelling.suggest(wanted, header, "its columns are " + String.join(", ", header)));
    }
    if (found != folded.lastIndexOf(fold(wanted))) {
      throw new DataException(name + " has two columns `" + wanted + "`", "rename one");
    }
    return found;
  }

  /** The one column that is not among {@code keys}. */
  public int otherColumn(List<Integer> keys) {
    List<Integer> others = otherColumns(keys);
    if (others.size() != 1) {
      throw new DataException(
          name + " has " + others.size() + " columns besides its keys",
          "name the one with the values, as in `column \"" + header.get(header.size() - 1) + "\"`");
    }
    return others.get(0);
  }

  List<Integer> otherColumns(List<Integer> keys) {
    return IntStream.range(0, header.size())
        .filter(k -> !keys.contains(k) && !header.get(k).isEmpty())
        .boxed()
        .toList();
  }

  /** The number in a cell with the digits written, or null if the cell is empty. */
  public @Nullable BigDecimal number(Row row, int column) {
    String text = row.cells().get(column);
    if (text.isEmpty()) {
      return null;
    }
    try {
      BigDecimal value =
          text.endsWith("%")
              ? new BigDecimal(text.substring(0, text.length() - 1).strip()).scaleByPowerOfTen(-2)
              : new BigDecimal(text);
      if (Math.abs(value.scale()) < 400 && Double.isFinite(value.doubleValue())) {
        return value;
      }
      throw fault(row, column, "a number of a usable size", "check its exponent");
    } catch (NumberFormatException | ArithmeticException e) {
      throw fault(
          row, column, "a number", "write it with a decimal point and no separators, as in 1234.5");
    }
  }

  /** The number in a cell that must not be empty. */
  public double key(Row row, int column) {
    BigDecimal value = number(row, column);
    if (value == null) {
      throw fault(row, column, "a key", "fill it in, or remove the row");
    }
    return value.doubleValue();
  }

  DataException fault(Row row, int column, String wanted, String remedy) {
    return new DataException(
        "%s, row %s, column `%s`: \"%s\" is not %s"
            .formatted(name, row.line(), header.get(column), row.cells().get(column), wanted),
        remedy);
  }
}
