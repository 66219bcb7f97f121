package vitae.data;

import static vitae.data.DeclarationOffers.identifier;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.data.ColumnChoice.Column;

/** Describes one table of a sheet, and offers the declarations that read it. */
final class BlockSummary {
  private static final int MOST_KEYS = 4;
  private static final int MOST_OFFERS = 12;
  private static final Pattern KEY_NAME =
      Pattern.compile(
          "[xtn]|id|code|(policy|calendar|birth|issue|entry)?"
              + "(age|year|jahr|month|term|duration|maturity|tenor|time|period|cohort|no|number|id)");

  private final DataSource source;
  private final SheetReader sheet;
  private final TableColumns found;
  private final DeclarationOffers out;
  private final String name;
  private final String prefix;
  private final boolean numbered;
  private final List<Row> data;
  private final Map<Integer, Table.Kind> kinds = new LinkedHashMap<>();

  /** {@code name} is that of a lone table, and {@code prefix} goes before those of several. */
  BlockSummary(
      DataSource source, SheetReader sheet, DeclarationOffers out, String name, String prefix) {
    this.source = source;
    this.sheet = sheet;
    this.out = out;
    this.name = name;
    this.prefix = prefix;
    this.found = new TableColumns(sheet, ColumnChoice.NONE);
    int lead = found.lead();
    this.numbered =
        found.hasParameterRows()
            || sheet.sample().stream().limit(2).anyMatch(row -> CellKinds.isFigure(row.cell(lead)));
    this.data = sheet.sample().stream().filter(this::isData).toList();
    for (int column = lead; column < sheet.header().size(); column++) {
      if (column == lead || !sheet.header().get(column).isEmpty()) {
        kinds.put(column, kind(column));
      }
    }
  }

  /** Where the first column holds figures, a row without one is a parameter or a note. */
  private boolean isData(Row row) {
    return !numbered || CellKinds.isFigure(row.cell(found.lead()));
  }

  private List<String> cells(int column) {
    return data.stream().map(row -> row.cell(column)).filter(c -> !CellKinds.isMissing(c)).toList();
  }

  private Table.Kind kind(int column) {
    List<String> cells = cells(column);
    if (cells.isEmpty()) {
      return sheet.holdsNumbers(column) ? Table.Kind.NUMBER : Table.Kind.TEXT;
    } else if (cells.stream().allMatch(DateColumn::isDate)) {
      return Table.Kind.DATE;
    } else if (cells.stream()
        .anyMatch(c -> FormattedNumber.of(c) != null || KeyBand.of(c) != null)) {
      return Table.Kind.NUMBER;
    }
    // Single letters do not count, since a column of F is likelier to be a sex.
    return cells.stream().allMatch(cell -> SheetReader.fold(cell).matches("true|false|yes|no"))
        ? Table.Kind.BOOLEAN
        : Table.Kind.TEXT;
  }

  private boolean isNumber(int column) {
    return kinds.get(column) == Table.Kind.NUMBER;
  }

  /** {@code title} opens the first line. */
  void describe(String title) {
    long[] rows = {0};
    sheet.forEach(
        row -> {
          rows[0] += isData(row) ? 1 : 0;
          return false;
        },
        row -> {});
    out.line(
        title
            + ", with "
            + rows[0]
            + (sheet.heading().levels().isEmpty()
                ? " rows and no header"
                : " rows below the header in row " + sheet.headerLine()));
    kinds.forEach(
        (column, kind) ->
            out.line(
                "  "
                    + (found.texts(column).isEmpty() ? "column " + (column + 1) : label(column))
                    + ": "
                    + ReadOptions.keyword(kind)
                    + cells(column).stream().findFirst().map(c -> ", such as " + c).orElse("")));
    out.line("");
    declare();
  }

  private String label(int column) {
    return Objects.requireNonNullElse(found.reference(column).header(), sheet.header().get(column));
  }

  /** The keys are the fewest of the likely ones that tell the rows apart. */
  private void declare() {
    List<Integer> likely = likelyKeys();
    DataException refusal =
        new DataException(
            source.name() + " has no column that looks like a key, with values beside it",
            "name the columns yourself, as in `key year = 1 column 2`");
    int least = 1;
    while (least < likely.size()
        && isNumber(likely.get(0))
        && (isNamedAsKey(likely.get(least)) || !isNumber(likely.get(least)))) {
      least++;
    }
    for (int count = Math.max(least, sheet.reader().keyColumns());
        count <= likely.size();
        count++) {
      List<Integer> keys = likely.subList(0, count);
      try {
        if (count > 1 || !isSelectGrid(keys.get(0)) || acrossName(others(keys)) != null) {
          offerTables(keys);
        }
        if (count == 1) {
          offerMortalities(keys.get(0));
        }
        return;
      } catch (DataException e) {
        refusal = e;
      }
    }
    out.refusal("table", refusal);
  }

