package vitae.tools.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import vitae.data.KeyBand;
import vitae.data.MortalityRates;
import vitae.data.Table;
import vitae.eval.Values;
import vitae.model.Formula;
import vitae.model.Node;
import vitae.syntax.FileRef;

/** Says where a table or a mortality is read from, and shows some of its figures. */
final class DataSamples {
  private static final int MAX_CELLS = 30;
  private static final int SAMPLE = 5;

  private DataSamples() {}

  static String describe(FileRef file, Formula formula) {
    return Html.element("p", "Read from ", Html.text("code", file.span().text()), ".")
        + Html.each(formula.definition().clauses(), clause -> figures(clause.body(), formula));
  }

  /** The mortalities that the rows of a schedule read from files. */
  static String ofRows(Formula schedule) {
    return Html.each(
        schedule.definition().nodes().toList(),
        node ->
            node instanceof Node.MortalityFile file
                ? Html.element("p", Html.text("code", file.name())) + rates(file.rates())
                : "");
  }

  private static String figures(Node node, Formula formula) {
    if (node instanceof Node.Lookup lookup) {
      return cells(lookup.table(), formula);
    }
    return node instanceof Node.MortalityFile file
        ? rates(file.rates())
        : Html.each(node.children(), child -> figures(child, formula));
  }

  private static String cells(Table table, Formula formula) {
    List<Table.Cell> all = table.cells();
    List<Table.Cell> shown = all.size() > MAX_CELLS ? all.subList(0, SAMPLE) : all;
    List<Formula.Parameter> keys = formula.definition().parameters();
    List<String> headings = new ArrayList<>();
    keys.forEach(key -> headings.add(Html.name(key.name())));
    headings.add(Html.name(formula.name()));
    List<String> rows = new ArrayList<>();
    for (Table.Cell cell : shown) {
      List<String> texts = new ArrayList<>();
      for (int k = 0; k < keys.size(); k++) {
        KeyBand band = cell.bands().get(k);
        texts.add(
            Html.escape(
                band == null ? Values.text(keys.get(k).type(), cell.keys().get(k)) : band.text()));
      }
      texts.add(Html.escape(table.showValue(cell.value())));
      rows.add(Html.row(texts));
    }
    return Html.table("figures", headings, rows)
        + (shown.size() < all.size()
            ? Html.remark("The first " + SAMPLE + " of " + Html.count(all.size(), "cell") + ".")
            : "");
  }

  private static String rates(MortalityRates rates) {
    int first = rates.firstAge();
    int last = rates.lastAge();
    int stride = last - first > 70 ? 20 : last - first > 7 ? 10 : 1;
    List<String> ages = new ArrayList<>(List.of("age"));
    List<String> values = new ArrayList<>(List.of("ultimate q"));
    for (int age = first; age <= last; age++) {
      if ((age == first || age == last || age % stride == 0)
          && !Double.isNaN(rates.ultimate(age))) {
        ages.add(String.valueOf(age));
        values.add(
            new BigDecimal(rates.ultimate(age), new MathContext(6))
                .stripTrailingZeros()
                .toPlainString());
      }
    }
    String select =
        rates.selectPeriod() == 0
            ? ""
            : ", after a select period of " + Html.count(rates.selectPeriod(), "year");
    return Html.table("figures", ages, List.of(Html.row(values)))
        + Html.remark("A sample of the rates for ages " + first + " to " + last + select + ".");
  }
}
