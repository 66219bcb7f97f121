package vitae.data;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** The yearly death rates of a file: ultimate rates by age, and perhaps select rates. */
public final class MortalityRates {
  /** Which age keys the rows of a select grid, or its ultimate rates. */
  public enum Layout {
    ISSUE_AGE,
    ATTAINED_AGE
  }

  private static final int OLDEST = 1000;

  private final String name;
  private final TreeMap<Integer, Double> ultimate = new TreeMap<>();
  private final Map<List<Integer>, Double> select = new HashMap<>();
  private int selectPeriod;

  MortalityRates(String name) {
    this.name = name;
  }

  void putUltimate(int age, @Nullable Double q, long line) {
    put(ultimate, age, q, line);
  }

  void putSelect(int issueAge, int duration, @Nullable Double q, long line) {
    selectPeriod = Math.max(selectPeriod, duration + 1);
    put(select, List.of(issueAge, duration), q, line);
  }

  void requireEveryAge() {
    if (ultimate.isEmpty()) {
      throw new DataException(name + " has no ultimate rates by age", SoaRoles.AS_TABLE);
    }
    if (ultimate.size() != lastAge() - firstAge() + 1) {
      throw new DataException(
          name + " does not have a rate for every age from its first to its last",
          SoaRoles.AS_TABLE);
    }
  }

  /** The age that a key stands for: a Double, or a band such as {@code 98-99} or {@code 110+}. */
  int age(Object key) {
    if (!(key instanceof KeyBand band)) {
      return whole((Double) key);
    }
    if (!band.isOpen() && band.high() - band.low() > 1) {
      throw new DataException(
          name + " is abridged: its rate for " + band.text() + " spans several years",
          SoaRoles.AS_TABLE);
    }
    return whole(band.key());
  }

  /** The ages at selection that have a rate, in order. */
  List<Integer> issueAges() {
    return select.keySet().stream().map(key -> key.get(0)).distinct().sorted().toList();
  }

  int whole(double key) {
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
