package vitae.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.data.ColumnChoice.Column;
import vitae.source.Spelling;

/** Finds the columns of a table's keys and values, from a declaration and the file's header. */
final class TableColumns {
  private static final int MOST_LISTED = 40;
  private static final Pattern AGE =
      Pattern.compile("x|(exact|att|attained)?(ages?|alter|âge|edad|idade|età|leeftijd)x?");
  private static final Pattern REMARK = Pattern.compile("\\([^()]*\\)|\\[[^\\[\\]]*]| in years$");
  private static final Pattern OTHER_UNIT =
      Pattern.compile("month|week|day\\b|days|quarter|000|%|issue|entry");

  private final SheetReader sheet;
  private final ColumnChoice choice;
  private final int width;
  private final int lead;

  TableColumns(SheetReader sheet, ColumnChoice choice) {
    this.sheet = sheet;
    this.choice = choice;
    this.width = sheet.header().size();
    this.lead = Math.min(sheet.firstColumn(), CellKinds.firstFilled(sheet.sample()));
  }

  /** The first column that has a header or data. */
  int lead() {
    return lead;
  }

  /** The texts over a column, from the top down. */
  List<String> texts(int column) {
    return SheetHeader.texts(sheet.heading().levels(), column);
  }

  /** The text nearest to a column's data; empty if it has none. */
  String lowest(int column) {
    List<String> texts = texts(column);
    return texts.isEmpty() ? "" : texts.get(texts.size() - 1);
  }

  /** The column that {@code column} names, or -1 without that option. */
  int chosenValues() {
    Column values = choice.values();
    if (values == null) {
      return -1;
    }
    List<Integer> found = candidates(values);
    if (found.size() > 1) {
      throw ambiguous(String.valueOf(values.header()), found, "column ");
    }
    return found.get(0);
  }

  /** The column of each key, given that of the values, or -1 if that is not yet known. */
  List<Integer> keys(List<String> names, int values) {
    List<Integer> columns = new ArrayList<>();
    for (String name : names) {
      Column given = choice.keys().get(name);
      List<Integer> found = given == null ? named(name) : candidates(given);
      columns.add(found.isEmpty() ? -1 : ofBlock(name, found, values));
    }
    for (int k = 0; k < names.size(); k++) {
      if (columns.get(k) < 0) {
        List<Integer> alike = alike(names.get(k));
        alike = alike.stream().filter(c -> c != values && !columns.contains(c)).toList();
        columns.set(k, alike.isEmpty() ? -1 : ofBlock(names.get(k), alike, values));
      }
    }
    int missing = columns.indexOf(-1);
    if (missing >= 0) {
      if (missing != columns.lastIndexOf(-1) || !isUnnamedKey(columns, values)) {
        throw noKey(names.get(missing), columns);
      }
      columns.set(missing, lead);
    }
    for (int column : columns) {
      if (!choice.keys().isEmpty()
          || (choice.values() != null && choice.values().header() == null)) {
        if (column == values || columns.indexOf(column) != columns.lastIndexOf(column)) {
          throw new DataException(
              "column " + (column + 1) + " of " + sheet.name() + " is named twice",
              "give each key, and the values, a column of its own; " + listed());
        }
      }
    }
    return columns;
  }

  /** The only column besides the keys, or the only one with numbers in it. */
  int onlyValues(List<Integer> keys) {
    List<Integer> others = sheet.otherColumns(keys);
    List<Integer> likely =
        others.size() == 1 ? others : others.stream().filter(sheet::holdsNumbers).toList();
    if (likely.size() != 1) {
      throw severalValues(others, likely.isEmpty() ? others : likely);
    }
    return likely.get(0);
  }

  DataException severalValues(List<Integer> others, List<Integer> likely) {
    return new DataException(
        sheet.name() + " has " + others.size() + " columns besides its keys",
        likely.isEmpty()
            ? "give it a column of values"
            : "name the one with the values, as in " + options("column ", likely));
  }