  private List<Integer> likelyKeys() {
    int lead = found.lead();
    List<Integer> columns = new ArrayList<>(kinds.keySet());
    int stated = sheet.reader().keyColumns();
    if (stated > 0 && stated < columns.size()) {
      return columns.subList(0, stated);
    }
    if (found.texts(lead).isEmpty()
        && !sheet.heading().levels().isEmpty()
        && found.isRowNumber(List.of(), -1)) {
      kinds.remove(lead);
      columns.remove(0);
    }
    int most = Math.max(0, Math.min(MOST_KEYS, columns.size() - 1));
    int lastNumber = columns.stream().filter(this::isNumber).reduce(-1, Math::max);
    List<Integer> leading =
        columns.stream()
            .takeWhile(
                k ->
                    couldBeKey(k) && (k < lastNumber || k.equals(columns.get(0)) || lastNumber < 0))
            .limit(most)
            .toList();
    return leading.isEmpty()
        ? columns.stream().filter(this::isNamedAsKey).limit(most).toList()
        : leading;
  }

  private boolean isNamedAsKey(int column) {
    String header = found.lowest(column);
    return TableColumns.isAge(header) || KEY_NAME.matcher(TableColumns.bare(header)).matches();
  }

  /** Rates and amounts are no keys, even if they happen to differ in every row. */
  private boolean couldBeKey(int column) {
    List<String> cells = cells(column);
    return !isNumber(column)
        || isNamedAsKey(column)
        || found.ascends(column)
        || (cells.stream().allMatch(cell -> cell.matches("-?\\d+") || KeyBand.of(cell) != null)
            && cells.stream().distinct().count() < cells.size());
  }

  private List<Integer> others(List<Integer> keys) {
    return kinds.keySet().stream().filter(k -> !keys.contains(k)).toList();
  }

  private void offerTables(List<Integer> keyColumns) {
    List<Table.Key> keys = new ArrayList<>();
    for (int column : keyColumns) {
      keys.add(
          new Table.Key(
              unused(keyName(column), keys), Objects.requireNonNull(kinds.get(column)), List.of()));
    }
    List<Integer> numbers = others(keyColumns).stream().filter(this::isNumber).toList();
    String across = acrossName(numbers);
    if (across != null) {
      ColumnChoice choice = choice(keys, keyColumns, -1);
      keys.add(Table.Key.number(unused(across, keys)));
      String last = keys.get(keys.size() - 1).name();
      Table table =
          new TableSpec(keys, last, 0, false, false, choice).read(source, sheet.options());
      offer(name, table, choice.clause() + " across " + last);
      return;
    }
    List<Runnable> offers = new ArrayList<>();
    DataException refusal = null;
    List<Integer> values = new ArrayList<>(numbers);
    others(keyColumns).stream().filter(k -> !isNumber(k)).forEach(values::add);
    for (int column : values.subList(0, Math.min(values.size(), MOST_OFFERS))) {
      boolean alone = numbers.equals(List.of(column));
      ColumnChoice choice =
          choice(keys, keyColumns, alone && isOnlyValues(keyColumns) ? -1 : column);
      Table.Key holds =
          new Table.Key("value", Objects.requireNonNull(kinds.get(column)), List.of());
      try {
        Table table =
            new TableSpec(keys, null, 0, false, false, choice).read(source, sheet.options(), holds);
        offers.add(() -> offer(alone ? name : columnName(column), table, choice.clause()));
      } catch (DataException unreadable) {
        refusal = refusal == null ? unreadable : refusal;
      }
    }
    if (refusal != null && offers.isEmpty()) {
      throw refusal;
    }
    offers.forEach(Runnable::run);
    if (refusal != null) {
      out.line("Not every column can be read: " + refusal.getMessage() + "; " + refusal.remedy());
    }
    if (values.size() > MOST_OFFERS) {
      out.line("`column` chooses any of the other " + (values.size() - MOST_OFFERS) + " alike.");
    }
  }

  private boolean isOnlyValues(List<Integer> keyColumns) {
    return sheet.otherColumns(keyColumns).stream().filter(sheet::holdsNumbers).count() == 1;
  }

  private String columnName(int column) {
    return identifier(
        prefix + (found.texts(column).isEmpty() ? "column " + (column + 1) : label(column)));
  }

