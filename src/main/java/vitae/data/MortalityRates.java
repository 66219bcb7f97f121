package vitae.data;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** The yearly death rates of a file: ultimate rates by age, and perhaps select rates. */
public final class MortalityRates {
  /** Which age keys the rows of a select grid. */
  public enum Layout {
    ISSUE_AGE,
    ATTAINED_AGE
  }

  private static final int OLDEST = 1000;
  private static final String AS_TABLE =
      "load it with `table`, and work out the rates in `mortality name { ... }`";

  private final String name;
  private final TreeMap<Integer, Double> ultimate = new TreeMap<>();
  private final Map<List<Integer>, Double> select = new HashMap<>();
  private int selectPeriod;

  private MortalityRates(String name) {
    this.name = name;
  }

  /**
   * Reads an SOA file (one {@code part} from 1, or for 0 all of it), or a CSV file with ages in it.
   */
  public static MortalityRates read(
      Path path, @Nullable String column, int part, @Nullable Layout layout) {
    MortalityRates rates = new MortalityRates(String.valueOf(path.getFileName()));
    if (SoaFile.isOne(path) ? column != null : part > 0) {
      throw new DataException(
          "`column` is for plain CSV files, and `part` for the SOA's", "leave it out");
    }
    if (SoaFile.isOne(path)) {
      rates.fill(SoaFile.read(path), part, layout);
    } else {
      Sheet sheet = Sheet.read(path);
      int ages = sheet.column("age");
      int values = column == null ? sheet.otherColumn(List.of(ages)) : sheet.column(column);
      for (Sheet.Row row : sheet.rows()) {
        var q = sheet.number(row, values);
        rates.put(
            rates.ultimate,
            rates.whole(sheet.key(row, ages)),
            q == null ? null : q.doubleValue(),
            row.line());
      }
    }
    if (rates.ultimate.isEmpty()) {
      throw new DataException(rates.name + " has no ultimate rates by age", AS_TABLE);
    }
    if (rates.ultimate.size() != rates.lastAge() - rates.firstAge() + 1) {
      throw new DataException(
          rates.name + " does not have a rate for every age from its first to its last", AS_TABLE);
    }
    return rates;
  }

  private void fill(SoaFile file, int part, @Nullable Layout layout) {
    List<SoaFile.Part> parts = part > 0 ? List.of(file.part(part)) : file.parts();
    if (file.contentType()
            .toLowerCase(Locale.ROOT)
            .matches(".*(projection|termination|selection factor|claim cost).*")
        || parts.stream()
            .anyMatch(
                p ->
                    p.axisNames().isEmpty()
                        || !p.axisNames().get(0).equalsIgnoreCase("age")
                        || (p.axes() == 2
                            && p.cells().get(0).keys().get(1) > 1
                            && p.axisNames().contains("Year")))) {
      throw new DataException(name + " does not hold death rates by age", AS_TABLE);
    }
    if (part > 0 && part < file.parts().size() && parts.get(0).axes() == 1) {
      List<SoaFile.Cell> own = parts.get(0).cells();
      if (file.part(part + 1).cells().get(0).keys().get(0)
          > own.get(own.size() - 1).keys().get(0) + 1) {
        throw new DataException(name + " is abridged: its rates span several years", AS_TABLE);
      }
    }
    List<SoaFile.Part> grids = parts.stream().filter(p -> p.axes() == 2).toList();
    List<SoaFile.Part> columns = parts.stream().filter(p -> p.axes() == 1).toList();
    if (columns.size() > 1) {
      throw new DataException(
          name + " holds " + columns.size() + " tables by age",
          "choose one with `part 1` to `part " + parts.size() + "`");
    }
    // The UK files, whose ultimate table declares a second axis, come in both layouts.
    if (layout == null
        && !grids.isEmpty()
        && columns.stream().anyMatch(p -> p.axisNames().size() == 2)) {
      throw new DataException(
          name + " does not say which age keys its select rates",
          "add `select by attained_age` (as for AM92) or `select by issue_age`");
    }
    columns.forEach(
        p ->
            p.cells()
                .forEach(
                    cell -> put(ultimate, whole(cell.keys().get(0)), cell.value(), cell.line())));
    List<SoaFile.Cell> cells = grids.stream().flatMap(p -> p.cells().stream()).toList();
    int origin = cells.stream().anyMatch(cell -> cell.keys().get(1) == 0) ? 0 : 1;
    for (SoaFile.Cell cell : cells) {
      int duration = whole(cell.keys().get(1) - origin);
      selectPeriod = Math.max(selectPeriod, duration + 1);
      put(
          select,
          List.of(
              whole(cell.keys().get(0)) - (layout == Layout.ATTAINED_AGE ? duration : 0), duration),
          cell.value(),
          cell.line());
    }
  }

  private int whole(double key) {
    if (key != Math.rint(key) || key < 0 || key > OLDEST) {
      throw new DataException(
          name + " has the key " + Numbers.exact(key) + ", which is not a whole age or duration",
          AS_TABLE);
    }
    return (int) key;
  }

  private <K> void put(Map<K, Double> rates, K key, @Nullable Double q, long line) {
    if (q != null && (q < 0 || q > 1)) {
      throw new DataException(
          name
              + ", line "
              + line
              + ": "
              + Numbers.exact(q)
              + " is not a death rate; the file may hold lives, factors or rates per 1000",
          AS_TABLE);
    }
    if (q != null && rates.put(key, q) != null) {
      throw new DataException(
          name + ", line " + line + " repeats an age", "keep one rate for each age");
    }
  }

  public int firstAge() {
    return ultimate.firstKey();
  }

  public int lastAge() {
    return ultimate.lastKey();
  }

  /** In years; 0 for an aggregate table. */
  public int selectPeriod() {
    return selectPeriod;
  }

  /** The rate, or NaN where the file has none. */
  public double ultimate(int age) {
    return ultimate.getOrDefault(age, Double.NaN);
  }

  /** The rate {@code duration} years after selection, or NaN where the file has none. */
  public double select(int issueAge, int duration) {
    return select.getOrDefault(List.of(issueAge, duration), Double.NaN);
  }
}
