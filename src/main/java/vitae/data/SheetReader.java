package vitae.data;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.source.Spelling;
import vitae.source.WarningKind;

/** A CSV or TSV file, or a sheet of a workbook, read one row at a time below its header. */
public final class SheetReader implements AutoCloseable {
  private static final List<String> TRUE =
      List.of("true", "t", "yes", "y", "1", "on", "wahr", "ja", "vrai", "oui");
  private static final List<String> FALSE =
      List.of("false", "f", "no", "n", "0", "off", "falsch", "nein", "faux", "non");
  private static final List<String> SPREADSHEET_ERRORS =
      List.of(
          "#N/A",
          "#DIV/0!",
          "#VALUE!",
          "#REF!",
          "#NAME?",
          "#NUM!",
          "#NULL!",
          "#SPILL!",
          "#CALC!",
          "#NV",
          "#WERT!",
          "#BEZUG!",
          "#VALEUR!");

  private final DataSource source;
  private final ReadOptions options;
  private final List<String> wanted;
  private final RowReader rows;
  private final SheetHeader heading;
  private final Row header;
  private final int width;
  private final List<Row> sample;
  private final FooterDetector footers = new FooterDetector(this);
  private final BitSet numeric = new BitSet();
  private final Map<String, List<String>> alike;
  private final int first;
  private @Nullable DecimalMarks marks;
  private int taken;

  /** {@code wanted} are names that the header may hold, by which it is told from a title. */
  public SheetReader(DataSource source, ReadOptions options, List<String> wanted) {
    this(source, options, wanted, top -> SheetHeader.ofOneRow(top, wanted, options));
  }

  /** {@code findHeader} is given the first rows of the file, of which there is at least one. */
  SheetReader(
      DataSource source,
      ReadOptions options,
      List<String> wanted,
      Function<List<Row>, SheetHeader> findHeader) {
    this.source = source;
    this.options = options;
    this.wanted = wanted;
    this.rows = open(source, options, wanted);
    List<Row> top = rows.sample();
    if (top.isEmpty()) {
      rows.close();
      throw options.range() == null
          ? new DataException(name() + " is empty", "give it a header row, and rows below that")
          : new DataException(
              name() + " has nothing in the range \"" + options.range() + "\"",
              "`vitae table " + name() + "` lists its blocks");
    }
    // Parquet names its columns, so no other row can be the header.
    this.heading =
        findHeader.apply(source.isParquet() && options.range() == null ? top.subList(0, 1) : top);
    this.header = heading.names();
    this.width = header.extent();
    this.sample = List.copyOf(top.subList(heading.end(), top.size()));
    this.alike = header().stream().collect(Collectors.groupingBy(SheetReader::fold));
    List<Integer> named = otherColumns(List.of());
    if (named.isEmpty()) {
      rows.close();
      throw new DataException(
          name() + " has no row that names its columns",
          "give it a header row, or name the block to read, as in "
              + options.option("range", "\"A1:C20\""));
    }
    this.first = named.get(0);
    if (top.subList(0, heading.start()).stream().filter(HeaderCandidate::isFigures).count() > 1) {
      options.warn(
          WarningKind.SKIPPED_ROWS,
          name() + " has figures above its header in row " + header.line() + ", which are not read",
          "name the block to read, as in " + options.option("range", "\"A1:C20\""));
    }
  }

  /** The rows of a file of any form, or of the block of it that the options name. */
  static RowReader open(DataSource source, ReadOptions options, List<String> wanted) {
    return openWhole(source, options, wanted).within(source.name(), options);
  }

  private static RowReader openWhole(DataSource source, ReadOptions options, List<String> wanted) {
    String start = source.start();
    if (start.startsWith("PK\3\4")) {
      return new WorkbookRows(source, options, wanted);
    }
    if (options.sheet() != null) {
      throw new DataException(
          source.name() + " is not a workbook, so it has no sheets",
          "leave out " + options.option("sheet", "..."));
    }
    return source.isParquet()
        ? Containers.parquetRows(source, wanted)
        : new TextRows(source, wanted);
  }

  public String name() {
    return source.name();
  }

  public List<String> header() {
    return header.cells().subList(0, width);
  }

  RowReader reader() {
    return rows;
  }

  /** Whether it is a model point file or a table of Prophet's. */
  public boolean isProphet() {
    return rows.isProphet();
  }