  private void offer(String tableName, Table table, String columns) {
    out.line(
        table.holds().kind() == Table.Kind.NUMBER
            ? "As a table: "
                + DeclarationOffers.spread(table.cells().stream().map(Table.Cell::value).toList())
            : "As a table of other values than numbers:");
    out.table(tableName, table, sheet.options().clause(source.path()) + columns);
  }

  private String keyName(int column) {
    String header = found.lowest(column);
    if (header.isEmpty()
        || (column == found.lead() && found.hasParameterRows() && !isNamedAsKey(column))) {
      return "row";
    }
    return TableColumns.bare(header).equals("age") ? "age" : identifier(header);
  }

  private static String unused(String name, List<Table.Key> keys) {
    return keys.stream().anyMatch(key -> key.name().equals(name))
        ? name + "_" + (keys.size() + 1)
        : name;
  }

  /** Names the column of values unless it is -1, and that of each key which its name misses. */
  private ColumnChoice choice(List<Table.Key> keys, List<Integer> columns, int values) {
    Map<String, Column> named = new LinkedHashMap<>();
    for (int k = 0; k < columns.size(); k++) {
      int column = columns.get(k);
      String key = keys.get(k).name();
      if (found.texts(column).isEmpty() || key.equals("row")) {
        named.put(key, Column.at(column + 1));
      } else if (!finds(key, column, values)) {
        named.put(key, found.reference(column));
      }
    }
    return new ColumnChoice(values < 0 ? null : found.reference(values), named);
  }

  private boolean finds(String key, int column, int values) {
    try {
      return found.keys(List.of(key), values).equals(List.of(column));
    } catch (DataException notFound) {
      return false;
    }
  }

  /** The name of a key that runs across these columns; null unless they differ only by it. */
  private @Nullable String acrossName(List<Integer> columns) {
    List<AcrossHeaders.Numbered> headers = new ArrayList<>();
    for (String header :
        AcrossHeaders.withoutHyphens(columns.stream().map(found::lowest).toList())) {
      AcrossHeaders.Numbered numbered = AcrossHeaders.numbered(header);
      if (numbered == null) {
        return null;
      }
      headers.add(numbered);
    }
    if (headers.size() < 2
        || headers.stream().map(h -> h.stem().replaceFirst("s$", "")).distinct().count() > 1
        || columns.stream()
                .map(k -> found.texts(k).subList(0, found.texts(k).size() - 1))
                .distinct()
                .count()
            > 1
        || IntStream.range(1, headers.size())
            .anyMatch(k -> headers.get(k).number() == headers.get(k - 1).number())) {
      return null;
    }
    AcrossHeaders.Numbered first = headers.get(0);
    List<String> above = found.texts(columns.get(0));
    if (!first.stem().isEmpty()) {
      return identifier(first.stem());
    } else if (above.size() > 1) {
      return identifier(above.get(above.size() - 2));
    }
    return first.number() >= 1800 && first.number() <= 2300 ? "year" : "duration";
  }

  private void offerMortalities(int ages) {
    List<Table.Key> key = List.of(Table.Key.number("age"));
    MortalityOffers offers = new MortalityOffers(source, sheet.options(), out);
    if (isSelectGrid(ages)) {
      out.line("");
      offers.ofGrid(name, choice(key, List.of(ages), -1));
      return;
    }
    List<Integer> numbers = others(List.of(ages)).stream().filter(this::isNumber).toList();
    if (found.texts(ages).stream().noneMatch(TableColumns::isAge) || acrossName(numbers) != null) {
      return;
    }
    List<Integer> headed = numbers.stream().filter(k -> rateHeader(k).isDeathRate()).toList();
    List<Integer> rates =
        headed.isEmpty()
            ? numbers.stream().filter(k -> !rateHeader(k).isOtherFigure()).toList()
            : headed;
    if (!rates.isEmpty()) {
      out.line("");
    }
    for (int column : rates.subList(0, Math.min(rates.size(), MOST_OFFERS))) {
      boolean alone = numbers.size() == 1 && isOnlyValues(List.of(ages));
      offers.ofColumn(
          rates.size() == 1 ? name : columnName(column),
          choice(key, List.of(ages), alone ? -1 : column),
          rateHeader(column),
          alone);
    }
  }

  private boolean isSelectGrid(int ages) {
    return found.mentionsAge(ages) && SelectGrid.of(sheet, found, ages) != null;
  }

  private RateHeader rateHeader(int column) {
    return new RateHeader(found.texts(column));
  }
}
