package vitae.data;

import java.time.LocalDate;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.source.Decimals;
import vitae.source.Numbers;

/**
 * Values by key. A missing key or an empty cell is an error when it is looked up. Safe to share.
 */
public sealed class Table permits PathTable {
  private static final int MOST_CELLS = 2_000_000;
  private static final int MOST_TEXTS = 500_000;

  /** What a key holds. Dates are epoch days, booleans 0 or 1, and enum values their positions. */
  public enum Kind {
    NUMBER,
    DATE,
    BOOLEAN,
    TEXT,
    ENUM
  }

  /** A key, or the column of values; {@code values} are an enum's. */
  public record Key(String name, Kind kind, List<String> values) {
    public static Key number(String name) {
      return new Key(name, Kind.NUMBER, List.of());
    }

    boolean isOrdered() {
      return kind == Kind.NUMBER || kind == Kind.DATE;
    }

    String show(Object value) {
      if (value instanceof KeyBand band) {
        return band.text();
      }
      if (!(value instanceof Double x)) {
        return "\"" + value + "\"";
      }
      return switch (kind) {
        case DATE -> LocalDate.ofEpochDay(x.longValue()).toString();
        case BOOLEAN -> String.valueOf(x != 0);
        case ENUM -> values.get(x.intValue());
        case NUMBER, TEXT -> Numbers.exact(x);
      };
    }
  }

  /**
   * A cell of the file, whose value is null if it is empty (see {@link #decode}); each key is a
   * Double or a String.
   *
   * @param bands by position, the keys that stand for a band
   */
  public record Cell(
      List<Object> keys, @Nullable Double value, long line, Map<Integer, KeyBand> bands) {
    /** The keys, with its band in place of each that stands for one. */
    public List<Object> written() {
      List<Object> written = new ArrayList<>(keys);
      bands.forEach(written::set);
      return written;
    }
  }

  private final String name;
  private final List<Key> keys;
  private final Key holds;
  private final boolean extend;
  private final boolean interpolate;
  private final List<String> texts = new ArrayList<>();
  private final Map<String, Integer> codes = new HashMap<>();

  /**
   * A column for each key, with text as its position in {@code texts}; then the values, NaN if
   * empty.
   */
  private final double[][] columns;

  /** For each key, its bands; null if it has none. */
  private final @Nullable TableBands[] bands;

  private int[] lines = new int[0];
  private int size;
  private double otherwise = Double.NaN;
  private volatile @Nullable Map<Integer, NearKeys> nearKeys;

  /** The cells in the order of their keys. */
  private int[] sorted = new int[0];

  Table(String name, List<Key> keys, Key holds, boolean extend, boolean interpolate) {
    this.holds = holds;
    this.name = name;
    this.keys = keys;
    this.extend = extend;
    this.interpolate = interpolate;
    this.columns = new double[keys.size() + 1][0];
    this.bands = new TableBands[keys.size()];
  }

  /** The name of its file. */
  public String name() {
    return name;
  }

  public List<Key> keys() {
    return keys;
  }

  /** What its values are. */
  public Key holds() {
    return holds;
  }

  /** A value as it is held, turned into a String if the table holds text, and else a Double. */
  public Object decode(double value) {
    return holds.kind() == Kind.TEXT ? texts.get((int) value) : Double.valueOf(value);
  }

  /** A value as a user writes it. */
  public String showValue(@Nullable Double value) {
    return value == null ? "empty" : holds.show(decode(value));
  }

  /** The number that stands for a text; call it before the table is shared. */
  public double encode(String text) {
    return code(text);
  }

  public boolean isExtended() {
    return extend;
  }

  /** The value for keys that have no row, if there is one. */
  public OptionalDouble otherwise() {
    return Double.isNaN(otherwise) ? OptionalDouble.empty() : OptionalDouble.of(otherwise);
  }

  /** Gives keys that have no row a value; call it before the table is shared. */
  public Table otherwise(double value) {
    if (extend || interpolate) {
      throw new DataException(
          "`otherwise` cannot go with `extend` or `interpolate`", "keep one of them");
    }
    otherwise = value;
    return this;
  }

  public boolean isInterpolated() {
    return interpolate;
  }

  /** Every text that is a key or a value. */
  public List<String> texts() {
    return Collections.unmodifiableList(texts);
  }