  /** The shortest way to name a column and no other. */
  Column reference(int column) {
    List<String> texts = texts(column);
    List<String> ways = new ArrayList<>();
    if (!texts.isEmpty()) {
      ways.addAll(List.of(lowest(column), texts.get(0)));
      ways.sort(Comparator.comparingInt(String::length));
      ways.add(String.join(" ", texts));
    }
    return ways.stream()
        .filter(way -> way.chars().noneMatch(Character::isISOControl))
        .filter(way -> named(way).equals(List.of(column)))
        .findFirst()
        .map(Column::headed)
        .orElse(Column.at(column + 1));
  }

  private List<Integer> candidates(Column column) {
    String header = column.header();
    if (header == null) {
      // Where no other position could be thrown out by it, an empty margin is passed over.
      boolean alone =
          choice.keys().size() == 1
              && (choice.values() == null || choice.values().header() != null);
      if (column.position() == 1 && alone) {
        return List.of(lead);
      }
      if (column.position() <= lead || column.position() > width) {
        throw new DataException(
            sheet.name() + " has nothing in column " + column.position(),
            "its columns are numbered " + (lead + 1) + " to " + width);
      }
      return List.of(column.position() - 1);
    }
    List<Integer> found = named(header);
    if (found.isEmpty()) {
      throw new DataException(lacks(header), Spelling.suggest(header, sheet.header(), listed()));
    }
    return found;
  }

