package vitae.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import vitae.source.Numbers;

/** The text of {@code vitae table}: declarations, each with a few of the values that it reads. */
final class DeclarationOffers {
  private static final Set<String> RESERVED =
      Set.of(
          "if then else and or not in for where true false div mod on with such solve".split(" "));

  private final StringBuilder out = new StringBuilder();
  private final Set<String> names = new HashSet<>();

  void line(String text) {
    out.append(text.replaceAll("\\p{Cntrl}", " ")).append('\n');
  }

  String text() {
    return out.toString();
  }

  /** A name that a product file can use, made from any text. */
  static String identifier(String text) {
    String word =
        text.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]+", "_").replaceAll("^_|_$", "");
    return RESERVED.contains(word) ? word + "_" : word.matches("\\p{L}.*") ? word : "t" + word;
  }

  private String unique(String kind, String name) {
    String free = name;
    for (int k = 2; !names.add(kind + " " + free); k++) {
      free = name + "_" + k;
    }
    return free;
  }

  /** As in "3 values from 0.1 to 0.3, and 1 empty cells". */
  static String spread(List<? extends @Nullable Double> cells) {
    var filled = cells.stream().filter(Objects::nonNull).mapToDouble(x -> x).summaryStatistics();
    long empty = cells.size() - filled.getCount();
    return filled.getCount()
        + " values"
        + (filled.getCount() == 0
            ? ""
            : " from " + Numbers.exact(filled.getMin()) + " to " + Numbers.exact(filled.getMax()))
        + (empty == 0 ? "" : ", and " + empty + " empty cells");
  }

  /** {@code clause} is what follows {@code from}. */
  void table(String wanted, Table table, String clause) {
    String name = unique("table", wanted);
    line(
        "  table "
            + name
            + table.keys().stream()
                .map(key -> key.name() + annotation(key))
                .collect(Collectors.joining(", ", "(", ")"))
            + annotation(table.holds())
            + " from "
            + clause);
    List<Table.Cell> cells = table.cells();
    int[] filled =
        IntStream.range(0, cells.size()).filter(k -> cells.get(k).value() != null).toArray();
    samples(
        spaced(filled.length)
            .mapToObj(k -> cells.get(filled[k]))
            .map(cell -> name + arguments(table, cell) + " = " + table.showValue(cell.value()))
            .toList());
  }

  private static String annotation(Table.Key key) {
    return key.kind() == Table.Kind.NUMBER ? "" : ": " + ReadOptions.keyword(key.kind());
  }

  private static String arguments(Table table, Table.Cell cell) {
    return IntStream.range(0, table.keys().size())
        .mapToObj(k -> table.keys().get(k).show(cell.keys().get(k)))
        .collect(Collectors.joining(", ", "(", ")"));
  }

  /** The first, middle and last of so many positions. */
  private static IntStream spaced(int count) {
    return IntStream.of(0, count / 2, count - 1).filter(k -> k >= 0 && k < count).distinct();
  }

  private void samples(List<String> values) {
    if (!values.isEmpty()) {
      line("    gives " + String.join(", ", values));
    }
  }

  /** The line that introduces a mortality, after {@code opening}. */
  void ages(String opening, MortalityRates rates) {
    boolean ends =
        IntStream.rangeClosed(rates.firstAge(), rates.lastAge())
            .anyMatch(x -> rates.ultimate(x) == 1);
    line(
        opening
            + ": ages "
            + rates.firstAge()
            + ".."
            + rates.lastAge()
            + (rates.selectPeriod() == 0
                ? ", aggregate"
                : ", select for " + rates.selectPeriod() + " years")
            + (ends
                ? ""
                : ", ending on "
                    + Numbers.exact(rates.ultimate(rates.lastAge()))
                    + " and so closed a year later"));
  }

  /** {@code clause} is what follows {@code from}. */
  void mortality(String name, MortalityRates rates, String clause) {
    line("  mortality " + name + " from " + clause);
    List<String> values = new ArrayList<>();
    int last = rates.selectPeriod() - 1;
    List<Integer> selected =
        rates.issueAges().stream().filter(x -> !Double.isNaN(rates.select(x, last))).toList();
    if (!selected.isEmpty()) {
      int x = selected.get(selected.size() / 2);
      values.add("q([" + x + "]+" + last + ") = " + Numbers.exact(rates.select(x, last)));
    }
    spaced(rates.lastAge() - rates.firstAge() + 1)
        .map(k -> rates.firstAge() + k)
        .forEach(x -> values.add("q(" + x + ") = " + Numbers.exact(rates.ultimate(x))));
    samples(values);
  }

  /** Says why a file cannot be read as a {@code kind}. */
  void refusal(String kind, DataException reason) {
    line("Not a " + kind + " as it stands: " + reason.getMessage() + "; " + reason.remedy());
  }
}