  /** In the order of the file. */
  public List<Cell> cells() {
    return new AbstractList<>() {
      @Override
      public Cell get(int index) {
        return cell(Objects.checkIndex(index, size));
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  private Cell cell(int index) {
    List<Object> at = new ArrayList<>();
    Map<Integer, KeyBand> banded = new HashMap<>();
    for (int k = 0; k < keys.size(); k++) {
      TableBands ofKey = bands[k];
      KeyBand band = ofKey == null ? null : ofKey.of(index);
      if (band != null) {
        banded.put(k, band);
      }
      at.add(
          keys.get(k).kind() == Kind.TEXT
              ? texts.get((int) columns[k][index])
              : Double.valueOf(columns[k][index]));
    }
    double value = columns[keys.size()][index];
    return new Cell(at, Double.isNaN(value) ? null : value, lines[index], banded);
  }

  /** Adds the cell on a line of the file, NaN if empty; a key is a Double, a String or a band. */
  void put(List<?> at, double value, long line) {
    if (size == lines.length) {
      if (size == MOST_CELLS || (long) size * columns.length > 4L * MOST_CELLS) {
        throw new DataException(
            name + " is too large for a table, at row " + line,
            "keep to 2,000,000 values, or fewer with more than three keys");
      }
      lines = Arrays.copyOf(lines, Math.min(MOST_CELLS, 2 * size + 64));
      Arrays.setAll(columns, k -> Arrays.copyOf(columns[k], lines.length));
    }
    for (int k = 0; k < keys.size(); k++) {
      if (at.get(k) instanceof KeyBand band) {
        TableBands ofKey = Objects.requireNonNullElseGet(bands[k], TableBands::new);
        bands[k] = ofKey;
        ofKey.put(size, band);
        columns[k][size] = band.key();
      } else {
        columns[k][size] = at.get(k) instanceof Double x ? x + 0.0 : code(at.get(k).toString());
      }
    }
    columns[keys.size()][size] = value;
    lines[size++] = (int) line;
  }

  private int code(String text) {
    if (texts.size() == MOST_TEXTS && !codes.containsKey(text)) {
      throw new DataException(
          name + " has more than 500,000 different texts", "use numbers in their place");
    }
    if (codes.putIfAbsent(text, texts.size()) == null) {
      texts.add(text);
    }
    return codes.getOrDefault(text, 0);
  }

  /** Ends the adding of cells, and refuses a repeated key. */
  Table finish() {
    sorted = IntStream.range(0, size).toArray();
    if (IntStream.range(1, size).anyMatch(k -> compare(k - 1, k) > 0)) {
      sorted = IntStream.range(0, size).boxed().sorted(this::compare).mapToInt(k -> k).toArray();
    }
    for (int k = 1; k < size; k++) {
      if (compare(sorted[k - 1], sorted[k]) == 0) {
        throw new DataException(
            "%s gives %s twice, in rows %s and %s"
                .formatted(
                    name, show(cell(sorted[k]).keys()), lines[sorted[k - 1]], lines[sorted[k]]),
            "remove one, or declare the key that tells them apart");
      }
    }
    for (int k = 0; k < keys.size(); k++) {
      TableBands ofKey = bands[k];
      if (ofKey != null) {
        checkBands(k, ofKey);
      }
    }
    return this;
  }

  private void checkBands(int k, TableBands ofKey) {
    if (interpolate && !ofKey.areAllOpen()) {
      throw new DataException(
          name + " gives `" + keys.get(k).name() + "` in bands, which cannot be interpolated",
          "leave out `interpolate`, or key each row by one number");
    }
    for (int row = 1; row < size; row++) {
      int first = sorted[row - 1];
      int second = sorted[row];
      if (IntStream.range(0, k).allMatch(j -> columns[j][first] == columns[j][second])
          && ofKey.overlap(first, columns[k][first], second, columns[k][second])) {
        throw new DataException(
            "%s has bands of `%s` that overlap, in rows %s and %s"
                .formatted(name, keys.get(k).name(), lines[first], lines[second]),
            "correct one; if the bands differ by another key, declare that key first");
      }
    }
  }

  /** Whether any cell gives the key at this position as a band. */
  public boolean isBanded(int k) {
    return bands[k] != null;
  }

  private int compare(int first, int second) {
    int order = 0;
    for (int k = 0; order == 0 && k < keys.size(); k++) {
      order = Double.compare(columns[k][first], columns[k][second]);
    }
    return order;
  }

  /** The value at these keys, each a Double or, for text, a String. */
  public double lookup(List<Object> at) {
    return find(at, 0, 0, size, index -> {});
  }

  /** By position, the texts of each text key. */
  public Map<Integer, NearKeys> nearKeys() {
    Map<Integer, NearKeys> known = nearKeys;
    if (known == null) {
      known = new HashMap<>();
      for (int k = 0; k < keys.size(); k++) {
        if (keys.get(k).kind() == Kind.TEXT) {
          known.put(
              k,
              new NearKeys(
                  Arrays.stream(columns[k], 0, size)
                      .distinct()
                      .mapToObj(code -> texts.get((int) code))
                      .toList()));
        }
      }
      nearKeys = known;
    }
    return known;
  }

  /** The keys of a row that differs from these only as {@link NearKeys} allows, if there is one. */
  public @Nullable List<Object> nearMiss(List<Object> at) {
    List<Object> meant = corrected(at);
    if (meant.equals(at)) {
      return null;
    }
    try {
      return sources(meant).isEmpty() ? null : meant;
    } catch (DataException emptyCell) {
      return meant;
    }
  }

  private List<Object> corrected(List<Object> at) {
    List<Object> meant = new ArrayList<>(at);
    for (int k : nearKeys().keySet()) {
      String near = Objects.requireNonNull(nearKeys().get(k)).nearMiss(at.get(k).toString());
      meant.set(k, near == null ? at.get(k) : near);
    }
    return meant;
  }

  /** The cells that the value at these keys comes from. */
  public List<Cell> sources(List<Object> at) {
    List<Cell> used = new ArrayList<>();
    find(at, 0, 0, size, index -> used.add(cell(index)));
    return used;
  }

  /**
   * Searches the sorted cells from {@code from} up to {@code to}, which share the keys before k.
   */
  private double find(List<Object> at, int k, int from, int to, IntConsumer used) {
    if (k == keys.size()) {
      if (Double.isNaN(columns[k][sorted[from]])) {
        throw new DataException(
            "%s has an empty cell for %s, in row %s".formatted(name, show(at), lines[sorted[from]]),
            holds.kind() == Kind.NUMBER ? "fill it in; an empty cell is not zero" : "fill it in");
      }
      used.accept(sorted[from]);
      return columns[k][sorted[from]];
    }
    double x =
        at.get(k) instanceof Double number ? number : codes.getOrDefault(at.get(k).toString(), -1);
    int start = firstFrom(k, x, from, to);
    if (start < to && columns[k][sorted[start]] == x) {
      return findAmongEqual(at, k, start, from, to, used);
    }
    // A key with the same decimal value as a row's is that row's key.
    for (int row = Math.max(from, start - 1); row < Math.min(to, start + 1); row++) {
      if (Decimals.same(x, columns[k][sorted[row]])) {
        return findAmongEqual(at, k, row, from, to, used);
      }
    }
    TableBands ofKey = bands[k];
    for (int row = Math.max(from, start - 1);
        ofKey != null && row < Math.min(to, start + 1);
        row++) {
      if (ofKey.covers(sorted[row], x)) {
        return findAmongEqual(at, k, row, from, to, used);
      }
    }
    if (!Double.isNaN(otherwise)) {
      return otherwise;
    }
    Key key = keys.get(k);
    if (key.isOrdered() && start > from && (start == to ? extend : interpolate)) {
      double low = findAmongEqual(at, k, start - 1, from, to, used);
      if (start == to) {
        return low;
      }
      double below = columns[k][sorted[start - 1]];
      double above = columns[k][sorted[start]];
      return low
          + (findAmongEqual(at, k, start, from, to, used) - low) * (x - below) / (above - below);
    }
    throw missing(at, k, from, start, to);
  }

  /** Searches those of the same cells whose key k is that of the one at position {@code row}. */
  private double findAmongEqual(
      List<Object> at, int k, int row, int from, int to, IntConsumer used) {
    if (k == keys.size() - 1) {
      return find(at, k + 1, row, row + 1, used);
    }
    double x = columns[k][sorted[row]];
    return find(at, k + 1, firstFrom(k, x, from, row), firstFrom(k, Math.nextUp(x), row, to), used);
  }

  /** The error for key k, which would come at {@code start} among the cells that were searched. */
  private DataException missing(List<Object> at, int k, int from, int start, int to) {
    Key key = keys.get(k);
    Object meant = key.kind() == Kind.TEXT ? corrected(at).get(k) : at.get(k);
    String remedy =
        meant.equals(at.get(k))
            ? "add a row for it"
            : "text must match exactly; did you mean " + key.show(meant) + "?";
    if (key.isOrdered() && from < to) {
      remedy =
          "its `%s` runs from %s to %s; add a row%s"
              .formatted(
                  key.name(),
                  key.show(cell(sorted[from]).written().get(k)),
                  key.show(cell(sorted[to - 1]).written().get(k)),
                  start == from
                      ? ""
                      : start == to
                          ? ", or declare the table with `extend`"
                          : holds.kind() == Kind.NUMBER
                              ? ", or declare the table with `interpolate`"
                              : "");
    }
    return new DataException(name + " has no value for " + show(at), remedy);
  }

  /** The first position whose key k is at least x. */
  private int firstFrom(int k, double x, int from, int to) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (columns[k][sorted[middle]] < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** As in {@code age = 40, year = 2}. */
  public String show(List<Object> at) {
    return IntStream.range(0, at.size())
        .mapToObj(k -> keys.get(k).name() + " = " + keys.get(k).show(at.get(k)))
        .collect(Collectors.joining(", "));
  }
}
