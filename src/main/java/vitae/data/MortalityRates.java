package vitae.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;
import vitae.source.WarningKind;

/** The yearly death rates of a file: ultimate rates by age, and perhaps select rates. */
public final class MortalityRates {
  /** Which age keys the rows of a select grid. */
  public enum Layout {
    ISSUE_AGE,
    ATTAINED_AGE
  }

  private static final int OLDEST = 1000;

  private final String name;
  private final TreeMap<Integer, Double> ultimate = new TreeMap<>();
  private final Map<List<Integer>, Double> select = new HashMap<>();
  private int selectPeriod;

  private MortalityRates(String name) {
    this.name = name;
  }

  /**
   * Reads a CSV file with ages, or an SOA file: its table number {@code part}, or all if that is 0.
   */
  public static MortalityRates read(
      DataSource source,
      ReadOptions options,
      @Nullable String column,
      int part,
      @Nullable Layout layout) {
    MortalityRates rates = new MortalityRates(source.name());
    if (SoaFile.isSoaFile(source) ? column != null : part > 0) {
      throw new DataException(
          "`column` is for plain CSV files, and `part` for the SOA's", "leave it out");
    }
    if (SoaFile.isSoaFile(source)) {
      SoaFile file = SoaFile.read(source);
      rates.fill(SoaRoles.of(file, part), layout, options);
      if (file.contentType().matches("(?is).*(incidence|recovery|remarriage|persistency).*")) {
        options.warn(
            WarningKind.NOT_MORTALITY,
            rates.name
                + " is listed under \""
                + file.contentType()
                + "\", but is read as death rates",
            "if they are not, load it with `table`");
      }
    } else {
      try (SheetReader sheet =
          new SheetReader(
              source, options, column == null ? List.of("age") : List.of("age", column))) {
        int ages = sheet.column("age");
        int values = column == null ? sheet.otherColumn(List.of(ages)) : sheet.column(column);
        NumberColumn age = sheet.numbers(ages);
        NumberColumn q = sheet.numbers(values);
        sheet.forEach(
            row ->
                rates.put(
                    rates.ultimate,
                    rates.whole(age.value(row)),
                    row.cell(values).isEmpty() ? null : q.perUnit(row),
                    row.line()));
      }
    }
    if (layout != null && rates.selectPeriod == 0) {
      options.warn(
          WarningKind.IGNORED_OPTION,
          rates.name + " is an aggregate table with no select rates, so `select by` has no effect",
          "leave it out");
    }
    if (rates.ultimate.isEmpty()) {
      throw new DataException(rates.name + " has no ultimate rates by age", SoaRoles.AS_TABLE);
    }
    if (rates.ultimate.size() != rates.lastAge() - rates.firstAge() + 1) {
      throw new DataException(
          rates.name + " does not have a rate for every age from its first to its last",
          SoaRoles.AS_TABLE);
    }
    return rates;
  }

  private void fill(SoaRoles roles, @Nullable Layout given, ReadOptions options) {
    Layout layout =
        given == null && roles.needsLayout() && roles.statesAttainedAge()
            ? Layout.ATTAINED_AGE
            : given;
    if (layout == null && roles.needsLayout()) {
      throw new DataException(
          name + SoaRoles.NO_LAYOUT,
          "add `select by attained_age` (as for AM92) or `select by issue_age`");
    }
    for (SoaFile.Part part : roles.ultimate()) {
      for (SoaFile.Cell cell : part.cells()) {
        put(ultimate, whole(cell.keys().get(0)), options.perUnit(cell.value()), cell.line());
      }
    }
    List<SoaFile.Cell> cells = roles.select().stream().flatMap(p -> p.cells().stream()).toList();
    int firstDuration =
        cells.stream().anyMatch(cell -> cell.keys().size() == 2 && cell.keys().get(1) == 0) ? 0 : 1;
    for (SoaFile.Cell cell : cells) {
      int duration = cell.keys().size() == 1 ? 0 : whole(cell.keys().get(1) - firstDuration);
      selectPeriod = Math.max(selectPeriod, duration + 1);
      put(
          select,
          List.of(
              whole(cell.keys().get(0)) - (layout == Layout.ATTAINED_AGE ? duration : 0), duration),
          options.perUnit(cell.value()),
          cell.line());
    }
  }

  private int whole(double key) {
    if (key != Math.rint(key) || key < 0 || key > OLDEST) {
      throw new DataException(
          name + " has the key " + Numbers.exact(key) + ", which is not a whole age or duration",
          SoaRoles.AS_TABLE);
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
          "for rates per 1000, add `per 1000` after the file's name; otherwise "
              + SoaRoles.AS_TABLE);
    }
    if (q != null && rates.put(key, q) != null) {
      throw new DataException(
          name + ", line " + line + " repeats an age", "keep one rate for each age");
    }
  }

  /** The name of its file. */
  public String name() {
    return name;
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