  /** False for a pipe. */
  boolean canBeReread() {
    return source.canBeReopened();
  }

  SheetHeader heading() {
    return heading;
  }

  long headerLine() {
    return header.line();
  }

  ReadOptions options() {
    return options;
  }

  void warn(WarningKind kind, String message, String remedy) {
    options.warn(kind, message, remedy);
  }

  char separator() {
    return rows.separator();
  }

  DecimalMarks marks() {
    if (marks == null) {
      marks = new DecimalMarks(this);
    }
    return marks;
  }

  /** Whether a column only labels the rows, and is not one that was asked for. */
  boolean isLabel(int column) {
    return position(wanted, header.cell(column)) < 0;
  }

  /** Whether a column is being read as numbers. */
  boolean isNumeric(int column) {
    return numeric.get(column);
  }

  /** The first rows below the header. */
  public List<Row> sample() {
    return sample;
  }

  /** The share of the file that has been read, or 0 if that is not known. */
  public double progress() {
    return rows.progress();
  }

  /** The next row, or null after the last. The caller checks it with {@link #requireWhole}. */
  public @Nullable Row next() {
    Row row = take();
    footers.see(row, first);
    return row;
  }

  /** As {@link #next}, but quicker, since the row may be overwritten by the next call. */
  public @Nullable Row borrow() {
    Row row = first == 0 ? lent() : null;
    if (row == null) {
      return next();
    }
    footers.seeFilled(row, first);
    return row;
  }

  private @Nullable Row lent() {
    return taken < sample.size() ? null : rows.borrow();
  }

  private @Nullable Row take() {
    return taken < sample.size() ? sample.get(taken++) : rows.next();
  }

  /** Refuses a row whose cells do not line up with the header. */
  public void requireWhole(Row row) {
    int cells = row.cells().size();
    if (cells < width ? rows.omitsEmptyCells() : cells == width || row.extent() <= width) {
      return;
    }
    String place = name() + ", row " + row.line();
    throw new DataException(
        cells > width && (rows.omitsEmptyCells() || cells <= header.cells().size())
            ? place + " has a cell under no header"
            : place
                + " has "
                + cells
                + (cells == 1 ? " cell" : " cells")
                + ", but the header has "
                + width,
        "give each row one cell for each named column, and put a cell that holds the separator in"
            + " quotes",
        true);
  }

  /** Hands over each row, refusing a file that has none. */
  public void forEach(Consumer<Row> action) {
    forEach(row -> true, action);
  }

  /** Likewise, but only the rows that pass a test, which is given every row in turn. */
  void forEach(Predicate<Row> isData, Consumer<Row> action) {
    if (sample.isEmpty()) {
      throw noFigures();
    }
    for (Row row = take(); row != null; row = take()) {
      if (isData.test(row)) {
        requireWhole(row);
        action.accept(row);
      }
    }
  }

  /** Likewise, but each row may be overwritten once the action has seen it. */
  void forEachBorrowed(Consumer<Row> action) {
    forEach(
        row -> {
          action.accept(row);
          for (Row next = lent(); next != null; next = lent()) {
            requireWhole(next);
            action.accept(next);
          }
        });
  }

  DataException noFigures() {
    return new DataException(
        name() + " has no rows of figures", "give it a header row, and a row for each key");
  }

  /** Whether any row below the header passes a test, reading the file afresh where it can be. */
  boolean survey(Predicate<Row> test) {
    if (!source.canBeReopened()) {
      return false;
    }
    try (RowReader again = open(source, options, wanted)) {
      for (Row row = again.next(); row != null; row = again.next()) {
        if (row.line() > header.line() && test.test(row)) {
          return true;
        }
      }
      return false;
    }
  }

  /** The form in which names are compared: in lower case, without spaces and underscores. */
  public static String fold(String name) {
    StringBuilder folded = new StringBuilder(name.length());
    boolean ascii = true;
    for (char c : name.toLowerCase(Locale.ROOT).toCharArray()) {
      ascii &= c < 0x80;
      if (c != '_' && !Row.isSpace(c)) {
        folded.append(c);
      }
    }
    return ascii
        ? folded.toString()
        : java.text.Normalizer.normalize(folded, java.text.Normalizer.Form.NFC);
  }