  /** The columns with a name: exactly, or failing that in any case and spacing. */
  private List<Integer> named(String name) {
    String folded = SheetReader.fold(name);
    List<IntPredicate> tests =
        List.of(
            k -> lowest(k).equals(name),
            k -> SheetReader.fold(lowest(k)).equals(folded),
            k -> spellings(k).contains(name),
            k -> spellings(k).stream().map(SheetReader::fold).anyMatch(folded::equals));
    return tests.stream()
        .map(this::where)
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private List<Integer> where(IntPredicate test) {
    return IntStream.range(0, width).filter(test).boxed().toList();
  }

  /** Each choice of the texts over a column, joined from the top down. */
  private List<String> spellings(int column) {
    List<String> spellings = new ArrayList<>();
    for (String text : texts(column)) {
      spellings.addAll(spellings.stream().map(above -> above + " " + text).toList());
      spellings.add(text);
    }
    return spellings;
  }

  /** The columns whose header differs from a key's name only by a remark, or by its language. */
  private List<Integer> alike(String key) {
    String name = bare(key);
    boolean age = AGE.matcher(name).matches();
    List<Integer> found =
        where(
            k ->
                texts(k).stream()
                        .noneMatch(t -> OTHER_UNIT.matcher(t.toLowerCase(Locale.ROOT)).find())
                    && texts(k).stream()
                        .map(TableColumns::bare)
                        .anyMatch(text -> age ? AGE.matcher(text).matches() : text.equals(name)));
    // Beside an issue age, an attained age is not plainly the age that is meant.
    boolean rival =
        age
            && where(k -> lowest(k).matches("(?is)(.*\\P{L})?age(\\P{L}.*)?")).stream()
                .anyMatch(k -> !found.contains(k) && ascends(k));
    return rival ? List.of() : found;
  }

  /** A header in lower case, without its remarks in brackets, its punctuation and its spaces. */
  static String bare(String header) {
    String lower = header.toLowerCase(Locale.ROOT);
    String bare = REMARK.matcher(lower).replaceAll("");
    return SheetReader.fold(bare.isBlank() ? lower : bare).replaceAll("[^\\p{L}\\d+]", "");
  }

  /** Whether a column is headed as an age of any kind, such as an issue age. */
  boolean mentionsAge(int column) {
    return texts(column).stream().anyMatch(text -> bare(text).matches("x|.*(age|alter).*"));
  }

  /** Whether a header is a usual name for an age. */
  static boolean isAge(String header) {
    return AGE.matcher(bare(header)).matches();
  }

  /** Where blocks side by side repeat a key, the one that opens the block of the values. */
  private int ofBlock(String name, List<Integer> found, int values) {
    if (found.size() == 1) {
      return found.get(0);
    }
    boolean blocks =
        found.get(found.size() - 1) < width - 1
            && found.stream().noneMatch(k -> found.contains(k + 1))
            && found.stream().map(this::lowest).distinct().count() == 1;
    if (blocks && values > found.get(0)) {
      return found.stream().filter(k -> k < values).reduce(0, Math::max);
    }
    if (blocks) {
      throw new DataException(
          sheet.name() + " has two columns `" + name + "`, in blocks side by side",
          "choose the values with `column`, or a block with `range`; `vitae table "
              + sheet.name()
              + "` offers a declaration for each");
    }
    throw ambiguous(name, found, "key " + name + " = ");
  }

  /** Whether the first column has no header of its own, and no other column could be the key. */
  private boolean isUnnamedKey(List<Integer> taken, int values) {
    return !sheet.heading().levels().isEmpty()
        && !taken.contains(lead)
        && lead != values
        && (texts(lead).isEmpty() || hasParameterRows())
        && !isRowNumber(taken, values);
  }

  /** Whether the first column only counts the rows, as pandas and R write it, beside a real key. */
  boolean isRowNumber(List<Integer> taken, int values) {
    List<Row> rows = sheet.sample();
    boolean counts =
        IntStream.of(0, 1)
            .anyMatch(
                from ->
                    IntStream.range(0, rows.size())
                        .allMatch(k -> rows.get(k).cell(lead).equals(String.valueOf(from + k))));
    return where(k -> k > lead && k != values && !taken.contains(k)).stream()
        .anyMatch(k -> isAge(lowest(k)) || (counts && k == lead + 1 && (ascends(k) || isText(k))));
  }

  private boolean isText(int column) {
    return sheet.sample().stream().allMatch(row -> CellKinds.isWord(row.cell(column)));
  }

  /** Whether rows of named parameters stand between the header and the first key. */
  boolean hasParameterRows() {
    List<String> cells = sheet.sample().stream().map(row -> row.cell(lead)).toList();
    int words = (int) cells.stream().takeWhile(CellKinds::isWord).count();
    return words > 1 && words < cells.size() && CellKinds.isFigure(cells.get(words));
  }

  /** Whether a column's numbers are whole and never fall, as those of a key mostly do. */
  boolean ascends(int column) {
    List<String> cells =
        sheet.sample().stream().map(row -> row.cell(column)).filter(CellKinds::isFigure).toList();
    double last = Double.NEGATIVE_INFINITY;
    for (String cell : cells) {
      Double key = wholeKey(cell);
      if (key == null || key < last) {
        return false;
      }
      last = key;
    }
    return !cells.isEmpty();
  }

  private static @Nullable Double wholeKey(String cell) {
    KeyBand band = KeyBand.of(cell);
    if (band != null) {
      return band.key();
    }
    return cell.matches("-?\\d+") ? Double.valueOf(cell) : null;
  }

  private DataException noKey(String name, List<Integer> taken) {
    if (sheet.heading().levels().isEmpty()) {
      return new DataException(
          sheet.name() + " has no header, and so no column `" + name + "`",
          "give it one, or give the columns by position, as in `key %s = %s`"
              .formatted(name, lead + 1));
    }
    List<Integer> free = where(k -> k >= lead && !taken.contains(k));
    List<Integer> likely = free.stream().filter(this::ascends).toList();
    String hint = Spelling.suggest(name, sheet.header(), listed());
    return new DataException(
        lacks(name),
        free.isEmpty()
            ? hint
            : hint
                + (hint.endsWith("?") ? " Or" : ";")
                + " name the key's column, as in "
                + options("key " + name + " = ", likely.isEmpty() ? free.subList(0, 1) : likely));
  }

  private DataException ambiguous(String name, List<Integer> found, String option) {
    return new DataException(
        sheet.name()
            + " has "
            + (found.size() == 2 ? "two" : found.size())
            + " columns `"
            + name
            + "`",
        "choose one, as in " + options(option, found));
  }

  private String options(String option, List<Integer> columns) {
    return columns.stream()
        .limit(4)
        .map(k -> "`" + option + reference(k).written() + "`")
        .collect(Collectors.joining(" or "));
  }

  private String lacks(String name) {
    return sheet.name() + " has no column `" + name + "` in its header, row " + sheet.headerLine();
  }

  private String listed() {
    return sheet.header().stream()
        .filter(name -> !name.isEmpty())
        .limit(MOST_LISTED)
        .collect(Collectors.joining(", ", "its columns are ", ""));
  }
}
