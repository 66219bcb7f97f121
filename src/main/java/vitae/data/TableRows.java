package vitae.data;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import vitae.source.WarningKind;

/** The rows of a table that hold data, without the parameters above them and the notes below. */
final class TableRows {
  private static final Pattern NOTE =
      Pattern.compile("(?is)((sources?|notes?|quelle|footnotes?) ?:|©|copyright ).*");

  private final SheetReader sheet;
  private final List<Integer> keys;
  private final List<Integer> used;
  private final int numberKey;
  private boolean started;
  private int parameters;
  private @Nullable Row firstParameter;
  private @Nullable Row firstNote;

  /** {@code numberKey} is a column of keys that are numbers or dates, or -1 if there is none. */
  TableRows(SheetReader sheet, List<Integer> keys, int numberKey, List<Integer> values) {
    this.sheet = sheet;
    this.keys = keys;
    this.numberKey = numberKey;
    this.used = Stream.concat(keys.stream(), values.stream()).toList();
  }

  /** Opens a file whose header should hold these keys, and the columns that are chosen. */
  static SheetReader open(
      DataSource source,
      ReadOptions options,
      List<String> keys,
      ColumnChoice choice,
      boolean numberKey) {
    List<String> wanted =
        Stream.concat(
                keys.stream()
                    .map(key -> choice.keys().getOrDefault(key, ColumnChoice.Column.headed(key))),
                Stream.ofNullable(choice.values()))
            .flatMap(column -> Stream.ofNullable(column.header()))
            .toList();
    return new SheetReader(
        source, options, wanted, top -> TableHeaderFinder.find(top, wanted, options, numberKey));
  }

  /** Reads a column of keys that are numbers: each is a Double, or a {@link KeyBand}. */
  static Function<Row, Object> numberKeys(SheetReader sheet, int column) {
    NumberColumn numbers = sheet.numbers(column);
    return row -> {
      KeyBand band = KeyBand.of(row.cell(column));
      return band == null ? Double.valueOf(numbers.value(row)) : band;
    };
  }

  void forEach(Consumer<Row> action) {
    sheet.forEach(this::isData, action);
    if (firstParameter != null && !started) {
      throw sheet.fault(
          firstParameter, numberKey, "a number", "if the key is a word, declare it as `text`");
    } else if (!started) {
      throw sheet.noFigures();
    } else if (firstParameter != null && parameters == 1) {
      sheet.warn(
          WarningKind.SKIPPED_ROWS,
          "%s, row %s has \"%s\" in place of a key, and is not read"
              .formatted(sheet.name(), firstParameter.line(), firstParameter.cell(numberKey)),
          "if it belongs to the table, write its key as a number");
    }
  }

  private boolean isData(Row row) {
    if (isBlank(row) && !isShifted(row)) {
      return false;
    }
    if (numberKey < 0) {
      boolean note = started && row.filled() == 1 && isCaptioned(row);
      started = true;
      return !note;
    }
    String key = row.cell(numberKey);
    if (!CellKinds.isFigure(key)) {
      if (!started && keys.size() == 1 && CellKinds.isWord(key)) {
        firstParameter = parameters++ == 0 ? row : firstParameter;
        return false;
      }
      if (started && (isCaptioned(row) || isProse(row))) {
        firstNote = firstNote == null ? row : firstNote;
        return false;
      }
      if (started && CellKinds.isWord(key)) {
        throw notAKey(firstNote == null ? row : firstNote);
      }
    } else if (firstNote != null) {
      throw notAKey(firstNote);
    }
    started = true;
    return true;
  }

  /** Where a key is a number, a row of dashes is blank too. */
  private boolean isBlank(Row row) {
    return used.stream()
        .allMatch(k -> numberKey < 0 ? row.isEmpty(k) : CellKinds.isMissing(row.cell(k)));
  }

  private DataException notAKey(Row row) {
    return sheet.fault(
        row,
        numberKey,
        "a number",
        "correct it; if the table ends above it, name one block with `range`, as `vitae table "
            + sheet.name()
            + "` shows");
  }

  /** Whether a row has cells past the header, which may have been meant for the empty ones. */
  private boolean isShifted(Row row) {
    return row.extent() > sheet.header().size();
  }

  private static boolean isCaptioned(Row row) {
    return NOTE.matcher(row.cell(CellKinds.firstFilled(List.of(row)))).matches();
  }

  /** A lone cell or a sentence, unlike a row of a table of words whose key is mistyped. */
  private boolean isProse(Row row) {
    return used.stream().map(row::cell).noneMatch(CellKinds::isFigure)
        && (row.filled() == 1
            ? !row.isEmpty(numberKey) || row.cell(row.extent() - 1).contains(" ")
            : row.cell(numberKey).contains(" "));
  }
}