  /** The position of an exact match, else of the only match after {@link #fold}, else -1. */
  public static int position(List<String> names, String name) {
    if (names.contains(name)) {
      return names.indexOf(name);
    }
    List<String> folded = names.stream().map(SheetReader::fold).toList();
    int found = folded.indexOf(fold(name));
    return found == folded.lastIndexOf(fold(name)) ? found : -1;
  }

  /** Whether some column has this name. */
  public boolean has(String column) {
    return alike.containsKey(fold(column));
  }

  /** The position of the one column with this name. */
  public int column(String column) {
    List<String> names = header();
    if (!has(column)) {
      throw new DataException(
          name() + " has no column `" + column + "` in its header, row " + header.line(),
          Spelling.suggest(
              column,
              names,
              "its columns are " + String.join(", ", names.subList(0, Math.min(width, 40)))));
    }
    // Columns `s` and `S` may stand side by side only when both are wanted.
    List<String> same = alike.getOrDefault(fold(column), List.of());
    if (same.size() > 1
        && !(wanted.containsAll(same) && Collections.frequency(same, column) == 1)) {
      throw new DataException(name() + " has two columns `" + column + "`", "rename one");
    }
    return position(names, column);
  }

  /** The first column that has a name. */
  public int firstColumn() {
    return first;
  }

  public List<Integer> otherColumns(List<Integer> keys) {
    return IntStream.range(0, width)
        .filter(k -> !keys.contains(k) && !header.cell(k).isEmpty())
        .boxed()
        .toList();
  }

  public boolean holdsNumbers(int column) {
    Predicate<Row> holds = row -> FormattedNumber.of(row.cell(column)) != null;
    return sample.stream().anyMatch(holds)
        || (sample.stream().allMatch(row -> row.cell(column).isEmpty()) && survey(holds));
  }

  public NumberColumn numbers(int column) {
    numeric.set(column);
    return new NumberColumn(this, column);
  }

  /** Reads a column's cells, in the order of the rows, as values of any kind but text. */
  public ToDoubleFunction<Row> reader(int column, Table.Key kind) {
    return switch (kind.kind()) {
      case NUMBER -> numbers(column)::value;
      case DATE -> new DateColumn(this, column)::value;
      case BOOLEAN -> choiceReader(column, kind, false);
      case ENUM -> choiceReader(column, kind, true);
      case TEXT -> throw new IllegalArgumentException("text is read with Row.cell");
    };
  }

  private ToDoubleFunction<Row> choiceReader(int column, Table.Key kind, boolean choice) {
    Map<String, Integer> seen = new HashMap<>();
    return row -> {
      String text = row.cell(column);
      Integer known = seen.get(text);
      if (known != null) {
        return known;
      }
      int position =
          choice
              ? position(kind.values(), text)
              : TRUE.contains(fold(text)) ? 1 : FALSE.contains(fold(text)) ? 0 : -1;
      if (position < 0) {
        throw fault(
            row,
            column,
            "a value of `" + kind.name() + "`",
            "write one of " + (choice ? String.join(", ", kind.values()) : "true, false"));
      }
      seen.put(text, position);
      return position;
    };
  }

  /** A cell as text, refusing a spreadsheet's error and a formula that was never calculated. */
  public String text(Row row, int column) {
    String text = row.cell(column);
    if (text.startsWith("#") && SPREADSHEET_ERRORS.contains(text)) {
      throw fault(
          row, column, "text, but a spreadsheet's error", "correct the formula that gave it");
    }
    if (row.uncalculated().get(column)) {
      throw fault(
          row,
          column,
          "text, but a formula with no saved value",
          "open the workbook in a spreadsheet, recalculate it, and save it");
    }
    return text;
  }

  /** The error for a cell that is not what is wanted. */
  public DataException fault(Row row, int column, String wantedKind, String remedy) {
    return new DataException(place(row, column) + " is not " + wantedKind, remedy, true);
  }

  /** The error for a cell that puts the reading of the whole file in doubt. */
  DataException fileError(Row row, int column, String problem, String remedy) {
    return new DataException(place(row, column) + " " + problem, remedy);
  }

  private String place(Row row, int column) {
    String text = row.cell(column).replaceAll("\\p{Cntrl}", " ");
    return "%s, row %s, column `%s`: %s"
        .formatted(
            name(),
            row.line(),
            header.cell(column),
            text.isEmpty()
                ? "an empty cell"
                : '"' + (text.length() > 60 ? text.substring(0, 60) + "..." : text) + '"');
  }

  @Override
  public void close() {
    rows.close();
  }
}
